// Room outside the header, for the few objects of the compact layout that are both hashed and locked.
//
//     | lock word | identity hash | weak handle to the object |
//
// The records lie at a fixed address, so an index is all that a header needs. Nothing here reaches a safepoint.

import { MEGABYTE, reserveMemoryAt } from '../../vm/os/virtual-memory';
import { resolveHandle, weakHandles } from '../../vm/runtime/handles';
import { SpinLock } from '../../vm/runtime/locks';
import { fatal } from '../../vm/runtime/log';
import { loadAddress, loadInt, storeAddress, storeInt } from '../../vm/system/memory';
import { word } from '../../vm/system/numbers';
import type { Address, int, Reference } from '../../vm/system/types';

const START: Address = 0x30000000;
const SIZE: int = 256 * MEGABYTE;
const RECORD_SIZE: int = 16;
const HASH: int = 4;
const HANDLE: int = 8;

const NONE: int = -1;
const FIRST_SWEEP: int = 1024;

/** @inline */
export function lockWordAddress(record: int): Address {
  return START + word(record) * RECORD_SIZE;
}

/** @inline */
export function recordedHash(record: int): int {
  return loadInt(lockWordAddress(record) + HASH);
}

export class SideRecords {
  private readonly guard: SpinLock = new SpinLock();
  private count: int = 0;
  /** A free record has no handle, and the index of the next in place of its lock word. */
  private firstFree: int = NONE;
  /** The table grows to this many records before it looks for those of dead objects. */
  private nextSweep: int = FIRST_SWEEP;

  /** Returns the new record's index. It lasts as long as the object. */
  add(object: Reference, lockWord: int, hash: int): int {
    this.guard.lock();
    const record = this.take();
    storeInt(lockWordAddress(record), lockWord);
    storeInt(lockWordAddress(record) + HASH, hash);
    storeAddress(lockWordAddress(record) + HANDLE, weakHandles.add(object));
    this.guard.unlock();
    return record;
  }

  /** For a record that never got into a header. */
  remove(record: int): void {
    this.guard.lock();
    this.free(record);
    this.guard.unlock();
  }

  private take(): int {
    if (this.firstFree === NONE && this.count >= this.nextSweep) this.sweep();
    const record = this.firstFree;
    if (record !== NONE) {
      this.firstFree = loadInt(lockWordAddress(record));
      return record;
    }
    if (this.count === 0 && !reserveMemoryAt(START, SIZE)) fatal('the addresses for side records are taken');
    if (this.count * RECORD_SIZE === SIZE) fatal('too many objects are both hashed and locked for the compact layout');
    return this.count++;
  }

  private sweep(): void {
    let live = 0;
    for (let record = 0; record < this.count; record++) {
      if (resolveHandle(loadAddress(lockWordAddress(record) + HANDLE)) === null) this.free(record);
      else live++;
    }
    this.nextSweep = Math.max(FIRST_SWEEP, 2 * live);
  }

  private free(record: int): void {
    weakHandles.delete(loadAddress(lockWordAddress(record) + HANDLE));
    storeAddress(lockWordAddress(record) + HANDLE, 0);
    storeInt(lockWordAddress(record), this.firstFree);
    this.firstFree = record;
  }
}
