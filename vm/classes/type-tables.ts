// Builds the two tables of a hub that answer subtype tests: the display of its superclasses, and the hash table of
// its interfaces. dispatch.ts reads them.

import { newFixedArray, type int } from '../system/types';
import { classLock } from './class-lock';
import { interfaceSlot } from './dispatch';
import { SubtypeTest, type Hub } from './hub';
import { INLINE_DISPLAY_LENGTH } from './inline-display';
import type { JavaClass } from './java-class';

const FIRST_MULTIPLIER: int = 0x9e3779b1 | 0;
const MULTIPLIERS_PER_SIZE: int = 32;

let interfaceCount: int = 0;

export function buildTypeTables(javaClass: JavaClass): void {
  const hub = javaClass.hub;
  buildDisplay(javaClass, javaClass.superclass);
  if (javaClass.isInterface) {
    hub.subtypeTest = SubtypeTest.Interface;
    hub.interfaceId = newInterfaceId();
  } else if (javaClass.isFinal) {
    hub.subtypeTest = SubtypeTest.Exact;
  }
  buildInterfaceTable(javaClass, javaClass.superclass);
}

export function buildArrayTypeTables(array: JavaClass, covariantSuperclass: JavaClass): void {
  buildDisplay(array, covariantSuperclass);
  const elementTest = (array.hub.elementHub as Hub).subtypeTest;
  if (elementTest === SubtypeTest.Exact) array.hub.subtypeTest = SubtypeTest.Exact;
  else if (array.innermostElement.isInterface) array.hub.subtypeTest = SubtypeTest.Elements;
  buildInterfaceTable(array, covariantSuperclass);
}

/** For the hub of a statics object, which Java code can reach through `Unsafe` and must take for a plain `Object`. */
export function shareTypeTables(hub: Hub, original: Hub): void {
  hub.display = original.display;
  hub.copyDisplay(hub.display);
  hub.virtualMethods = original.virtualMethods;
  shareInterfaceTable(hub, original);
}

function newInterfaceId(): int {
  const lock = classLock();
  lock.lock();
  interfaceCount++;
  const id = interfaceCount;
  lock.unlock();
  return id;
}

function buildDisplay(javaClass: JavaClass, above: JavaClass | null): void {
  const hub = javaClass.hub;
  const depth = above === null ? 0 : above.hub.depth + 1;
  hub.depth = depth;
  hub.subtypeTest = depth < INLINE_DISPLAY_LENGTH ? SubtypeTest.Display : SubtypeTest.DeepDisplay;
  hub.display = newFixedArray<Hub | null>(Math.max(INLINE_DISPLAY_LENGTH, depth + 1));
  if (above !== null) for (let i = 0; i < depth; i++) hub.display[i] = above.hub.display[i];
  hub.display[depth] = hub;
  hub.copyDisplay(hub.display);
}

function buildInterfaceTable(javaClass: JavaClass, above: JavaClass | null): void {
  const inherited = above === null ? javaClass.allInterfaces : above.allInterfaces;
  const all = inherited.slice();
  for (const direct of javaClass.interfaces) {
    // One interface's list has no duplicates, so only what was there before it has to be searched.
    const earlier = all.slice();
    for (const indirect of direct.allInterfaces) if (!earlier.includes(indirect)) all.push(indirect);
    if (!all.includes(direct)) all.push(direct);
  }
  const addsNone = all.length === inherited.length;
  javaClass.allInterfaces = addsNone ? inherited : all;
  if (javaClass.isInterface) {
    const withItself = all.slice();
    withItself.push(javaClass);
    hashInterfaces(javaClass.hub, withItself);
  } else if (above !== null && addsNone) {
    shareInterfaceTable(javaClass.hub, above.hub);
  } else {
    hashInterfaces(javaClass.hub, all);
  }
}

function shareInterfaceTable(hub: Hub, original: Hub): void {
  hub.interfaces = original.interfaces;
  hub.interfaceMultiplier = original.interfaceMultiplier;
  hub.interfaceShift = original.interfaceShift;
  hub.interfaceStarts = original.interfaceStarts;
}

/** Tries multipliers, and then larger tables, until no two interfaces share a slot. */
function hashInterfaces(hub: Hub, interfaces: JavaClass[]): void {
  let bits = 1;
  while (1 << bits < interfaces.length) bits++;
  while (!hashInterfacesInto(hub, interfaces, bits)) bits++;

  hub.interfaceStarts = new Int32Array(hub.interfaces.length);
  let start = 0;
  for (const implemented of interfaces) {
    hub.interfaceStarts[interfaceSlot(hub, implemented.hub)] = start;
    start += implemented.interfaceMethods.length;
  }
}

function hashInterfacesInto(hub: Hub, interfaces: JavaClass[], bits: int): boolean {
  hub.interfaces = newFixedArray<Hub | null>(1 << bits);
  hub.interfaceShift = 32 - bits;
  hub.interfaceMultiplier = 1;
  for (let attempt = 0; attempt < MULTIPLIERS_PER_SIZE; attempt++) {
    hub.interfaceMultiplier = Math.imul(hub.interfaceMultiplier, FIRST_MULTIPLIER);
    if (placeInterfaces(hub, interfaces)) return true;
    for (let slot = 0; slot < hub.interfaces.length; slot++) hub.interfaces[slot] = null;
  }
  return false;
}

function placeInterfaces(hub: Hub, interfaces: JavaClass[]): boolean {
  for (const implemented of interfaces) {
    const slot = interfaceSlot(hub, implemented.hub);
    if (hub.interfaces[slot] !== null) return false;
    hub.interfaces[slot] = implemented.hub;
  }
  return true;
}
