// Walks a stack with the VM's own rules for frames. Unlike the VM, it must be able to start at any instruction.

import { basename } from 'node:path';
import type { JavaMethod } from '../../vm/classes/java-method';
import { codeAt } from '../../vm/runtime/code-cache';
import type { CompiledCode } from '../../vm/runtime/compiled-code';
import { looksLikeFrame } from '../../vm/runtime/crash-stack';
import { FORWARDING_JUMP_SIZE } from '../../vm/runtime/direct-calls';
import { callerFrame, returnAddress } from '../../vm/runtime/frames';
import { TrampolineCode } from '../../vm/runtime/stub-code';
import { ThreadState } from '../../vm/runtime/thread';
import { loadAddress, WORD_SIZE } from '../../vm/system/memory';
import type { Address } from '../../vm/system/types';
import { InspectorError, messageOf } from '../inspector-error';
import type { Mapping, Registers } from '../target/target';
import { isBaseline, lineOf, methodNameOf } from './classes';
import { CodeMap, positionsOfCall, type Position } from './code-map';
import { hex, orElse } from './format';
import type { RemoteVm } from './remote-vm';
import type { RemoteThread } from './threads';
import type { Frame } from './views';

const RETURN_OPCODE = 0xc3;

export interface MachineFrame {
  /** Null for C code. */
  readonly code: CompiledCode | null;
  readonly pc: Address;
  readonly fp: Address;
  /** Only of the frame that was running. Every other `pc` is a return address. */
  readonly registers: Registers | null;
}

/** One method of a machine frame, or the frame itself if it runs no bytecode. */
export interface Activation {
  readonly frame: MachineFrame;
  /** This method's and then those that it was inlined into. */
  readonly positions: Position[];
}

export class StackWalk {
  readonly frames: MachineFrame[] = [];
  readonly activations: Activation[] = [];
  problem: string | null = null;

  private constructor(
    private readonly vm: RemoteVm,
    private readonly thread: RemoteThread,
  ) {
    try {
      this.walk();
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  static of(vm: RemoteVm, thread: RemoteThread): StackWalk {
    return vm.cached(thread, () => new StackWalk(vm, thread));
  }

  private walk(): void {
    const { vmThread, system } = this.thread;
    if (system === null) return this.addCallersOf(vmThread.anchor);
    const { registers } = system;
    const [pc, fp, sp] = [registers.rip, registers.rbp, registers.rsp].map(Number);
    const code = codeAt(pc);
    if (code !== null) return this.startInCode(code, registers);
    this.add({ code, pc, fp, registers });
    if (vmThread.state === ThreadState.Native) this.addCallersOf(vmThread.anchor);
    else this.searchForCaller(fp, sp);
  }

  /** At both ends of a method, rbp is the caller's. */
  private startInCode(code: CompiledCode, registers: Registers): void {
    const [pc, rbp, sp] = [registers.rip, registers.rbp, registers.rsp].map(Number);
    const isFrameless = pc === code.start || this.vm.memory.copy(pc, 1)[0] === RETURN_OPCODE;
    // The first instruction pushes rbp. It may be padded, but the second always ends later than this.
    const hasJustPushed = pc <= code.start + FORWARDING_JUMP_SIZE;
    const fp = isFrameless ? sp - WORD_SIZE : hasJustPushed ? sp : rbp;
    this.add({ code, pc, fp, registers });
    this.addCallersOf(fp === rbp ? code.linkFrom(fp) : this.addCaller(returnAddress(fp), rbp));
  }

  /** VM code calls some C functions without leaving an anchor, and a crash may be anywhere. */
  private searchForCaller(rbp: Address, sp: Address): void {
    const { stackBottom, stackTop } = this.thread.vmThread;
    if (sp < stackBottom || sp >= stackTop) throw new InspectorError("The thread is not on the VM's stack.");
    let slot = sp;
    while (slot < stackTop && codeAt(loadAddress(slot) - 1) === null) slot += WORD_SIZE;
    if (slot === stackTop) return;
    let fp = rbp > slot && rbp < stackTop && looksLikeFrame(rbp, stackTop) ? rbp : slot + WORD_SIZE;
    while (fp < stackTop && !looksLikeFrame(fp, stackTop)) fp += WORD_SIZE;
    if (fp < stackTop) this.addCallersOf(this.addCaller(loadAddress(slot), fp));
  }

  private addCallersOf(innermost: Address): void {
    for (let callee = innermost; callee !== 0;) {
      const next = this.addCaller(returnAddress(callee), callerFrame(callee));
      if (next !== 0 && next <= callee) throw new InspectorError(`The frame pointer at ${hex(callee)} is corrupt.`);
      callee = next;
    }
  }

  /** Returns the frame to go on from. */
  private addCaller(pc: Address, fp: Address): Address {
    const code = codeAt(pc - 1);
    if (code === null) throw new InspectorError(`The return address ${hex(pc)} is in no known code.`);
    this.add({ code, pc, fp, registers: null });
    return code.linkFrom(fp);
  }

  private add(frame: MachineFrame): void {
    this.frames.push(frame);
    const positions = this.positionsOf(frame);
    if (positions.length === 0) this.activations.push({ frame, positions });
    positions.forEach((_, depth) => this.activations.push({ frame, positions: positions.slice(depth) }));
  }

  private positionsOf({ code, pc, registers }: MachineFrame): Position[] {
    if (code === null || code.method === null) return [];
    const ofNearestCall = (): Position[] => positionsOfCall(code, pc);
    return registers === null
      ? ofNearestCall()
      : orElse(() => CodeMap.of(this.vm, code).positionsAt(pc), ofNearestCall());
  }

  activation(index: number): Activation {
    const activation = this.activations[index] as Activation | undefined;
    if (activation === undefined) throw new InspectorError(`Thread ${this.thread.id} has no frame ${index}.`);
    return activation;
  }

  /** The frame that the user most likely cares about. */
  get innermostOfProgram(): number {
    return Math.max(
      this.activations.findIndex(({ positions }) => positions.length > 0 && !positions[0].method.isVmCode),
      0,
    );
  }

  describe(index: number): Frame {
    const { frame, positions } = this.activation(index);
    const { code, pc, fp } = frame;
    const position = positions.at(0);
    const method = position?.method ?? orElse(() => methodRunBy(frame), null);
    const tier = code === null ? 'native' : code.method === null ? 'stub' : isBaseline(code) ? 'baseline' : 'optimised';
    return {
      index,
      name: method === null ? (code?.description ?? libraryAt(this.vm, pc)) : methodNameOf(method),
      method: method === null ? null : hex(this.vm.addressOf(method)),
      file: position?.method.holder.sourceFile ?? null,
      line: position === undefined ? null : lineOf(position.method, position.bci),
      bci: position?.bci ?? null,
      tier: tier === 'stub' && method !== null ? 'native' : tier,
      isInlined: positions.length > 1,
      isVm: method?.isVmCode ?? true,
      pc: hex(pc),
      fp: hex(fp),
    };
  }
}

function methodRunBy({ code, fp }: MachineFrame): JavaMethod | null {
  return code instanceof TrampolineCode && code.runsMethod ? code.methodOfFrame(fp) : (code?.method ?? null);
}

export function mappingAt(vm: RemoteVm, address: Address): Mapping | undefined {
  const mappings = vm.cached(mappingAt, () => vm.target.mappings());
  return mappings.find(({ start, end }) => address >= start && address < end);
}

/** Like `libc.so.6+0x85f16`, with the offset in the file. */
export function libraryAt(vm: RemoteVm, address: Address): string {
  const mapping = mappingAt(vm, address);
  if (mapping === undefined || mapping.path === '') return hex(address);
  return `${basename(mapping.path)}+${hex(address - mapping.start + mapping.fileOffset)}`;
}
