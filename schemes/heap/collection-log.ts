import { monotonicNanoseconds } from '../../vm/os/clock';
import { MEGABYTE } from '../../vm/os/virtual-memory';
import { logEvent, printOut } from '../../vm/runtime/log';
import { verboseGc } from '../../vm/runtime/options';
import { divideAddress } from '../../vm/system/numbers';
import type { Address, long } from '../../vm/system/types';

/** Counts and times collections, and prints the lines of `-verbose:gc`. */
export class CollectionLog {
  count: long = 0n;
  nanoseconds: long = 0n;
  private startTime: long = 0n;
  private lastPause: long = 0n;
  private usedBefore: Address = 0;
  private usedAfter: Address = 0;

  begin(used: Address): void {
    logEvent('collection begins', null, null, used);
    this.startTime = monotonicNanoseconds();
    this.usedBefore = used;
  }

  end(used: Address): void {
    this.lastPause = monotonicNanoseconds() - this.startTime;
    this.nanoseconds += this.lastPause;
    this.count += 1n;
    this.usedAfter = used;
    logEvent('collection ends', null, null, used);
  }

  /** It allocates, so it waits until the world runs again. */
  print(cause: string, committed: Address): void {
    if (!verboseGc.value) return;
    const sizes = `${megabytes(this.usedBefore)}->${megabytes(this.usedAfter)}(${megabytes(committed)})`;
    const microseconds = this.lastPause / 1000n;
    const fraction = `${microseconds % 1000n}`.padStart(3, '0');
    printOut(`[gc] GC(${this.count - 1n}) Pause Full (${cause}) ${sizes} ${microseconds / 1000n}.${fraction}ms`);
  }
}

function megabytes(size: Address): string {
  return `${divideAddress(size, MEGABYTE)}M`;
}
