// The limits that Linux's control groups put on this process, as in a container.

import { parseInteger } from '../system/number-parsing';
import { addressToLong, doubleToInt, doubleToLong, longToAddress, longToDouble } from '../system/numbers';
import type { Address, int } from '../system/types';

const MOUNT_POINT: string = '/sys/fs/cgroup';

/** Gives null for a file that cannot be read. */
export type FileReader = (path: string) => string | null;

class Group {
  constructor(
    readonly folder: string,
    /** The second version of control groups has one tree for all controllers, and other names for the files. */
    readonly isUnified: boolean,
  ) {}
}

/** The lowest of `physical` and the groups' limits. No limit is written as `max`, or as a huge number. */
export function containerMemoryLimit(physical: Address, read: FileReader): Address {
  let lowest = physical;
  for (const { folder, isUnified } of groupsFor('memory', read)) {
    const limit = parseInteger(read(`${folder}/${isUnified ? 'memory.max' : 'memory.limit_in_bytes'}`) ?? '', 10);
    if (limit > 0 && limit < longToDouble(addressToLong(lowest))) lowest = longToAddress(doubleToLong(limit));
  }
  return lowest;
}

/** The lowest of `permitted` and the processors that each group's quota of time is worth. */
export function containerProcessorLimit(permitted: int, read: FileReader): int {
  let lowest = permitted;
  for (const group of groupsFor('cpu', read)) {
    const words = quotaAndPeriod(group, read).split(' ');
    const limit = Math.ceil(parseInteger(words[0], 10) / parseInteger(words[1] ?? '', 10));
    if (limit > 0 && limit < lowest) lowest = doubleToInt(limit);
  }
  return lowest;
}

function quotaAndPeriod({ folder, isUnified }: Group, read: FileReader): string {
  if (isUnified) return read(`${folder}/cpu.max`) ?? '';
  return `${read(`${folder}/cpu.cfs_quota_us`) ?? ''} ${read(`${folder}/cpu.cfs_period_us`) ?? ''}`;
}

/** The process's group and those above it. A container usually has its own mounted as the root, and sees no other. */
function groupsFor(controller: string, read: FileReader): Group[] {
  const groups: Group[] = [];
  for (const line of (read('/proc/self/cgroup') ?? '').split('\n')) {
    // A line is `number:controllers:path`.
    const first = line.indexOf(':');
    const second = line.indexOf(':', first + 1);
    if (second < 0) continue;
    const controllers = line.slice(first + 1, second);
    const isUnified = controllers === '';
    if (!isUnified && !controllers.split(',').includes(controller)) continue;
    let folder = isUnified ? MOUNT_POINT : `${MOUNT_POINT}/${controller}`;
    groups.push(new Group(folder, isUnified));
    for (const name of line.slice(second + 1).split('/')) {
      if (name === '') continue;
      folder = `${folder}/${name}`;
      groups.push(new Group(folder, isUnified));
    }
  }
  return groups;
}
