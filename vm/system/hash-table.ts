// What `Map` and `Set` are natively. Entries lie in the order of insertion, and buckets chain them by index.

import { Box, hashOf, sameValue } from './box';
import { Cursor } from './cursor';
import { intToLong } from './numbers';
import { newFixedArray, type FixedArray, type int, type Reference } from './types';

// Each entry has three ints in `links`.
const HASH: int = 0;
/** The next entry of its bucket, `NONE`, or `DELETED`. */
const NEXT: int = 1;
/** Rises with each insertion, so that a cursor can find its place again after the entries have been packed. */
const SERIAL: int = 2;
const LINK_SIZE: int = 3;

const NONE: int = -1;
const DELETED: int = -2;
const SMALLEST_CAPACITY: int = 4;
const GOLDEN_RATIO: int = 0x9e3779b1 | 0;

const NO_ENTRIES: FixedArray<Reference | null> = newFixedArray(0);
const NO_LINKS: Int32Array = new Int32Array(0);
const NO_BUCKETS: Int32Array = Int32Array.of(NONE);

export abstract class HashTable<K, V> {
  size: int = 0;
  /** How many entries there are, counting the deleted. */
  private used: int = 0;
  private nextSerial: int = 0;
  private buckets: Int32Array = NO_BUCKETS;
  private links: Int32Array = NO_LINKS;
  /** The key and then the value of each entry. */
  private entrySlots: FixedArray<Reference | null> = NO_ENTRIES;

  /** @inline */
  private bucketOf(hash: int): int {
    const mixed = Math.imul(hash, GOLDEN_RATIO);
    return (mixed ^ (mixed >>> 16)) & (this.buckets.length - 1);
  }

  /** @inline @unchecked */
  keyAt(entry: int): K {
    return this.entrySlots[2 * entry] as K;
  }

  /** @inline @unchecked */
  valueAt(entry: int): V {
    return this.entrySlots[2 * entry + 1] as V;
  }

  /** @inline @unchecked */
  protected setValueAt(entry: int, value: V): void {
    this.entrySlots[2 * entry + 1] = value as Reference;
  }

  /** @unchecked */
  protected find(key: K, hash: int): int {
    const { links } = this;
    let entry = this.buckets[this.bucketOf(hash)];
    for (; entry !== NONE; entry = links[LINK_SIZE * entry + NEXT]) {
      if (links[LINK_SIZE * entry + HASH] !== hash) continue;
      const candidate = this.keyAt(entry);
      if ((candidate as Reference) === (key as Reference) || sameValue(candidate, key)) break;
    }
    return entry;
  }

  /** @unchecked */
  protected findInt(key: int): int {
    const { links } = this;
    let entry = this.buckets[this.bucketOf(key)];
    for (; entry !== NONE; entry = links[LINK_SIZE * entry + NEXT]) {
      if (links[LINK_SIZE * entry + HASH] !== key) continue;
      const candidate = this.keyAt(entry);
      if (candidate instanceof Box && candidate.whole === intToLong(key)) break;
    }
    return entry;
  }

  /** @unchecked */
  private link(key: K, value: V, hash: int, serial: int): void {
    const entry = this.used;
    const bucket = this.bucketOf(hash);
    this.entrySlots[2 * entry] = key as Reference;
    this.setValueAt(entry, value);
    this.links[LINK_SIZE * entry + HASH] = hash;
    this.links[LINK_SIZE * entry + NEXT] = this.buckets[bucket];
    this.links[LINK_SIZE * entry + SERIAL] = serial;
    this.buckets[bucket] = entry;
    this.used = entry + 1;
  }

  /** @neverInline */
  private makeRoom(): void {
    const { links, entrySlots, used } = this;
    const capacity = Math.max(2 * this.size > used ? 2 * used : used, SMALLEST_CAPACITY);
    this.entrySlots = newFixedArray(2 * capacity);
    this.links = new Int32Array(LINK_SIZE * capacity);
    this.buckets = new Int32Array(capacity).fill(NONE);
    this.used = 0;
    for (let entry = 0; entry < used; entry++) {
      const start = LINK_SIZE * entry;
      if (links[start + NEXT] === DELETED) continue;
      this.link(entrySlots[2 * entry] as K, entrySlots[2 * entry + 1] as V, links[start + HASH], links[start + SERIAL]);
    }
  }

  protected put(key: K, value: V): void {
    const hash = hashOf(key);
    const entry = this.find(key, hash);
    if (entry !== NONE) return this.setValueAt(entry, value);
    if (2 * this.used === this.entrySlots.length) this.makeRoom();
    this.link(key, value, hash, this.nextSerial++);
    this.size++;
  }

  has(key: K): boolean {
    return this.size > 0 && this.find(key, hashOf(key)) !== NONE;
  }

  /** @inline */
  hasInt(key: int): boolean {
    return this.findInt(key) !== NONE;
  }

  delete(key: K): boolean {
    const hash = hashOf(key);
    const entry = this.find(key, hash);
    if (entry === NONE) return false;
    const { links } = this;
    const next = links[LINK_SIZE * entry + NEXT];
    let previous = this.buckets[this.bucketOf(hash)];
    if (previous === entry) {
      this.buckets[this.bucketOf(hash)] = next;
    } else {
      while (links[LINK_SIZE * previous + NEXT] !== entry) previous = links[LINK_SIZE * previous + NEXT];
      links[LINK_SIZE * previous + NEXT] = next;
    }
    links[LINK_SIZE * entry + NEXT] = DELETED;
    this.entrySlots[2 * entry] = this.entrySlots[2 * entry + 1] = null;
    this.size--;
    return true;
  }

  clear(): void {
    this.size = this.used = 0;
    this.buckets = NO_BUCKETS;
    this.links = NO_LINKS;
    this.entrySlots = NO_ENTRIES;
  }

  /** @inline */
  serialAt(entry: int): int {
    return this.links[LINK_SIZE * entry + SERIAL];
  }

  /** The first entry inserted after `serial`, or `NONE`. Packing can only have moved that one down from `previous`. */
  entryAfter(previous: int, serial: int): int {
    let entry = Math.min(previous + 1, this.used);
    while (entry > 0 && this.serialAt(entry - 1) > serial) entry--;
    while (entry < this.used && this.links[LINK_SIZE * entry + NEXT] === DELETED) entry++;
    return entry < this.used ? entry : NONE;
  }

  keys(): KeyCursor<K, V> {
    return new KeyCursor(this);
  }
}

/** As in JavaScript, it visits entries that are added on the way, and not those that are deleted. */
export class KeyCursor<K, V> extends Cursor<K> {
  /** The value for the key in `current`. */
  value!: V;
  private entry: int = NONE;
  private serial: int = NONE;

  constructor(private readonly table: HashTable<K, V>) {
    super();
  }

  advance(): boolean {
    const entry = this.table.entryAfter(this.entry, this.serial);
    if (entry === NONE) return false;
    this.entry = entry;
    this.serial = this.table.serialAt(entry);
    this.current = this.table.keyAt(entry);
    this.value = this.table.valueAt(entry);
    return true;
  }
}

class ValueCursor<K, V> extends Cursor<V> {
  constructor(private readonly keys: KeyCursor<K, V>) {
    super();
  }

  advance(): boolean {
    if (!this.keys.advance()) return false;
    this.current = this.keys.value;
    return true;
  }
}

class EntryCursor<K, V> extends Cursor<[K, V]> {
  constructor(private readonly keys: KeyCursor<K, V>) {
    super();
  }

  advance(): boolean {
    if (!this.keys.advance()) return false;
    this.current = [this.keys.current, this.keys.value];
    return true;
  }
}

export class HashMap<K, V> extends HashTable<K, V> {
  get(key: K): V | null {
    const entry = this.size === 0 ? NONE : this.find(key, hashOf(key));
    return entry === NONE ? null : this.valueAt(entry);
  }

  getInt(key: int): V | null {
    const entry = this.findInt(key);
    return entry === NONE ? null : this.valueAt(entry);
  }

  /** @inline */
  set(key: K, value: V): HashMap<K, V> {
    this.put(key, value);
    return this;
  }

  values(): Cursor<V> {
    return new ValueCursor(this.keys());
  }

  entries(): Cursor<[K, V]> {
    return new EntryCursor(this.keys());
  }

  forEach(visit: (value: V, key: K) => void): void {
    for (const cursor = this.keys(); cursor.advance();) visit(cursor.value, cursor.current);
  }
}

export class HashSet<T> extends HashTable<T, Reference | null> {
  /** @inline */
  add(element: T): HashSet<T> {
    this.put(element, null);
    return this;
  }

  /** @inline */
  values(): KeyCursor<T, Reference | null> {
    return this.keys();
  }

  forEach(visit: (element: T) => void): void {
    for (const cursor = this.keys(); cursor.advance();) visit(cursor.current);
  }
}

export function setOf<T>(elements: Iterable<T>): HashSet<T> {
  const set = new HashSet<T>();
  for (const element of elements) set.add(element);
  return set;
}

export function mapOf<K, V>(entries: Iterable<[K, V]>): HashMap<K, V> {
  const map = new HashMap<K, V>();
  for (const [key, value] of entries) map.set(key, value);
  return map;
}
