import type { Assumption } from './assumption';

/** A method that is not overridden, a field that is not rewritten, or a class that has no subclasses. */
export abstract class AssumptionSubject {
  /** Null until a compiler asks for it. */
  assumption: Assumption | null = null;
}
