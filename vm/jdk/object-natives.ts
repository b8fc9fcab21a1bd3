// The native methods of java.lang.Object.

import { monitors } from '../../schemes/monitor/monitor';
import { isSubtype } from '../classes/dispatch';
import type { Hub } from '../classes/hub';
import { knownClass } from '../classes/known-classes';
import { throwJava } from '../runtime/exceptions';
import { registerIfFinalisable } from '../runtime/finalisation';
import { cloneObject, hubOf, identityHashOf } from '../runtime/operations';
import { currentThread } from '../runtime/thread';
import { unlikely } from '../system/machine';
import type { int, long, Reference } from '../system/types';
import type { JavaMirror } from './aliases';
import { mirrorOf } from './mirrors';
import { throwIfInterrupted, timeoutInNanoseconds } from './thread-natives';

const cloneable = knownClass('java/lang/Cloneable');

/**
 * @substitute java/lang/Object.getClass
 * @inline
 */
export function getClass(object: Reference): JavaMirror {
  return mirrorOf(hubOf(object).javaClass);
}

/**
 * @substitute java/lang/Object.hashCode
 * @inline
 */
export function hashCode(object: Reference): int {
  return identityHashOf(object);
}

/**
 * @substitute java/lang/System.identityHashCode
 * @inline
 */
export function identityHashCode(object: Reference | null): int {
  return object === null ? 0 : identityHashOf(object);
}

/** @inline */
export function isCloneable(hub: Hub): boolean {
  return isSubtype(hub, cloneable.get().hub);
}

/** @substitute java/lang/Object.clone @neverInline */
export function clone(object: Reference): Reference {
  const hub = hubOf(object);
  if (unlikely(!hub.isArray && !isCloneable(hub))) {
    throwJava('java/lang/CloneNotSupportedException', hub.javaClass.externalName);
  }
  const copy = cloneObject(object);
  registerIfFinalisable(copy);
  return copy;
}

/**
 * A thread that is both notified and interrupted returns normally, so that the notification is not lost.
 * @substitute java/lang/Object.wait(J)V
 */
export function wait(object: Reference, milliseconds: long): void {
  const nanoseconds = timeoutInNanoseconds(milliseconds);
  if (monitors.ownerOf(object) === currentThread().id) throwIfInterrupted(null);
  if (!monitors.wait(object, nanoseconds)) throwIfInterrupted(null);
}

/** @substitute java/lang/Object.notify */
export function notify(object: Reference): void {
  monitors.notify(object);
}

/** @substitute java/lang/Object.notifyAll */
export function notifyAll(object: Reference): void {
  monitors.notifyAll(object);
}
