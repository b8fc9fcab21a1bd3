import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { findJdk } from '../../../boot/home/jdk';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import { describeNullPointer } from '../../../vm/jdk/null-pointer-messages';
import { setUpClassLoading, TestLoader } from '../classes/support';
import { scratchFolder } from '../../support/scratch';

beforeAll(setUpClassLoading);

function lastMessageIn(method: JavaMethod): string | null {
  let message: string | null = null;
  for (const reader = new BytecodeReader(method.code); reader.next();) {
    message = describeNullPointer(method, reader.bci) ?? message;
  }
  return message;
}

it.each(['-g', '-g:none'])(
  'words each case as HotSpot does when compiled with %s',
  { timeout: 60_000 },
  (debugging) => {
    const tools = join(findJdk().home, 'bin');
    const folder = scratchFolder();
    execFileSync(join(tools, 'javac'), [debugging, '-d', folder, join(import.meta.dirname, 'NullCases.java')]);
    const output = execFileSync(join(tools, 'java'), ['-cp', folder, 'NullCases'], { encoding: 'utf8' });
    const expected = Object.fromEntries(
      output
        .trim()
        .split('\n')
        .map((line) => line.split('\t')),
    );

    const bytes = new Uint8Array(readFileSync(join(folder, 'NullCases.class')));
    const cases = new TestLoader(new Map([['NullCases', bytes]]))
      .load('NullCases')
      .methods.filter(({ name }) => name.startsWith('case'));
    expect(Object.fromEntries(cases.map((method) => [method.name, lastMessageIn(method)]))).toEqual(expected);
  },
);
