// Subtype tests and the choice of a method by its receiver, in constant time. Where the target type or the method
// is a constant, all but one branch of each function folds away.

import { unlikely } from '../system/machine';
import { HOSTED, type int, type Reference } from '../system/types';
import { SubtypeTest, type Hub } from './hub';
import { NO_INDEX, type JavaMethod } from './java-method';
import { linkInterfaceMethod } from './selection';

/**
 * @inline
 * @unchecked
 */
export function isSubtype(hub: Hub, target: Hub): boolean {
  const test = target.subtypeTest;
  if (test === SubtypeTest.Exact) return hub === target;
  if (test === SubtypeTest.Display) return ancestorAt(hub, target.depth) === target;
  if (test === SubtypeTest.Interface) return hub.interfaces[interfaceSlot(hub, target)] === target;
  return hub === target || isUncommonSubtype(hub, target);
}

/** @inline */
function ancestorAt(hub: Hub, depth: int): Reference | null {
  return HOSTED ? hub.display[depth] : hub.inlineDisplayAt(depth);
}

/** @neverInline */
function isUncommonSubtype(hub: Hub, target: Hub): boolean {
  if (target.subtypeTest === SubtypeTest.DeepDisplay) {
    return target.depth < hub.display.length && hub.display[target.depth] === target;
  }
  const element = hub.elementHub;
  return element !== null && isSubtype(element, target.elementHub as Hub);
}

/**
 * The one slot of the hub's interface table where this interface can be.
 * @inline
 */
export function interfaceSlot(hub: Hub, target: Hub): int {
  return (Math.imul(target.interfaceId, hub.interfaceMultiplier) >>> hub.interfaceShift) | 0;
}

/**
 * What `invokevirtual` calls, for any resolved instance method: also a private or final one, and one that a class
 * inherits from an interface.
 * @inline
 * @unchecked
 */
export function selectVirtual(hub: Hub, method: JavaMethod): JavaMethod {
  if (method.virtualIndex !== NO_INDEX) return hub.virtualMethods[method.virtualIndex];
  return unlikely(method.interfaceIndex !== NO_INDEX) ? selectFromInterfaceTable(hub, method) : method;
}

/**
 * What `invokeinterface` calls, for any resolved instance method: also a private one, and one of `Object`.
 * @inline
 * @unchecked
 */
export function selectInterface(hub: Hub, method: JavaMethod): JavaMethod {
  if (unlikely(method.interfaceIndex === NO_INDEX)) {
    return method.virtualIndex === NO_INDEX ? method : hub.virtualMethods[method.virtualIndex];
  }
  return selectFromInterfaceTable(hub, method);
}

/**
 * @inline
 * @unchecked
 */
function selectFromInterfaceTable(hub: Hub, method: JavaMethod): JavaMethod {
  const target = method.holder.hub;
  const slot = interfaceSlot(hub, target);
  // VM code is trusted, and the tables of its classes are filled when the image is built.
  if (method.isVmCode) return hub.interfaceMethods[hub.interfaceStarts[slot] + method.interfaceIndex] as JavaMethod;
  const selected =
    hub.interfaces[slot] === target ? hub.interfaceMethods[hub.interfaceStarts[slot] + method.interfaceIndex] : null;
  return unlikely(selected === null) ? linkInterfaceMethod(hub, method) : (selected as JavaMethod);
}
