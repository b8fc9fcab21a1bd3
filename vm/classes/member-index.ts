// Most classes have few members, and are searched from the start. Generated ones may have thousands.

import type { int } from '../system/types';
import type { Member } from './member';

const MOST_WITHOUT_INDEX: int = 500;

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
