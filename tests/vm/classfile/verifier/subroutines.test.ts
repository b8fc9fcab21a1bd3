import { beforeAll, expect, it } from 'vitest';
import { ensureVerified } from '../../../../vm/classes/verification';
import { BytecodeReader } from '../../../../vm/classfile/bytecode-reader';
import { JavaErrorOnNode } from '../../../../vm/runtime/exceptions';
import { seededRandom, setUpClassLoading, TestLoader } from '../../classes/support';
import { assemble } from './assembly';
import { cases } from './cases';
import { mutate } from './mutations';

beforeAll(setUpClassLoading);

it('tells the inliner which subroutine a ret leaves', () => {
  const listing = 'jsr outer, return, outer: nop, astore_0, jsr inner, iadd, inner: astore_1, ret 0';
  const subject = new TestLoader(assemble(listing, {}, 49)).load('Subject');
  ensureVerified(subject);
  const names: string[] = [];
  for (const reader = new BytecodeReader(subject.methods[0].code); reader.next();) names.push(reader.info.name);
  expect(names).toContain('return');
  expect(names).not.toContain('iadd');
});

it('inlines or refuses damaged code that was never verified', () => {
  const random = seededRandom(9);
  const seeds = cases
    .filter(([, , listing]) => listing.includes('jsr'))
    .map(([, , listing, details]) => assemble(listing, details ?? {}, 49));
  const outcomes = new Set<string>();
  for (let i = 0; i < 1000; i++) {
    const loader = new TestLoader(mutate(seeds[random(seeds.length)], random));
    try {
      for (const reader = new BytecodeReader(loader.load('Subject').methods[0].code); reader.next();) {
        if (reader.info.name.startsWith('jsr')) outcomes.add('a call is left');
      }
      outcomes.add('inlined');
    } catch (error) {
      outcomes.add(error instanceof JavaErrorOnNode ? error.className : String(error));
    }
  }
  expect([...outcomes].sort()).toEqual(['inlined', 'java/lang/ClassFormatError', 'java/lang/VerifyError']);
});
