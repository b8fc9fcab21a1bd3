// Boot classes that VM code names. This file imports nothing at run time, so any module may use it at top level.

import type { JavaClass } from './java-class';

export class KnownClass {
  /** @fold */
  javaClass: JavaClass | null = null;

  constructor(readonly name: string) {}

  /**
   * The class is loaded, but may not be initialised.
   * @inline
   */
  get(): JavaClass {
    return this.javaClass as JavaClass;
  }
}

/** @hostedOnly */
const knownClasses = new Map<string, KnownClass>();
/** @hostedOnly */
let loadKnownClass: ((name: string) => JavaClass) | null = null;

/**
 * For use at top level. The name may be an array's.
 * @hostedOnly
 */
export function knownClass(name: string): KnownClass {
  const known = knownClasses.get(name) ?? new KnownClass(name);
  knownClasses.set(name, known);
  if (loadKnownClass !== null) known.javaClass = loadKnownClass(name);
  return known;
}

/**
 * Loads every known class, and from now on each new one at once.
 * @hostedOnly
 */
export function bindKnownClasses(load: (name: string) => JavaClass): void {
  loadKnownClass = load;
  for (const known of knownClasses.values()) known.javaClass = load(known.name);
}
