import { copyArray } from '../../../../vm/system/arrays';
import { newFixedArray, type Address, type int } from '../../../../vm/system/types';

let seed: int = 12345;

function random(limit: int): int {
  seed = (Math.imul(seed, 1103515245) + 12345) | 0;
  return (seed >>> 8) % limit;
}

function pushErased<T>(list: T[], value: T): T {
  list.push(value);
  return list[0];
}

/** Mixes erased and unboxed access, so that the array changes its store along the way. */
function shuffleInts(): string {
  let list: int[] = [];
  let checksum = 0;
  for (let step = 0; step < 3000; step++) {
    const value = random(5000);
    const at = random(list.length + 1);
    const action = random(13);
    if (action < 2) list.push(value);
    else if (action === 2) checksum += pushErased(list, value);
    else if (action === 3) checksum += list.pop() ?? -1;
    else if (action === 4) checksum += list.shift() ?? -1;
    else if (action === 5) list.unshift(value, at);
    else if (action === 6) checksum += list.splice(at, random(3), value).length;
    else if (action === 7) list[at] = value;
    else if (action === 8) list = list.slice(random(2)).reverse();
    else if (action === 9) list = random(9) === 0 ? [value] : list.concat([at]);
    else if (action === 10) list.sort((left, right) => (left % 10) - (right % 10));
    else if (action === 11) list.length = Math.max(at, list.length - 2);
    else list = list.filter((element) => element % 7 !== 0);
    for (const element of list) checksum = (Math.imul(checksum, 31) + element + list.indexOf(value)) & 0xffffff;
  }
  return `${checksum} ${list}`;
}

function growable(): string {
  const words = ['pear', 'fig', 'apple'];
  words.push('kiwi', 'date');
  words.push(...words.slice(0, 2));
  const [first, , third] = words;
  const lengths = words.map((word) => word.length);
  const addresses: Address[] = [2 ** 40, 8];
  addresses[1] += addresses[0];
  const grid = Array.from({ length: 3 }, (_, row) => new Array<int>(2).fill(row));
  grid[1][0] = 9;
  const flags = new Array<boolean>(3).fill(false);
  flags[1] = true;
  [words[0], words[1]] = [words[1], words[0]];
  const searches = `${words.includes('fi' + first.slice(9) + 'g')} ${words.lastIndexOf('fig')} ${words.find((word) => word > 'g')} ${words.at(-1)}`;
  const folds = `${lengths.reduce((sum, length) => sum + length, 0)} ${lengths.every((length) => length > 2)} ${lengths.some((length) => length > 5)}`;
  let indexed = '';
  for (const [index, word] of words.entries()) indexed += `${index}${word}`;
  return `${third} ${searches} ${folds} ${addresses} ${grid.flatMap((row) => row)} ${flags} ${indexed} ${words.toSorted()} ${[0.5, 2]}`;
}

function typed(): string {
  const bytes = Uint8Array.of(1, 200, 300, -1);
  const signed = Int8Array.from(bytes);
  const numbers = new Int32Array(20);
  for (let index = 0; index < numbers.length; index++) numbers[index] = random(100) - 50;
  const copy = numbers.slice(2, -2).sort();
  numbers.copyWithin(1, 5, 9).fill(7, -3).set([1, 2], 4);
  numbers.set(copy.slice(0, 2));
  bytes[0] -= 2;
  const longs = new BigInt64Array([5n, -5n]);
  const doubles = new Float64Array(2).fill(0.25);
  const chars = new Uint16Array(copy);
  const fixed = newFixedArray<string | null>(3);
  fixed[0] = 'first';
  copyArray(fixed, 0, fixed, 1, 2);
  const parts = [
    bytes.join(),
    signed.join(),
    numbers.join(),
    copy.reverse().join(),
    longs.sort().join(),
    chars.join(),
    [...doubles].join(),
  ];
  return `${parts.join(' ')} ${bytes.indexOf(200)} ${[...fixed]} ${Array.from(numbers.sort((left, right) => right - left))}`;
}

function outside(index: int): string {
  const words = ['only'];
  const holes = new Array<int>(2);
  holes[1] ??= 4;
  words[1] ??= 'added';
  return `${words[index] ?? 'none'} ${words[index]?.length ?? -1} ${holes[index] === undefined} ${holes[index] ?? 9} ${Int32Array.of(3)[index] ?? 8}`;
}

export function run(): string {
  seed = 12345;
  return [shuffleInts(), growable(), typed(), ...[-1, 0, 1, 2].map(outside)].join('\n');
}
