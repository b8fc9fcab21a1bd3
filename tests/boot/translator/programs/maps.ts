import type { Address, int, long } from '../../../../vm/system/types';

class Item {
  constructor(readonly id: int) {}
}

const NAMES = new Map<string, int>([
  ['one', 1],
  ['two', 2],
]);

function churn(): string {
  const map = new Map<int, int>();
  let seed = 7;
  let checksum = 0;
  for (let step = 0; step < 5000; step++) {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0;
    const key = ((seed >> 8) % 40) * 1000;
    if (step % 3 === 0) checksum += map.delete(key) ? 1 : 0;
    else map.set(key, (map.get(key) ?? 0) + step);
    if (step % 1700 === 0) map.clear();
  }
  const lines: string[] = [];
  for (const [key, value] of map) lines.push(`${key}=${value}`);
  return `${checksum} ${map.size} ${lines}`;
}

function worklist(): string {
  const pending = new Set<int>([27, 6]);
  const order: int[] = [];
  for (const value of pending) {
    order.push(value);
    pending.delete(value);
    if (value > 1) pending.add(value % 2 === 0 ? value >> 1 : 3 * value + 1);
  }
  return `${order} ${pending.size}`;
}

function total(values: Iterable<int>): int {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

function keys(): string {
  const items = [new Item(1), new Item(2), new Item(1)];
  const byItem = new Map<Item, string>();
  items.forEach((item, index) => byItem.set(item, `item ${index}`));
  const byLong = new Map<long, boolean>().set(1n << 60n, true).set((1n << 60n) + 1n, false);
  const byAddress = new Map<Address, Item>().set(2 ** 40, items[1]).set(8, items[0]);
  const copy = new Map(NAMES).set('t' + 'three'.slice(1), 3);
  const entries = [...copy.entries()].map(([name, value]) => `${name}:${value}`);
  const lookups = `${byItem.get(items[2])} ${byItem.has(new Item(1))} ${byLong.get(1n << 60n)} ${byLong.size} ${byAddress.get(2 ** 40)?.id}`;
  const optional = `${copy.get('three') === 3} ${copy.get('four') === 3} ${copy.get('one') === NAMES.get('one')} ${copy.get('two')! + 1}`;
  const totals = [total(copy.values()), total([4, 5]), total(new Set([1, 1, 2])), total(Int32Array.of(8, 9))];
  return `${lookups} ${optional} ${entries} ${totals} ${Array.from(copy.keys())} ${copy.keys().next().value}`;
}

export function run(): string {
  return [churn(), worklist(), keys()].join('\n');
}
