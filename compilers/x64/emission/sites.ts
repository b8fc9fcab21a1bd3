// The places at which the runtime can meet optimised code, which are its calls and its exits: their machine code,
// and the records that describe them.

import { HOSTED, type int } from '../../../vm/system/types';
import {
  CallSite,
  DeoptimisationExit,
  DeoptimisationReason,
  InvalidationPoint,
  NO_HANDLER,
  PatchKind,
  type MachineCode,
} from '../../interface/machine-code';
import { CompilationMode } from '../../interface/request';
import { LINKABLE_CALL_SIZE } from '../../interface/runtime';
import type { Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import { JUMP_SIZE } from '../assembler';
import { METHOD_REGISTER } from '../calling-convention';
import { fitsInByte } from '../code-buffer';
import { Opcode, type Instruction } from '../lir/instruction';
import type { Procedure } from '../lir/procedure';
import { methodEntryOffset } from '../../interface/method-entry';
import { at } from '../operand';
import { Register, Width } from '../registers';
import { describeFrame } from './frame-descriptions';
import { Mark, type RelaxingAssembler } from './relaxing-assembler';

const SHORT_CALL_THROUGH_SIZE: int = 3;

/** The instructions that the VM writes have one byte for the offset, which a very wide header could exceed. */
export function takesDirectCalls(procedure: Procedure): boolean {
  return !HOSTED && procedure.mode === CompilationMode.Java && fitsInByte(methodEntryOffset());
}

class Site {
  constructor(
    readonly instruction: Instruction,
    readonly mark: Mark,
    /** The handler of a call, or the exit of an invalidation point. */
    readonly destination: Mark | null,
  ) {}
}

export class Sites {
  private readonly calls: Site[] = [];
  private readonly exitStubs: Site[] = [];
  private readonly exits: Site[] = [];
  private readonly invalidationPoints: Site[] = [];

  constructor(
    private readonly procedure: Procedure,
    private readonly assembler: RelaxingAssembler,
  ) {}

  emitCall(call: Instruction, handler: Mark | null): void {
    const assembler = this.assembler;
    if (call.clearsUpperHalves) assembler.clearUpperHalves();
    if (call.node.op === Op.CallIndirect) {
      this.emitCallThroughEntry(call.node.inputs[0]);
    } else {
      // A variadic C function expects to be told how many floating-point registers hold arguments.
      if (call.variant > 0 && call.node.method.isNative) assembler.moveImmediate(Register.Rax, call.variant);
      assembler.callRelative(0);
      assembler.patchLast(PatchKind.Call, Width.Dword, call.node.method);
    }
    this.calls.push(new Site(call, assembler.here(), handler));
  }

  private emitCallThroughEntry(callee: Node): void {
    const assembler = this.assembler;
    const isLinkable = callee.isConstant && takesDirectCalls(this.procedure);
    if (isLinkable) assembler.emitPadding(LINKABLE_CALL_SIZE - SHORT_CALL_THROUGH_SIZE);
    assembler.callThrough(at(METHOD_REGISTER, methodEntryOffset()));
    if (isLinkable) assembler.patchLast(PatchKind.LinkableCall, LINKABLE_CALL_SIZE, callee.object);
  }

  /** A call with no target is a call to the deoptimisation stub, and its return address says which exit it is. */
  emitExit(instruction: Instruction): void {
    if (instruction.clearsUpperHalves) this.assembler.clearUpperHalves();
    this.assembler.callRelative(0);
    this.assembler.patchLast(PatchKind.Call, Width.Dword, null);
    this.exits.push(new Site(instruction, this.assembler.here(), null));
  }

  /** Where the instruction's exit will be, after all the blocks. */
  deferExit(instruction: Instruction): Mark {
    const stub = new Site(instruction, new Mark(), null);
    this.exitStubs.push(stub);
    return stub.mark;
  }

  emitInvalidationPoint(instruction: Instruction): void {
    this.invalidationPoints.push(new Site(instruction, this.assembler.here(), this.deferExit(instruction)));
    this.assembler.noOp(JUMP_SIZE);
  }

  emitDeferredExits(): void {
    for (const stub of this.exitStubs) {
      this.assembler.place(stub.mark);
      this.emitExit(stub.instruction);
    }
  }

  /** Only once the assembler has finished. */
  describeTo(code: MachineCode): void {
    const assembler = this.assembler;
    for (const site of this.calls) {
      const handler = site.destination === null ? NO_HANDLER : assembler.offsetOf(site.destination);
      const position = site.instruction.node.position!;
      code.callSites.push(
        new CallSite(assembler.offsetOf(site.mark), position, referenceSlots(site.instruction), handler),
      );
    }
    for (const site of this.exits) {
      const exit = site.instruction;
      const reason = exit.opcode === Opcode.InvalidationPoint ? DeoptimisationReason.Invalidated : exit.node.reason;
      const frame = describeFrame(this.procedure, exit.state!, exit.snapshot!);
      code.exits.push(new DeoptimisationExit(assembler.offsetOf(site.mark), reason, frame));
    }
    for (const site of this.invalidationPoints) {
      const exitOffset = assembler.offsetOf(site.destination!);
      code.invalidationPoints.push(new InvalidationPoint(assembler.offsetOf(site.mark), exitOffset));
    }
  }
}

export function referenceSlots(call: Instruction): int[] {
  const slots: int[] = [];
  for (const value of call.liveReferences!) slots.push(value.slot);
  return slots;
}
