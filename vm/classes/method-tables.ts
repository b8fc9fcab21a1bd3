// Builds the tables of methods that calls dispatch through. A method that a class only inherits from an interface
// gets no virtual slot: calls to it go through the interface's table, whichever instruction makes them.

import { Access } from '../classfile/access-flags';
import { newFixedArray, type FixedArray, type int } from '../system/types';
import { interfaceSlot } from './dispatch';
import type { JavaClass } from './java-class';
import { NO_INDEX, type JavaMethod } from './java-method';
import { trySelect } from './selection';

export function takesPartInDispatch(method: JavaMethod): boolean {
  return !method.hasAccess(Access.Static | Access.Private) && !method.isConstructor;
}

/** JVMS 5.4.5, but for the rule about a method in between. */
export function canOverride(method: JavaMethod, inherited: JavaMethod): boolean {
  return !inherited.isPackagePrivate || method.holder.isInSamePackageAs(inherited.holder);
}

export function buildMethodTables(javaClass: JavaClass): void {
  if (javaClass.isInterface) {
    numberInterfaceMethods(javaClass);
    return;
  }
  buildVirtualTable(javaClass);
  javaClass.hub.hasFinaliser = hasFinaliser(javaClass);
  if (javaClass.isAbstract || javaClass.allInterfaces.length === 0) return;
  let count = 0;
  for (const implemented of javaClass.allInterfaces) count += implemented.interfaceMethods.length;
  javaClass.hub.interfaceMethods = newFixedArray<JavaMethod | null>(count);
  if (javaClass.isVmClass) fillInterfaceMethods(javaClass);
}

/** A method of one byte only returns. Classes override `finalize` with one to be rid of what they would inherit. */
function hasFinaliser(javaClass: JavaClass): boolean {
  const declared = javaClass.findMethod('finalize', '()V');
  if (declared !== null && takesPartInDispatch(declared)) return declared.codeSize !== 1;
  return javaClass.superclass !== null && javaClass.superclass.hub.hasFinaliser;
}

function numberInterfaceMethods(javaClass: JavaClass): void {
  for (const method of javaClass.methods) {
    if (!takesPartInDispatch(method)) continue;
    method.interfaceIndex = javaClass.interfaceMethods.length;
    javaClass.interfaceMethods.push(method);
  }
}

function fillInterfaceMethods(javaClass: JavaClass): void {
  const hub = javaClass.hub;
  for (const implemented of javaClass.allInterfaces) {
    const start = hub.interfaceStarts[interfaceSlot(hub, implemented.hub)];
    for (const method of implemented.interfaceMethods) {
      hub.interfaceMethods[start + method.interfaceIndex] = trySelect(hub, method);
    }
  }
}

function buildVirtualTable(javaClass: JavaClass): void {
  const superclass = javaClass.superclass;
  const inherited = superclass === null ? javaClass.hub.virtualMethods : superclass.hub.virtualMethods;
  const overriding = copyTable(inherited, inherited.length);
  let length: int = inherited.length;
  for (const method of javaClass.methods) {
    if (!takesPartInDispatch(method)) continue;
    overrideSlots(method, inherited, overriding);
    if (method.virtualIndex === NO_INDEX && !method.isFinal && !javaClass.isFinal) method.virtualIndex = length++;
  }
  const table = length === inherited.length ? overriding : copyTable(overriding, length);
  for (const method of javaClass.methods) if (method.virtualIndex !== NO_INDEX) table[method.virtualIndex] = method;
  javaClass.hub.virtualMethods = table;
}

function copyTable(table: FixedArray<JavaMethod>, length: int): FixedArray<JavaMethod> {
  const copy = newFixedArray<JavaMethod>(length);
  for (let slot = 0; slot < table.length; slot++) copy[slot] = table[slot];
  return copy;
}

/** Package-private methods of different packages have a slot each, so one method may override several. */
function overrideSlots(method: JavaMethod, inherited: FixedArray<JavaMethod>, table: FixedArray<JavaMethod>): void {
  for (let slot = 0; slot < inherited.length; slot++) {
    const occupant = inherited[slot];
    if (occupant.nameHash !== method.nameHash || !occupant.matches(method.name, method.descriptor)) continue;
    if (!overridesSlot(method, slot)) continue;
    table[slot] = method;
    // A package-private method cannot share the slot of one that other packages can override.
    if (method.virtualIndex === NO_INDEX && (occupant.isPackagePrivate || !method.isPackagePrivate)) {
      method.virtualIndex = slot;
    }
  }
}

/** Overriding is transitive: it is enough to override any method that has been in the slot. */
function overridesSlot(method: JavaMethod, slot: int): boolean {
  for (let above = method.holder.superclass; above !== null; above = above.superclass) {
    const table = above.hub.virtualMethods;
    if (slot >= table.length) return false;
    if (canOverride(method, table[slot])) return true;
  }
  return false;
}
