// Runs compiled code in a hostile world. Every call destroys all the registers and moves all the objects that can
// move, trusting the reference map; and every invalidation point is taken, to see its frame state, and then resumed.

import {
  LocationKind,
  NO_HANDLER,
  PatchKind,
  DeoptimisationReason,
  type FrameDescription,
  type MachineCode,
  type ValueLocation,
} from '../../../../compilers/interface/machine-code';
import { CompilationMode } from '../../../../compilers/interface/request';
import type { Graph } from '../../../../compilers/optimizer/ir/graph';
import type { Node } from '../../../../compilers/optimizer/ir/node';
import { isCall, Op } from '../../../../compilers/optimizer/ir/op';
import { JUMP_OPCODE, JUMP_SIZE } from '../../../../compilers/x64/assembler';
import { ArgumentAssigner, slotOffset } from '../../../../compilers/x64/calling-convention';
import { FIRST_FLOAT_REGISTER, FIRST_SLOT, registerLocation } from '../../../../compilers/x64/lir/locations';
import { NO_REGISTER, Register } from '../../../../compilers/x64/registers';
import { Kind } from '../../../../vm/system/kind';
import * as processor from './processor';
import { bytesAt, getRegister, readInt, readWord, setRegister, writeInt, writeWord } from './processor';
import * as world from './world';
import { HEAP, HEAP_SIZE, show, type TestObject } from './world';

const CODE_SIZE = 1 << 20;
const CODE = processor.allocate(CODE_SIZE);
const RETURN_STOP = processor.newStop();
const BRANCH_STOP = processor.newStop();
const EXIT_STOP = processor.newStop();
const MOVING_SIZE = world.MOVABLE_COUNT * world.OBJECT_SIZE;
/** With three spaces, a reference that misses even two collections is still seen to be stale. */
const SPACES = [HEAP, processor.allocate(MOVING_SIZE), processor.allocate(MOVING_SIZE)];
const RUBBISH = 0x5ca1ab1e0ddba110n;
/** How far a stencil's cold part is put from the end of its hot part. */
const PART_GAP = 1000;

/** The log of a run. */
export function runNatively(graph: Graph, code: MachineCode, argumentValues: bigint[]): string[] {
  return new NativeRun(graph, code).run(argumentValues);
}

class NativeRun {
  private readonly log: string[] = [];
  private readonly isStencil: boolean;
  private readonly nodes: Node[];
  private space = HEAP;

  constructor(
    private readonly graph: Graph,
    private readonly code: MachineCode,
  ) {
    this.isStencil = graph.request.mode === CompilationMode.Stencil;
    this.nodes = graph.blocks.flatMap((block) => [...block.nodes, block.end]);
  }

  run(argumentValues: bigint[]): string[] {
    bytesAt(HEAP, HEAP_SIZE).set(world.initialHeap());
    this.load();
    this.enter(argumentValues);
    for (let next: number | null = CODE; next !== null;) next = this.handle(processor.runFrom(next));
    bytesAt(HEAP, MOVING_SIZE).set(bytesAt(this.space, MOVING_SIZE));
    return [...this.log, world.showHeap(bytesAt(HEAP, HEAP_SIZE))];
  }

  // Loading

  private addressAt(offset: number): number {
    return CODE + offset + (this.isStencil && offset >= this.code.hotSize ? PART_GAP : 0);
  }

  private load(): void {
    const { bytes, hotSize } = this.code;
    bytesAt(CODE, hotSize).set(bytes.subarray(0, hotSize));
    bytesAt(this.addressAt(hotSize), bytes.length - hotSize).set(bytes.subarray(hotSize));
    if (this.isStencil) writeJump(CODE + hotSize, RETURN_STOP);
    for (const { kind, offset, target } of this.code.patches) {
      const site = this.addressAt(offset);
      if (kind === PatchKind.Call) aim(site, target === null ? EXIT_STOP : world.CALLEE_STOP);
      else if (kind === PatchKind.Branch) aim(site, BRANCH_STOP);
      else if (kind === PatchKind.CrossPart) writeInt(site, readInt(site) + (offset < hotSize ? PART_GAP : -PART_GAP));
      else if (kind === PatchKind.Address32) writeInt(site, readInt(site) + (target as TestObject).address);
      else writeWord(site, BigInt((target as TestObject).address));
    }
    for (const point of this.code.invalidationPoints) writeJump(CODE + point.offset, CODE + point.exitOffset);
  }

  private enter(argumentValues: bigint[]): void {
    destroyRegisters();
    const assigner = new ArgumentAssigner();
    this.graph.parameterKinds.forEach((kind, index) => {
      const register = assigner.next(kind);
      const bits = withRubbish(kind, argumentValues[index]);
      if (register === NO_REGISTER) writeWord(processor.STACK_TOP + 8 * (assigner.stackWords - 1), bits);
      else setRegister(registerLocation(kind, register), bits);
    });
    setRegister(Register.R15, BigInt(world.THREAD.address));
    setRegister(Register.Rbp, BigInt(processor.STACK_TOP));
    const below = this.isStencil ? 16 * this.code.frameSlots : 8;
    setRegister(Register.Rsp, BigInt(processor.STACK_TOP - below));
    if (!this.isStencil) writeWord(processor.STACK_TOP - 8, BigInt(RETURN_STOP));
  }

  // Stops

  private handle(stop: number): number | null {
    if (stop === world.CALLEE_STOP) return this.call();
    if (stop === EXIT_STOP) return this.exit();
    if (stop === BRANCH_STOP) {
      this.log.push('branch');
      return null;
    }
    const results = this.nodes.find((node) => node.op === Op.Return)!.inputs;
    this.log.push(`return ${results.map(({ kind }) => this.show(kind, getRegister(registerLocation(kind, 0))))}`);
    return null;
  }

  private popReturnAddress(): number {
    const stack = getRegister(Register.Rsp);
    setRegister(Register.Rsp, stack + 8n);
    const isWhereExpected =
      this.isStencil || getRegister(Register.Rbp) - BigInt(8 * this.code.frameSlots) === stack + 8n;
    if (!isWhereExpected || (stack + 8n) % 16n !== 0n) throw new Error('the stack pointer is wrong at a call');
    return Number(readWord(Number(stack)));
  }

  private call(): number {
    const returnAddress = this.popReturnAddress();
    const site = this.code.callSites.find((other) => this.addressAt(other.returnOffset - 1) === returnAddress - 1)!;
    const node = this.nodes.find((other) => isCall(other.op) && other.position === site.position)!;
    this.log.push(`call ${this.readArguments(node.inputs.slice(node.op === Op.CallIndirect ? 1 : 0))}`);
    this.collect(site.referenceSlots);
    destroyRegisters();
    const { throws, result } = world.callOutcome(this.log, node.kind, site.handlerOffset !== NO_HANDLER);
    const kind = throws ? Kind.Reference : node.kind;
    setRegister(
      registerLocation(kind, 0),
      kind === Kind.Reference ? moved(result, HEAP, this.space) : withRubbish(kind, result),
    );
    return throws ? this.addressAt(site.handlerOffset) : returnAddress;
  }

  private readArguments(inputs: Node[]): string {
    const assigner = new ArgumentAssigner();
    const read = ({ kind }: Node) => {
      const register = assigner.next(kind);
      if (register !== NO_REGISTER) return this.show(kind, getRegister(registerLocation(kind, register)));
      return this.show(kind, readWord(Number(getRegister(Register.Rsp)) + 8 * (assigner.stackWords - 1)));
    };
    return inputs.map(read).join();
  }

  private collect(referenceSlots: number[]): void {
    const from = this.space;
    const to = SPACES[(SPACES.indexOf(from) + 1) % SPACES.length];
    bytesAt(to, MOVING_SIZE).set(bytesAt(from, MOVING_SIZE));
    bytesAt(from, MOVING_SIZE).fill(0xdd);
    const embedded = this.code.patches.filter((patch) => patch.kind === PatchKind.Address64);
    for (const root of [...referenceSlots.map(slotAddress), ...embedded.map((patch) => this.addressAt(patch.offset))]) {
      if (this.show(Kind.Reference, readWord(root)) === 'stale') throw new Error('a mapped slot holds no reference');
      writeWord(root, moved(readWord(root), from, to));
    }
    this.space = to;
  }

  private exit(): number | null {
    const offset = this.popReturnAddress() - CODE;
    const exit = this.code.exits.find((other) => other.returnOffset === offset)!;
    const frames: string[] = [];
    for (let frame: FrameDescription | null = exit.frame; frame !== null; frame = frame.caller) {
      const locations = [...frame.locals, ...frame.stack, ...(frame.lock === null ? [] : [frame.lock])];
      frames.push(`${frame.bci}: ${locations.map((location) => this.showLocation(location))}`);
    }
    this.log.push(`exit ${frames.join(' in ')}`);
    if (exit.reason !== DeoptimisationReason.Invalidated) return null;
    return (
      CODE + this.code.invalidationPoints.find((point) => point.exitOffset === offset - JUMP_SIZE)!.offset + JUMP_SIZE
    );
  }

  private showLocation({ where, kind, index, bits, object }: ValueLocation): string {
    if (where === LocationKind.Dead) return 'dead';
    if (where === LocationKind.Constant)
      return show(kind, object === null ? bits : BigInt((object as TestObject).address));
    if (where === LocationKind.Slot) return this.show(kind, readWord(slotAddress(index)));
    return this.show(kind, getRegister(where === LocationKind.Register ? index : FIRST_FLOAT_REGISTER + index));
  }

  /** An object is known by the address at which it began. */
  private show(kind: Kind, bits: bigint): string {
    if (kind !== Kind.Reference || bits === 0n) return show(kind, bits);
    const now = (object: TestObject) => moved(BigInt(object.address), HEAP, this.space);
    const object = [...world.OBJECTS, world.CALLEE].find((candidate) => now(candidate) === bits);
    return object === undefined ? 'stale' : show(kind, BigInt(object.address));
  }
}

function moved(address: bigint, from: number, to: number): bigint {
  return address >= from && address < from + MOVING_SIZE ? address + BigInt(to - from) : address;
}

function slotAddress(slot: number): number {
  return Number(getRegister(Register.Rbp)) + slotOffset(slot);
}

function aim(displacement: number, target: number): void {
  writeInt(displacement, target - (displacement + 4));
}

function writeJump(address: number, target: number): void {
  bytesAt(address, 1)[0] = JUMP_OPCODE;
  aim(address + 1, target);
}

function withRubbish(kind: Kind, bits: bigint): bigint {
  return kind === Kind.Int || kind === Kind.Float ? (RUBBISH & -0x100000000n) | (bits & 0xffffffffn) : bits;
}

function destroyRegisters(): void {
  for (let location = 0; location < FIRST_SLOT; location++) {
    if (![Register.Rsp, Register.Rbp, Register.R15].includes(location)) setRegister(location, RUBBISH);
  }
}
