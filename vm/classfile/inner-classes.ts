// Whether the entries of an InnerClasses attribute agree with each other.

import type { int } from '../system/types';
import type { InnerClassEntry } from './attributes';
import { Version, type ClassFile } from './class-file';
import type { ConstantPool } from './constant-pool';
import { throwFormatErrorIn } from './format-error';

/**
 * False if a class is described in two ways, or lies inside itself. The attribute is then ignored, or else reflection
 * would go round in circles.
 */
export function areInnerClassesSound(file: ClassFile, className: string): boolean {
  const entries = file.attributes.innerClasses();
  if (entries.length === 0) return true;
  const byIndex = new Map<int, InnerClassEntry>();
  for (const entry of entries) {
    const earlier = byIndex.get(entry.innerClassIndex) ?? null;
    if (earlier !== null) {
      const isRefused = file.majorVersion >= Version.Java5 && areEqual(earlier, entry);
      return isRefused ? throwFormatErrorIn(className, 'Duplicate entry in InnerClasses attribute') : false;
    }
    byIndex.set(entry.innerClassIndex, entry);
  }
  return !hasCycle(file.pool, entries);
}

function areEqual(first: InnerClassEntry, second: InnerClassEntry): boolean {
  return (
    first.outerClassIndex === second.outerClassIndex &&
    first.simpleName === second.simpleName &&
    first.accessFlags === second.accessFlags
  );
}

/** Walks outwards from each class, as far as one that an earlier walk has passed. */
function hasCycle(pool: ConstantPool, entries: InnerClassEntry[]): boolean {
  const outerOf = new Map<string, string>();
  for (const entry of entries) {
    if (entry.outerClassIndex !== 0)
      outerOf.set(pool.className(entry.innerClassIndex), pool.className(entry.outerClassIndex));
  }
  const walks = new Map<string, InnerClassEntry>();
  for (const entry of entries) {
    let name: string | null = pool.className(entry.innerClassIndex);
    while (name !== null && !walks.has(name)) {
      walks.set(name, entry);
      name = outerOf.get(name) ?? null;
    }
    if (name !== null && walks.get(name) === entry) return true;
  }
  return false;
}
