import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundleHosted } from '../../../boot/translator/hosted-bundle';
import { translate, type Translation } from '../../../boot/translator/translator';
import type { HashMap } from '../../../vm/system/hash-table';
import { runClasses } from './run-classes';

const FOLDER = resolve(`build/reflection-test-${process.pid}`);
const MODULE = 'ouro/tests/boot/translator/hosted/state';

let translation: Translation;
let reflection: typeof import('../../../boot/translator/reflection');

beforeAll(async () => {
  translation = translate(['tests/boot/translator/hosted/state.ts']);
  await bundleHosted('tests/boot/translator/hosted/entry.ts', translation, `${FOLDER}/bundle.mjs`);
  reflection = await import(`${FOLDER}/bundle.mjs`);
});

afterAll(() => rmSync(FOLDER, { recursive: true, force: true }));

function variable(name: string): object {
  return reflection.nativeObject(reflection.staticValue(MODULE, name))!;
}

function field(object: object, name: string): unknown {
  return reflection.fieldValue(object, reflection.classNameOf(object), name);
}

function reference(object: object, name: string): object {
  return reflection.nativeObject(field(object, name))!;
}

function elements(list: object): object[] {
  return Array.from(field(list, 'items') as unknown[], (element) => reflection.nativeObject(element)!);
}

test('the classes of closures and literals made at build time verify', () => {
  expect(runClasses(translation.classFiles).verifyErrors).toBe('');
});

test('only the variables that translated code uses become fields', () => {
  const { JavaClassFileReader } = createRequire(import.meta.url)(
    'java-class-tools',
  ) as typeof import('java-class-tools');
  const parsed = new JavaClassFileReader().read(translation.classFiles.get(MODULE)!);
  const names = parsed.fields.map((member) =>
    Buffer.from((parsed.constant_pool[member.name_index] as { tag: number; bytes: number[] }).bytes).toString(),
  );
  expect(names.filter((name) => !name.startsWith('$')).sort()).toEqual(['patterned', 'rules', 'sharers', 'table']);
  expect(names.filter((name) => name.startsWith('$')).map((name) => reflection.staticValue(MODULE, name))).toContain(
    ' greeting ',
  );
  expect(reflection.staticValue(`${MODULE}/Key`, 'count')).toBe(3);
});

test('equal strings are one object', () => {
  const string = reflection.nativeObject('ab')!;
  expect(reflection.nativeObject(['a', 'b'].join(''))).toBe(string);
  expect(reflection.classNameOf(string)).toBe('ouro/vm/system/strings/VmString');
  expect(field(string, 'chars')).toEqual(Uint16Array.of(97, 98));
});

test('an array is unboxed if it holds ints, and its contents are taken late', () => {
  const table = variable('table');
  const numbers = reference(table, 'numbers');
  (field(table, 'numbers') as number[]).push(4);
  expect(field(numbers, 'ints')).toEqual(Int32Array.of(1, 2, 3, 4));
  expect(elements(reference(table, 'mixed')).map((box) => field(box, 'value'))).toEqual([1, 0.5]);
  expect(reflection.classNameOf(reference(table, 'bytes'))).toBe('[B');
});

test('a Map becomes a table that finds its native keys', () => {
  const map = reference(variable('table'), 'byName') as HashMap<unknown, object>;
  expect(field(map, 'size')).toBe(1);
  expect(reflection.classNameOf(reflection.nativeObject(map.get(reflection.nativeObject('wide')))!)).toBe(
    `${MODULE}/Size`,
  );
});

test('a key keeps the hash that it was filed under', () => {
  const set = reference(variable('table'), 'keys');
  const [key] = field(set, 'entrySlots') as object[];
  expect(reflection.assignedIdentityHash(key)).toBe((field(set, 'links') as Int32Array)[0]);
  expect(reflection.assignedIdentityHash(key)).not.toBe(0);
  expect(reflection.assignedIdentityHash(set)).toBe(0);
});

test('closures share the cell of a variable that changes', () => {
  const [first, second] = elements(variable('sharers')).map((closure) => reference(closure, 'count'));
  expect(first).toBe(second);
  expect(reflection.classNameOf(first)).toBe('ouro/Cell$I');
  expect(field(first, 'value')).toBe(6);
});

test('literals, named functions and top-level closures have classes', () => {
  const [doubling, adding] = elements(variable('rules'));
  expect(reflection.classNameOf(adding)).toBe(`${MODULE}/Rule$Literal`);
  expect(field(reference(adding, 'apply'), 'amount')).toBe(10);
  const named = reference(doubling, 'apply');
  expect(reflection.staticValue(reflection.classNameOf(named), 'instance')).toBe(named);
  for (const object of [adding, named, reference(adding, 'apply')])
    expect(translation.classFiles.has(reflection.classNameOf(object))).toBe(true);
});

test('a closure outside the subset is an error once it reaches the image', () => {
  expect(() => variable('patterned')).toThrow(/state\.ts:\d+: there are no regular expressions natively/);
  expect(() => reflection.classNameOf(/x/)).toThrow('has no translated class');
});
