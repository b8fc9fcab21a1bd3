// The incubating Vector API. The optimiser knows none of its operations, so they run as the plain Java that backs them.

import type { int, Reference } from '../system/types';

const NO_VECTOR_REGISTERS: int = -1;

/** @substitute jdk/internal/vm/vector/VectorSupport.registerNatives */
export function registerNatives(): int {
  return 0;
}

/** @substitute jdk/internal/vm/vector/VectorSupport.getMaxLaneCount */
export function mostLanes(elementType: Reference): int {
  return NO_VECTOR_REGISTERS;
}
