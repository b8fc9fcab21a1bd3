import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TranslationError, type Problem } from '../../../boot/translator/errors';
import { translate } from '../../../boot/translator/translator';

const FOLDER = `build/rejections-test-${process.pid}`;
const HEADER = "import type { Address, FixedArray, float, int, long } from '../../vm/system/types';\n";

function inFunction(body: string): string {
  return `export function f(i: int, a: Address, l: long, d: number, s: string, list: int[]): void { ${body} }`;
}

/** One line of source, and part of the message that it must get. */
const CASES: [string, string][] = [
  [inFunction('i = d;'), "number does not fit in int; use '| 0'"],
  [inFunction('i = i / 2;'), 'number does not fit in int'],
  [inFunction('i = a;'), 'Address does not fit in int; use addressToInt'],
  [inFunction('i = i >>> i;'), 'an integer wider than int does not fit in int'],
  [inFunction('i = 0x80000000;'), 'an integer wider than int does not fit in int'],
  [inFunction('a = a / 8;'), 'use divideAddress'],
  [inFunction('const x: float = d;'), 'use Math.fround'],
  [inFunction('const x: int = 1.5; i = x; s = `${x}`;'), 'number does not fit in int'],
  [inFunction('a = a & ~7;'), 'would cut an Address to 32 bits; use alignDown'],
  [inFunction('l = l ** l;'), 'has no powers'],
  [inFunction('l = BigInt.asUintN(64, l) / l;'), 'unsigned longs cannot be divided'],
  [inFunction('l = BigInt.asIntN(i, l);'), 'the width must be a constant'],
  [inFunction('l = BigInt(s);'), 'BigInt cannot parse a string'],
  [inFunction('/x/.test(s);'), 'no regular expressions'],
  [inFunction('s = JSON.stringify(i);'), 'JSON.stringify does not exist natively'],
  [inFunction('s.normalize();'), "string has no 'normalize' natively; add it to the library"],
  [inFunction('new Int32Array(4).subarray(1);'), "Int32Array has no 'subarray'"],
  [inFunction('new Int32Array(4).buffer;'), 'typed arrays have only a length and methods'],
  [inFunction('new WeakMap();'), 'WeakMap does not exist natively'],
  [inFunction('Math.max(...list);'), 'cannot be spread into Math.max'],
  [inFunction('const [x, ...rest] = list;'), 'cannot have a rest element'],
  [inFunction('const x = { i }; const y = { ...x };'), 'cannot have spreads or accessors'],
  [inFunction('const x = { i }; x["i"];'), 'only arrays and strings can be indexed'],
  [inFunction('for (const key in list) {}'), "there is no 'for...in'"],
  [inFunction("'length' in list;"), "there is no 'in'"],
  [inFunction('delete list[0];'), "there is no 'delete'"],
  [inFunction('s = typeof i;'), "'typeof' can only be compared"],
  [inFunction('var x = 1;'), "there is no 'var'"],
  [inFunction('let x;'), 'neither a type nor a value'],
  [inFunction('let x: any = 1;'), "'any' has no native form"],
  [inFunction('throw s;'), 'string cannot be thrown'],
  [inFunction('class Local {}'), 'at the top of a module'],
  [inFunction('const g = (x = 1) => x;'), 'a closure cannot have default or rest parameters'],
  [inFunction('const g = list.pop;'), "the method 'pop' is not a value"],
  [inFunction('const x: FixedArray<string> = s.split(s);'), 'copy it into one'],
  [inFunction('missing();'), "cannot find 'missing'"],
  ['export function* f(): void {}', 'no generators'],
  ['export async function f() {}', "there is no 'async'"],
  ['class C { #x = 1; }', '#private names cannot be translated'],
  ['class C {} function f(): object { return C; }', "'C' is not a value natively"],
  ['class C {} function f(c: C): void { for (const x of c) {} }', 'C cannot be iterated'],
  ['class C {} class D implements C {}', 'a class can implement only interfaces'],
  [
    'interface I { x: int } class C { x: int = 1; } function f(c: C): I { return c; }',
    'declare that it implements or extends it',
  ],
  [
    '/** @hostedOnly */ function g(): void {} function f(): void { g(); }',
    "'g' is @hostedOnly; use it only under 'if (HOSTED)'",
  ],
  ['/** @hostedOnly */ class H {} function f(h: H): void {}', 'H is @hostedOnly; mark this declaration'],
  [
    '/** @alias java/lang/Thread */ abstract class T {} function f(x: object): boolean { return x instanceof T; }',
    'only a view',
  ],
  [
    '/** @alias static java/lang/Math.abs(J)J */ function f(x: int): long { return 0n; }',
    'the @alias has J where this function has I',
  ],
  ['/** @alias java/lang/Math.abs */ function f(): void {}', "write '@alias static|virtual|interface|new"],
  ['/** @bytecode frobnicate */ function f(): void {}', "there is no bytecode 'frobnicate'"],
];

let problems: readonly Problem[] = [];

beforeAll(() => {
  mkdirSync(FOLDER, { recursive: true });
  CASES.forEach(([source], index) => writeFileSync(`${FOLDER}/${index}.ts`, HEADER + source));
  try {
    translate(CASES.map((_, index) => `${FOLDER}/${index}.ts`));
  } catch (error) {
    if (!(error instanceof TranslationError)) throw error;
    problems = error.problems;
  }
});

afterAll(() => rmSync(FOLDER, { recursive: true, force: true }));

test.each(CASES.map(([, message], index) => ({ message, index })))(
  'one run reports: $message',
  ({ message, index }) => {
    const path = `${FOLDER}/${index}.ts`;
    expect(problems.filter((problem) => problem.path === path)).toEqual([
      { path, line: 2, message: expect.stringContaining(message) },
    ]);
  },
);
