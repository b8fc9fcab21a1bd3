// The memory limit that Linux's control groups put on this process, as in a container.

import { parseInteger } from '../system/number-parsing';
import { addressToLong, doubleToLong, longToAddress, longToDouble } from '../system/numbers';
import type { Address } from '../system/types';

const MOUNT_POINT: string = '/sys/fs/cgroup';

/** Gives null for a file that cannot be read. */
export type FileReader = (path: string) => string | null;

/**
 * The lowest of `physical` and the limits of the process's group and of those above it. A container usually has its
 * own group mounted as the root, in which case only the last file that this looks for exists.
 */
export function containerMemoryLimit(physical: Address, read: FileReader): Address {
  let limit = physical;
  for (const line of (read('/proc/self/cgroup') ?? '').split('\n')) {
    // A line is `number:controllers:path`. The second version of control groups has one, with no controllers.
    const first = line.indexOf(':');
    const second = line.indexOf(':', first + 1);
    if (second < 0) continue;
    const controllers = line.slice(first + 1, second);
    const group = line.slice(second + 1);
    if (controllers === '') limit = lowestLimit(limit, MOUNT_POINT, group, 'memory.max', read);
    else if (controllers.split(',').includes('memory')) {
      limit = lowestLimit(limit, `${MOUNT_POINT}/memory`, group, 'memory.limit_in_bytes', read);
    }
  }
  return limit;
}

function lowestLimit(soFar: Address, root: string, group: string, file: string, read: FileReader): Address {
  const parent = group.lastIndexOf('/');
  const above = parent < 0 ? soFar : lowestLimit(soFar, root, group.slice(0, parent), file, read);
  if (group === '/') return above;
  // No limit is written as `max`, or as a huge number.
  const limit = parseInteger(read(`${root}${group}/${file}`) ?? '', 10);
  return limit > 0 && limit < longToDouble(addressToLong(above)) ? longToAddress(doubleToLong(limit)) : above;
}
