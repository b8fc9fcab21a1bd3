// What `-Xmx` is when it is not given: the share of the machine's or the container's memory that HotSpot would take.

import { readShortFile } from '../../vm/jdk/files';
import { containerMemoryLimit } from '../../vm/os/control-groups';
import { sysconf } from '../../vm/os/libc';
import { MEGABYTE, PAGE_SIZE } from '../../vm/os/virtual-memory';
import { BooleanFlag, IntFlag, PercentageFlag, SizeFlag } from '../../vm/runtime/flags';
import { alignUp, divideAddress, doubleToLong, longToAddress } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';

const SC_PHYS_PAGES: int = 85;
/** A heap may always be this large, unless that is more than `MinRAMPercentage` allows. */
const MODEST_HEAP: int = 126 * MEGABYTE;

const assumedMemory: SizeFlag = new SizeFlag('MaxRAM', 0, 'Size the heap as if the machine had this much memory');
const usualShare: PercentageFlag = new PercentageFlag('MaxRAMPercentage', 25, 'Share of memory for the heap');
const usualDivisor: IntFlag = new IntFlag('MaxRAMFraction', 4, 'The same as a divisor, if that is not given');
const smallShare: PercentageFlag = new PercentageFlag('MinRAMPercentage', 50, 'The share where memory is small');
export const useContainerSupport: BooleanFlag = new BooleanFlag(
  'UseContainerSupport',
  true,
  "Heed a cgroup's memory limit",
);

function availableMemory(): Address {
  if (assumedMemory.isSet) return assumedMemory.value;
  const physical = sysconf(SC_PHYS_PAGES) * PAGE_SIZE;
  return useContainerSupport.value ? containerMemoryLimit(physical, (path) => readShortFile(path)) : physical;
}

export function defaultMaximumHeapSize(): Address {
  const memory = availableMemory();
  if (!usualShare.isSet && usualDivisor.value > 0) usualShare.value = 100 / usualDivisor.value;
  const small = shareOf(memory, smallShare);
  return alignUp(small < MODEST_HEAP ? small : larger(shareOf(memory, usualShare), MODEST_HEAP), MEGABYTE);
}

function shareOf(memory: Address, share: PercentageFlag): Address {
  return divideAddress(memory * longToAddress(doubleToLong(share.value * 100)), 100 * 100);
}

export function smaller(first: Address, second: Address): Address {
  return first < second ? first : second;
}

export function larger(first: Address, second: Address): Address {
  return first > second ? first : second;
}
