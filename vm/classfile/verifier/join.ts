// A place where paths through a method may meet, with what type inference has found to hold on all of them so far.

import type { int } from '../../system/types';
import { ActiveSubroutines } from './active-subroutines';
import type { Context } from './context';
import { SavedFrame, type Frame } from './frame';
import { Sort } from './types';

export const NO_RETURN: int = -1;

export class Join {
  /** Null until some path arrives. */
  types: SavedFrame | null = null;
  subroutines: ActiveSubroutines = new ActiveSubroutines();
  /** The code that follows has yet to be tried with these types. */
  hasChanged: boolean = false;
  /** Of a `jsr`: the position of the `ret` that comes back to it. */
  returnBci: int = NO_RETURN;

  /** Adds a path that arrives with the local variables of `frame` and the first `depth` entries of `stack`. */
  merge(context: Context, frame: Frame, stack: Int32Array, depth: int, subroutines: ActiveSubroutines): void {
    const known = this.types;
    if (known === null) {
      const locals = frame.locals.slice(0, frame.localCount);
      this.types = new SavedFrame(locals, stack.slice(0, depth), frame.isThisUninitialised);
      this.subroutines = subroutines.copy();
      this.hasChanged = true;
      return;
    }
    this.mergeStack(context, known.stack, stack, depth);
    this.mergeLocals(context, known, frame);
    if (this.subroutines.merge(subroutines)) this.hasChanged = true;
  }

  private mergeStack(context: Context, known: Int32Array, stack: Int32Array, depth: int): void {
    if (depth !== known.length) context.reject(`Inconsistent stack height ${depth} != ${known.length}`);
    for (let i = 0; i < depth; i++) {
      const merged = context.subtyping.merge(known[i], stack[i]);
      if (merged === known[i]) continue;
      if (merged === Sort.Top) context.rejectType(stack[i], known[i], 'Mismatched stack types');
      known[i] = merged;
      this.hasChanged = true;
    }
  }

  /** A variable on which the paths disagree is no error until it is read. */
  private mergeLocals(context: Context, known: SavedFrame, frame: Frame): void {
    const locals = known.locals;
    let hasChanged = frame.isThisUninitialised && !known.isThisUninitialised;
    for (let i = 0; i < locals.length; i++) {
      const merged = context.subtyping.merge(locals[i], frame.local(i));
      if (merged !== locals[i]) hasChanged = true;
      locals[i] = merged;
    }
    if (!hasChanged) return;
    let count = locals.length;
    while (count > 0 && locals[count - 1] === Sort.Top) count--;
    const isThisUninitialised = frame.isThisUninitialised || known.isThisUninitialised;
    this.types = new SavedFrame(locals.slice(0, count), known.stack, isThisUninitialised);
    this.hasChanged = true;
  }
}
