// How many processors the process can keep busy: those it may run on, or fewer if its container has a quota.

import { calloc, free } from '../os/libc';
import { NOT_A_SIZE, parseSize } from '../runtime/flags';
import { loadLong, WORD_SIZE } from '../system/memory';
import { bitCountLong, divideLong, longToInt, MAX_INT } from '../system/numbers';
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
  if (knownCount === 0) knownCount = Math.max(1, Math.min(permittedProcessors(), containerQuota()));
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

/** The second version of control groups has both numbers in one file, and the first has a file for each. */
function containerQuota(): int {
  const both = readShortFile('/sys/fs/cgroup/cpu.max');
  if (both !== null) {
    const space = both.indexOf(' ');
    return space < 0 ? MAX_INT : processorsWorth(both.slice(0, space), both.slice(space));
  }
  const quota = readShortFile('/sys/fs/cgroup/cpu/cpu.cfs_quota_us');
  return quota === null ? MAX_INT : processorsWorth(quota, readShortFile('/sys/fs/cgroup/cpu/cpu.cfs_period_us') ?? '');
}

function processorsWorth(quotaText: string, periodText: string): int {
  const quota = parseSize(quotaText.trim());
  const period = parseSize(periodText.trim());
  if (quota === NOT_A_SIZE || period <= 0n) return MAX_INT;
  return longToInt(divideLong(quota + period - 1n, period));
}
