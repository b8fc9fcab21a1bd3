import type { Hex, Page, Range } from './views';

const DEFAULT_LIMIT = 100;

export function hex(value: number | bigint): Hex {
  return `0x${BigInt.asUintN(64, BigInt(value)).toString(16)}`;
}

/** Makes only the items that are on the page. */
export function pageOf<Item>(total: number, range: Range | undefined, itemAt: (index: number) => Item): Page<Item> {
  const offset = Math.max(0, Math.min(range?.offset ?? 0, total));
  const length = Math.min(range?.limit ?? DEFAULT_LIMIT, total - offset);
  return { items: Array.from({ length }, (_, index) => itemAt(offset + index)), offset, total };
}

/** For what is worth showing if it can be read, and no loss if it cannot. */
export function orElse<Result>(read: () => Result, fallback: Result): Result {
  try {
    return read();
  } catch {
    return fallback;
  }
}
