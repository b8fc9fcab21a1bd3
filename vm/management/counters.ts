// Running totals that the rest of the VM keeps for the management beans.

import type { long } from '../system/types';

export class Counters {
  /** When the VM was created, by the wall clock and by the monotonic one. */
  startEpochNanoseconds: long = 0n;
  startNanoseconds: long = 0n;

  /** Changed under the class lock, or while the world is stopped. */
  loadedClasses: long = 0n;
  unloadedClasses: long = 0n;

  /** Changed only by the optimiser's thread. */
  compilationNanoseconds: long = 0n;
}

export const counters: Counters = new Counters();
