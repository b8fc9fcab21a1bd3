// The frames of the stubs. None handles exceptions, and three kinds hold something that a stack walk needs.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import type { Tracer } from '../../schemes/heap/tracing';
import type { JavaMethod } from '../classes/java-method';
import { Kind } from '../system/kind';
import { loadAddress, loadPointer, WORD_SIZE } from '../system/memory';
import { trailingZeros } from '../system/numbers';
import type { Address, int, Reference } from '../system/types';
import { NONE_TAKEN, placeOfNext, takeNext } from './argument-places';
import { codeCalling } from './code-cache';
import { CompiledCode, NO_POSITION } from './compiled-code';
import { compilerHooks, type CompilerHooks } from './compiler-hooks';
import { callerFrame, returnAddress } from './frames';
import { fatal, logEvent } from './log';
import type { OptimisedCode } from './optimised-code';
import { ENTRY_ANCHOR_OFFSET, SAVED_REGISTERS_OFFSET, STACK_ARGUMENTS_OFFSET } from './stubs';
import { TRAMPOLINE_METHOD_OFFSET, TRAMPOLINE_REGISTERS_OFFSET } from './stubs';
import { reportUncaught } from './unwinder';

/** @pinned */
export class StubCode extends CompiledCode {
  constructor(readonly name: string) {
    super(null);
  }

  get description(): string {
    return this.name;
  }

  visitFrame(fp: Address, pc: Address, visitor: SlotVisitor): void {}

  unwind(fp: Address, pc: Address, exception: Reference): Reference {
    return exception;
  }

  positionAt(pc: Address): int {
    return NO_POSITION;
  }
}

/**
 * Stands in for a method, and so is the one to answer for that method's arguments.
 * @pinned
 */
export class TrampolineCode extends StubCode {
  /** @param runsMethod whether a stack trace shows the frame as the method */
  constructor(
    name: string,
    readonly runsMethod: boolean,
  ) {
    super(name);
  }

  methodOfFrame(fp: Address): JavaMethod {
    return loadPointer(fp + TRAMPOLINE_METHOD_OFFSET) as JavaMethod;
  }

  override keepRunning(fp: Address, tracer: Tracer): void {
    pinnedSpace.reach(this.methodOfFrame(fp));
  }

  override visitFrame(fp: Address, pc: Address, visitor: SlotVisitor): void {
    const kinds = this.methodOfFrame(fp).argumentKinds;
    let taken = NONE_TAKEN;
    for (let index = 0; index < kinds.length; index++) {
      const kind: Kind = kinds[index];
      if (kind === Kind.Reference) {
        visitor.visitSlot(placeOfNext(taken, kind, fp + TRAMPOLINE_REGISTERS_OFFSET, fp + STACK_ARGUMENTS_OFFSET));
      }
      taken = takeNext(taken, kind);
    }
  }
}

/**
 * Called by C code, whose frames a walk steps over.
 * @pinned
 */
export class EntryCode extends StubCode {
  override linkFrom(fp: Address): Address {
    return loadAddress(fp + ENTRY_ANCHOR_OFFSET);
  }

  override unwind(fp: Address, pc: Address, exception: Reference): Reference {
    return reportUncaught(exception);
  }
}

/** @pinned */
export class DeoptimisationCode extends StubCode {
  override visitFrame(fp: Address, pc: Address, visitor: SlotVisitor): void {
    const exit = returnAddress(fp);
    const code = codeCalling(exit) as OptimisedCode;
    for (let registers = code.referenceRegistersAt(exit); registers !== 0; registers &= registers - 1) {
      visitor.visitSlot(fp + SAVED_REGISTERS_OFFSET + WORD_SIZE * trailingZeros(registers));
    }
  }
}

/**
 * Called by the deoptimisation stub, with its frame pointer.
 * @neverInline
 */
export function leaveOptimisedCode(stubFrame: Address): void {
  const pc = returnAddress(stubFrame);
  const code = codeCalling(pc) as OptimisedCode;
  logEvent('deoptimise', null, null, pc);
  const hooks = compilerHooks as CompilerHooks;
  hooks.deoptimise(code, pc, callerFrame(stubFrame), stubFrame + SAVED_REGISTERS_OFFSET);
  fatal('the deoptimiser returned');
}
