// The table of interned strings. It holds them weakly, so one that nothing else uses is collected.

import { VmLock } from '../runtime/locks';
import { newWeakArray } from '../runtime/weak-arrays';
import { leadingZeros } from '../system/numbers';
import { newFixedArray, type FixedArray, type int } from '../system/types';
import type { JavaString } from './aliases';
import { textsAreEqual } from './intrinsics/comparing';
import { hashLatin1 } from './intrinsics/hashing';

const NEVER_USED: int = 0;
const SMALLEST_CAPACITY: int = 2048;
/** 2^32 over the golden ratio. The top bits of a product with it depend on all the bits of the other factor. */
const SPREADER: int = 0x9e3779b9 | 0;

/** Open addressing. The slot of a string that has died keeps its hash, so that searches still go on past it. */
class InternTable {
  private strings: FixedArray<JavaString | null> = newFixedArray<JavaString | null>(0);
  private hashes: Int32Array = new Int32Array(0);
  private usedSlots: int = 0;

  intern(string: JavaString): JavaString {
    if (4 * this.usedSlots >= 3 * this.hashes.length) this.rebuild();
    const hash = hashOf(string);
    let slot = this.firstSlot(hash);
    for (; this.hashes[slot] !== NEVER_USED; slot = this.slotAfter(slot)) {
      const known = this.hashes[slot] === hash ? this.strings[slot] : null;
      if (known !== null && areEqual(known, string)) return known;
    }
    this.fill(slot, string, hash);
    return string;
  }

  /** Drops the dead, and leaves the table at most half full. */
  private rebuild(): void {
    const oldStrings = this.strings;
    const oldHashes = this.hashes;
    let living = 0;
    for (const string of oldStrings) if (string !== null) living++;
    let capacity = SMALLEST_CAPACITY;
    while (capacity < 2 * living) capacity *= 2;
    // Either allocation may fail, so the table does not change until both are done.
    const strings = newWeakArray<JavaString>(capacity);
    this.hashes = new Int32Array(capacity);
    this.strings = strings;
    this.usedSlots = 0;
    for (let old = 0; old < oldStrings.length; old++) {
      const string = oldStrings[old];
      if (string === null) continue;
      let slot = this.firstSlot(oldHashes[old]);
      while (this.hashes[slot] !== NEVER_USED) slot = this.slotAfter(slot);
      this.fill(slot, string, oldHashes[old]);
    }
  }

  private fill(slot: int, string: JavaString, hash: int): void {
    this.strings[slot] = string;
    this.hashes[slot] = hash;
    this.usedSlots++;
  }

  private firstSlot(hash: int): int {
    return (hash >>> leadingZeros(this.hashes.length - 1)) | 0;
  }

  private slotAfter(slot: int): int {
    return (slot + 1) & (this.hashes.length - 1);
  }
}

const lock: VmLock = new VmLock();
const table: InternTable = new InternTable();

/** @substitute java/lang/String.intern */
export function internJavaString(string: JavaString): JavaString {
  lock.lock();
  try {
    return table.intern(string);
  } finally {
    lock.unlock();
  }
}

/** Never `NEVER_USED`. */
function hashOf(string: JavaString): int {
  return Math.imul(hashLatin1(string.value), SPREADER) | 1;
}

function areEqual(first: JavaString, second: JavaString): boolean {
  return first.coder === second.coder && textsAreEqual(first.value, second.value);
}
