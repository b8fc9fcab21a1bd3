// Which bytecode each machine instruction belongs to.
//
// The VM keeps that only for calls. For baseline code the rest is found as the deoptimiser finds it, by compiling the
// method again. In optimised code the calls and the guards are all that there is.

import type { BaselineCode } from '../../compilers/baseline/baseline-code';
import { BaselineCompiler } from '../../compilers/baseline/baseline-compiler';
import { Workspace } from '../../compilers/baseline/compilation';
import type { FrameDescription } from '../../compilers/interface/machine-code';
import type { JavaMethod } from '../../vm/classes/java-method';
import { NO_POSITION, type CompiledCode } from '../../vm/runtime/compiled-code';
import type { OptimisedCode } from '../../vm/runtime/optimised-code';
import { stubAddresses } from '../../vm/runtime/stubs';
import type { Address } from '../../vm/system/types';
import { isBaseline } from './classes';
import { disassemble, type MachineInstruction } from './disassembler';
import { orElse } from './format';
import type { RemoteVm } from './remote-vm';

export interface Position {
  readonly method: JavaMethod;
  readonly bci: number;
}

/** An instruction whose position is known. */
export interface Landmark {
  readonly address: Address;
  /** Innermost first. */
  readonly positions: Position[];
  /** In baseline code, whether each local variable holds a reference. */
  readonly isReference?: boolean[];
}

export class CodeMap {
  /** In order of address. Bytecodes that emit nothing share the address of the next. */
  readonly landmarks: Landmark[] = [];
  /** Where the part ends that the landmarks of baseline code describe. */
  private hotEnd: Address = 0;
  private decoded: MachineInstruction[] | null = null;

  private constructor(
    private readonly vm: RemoteVm,
    readonly code: CompiledCode,
  ) {
    if (isBaseline(code)) this.replayBaselineCompiler(code as BaselineCode);
    else if (code.method !== null) this.findCallsAndGuards();
  }

  static of(vm: RemoteVm, code: CompiledCode): CodeMap {
    return vm.cached(code, () => new CodeMap(vm, code));
  }

  get instructions(): MachineInstruction[] {
    const { start, size } = this.code;
    const boundaries = this.landmarks.map(({ address }) => address);
    return (this.decoded ??= disassemble(this.vm.memory.copy(start, size), start, [...boundaries, this.hotEnd]));
  }

  private replayBaselineCompiler({ profile, start, layout, instrumentation }: BaselineCode): void {
    const hotSize = new BaselineCompiler(profile, new Workspace(), instrumentation).replay((bci, offset, state) => {
      const isReference = Array.from({ length: layout.localCount }, (_, local) => state.isReference(local));
      this.landmarks.push({ address: start + offset, positions: [{ method: profile.method, bci }], isReference });
    });
    this.hotEnd = start + hotSize;
  }

  private findCallsAndGuards(): void {
    const byAddress = new Map(this.instructions.map((each) => [each.address, each]));
    for (const { address, end, flow, target } of this.instructions) {
      const exit = flow === 'branch' ? byAddress.get(target) : undefined;
      if (exit !== undefined && isExit(exit)) this.landmarks.push({ address, positions: this.positionsOfExit(exit) });
      else if (flow === 'call' && target !== stubAddresses.deoptimisation && referenceSlots(this.code, 0, end) !== null)
        this.landmarks.push({ address, positions: positionsOfCall(this.code, end) });
    }
  }

  private positionsOfExit(exit: MachineInstruction): Position[] {
    const positions: Position[] = [];
    let frame: FrameDescription | null = (this.code as OptimisedCode).exitAt(exit.end).frame;
    for (; frame !== null; frame = frame.caller) positions.push({ method: frame.method, bci: frame.bci });
    return positions;
  }

  /** The bytecode whose baseline code holds `pc`. Null in the prologue and the slow paths. */
  bytecodeAt(pc: Address): Landmark | null {
    return pc < this.hotEnd ? (this.landmarks.findLast(({ address }) => address <= pc) ?? null) : null;
  }

  /** For a thread that is about to run the instruction at `pc`. In optimised code it is that of the next landmark. */
  positionsAt(pc: Address): Position[] {
    const entry = [{ method: this.code.method as JavaMethod, bci: 0 }];
    if (pc === this.code.start) return entry;
    if (!isBaseline(this.code))
      return (this.landmarks.find(({ address }) => address >= pc) ?? this.landmarks.at(-1))?.positions ?? entry;
    if (pc >= this.hotEnd) return positionsOfCall(this.code, pc + 1);
    return this.bytecodeAt(pc)?.positions ?? entry;
  }
}

function isExit({ flow, target }: MachineInstruction): boolean {
  return flow === 'call' && target === stubAddresses.deoptimisation;
}

export function positionsOfCall(code: CompiledCode, returnAddress: Address): Position[] {
  const positions: Position[] = [];
  for (let position = code.positionAt(returnAddress); position !== NO_POSITION; position = code.callerOf(position))
    positions.push({ method: code.methodAt(position), bci: Math.max(code.bciAt(position), 0) });
  return positions;
}

/** The slots that the collector would be shown, or null if `pc` is no safepoint. */
export function referenceSlots(code: CompiledCode, fp: Address, pc: Address): Address[] | null {
  const slots: Address[] = [];
  return orElse(() => (code.visitFrame(fp, pc, { visitSlot: (slot) => slots.push(slot) }), slots), null);
}
