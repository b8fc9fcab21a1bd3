// What a module initialiser can leave behind.

import type { int } from '../../../../vm/system/types';

interface Rule {
  readonly name: string;
  apply(value: int): int;
}

interface Size {
  readonly width: int;
}

export class Key {
  static count: int = 3;
}

export class Table {
  readonly numbers: int[] = [1, 2, 3];
  readonly mixed: number[] = [1, 0.5];
  readonly byName = new Map<string, Size>([['wide', { width: 80 }]]);
  readonly keys = new Set<Key>([new Key()]);
  readonly bytes = new Uint8Array(2);
}

function double(value: int): int {
  return 2 * value;
}

function sharingCount(count: int): (() => int)[] {
  return [() => ++count, () => count];
}

const table = new Table();
const sharers = sharingCount(5);
const rules: Rule[] = [{ name: 'double', apply: double }];
for (const amount of [10]) {
  rules.push({
    name: `add ${amount}`,
    apply(value) {
      return value + amount;
    },
  });
}
const patterned: () => boolean = () => /x/.test('x');
const usedOnlyByTheBuild = /x/;
sharers[0]();

export function use(): string {
  return `${table.numbers} greeting ${sharers.length} ${rules.map((rule) => rule.apply(Key.count))} ${patterned()}`;
}

/** @hostedOnly */
export function useOnNode(): boolean {
  return usedOnlyByTheBuild.test(use());
}
