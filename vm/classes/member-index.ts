// Most classes have few members, and are searched from the start. Generated ones may have thousands.

import type { int } from '../system/types';
import type { JavaField } from './java-field';
import type { Member } from './member';

const MOST_WITHOUT_INDEX: int = 500;

/** @inline */
export function keyOf(nameIndex: int, descriptorIndex: int): int {
  return (nameIndex << 16) | descriptorIndex;
}

/**
 * A search of these reads a cache line or two, not one for each field. The indices of an injected field are into
 * another constant pool, so it gets a key that matches nothing.
 * @neverInline
 */
export function keysOf(fields: JavaField[]): Int32Array {
  const keys = new Int32Array(fields.length);
  for (let i = 0; i < keys.length; i++) {
    const field = fields[i];
    if (!field.isInjected) keys[i] = keyOf(field.nameIndex, field.descriptorIndex);
  }
  return keys;
}

/** The members by the hash of their name, or null if they are few. */
export function indexByName<M extends Member>(members: M[]): Map<int, M[]> | null {
  if (members.length <= MOST_WITHOUT_INDEX) return null;
  const index = new Map<int, M[]>();
  for (const member of members) {
    const alike = index.get(member.nameHash) ?? [];
    alike.push(member);
    index.set(member.nameHash, alike);
  }
  return index;
}
