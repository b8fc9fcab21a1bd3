import { sysconf } from '../../vm/os/libc';
import { MEGABYTE, PAGE_SIZE } from '../../vm/os/virtual-memory';
import { alignUp, divideAddress } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';

const SC_PHYS_PAGES: int = 85;
const SHARE_OF_MEMORY: int = 4;

/** What `-Xmx` is when it is not given: a quarter of the machine's memory, as on HotSpot. */
export function defaultMaximumHeapSize(): Address {
  return alignUp(divideAddress(sysconf(SC_PHYS_PAGES) * PAGE_SIZE, SHARE_OF_MEMORY), MEGABYTE);
}

export function smaller(first: Address, second: Address): Address {
  return first < second ? first : second;
}

export function larger(first: Address, second: Address): Address {
  return first > second ? first : second;
}
