// Linking a program's call sites makes the JDK generate lambda forms, which any other program could use as well. They
// are cached in method types, which nothing holds once that program is gone.

import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { ensureInitialised } from '../classes/initialisation';
import { knownClass } from '../classes/known-classes';
import type { MethodType } from '../jdk/invoke/aliases';
import { classOfMirror } from '../jdk/mirrors';
import type { JavaReference } from '../jdk/references';
import { isInstance } from '../runtime/operations';
import { nativeOnly, type FixedArray, type Reference } from '../system/types';
import { keptMethodTypes } from './carried';

const typeClass = knownClass('java/lang/invoke/MethodType');
const handleClass = knownClass('java/lang/invoke/MethodHandle');

/** @alias java/lang/invoke/MethodType */
abstract class MethodTypeStatics {
  static internTable: InternSet;
}

/** @alias java/lang/invoke/MethodType$ConcurrentWeakInternSet */
abstract class InternSet {
  map!: Reference;
}

/** @alias java/lang/invoke/MethodHandle */
abstract class CachingHandle {
  type!: MethodType;
  asTypeCache!: CachingHandle | null;
}

/** @alias interface java/util/Map.keySet()Ljava/util/Set; */
function keysOf(map: Reference): Reference {
  return nativeOnly();
}

/** @alias interface java/util/Set.toArray()[Ljava/lang/Object; */
function toArray(set: Reference): FixedArray<Reference> {
  return nativeOnly();
}

export function keepMethodTypes(): void {
  ensureInitialised(typeClass.get());
  for (const entry of toArray(keysOf(MethodTypeStatics.internTable.map))) {
    const type = (entry as JavaReference).referent as MethodType | null;
    if (type !== null && namesOnlyBootClasses(type)) keptMethodTypes.push(type);
  }
}

/** A handle remembers the last type that it was adapted to, which would keep the program loaded. All must be pinned. */
export function forgetAdaptations(): void {
  for (let object = pinnedSpace.objectAfter(null); object !== null; object = pinnedSpace.objectAfter(object)) {
    const adapted = isInstance(object, handleClass.get().hub) ? (object as CachingHandle).asTypeCache : null;
    if (adapted !== null && !namesOnlyBootClasses(adapted.type)) (object as CachingHandle).asTypeCache = null;
  }
}

function namesOnlyBootClasses(type: MethodType): boolean {
  for (const parameter of type.ptypes) if (!classOfMirror(parameter).loader.isBoot) return false;
  return classOfMirror(type.rtype).loader.isBoot;
}
