// Access control (JVMS 5.4.4).

import { moduleAccessError } from '../jdk/modules';
import { HOSTED, type int, type Reference } from '../system/types';
import { isFailureOfVm } from './failures';
import type { JavaClass } from './java-class';
import { classCell } from './link-cells';
import type { Member } from './member';

/** The VM's own code, and the accessors that reflection generates, may use anything. */
export function isExemptFromAccessChecks(javaClass: JavaClass): boolean {
  if (javaClass.isVmClass) return true;
  for (let above = javaClass.superclass; above !== null; above = above.superclass) {
    if (above.loader.isBoot && above.name === 'jdk/internal/reflect/MagicAccessorImpl') return true;
  }
  return false;
}

export function canAccessClass(from: JavaClass, javaClass: JavaClass): boolean {
  const target = javaClass.innermostElement;
  if (target.isPrimitive || from.isVmClass) return true;
  const isVisible = target.isPublic ? moduleObstacle(from, target) === null : from.isInSamePackageAs(target);
  return isVisible || isExemptFromAccessChecks(from);
}

/** Why the module system hides a class, if that is what does. There are no modules while the image is built. */
export function moduleObstacle(from: JavaClass, target: JavaClass): string | null {
  if (HOSTED) return null;
  return target.isPublic && from !== target ? moduleAccessError(from, target) : null;
}

/** `referencedClass` is the one that the reference names. This may load the host of a nest. */
export function canAccessMember(from: JavaClass, referencedClass: JavaClass, member: Member): boolean {
  const holder = member.holder;
  if (member.isPublic || from === holder || from.isVmClass) return true;
  if (member.isPrivate) return isExemptFromAccessChecks(from) || areNestmates(from, holder);
  if (from.isInSamePackageAs(holder)) return true;
  if (member.isProtected) {
    if (referencedClass.isArray && member.isNamed('clone')) return true;
    const isRelated = member.isStatic || from.isSubtypeOf(referencedClass) || referencedClass.isSubtypeOf(from);
    if (isRelated && !from.isInterface && from.isSubtypeOf(holder)) return true;
  }
  return isExemptFromAccessChecks(from);
}

export function areNestmates(first: JavaClass, second: JavaClass): boolean {
  return first === second || nestHostOf(first) === nestHostOf(second);
}

/** A class whose claim to a nest does not hold up is its own host. */
export function nestHostOf(javaClass: JavaClass): JavaClass {
  const host = javaClass.nestHost ?? validatedNestHost(javaClass) ?? javaClass;
  javaClass.nestHost = host;
  return host;
}

/** Whether `nestHostOf` can answer without loading a class. */
export function isNestHostLoaded(javaClass: JavaClass): boolean {
  if (javaClass.nestHost !== null) return true;
  const index = javaClass.attributes.nestHost();
  return index === 0 || classCell(javaClass, index).resolveIfLoaded() !== null;
}

function validatedNestHost(member: JavaClass): JavaClass | null {
  const index = member.attributes.nestHost();
  if (index === 0) return null;
  try {
    const host = classCell(member, index).resolve();
    const isListed = listsClass(host, host.attributes.nestMembers(), member);
    return isListed && host.isInSamePackageAs(member) ? host : null;
  } catch (error) {
    if (isFailureOfVm(error as Reference)) throw error;
    return null;
  }
}

/** Whether one of these entries of the owner's constant pool has the name of the class. */
export function listsClass(owner: JavaClass, indices: int[], javaClass: JavaClass): boolean {
  const pool = owner.constantPool;
  for (const index of indices) if (pool.utf8Equals(pool.firstIndex(index), javaClass.name)) return true;
  return false;
}
