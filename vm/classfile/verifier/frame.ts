// The types of a method's local variables and operand stack at one point in its code.

import type { int } from '../../system/types';
import type { Context } from './context';
import { OBJECT } from './type-table';
import { isInitialisedReference, isReference, isTwoSlots, Sort } from './types';

const UNDERFLOW = 'Operand stack underflow';
export const BAD_OPERAND = 'Bad type on operand stack';
export const NOT_A_REFERENCE = 'Expecting to find object/array on stack';

/** A state that is kept for later: an entry of a stack map, or what inference has found so far. */
export class SavedFrame {
  constructor(
    /** Any further variables are `Top`. */
    readonly locals: Int32Array,
    readonly stack: Int32Array,
    /** The method is a constructor, and may not have called another yet. */
    readonly isThisUninitialised: boolean,
  ) {}
}

/** The state that instructions act on. It starts as the method does. */
export class Frame {
  readonly locals: Int32Array;
  /** The variables from here on are `Top`, whatever `locals` holds. */
  localCount: int = 0;
  readonly stack: Int32Array;
  depth: int = 0;
  isThisUninitialised: boolean = false;
  /** Goes up whenever a local variable may have changed, so that handlers need not be checked at each instruction. */
  version: int = 1;

  constructor(private readonly context: Context) {
    const { method, types } = context;
    this.locals = new Int32Array(context.maxLocals);
    this.stack = new Int32Array(context.maxStack);
    this.isThisUninitialised = method.isConstructor && types.thisType !== OBJECT;
    if (!method.isStatic) this.setLocal(0, this.isThisUninitialised ? Sort.UninitialisedThis : types.thisType);
    for (const parameter of context.signature.parameters) this.setLocal(this.localCount, parameter);
  }

  save(): SavedFrame {
    const locals = this.locals.slice(0, this.localCount);
    return new SavedFrame(locals, this.stack.slice(0, this.depth), this.isThisUninitialised);
  }

  restore(saved: SavedFrame): void {
    this.localCount = saved.locals.length;
    for (let i = 0; i < this.localCount; i++) this.locals[i] = saved.locals[i];
    this.depth = saved.stack.length;
    for (let i = 0; i < this.depth; i++) this.stack[i] = saved.stack[i];
    this.isThisUninitialised = saved.isThisUninitialised;
    this.version++;
  }

  /** @inline */
  local(index: int): int {
    return index < this.localCount ? this.locals[index] : Sort.Top;
  }

  /** Overwriting half of a long or a double leaves the other half, which nothing can read on its own. */
  setLocal(index: int, type: int): void {
    const end = index + (isTwoSlots(type) ? 2 : 1);
    if (end > this.locals.length) this.context.reject('Local variable table overflow');
    while (this.localCount < end) this.locals[this.localCount++] = Sort.Top;
    this.locals[index] = type;
    if (isTwoSlots(type)) this.locals[index + 1] = Sort.SecondHalf;
    this.version++;
  }

  /** Everywhere in the frame. */
  replace(before: int, after: int): void {
    for (let i = 0; i < this.localCount; i++) if (this.locals[i] === before) this.locals[i] = after;
    for (let i = 0; i < this.depth; i++) if (this.stack[i] === before) this.stack[i] = after;
    this.version++;
  }

  /** @inline */
  pushSlot(type: int): void {
    if (this.depth === this.stack.length) this.context.reject('Operand stack overflow', 'Stack size too large');
    this.stack[this.depth++] = type;
  }

  push(type: int): void {
    this.pushSlot(type);
    if (isTwoSlots(type)) this.pushSlot(Sort.SecondHalf);
  }

  /** @inline */
  popSlot(): int {
    if (this.depth === 0) this.context.reject(UNDERFLOW, 'Unable to pop operand off an empty stack');
    return this.stack[--this.depth];
  }

  /** Returns the type that was there. `mismatch` is how inference words an object of the wrong class. */
  pop(expected: int, mismatch: string = NOT_A_REFERENCE): int {
    if (isTwoSlots(expected) && this.depth === 1 && !this.context.infers) this.context.reject(UNDERFLOW);
    if (isTwoSlots(expected) && this.popSlot() !== Sort.SecondHalf) {
      this.rejectOperand(this.stack[this.depth], expected, mismatch);
    }
    const actual = this.popSlot();
    if (!this.context.subtyping.isAssignable(actual, expected)) this.rejectOperand(actual, expected, mismatch);
    return actual;
  }

  /** Whether or not it is initialised. */
  popReference(mismatch: string = NOT_A_REFERENCE): int {
    const actual = this.popSlot();
    if (!isReference(actual)) this.context.rejectType(actual, OBJECT, BAD_OPERAND, mismatch);
    return actual;
  }

  private rejectOperand(actual: int, expected: int, mismatch: string): never {
    let problem = isInitialisedReference(actual) ? mismatch : NOT_A_REFERENCE;
    if (!isReference(expected)) problem = `Expecting to find ${this.context.types.describe(expected)} on stack`;
    return this.context.rejectType(actual, expected, BAD_OPERAND, problem);
  }
}
