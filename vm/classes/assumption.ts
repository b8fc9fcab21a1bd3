// What optimised code takes for granted without testing it. Whoever makes it untrue first invalidates that code.
//
// A member or a class gets its assumption only when a compiler asks. The compiler stores the assumption and then reads
// the flag; whoever changes the truth stores the flag and then reads the assumption. So one sees the other.

import type { CompiledCode } from '../runtime/compiled-code';
import { compilerHooks } from '../runtime/compiler-hooks';
import type { WeakList } from '../runtime/weak-arrays';
import { fullFence } from '../system/machine';
import type { int } from '../system/types';
import type { AssumptionSubject } from './assumption-subject';
import { classLock } from './class-lock';
import type { JavaClass } from './java-class';
import type { JavaField } from './java-field';
import type { JavaMethod } from './java-method';

export class Assumption {
  /** @volatile */
  hasFailed: boolean = false;
  /**
   * It has failed, and no code relies on it any more.
   * @volatile
   */
  isSettled: boolean = false;
  dependents: WeakList<CompiledCode> | null = null;

  /** Returns once no code relies on it, even if another thread began the work. */
  fail(): void {
    if (this.isSettled) return;
    this.hasFailed = true;
    compilerHooks?.assumptionFailed(this);
    this.isSettled = true;
  }
}

/** That no class will be loaded in which the method reaches anything but its `uniqueTarget`. */
export function assumeNotOverridden(method: JavaMethod): Assumption {
  const assumption = assumptionAbout(method);
  if (method.isOverridden) assumption.hasFailed = true;
  return assumption;
}

/** That only the initialisers of the field's class will write it. */
export function assumeNotRewritten(field: JavaField): Assumption {
  const assumption = assumptionAbout(field);
  if (field.isRewritten) assumption.hasFailed = true;
  return assumption;
}

/** That no class will be loaded that extends this one. */
export function assumeNoSubclasses(javaClass: JavaClass): Assumption {
  const assumption = assumptionAbout(javaClass);
  if (javaClass.hasSubclasses) assumption.hasFailed = true;
  return assumption;
}

function assumptionAbout(subject: AssumptionSubject): Assumption {
  const lock = classLock();
  lock.lock();
  try {
    const assumption = subject.assumption ?? new Assumption();
    subject.assumption = assumption;
    fullFence();
    return assumption;
  } finally {
    lock.unlock();
  }
}

export function noteOverride(method: JavaMethod): void {
  method.isOverridden = true;
  fullFence();
  method.assumption?.fail();
}

export function noteSubclass(superclass: JavaClass): void {
  if (superclass.hasSubclasses) return;
  superclass.hasSubclasses = true;
  fullFence();
  superclass.assumption?.fail();
}

/** Call before writing a field outside its initialisers, or handing out its offset. This may collect. */
export function noteRewrite(field: JavaField): void {
  if (!field.isRewritten) {
    field.isRewritten = true;
    fullFence();
  }
  field.assumption?.fail();
}

/** The offset, for code that may write there. */
export function revealOffset(field: JavaField): int {
  noteRewrite(field);
  return field.offset;
}
