// Walks over a value that is only known to be `Iterable`.

import { Cursor } from './cursor';
import { HashMap, HashSet } from './hash-table';
import type { List } from './list';

export function cursorOver<T>(source: Iterable<T>): Cursor<T> {
  if (source instanceof Cursor) return source as Cursor<T>;
  if (source instanceof HashSet) return source.values() as Cursor<T>;
  if (source instanceof HashMap) return source.entries() as Cursor<T>;
  const elements: unknown = source;
  return ((typeof elements === 'string' ? elements.split('') : elements) as List<T>).values();
}
