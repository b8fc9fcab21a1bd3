// An object whose class overrides `finalize` gets a `java.lang.ref.Finalizer` as soon as it counts as constructed
// (JLS 12.6.1). That is a final reference: see reference-processing.ts.

import { unlikely } from '../system/machine';
import { nativeOnly, type Reference } from '../system/types';
import { hubOf } from './operations';

/** @alias static java/lang/ref/Finalizer.register(Ljava/lang/Object;)V */
function register(object: Reference): void {
  return nativeOnly();
}

/**
 * @substitute java/lang/Object.<init>
 * @inline
 */
export function registerIfFinalisable(object: Reference): void {
  if (unlikely(hubOf(object).hasFinaliser)) register(object);
}
