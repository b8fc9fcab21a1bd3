// When to rewrite calls as direct ones. Doing so visits all code, so the pauses grow apart as the code grows.

import type { int } from '../../vm/system/types';
import { relinkCalls, resumeTheWorld, stopTheWorld } from '../interface/runtime';
import { relinkInterval } from './flags';

/** Calls are relinked each time that the number of compilations has grown by this fraction. */
const GROWTH_SHIFT: int = 4;

let installedCount: int = 0;
let countAtLastRelinking: int = 0;

/** On the compiler's thread. */
export function relinkIfDue(): void {
  const interval = relinkInterval.value;
  installedCount++;
  if (interval === 0 || installedCount - countAtLastRelinking < interval + (countAtLastRelinking >> GROWTH_SHIFT))
    return;
  countAtLastRelinking = installedCount;
  stopTheWorld();
  relinkCalls();
  resumeTheWorld();
}
