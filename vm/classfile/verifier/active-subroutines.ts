// The subroutines that control is certainly inside at some point, and the local variables that each has used so far
// (JVMS 4.10.2.5). A `ret` gives every other variable back the type that it had at the `jsr`.

import type { int } from '../../system/types';

export class ActiveSubroutine {
  constructor(
    readonly entryBci: int,
    /** For each local variable, 1 if it has been read or written. */
    readonly used: Uint8Array,
  ) {}
}

export class ActiveSubroutines {
  /** Outermost first. */
  private calls: ActiveSubroutine[] = [];

  get isEmpty(): boolean {
    return this.calls.length === 0;
  }

  copy(): ActiveSubroutines {
    const copy = new ActiveSubroutines();
    for (const call of this.calls) copy.calls.push(new ActiveSubroutine(call.entryBci, call.used.slice()));
    return copy;
  }

  includes(entryBci: int): boolean {
    return this.positionOf(entryBci, 0) >= 0;
  }

  enter(entryBci: int, localCount: int): void {
    this.calls.push(new ActiveSubroutine(entryBci, new Uint8Array(localCount)));
  }

  /** Leaves an active subroutine, and any that it has called. */
  leave(entryBci: int): ActiveSubroutine {
    const position = this.positionOf(entryBci, 0);
    const left = this.calls[position];
    this.calls = this.calls.slice(0, position);
    return left;
  }

  use(local: int): void {
    for (const call of this.calls) call.used[local] = 1;
  }

  /** Keeps the subroutines that are active in both, with the variables used in either. True if anything changed. */
  merge(other: ActiveSubroutines): boolean {
    if (this.isEmpty) return false;
    const common: ActiveSubroutine[] = [];
    let hasChanged = false;
    let next = 0;
    for (const call of this.calls) {
      const position = other.positionOf(call.entryBci, next);
      if (position < 0) continue;
      common.push(call);
      next = position + 1;
      const used = other.calls[position].used;
      for (let local = 0; local < used.length; local++) {
        if (used[local] <= call.used[local]) continue;
        call.used[local] = 1;
        hasChanged = true;
      }
    }
    if (common.length < this.calls.length) hasChanged = true;
    this.calls = common;
    return hasChanged;
  }

  private positionOf(entryBci: int, from: int): int {
    for (let i = from; i < this.calls.length; i++) if (this.calls[i].entryBci === entryBci) return i;
    return -1;
  }
}
