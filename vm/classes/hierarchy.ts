// Keeps `JavaMethod.isOverridden` and `JavaClass.hasSubclasses` true to the classes that exist, for the optimiser to rely on.

import { WeakCell } from '../runtime/weak-arrays';
import type { int } from '../system/types';
import { noteOverride, noteSubclass } from './assumption';
import type { JavaClass } from './java-class';
import type { JavaMethod } from './java-method';
import { trySelect } from './selection';

/** Call with the class lock held, before any other thread can find the class. */
export function addToHierarchy(javaClass: JavaClass): void {
  if (javaClass.isInterface) return;
  if (javaClass.superclass !== null) noteSubclass(javaClass.superclass);
  const table = javaClass.hub.virtualMethods;
  for (let slot = 0; slot < table.length; slot++) {
    const method = table[slot];
    if (method.holder === javaClass && !method.isAbstract) noteSlotTarget(javaClass, slot, method);
  }
  if (javaClass.isAbstract) return;
  noteMissingImplementations(javaClass);
  for (const implemented of javaClass.allInterfaces) {
    for (const method of implemented.interfaceMethods) {
      if (!method.isOverridden) noteTarget(method, trySelect(javaClass.hub, method));
    }
  }
}

/** A call to an abstract method that is left in a concrete class must fail, so no other method is its only target. */
function noteMissingImplementations(javaClass: JavaClass): void {
  const table = javaClass.hub.virtualMethods;
  for (let slot = 0; slot < table.length; slot++) if (table[slot].isAbstract) noteSlotTarget(javaClass, slot, null);
}

function noteSlotTarget(javaClass: JavaClass, slot: int, target: JavaMethod | null): void {
  for (let above = javaClass.superclass; above !== null; above = above.superclass) {
    const table = above.hub.virtualMethods;
    if (slot >= table.length) return;
    noteTarget(table[slot], target);
  }
}

/** A call that resolves to `method` may now reach `target`, or fail if that is null. */
function noteTarget(method: JavaMethod, target: JavaMethod | null): void {
  if (method.isOverridden) return;
  if (target !== null) {
    if (method.isAbstract && method.firstImplementation === null) method.firstImplementation = new WeakCell(target);
    // An implementation that has been unloaded still counts, as code that inlined it may have outlived it.
    if (method.uniqueTarget === target) return;
  }
  noteOverride(method);
}
