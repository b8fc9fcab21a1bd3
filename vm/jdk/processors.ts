// How many processors the process can keep busy: those it may run on, or fewer if its container has a quota.

import { useContainerSupport } from '../../schemes/heap/heap-limits';
import { containerProcessorLimit } from '../os/control-groups';
import { calloc, free } from '../os/libc';
import { loadLong, WORD_SIZE } from '../system/memory';
import { bitCountLong } from '../system/numbers';
import { nativeOnly, type Address, type int } from '../system/types';
import { readShortFile } from './files';

/** A bit for each of 8192 processors. */
const MASK_SIZE: int = 1024;
const THIS_THREAD: int = 0;

let knownCount: int = 0;

/** @c sched_getaffinity */
function getAffinity(thread: int, size: Address, mask: Address): int {
  return nativeOnly();
}

export function usableProcessors(): int {
  if (knownCount !== 0) return knownCount;
  const permitted = Math.max(1, permittedProcessors());
  knownCount = useContainerSupport.value
    ? containerProcessorLimit(permitted, (path) => readShortFile(path))
    : permitted;
  return knownCount;
}

function permittedProcessors(): int {
  const mask = calloc(1, MASK_SIZE);
  getAffinity(THIS_THREAD, MASK_SIZE, mask);
  let count = 0;
  for (let offset = 0; offset < MASK_SIZE; offset += WORD_SIZE) count += bitCountLong(loadLong(mask + offset));
  free(mask);
  return count;
}
