import { VmLock } from '../runtime/locks';
import { HOSTED } from '../system/types';

/** @fold */
let lock: VmLock | null = null;

/**
 * Guards the loaders' tables, the class hierarchy and the states of classes. It is never held across a call to Java.
 * It is made on first use, which is when the image is built, so that module initialisers can run in any order.
 */
export function classLock(): VmLock {
  if (HOSTED && lock === null) lock = new VmLock();
  return lock as VmLock;
}
