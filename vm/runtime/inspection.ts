// The little that the VM does for an inspector's breakpoints and watchpoints. Reading the VM needs none of it.

import { newFixedArray, type FixedArray, type int, type Reference } from '../system/types';
import type { CompiledCode } from './compiled-code';

const MOST_WATCHPOINTS: int = 8;

/** An inspector puts an object here, so that the collector tells it where the object goes. */
export const watchedObjects: FixedArray<Reference | null> = newFixedArray<Reference | null>(MOST_WATCHPOINTS);

/** The image holds only those variables that some function uses. */
export function watchpointCapacity(): int {
  return watchedObjects.length;
}

/**
 * Called with each new piece of code. An inspector stops here to put its breakpoints in it.
 * @neverInline
 */
export function announceCode(code: CompiledCode): void {}
