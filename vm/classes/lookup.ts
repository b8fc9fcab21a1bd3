// Finds a member by name and descriptor in a class and its supertypes (JVMS 5.4.3.2 to 5.4.3.4). Nothing is checked.

import { Access } from '../classfile/access-flags';
import type { JavaClass } from './java-class';
import type { JavaField } from './java-field';
import type { JavaMethod } from './java-method';

/** It goes only into an interface that leads to the field, so it never has to turn back. */
export function lookUpField(javaClass: JavaClass, name: string, descriptor: string): JavaField | null {
  for (let holder: JavaClass | null = javaClass; holder !== null;) {
    const declared = holder.findField(name, descriptor);
    if (declared !== null) return declared;
    holder = interfaceWithField(holder, name, descriptor) ?? holder.superclass;
  }
  return null;
}

function interfaceWithField(javaClass: JavaClass, name: string, descriptor: string): JavaClass | null {
  for (const direct of javaClass.interfaces) {
    if (direct.findField(name, descriptor) !== null) return direct;
    for (const indirect of direct.allInterfaces) if (indirect.findField(name, descriptor) !== null) return direct;
  }
  return null;
}

/** For classes and interfaces alike. A signature-polymorphic method is found under any descriptor. */
export function lookUpMethod(javaClass: JavaClass, name: string, descriptor: string): JavaMethod | null {
  for (let holder: JavaClass | null = javaClass; holder !== null; holder = holder.superclass) {
    const declared = holder.findMethod(name, descriptor) ?? findPolymorphicMethod(holder, name);
    if (declared === null) continue;
    // An interface has only the public instance methods of Object.
    if (holder === javaClass || !javaClass.isInterface || (declared.isPublic && !declared.isStatic)) return declared;
  }
  const candidates = maximallySpecificMethods(javaClass, name, descriptor);
  return soleDefaultMethod(candidates) ?? (candidates.length === 0 ? null : candidates[0]);
}

function findPolymorphicMethod(holder: JavaClass, name: string): JavaMethod | null {
  if (!holder.declaresPolymorphicMethods) return null;
  const method = holder.findMethodNamed(name);
  return method !== null && method.isSignaturePolymorphic ? method : null;
}

/** The matching methods of the class's interfaces that no other of them overrides. */
export function maximallySpecificMethods(javaClass: JavaClass, name: string, descriptor: string): JavaMethod[] {
  const matching: JavaMethod[] = [];
  for (const implemented of javaClass.allInterfaces) {
    const method = implemented.findMethod(name, descriptor);
    if (method !== null && !method.hasAccess(Access.Static | Access.Private)) matching.push(method);
  }
  return matching.length < 2 ? matching : matching.filter((method) => !isOverriddenAmong(method, matching));
}

function isOverriddenAmong(method: JavaMethod, others: JavaMethod[]): boolean {
  for (const other of others) if (other !== method && other.holder.isSubtypeOf(method.holder)) return true;
  return false;
}

/** Null unless exactly one of the methods has a body. */
export function soleDefaultMethod(methods: JavaMethod[]): JavaMethod | null {
  let found: JavaMethod | null = null;
  for (const method of methods) {
    if (method.isAbstract) continue;
    if (found !== null) return null;
    found = method;
  }
  return found;
}
