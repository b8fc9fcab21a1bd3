// Loader constraints (JVMS 5.3.4). Where a value passes between classes of two loaders, both must mean the same class
// by the name of its type, or one could forge the other's objects. No class is loaded to find out: the loaders are
// bound to agree, and whichever of them would break that later is refused.

import { describeLoader, describeLocationAndParent } from '../jdk/modules';
import { WeakCell } from '../runtime/weak-arrays';
import { HOSTED } from '../system/types';
import { classLock } from './class-lock';
import { LinkageProblem } from './failures';
import type { JavaClass } from './java-class';
import type { JavaMethod } from './java-method';
import type { Loader } from './loader';
import type { Member } from './member';
import { trySelect } from './selection';

/** Only the JDK's own loaders may define classes here, so all loaders agree on them. */
export const RESERVED_PACKAGES = 'java/';

/** What some loaders share for one name. Merged constraints form a tree, whose root speaks for all of them. */
export class Constraint {
  mergedInto: Constraint | null = null;
  private agreed: WeakCell<JavaClass> | null = null;

  /** Null while none of the loaders has the class. */
  get javaClass(): JavaClass | null {
    return this.agreed === null ? null : this.agreed.value;
  }

  agreeOn(javaClass: JavaClass): void {
    this.agreed = new WeakCell<JavaClass>(javaClass);
  }

  get root(): Constraint {
    if (this.mergedInto === null) return this;
    const root = this.mergedInto.root;
    this.mergedInto = root;
    return root;
  }
}

/** The class lock is held. Binds the loader's constraint, if it has one, to the class that it is about to record. */
export function settleConstraint(loader: Loader, javaClass: JavaClass): LinkageProblem | null {
  const constraint = loader.constraints.get(javaClass.name)?.root;
  if (constraint === undefined) return null;
  const agreed = constraint.javaClass;
  if (agreed === null) constraint.agreeOn(javaClass);
  if (agreed === null || agreed === javaClass) return null;
  return violation(
    `loader ${describeLoader(loader)} wants to load ${javaClass.externalName}, but must agree with a different class ` +
      `of that name (${describeLocationAndParent(agreed)})`,
  );
}

/** Binds the loaders of `user` and of the member's class to agree on each class in the member's descriptor. */
export function constrainLoaders(user: JavaClass, member: Member): LinkageProblem | null {
  const holder = member.holder;
  if (HOSTED || user.loader === holder.loader || user.isVmClass) return null;
  for (const name of constrainedNames(member.descriptor)) {
    if (bindToAgree(user.loader, holder.loader, name)) continue;
    return violation(
      `${user.externalName} and ${holder.externalName} have different Class objects for the type ${name} used by ` +
        `${member.name} (${describeLocationAndParent(user)}; ${describeLocationAndParent(holder)})`,
    );
  }
  return null;
}

/** A call that resolves to a supertype's method hands its arguments to the method that this class selects. */
export function constrainOverriding(javaClass: JavaClass): void {
  if (javaClass.loader.isBoot || javaClass.isInterface || javaClass.superclass === null) return;
  const inherited = javaClass.superclass.hub.virtualMethods;
  const selected = javaClass.hub.virtualMethods;
  for (let slot = 0; slot < inherited.length; slot++) constrainSelection(inherited[slot], selected[slot]);
  if (javaClass.isAbstract) return;
  for (const implemented of javaClass.allInterfaces) {
    for (const method of implemented.interfaceMethods) {
      if (constrainedNames(method.descriptor).length > 0) constrainSelection(method, trySelect(javaClass.hub, method));
    }
  }
}

function constrainSelection(resolved: JavaMethod, selected: JavaMethod | null): void {
  const problem = selected === null ? null : constrainLoaders(selected.holder, resolved);
  if (problem !== null) problem.raise();
}

function constrainedNames(descriptor: string): string[] {
  const names: string[] = [];
  let start = descriptor.indexOf('L');
  while (start >= 0) {
    const end = descriptor.indexOf(';', start);
    if (!descriptor.startsWith(RESERVED_PACKAGES, start + 1)) names.push(descriptor.substring(start + 1, end));
    start = descriptor.indexOf('L', end);
  }
  return names;
}

/** False if it is too late. */
function bindToAgree(first: Loader, second: Loader, name: string): boolean {
  const lock = classLock();
  lock.lock();
  try {
    const firstClass = first.findLoaded(name);
    const secondClass = second.findLoaded(name);
    if (firstClass !== null && secondClass !== null) return firstClass === secondClass;
    return merge(constraintOf(first, name, firstClass), constraintOf(second, name, secondClass));
  } finally {
    lock.unlock();
  }
}

function constraintOf(loader: Loader, name: string, loaded: JavaClass | null): Constraint {
  const known = loader.constraints.get(name);
  if (known !== undefined) return known.root;
  const constraint = new Constraint();
  if (loaded !== null) constraint.agreeOn(loaded);
  loader.constraints.set(name, constraint);
  return constraint;
}

function merge(first: Constraint, second: Constraint): boolean {
  if (first === second) return true;
  if (second.javaClass === null) second.mergedInto = first;
  else if (first.javaClass === null || first.javaClass === second.javaClass) first.mergedInto = second;
  else return false;
  return true;
}

function violation(message: string): LinkageProblem {
  return new LinkageProblem('java/lang/LinkageError', `loader constraint violation: ${message}`);
}
