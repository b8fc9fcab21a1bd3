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

/**
 * The strings lie in the order that they came in, which is about that of their addresses. In the order of their hashes,
 * every collection would find dirty cards all over the array, and would scatter the strings as it copied them.
 *
 * The slots are an index by open addressing. The top bits of a hash choose the slot. The slot holds the other bits, and
 * below them the string's position plus one. It stays when the string dies, so that searches still go on past it.
 */
class InternTable {
  private strings: FixedArray<JavaString | null> = newFixedArray<JavaString | null>(0);
  /** Of `strings`, so that a rebuild need not read them. */
  private hashes: Int32Array = new Int32Array(0);
  private slots: Int32Array = new Int32Array(0);
  private count: int = 0;

  intern(string: JavaString): JavaString {
    if (this.count === this.strings.length) this.rebuild();
    const hash = hashOf(string);
    const mask = this.slots.length - 1;
    const tag = this.tagOf(hash);
    let slot = this.firstSlot(hash);
    for (; this.slots[slot] !== NEVER_USED; slot = this.slotAfter(slot)) {
      const entry = this.slots[slot];
      const known = (entry & ~mask) === tag ? this.strings[(entry & mask) - 1] : null;
      if (known !== null && areEqual(known, string)) return known;
    }
    this.fill(slot, string, hash);
    return string;
  }

  /** Drops the dead, and leaves the slots at most half full. They may get three quarters full. */
  private rebuild(): void {
    const oldStrings = this.strings;
    const oldHashes = this.hashes;
    let living = 0;
    for (const string of oldStrings) if (string !== null) living++;
    let capacity = SMALLEST_CAPACITY;
    while (capacity < 2 * living) capacity *= 2;
    // Any allocation may fail, so the table does not change until all are done.
    const strings = newWeakArray<JavaString>(3 * (capacity >> 2));
    const hashes = new Int32Array(strings.length);
    this.slots = new Int32Array(capacity);
    this.hashes = hashes;
    this.strings = strings;
    this.count = 0;
    for (let old = 0; old < oldStrings.length; old++) {
      const string = oldStrings[old];
      if (string === null) continue;
      const hash = oldHashes[old];
      let slot = this.firstSlot(hash);
      while (this.slots[slot] !== NEVER_USED) slot = this.slotAfter(slot);
      this.fill(slot, string, hash);
    }
  }

  /** @inline */
  private fill(slot: int, string: JavaString, hash: int): void {
    this.strings[this.count] = string;
    this.hashes[this.count] = hash;
    this.count++;
    this.slots[slot] = this.tagOf(hash) | this.count;
  }

  private firstSlot(hash: int): int {
    return (hash >>> leadingZeros(this.slots.length - 1)) | 0;
  }

  /** The product loses just the bits that `firstSlot` uses, as the length is a power of two. */
  private tagOf(hash: int): int {
    return Math.imul(hash, this.slots.length);
  }

  private slotAfter(slot: int): int {
    return (slot + 1) & (this.slots.length - 1);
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

function hashOf(string: JavaString): int {
  return Math.imul(hashLatin1(string.value), SPREADER);
}

function areEqual(first: JavaString, second: JavaString): boolean {
  return first.coder === second.coder && textsAreEqual(first.value, second.value);
}
