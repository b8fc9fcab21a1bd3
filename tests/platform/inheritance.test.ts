// What a process is born with, and HotSpot changes.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { javaIn, TIME_LIMIT_MS } from '../java/java-process';
import { imageFor } from '../support/images';
import { folderForFile } from '../support/scratch';
import { runJdkTool } from './support';

const classes = folderForFile();
const homes = [findJdk().home, await imageFor()];

beforeAll(() => runJdkTool('javac', ['-d', classes, join(import.meta.dirname, 'Inheritance.java')]));

/** What HotSpot prints, and what Ouro does. */
function inBoth([command, ...words]: string[], question: string, options: string[] = []): string[] {
  const limits = { encoding: 'utf8', timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL' } as const;
  const program = ['-Xmx32m', ...options, '-cp', classes, 'Inheritance', question];
  return homes.map((home) => execFileSync(command, [...words, javaIn(home), ...program], limits).trim());
}

test('the limit on open files is raised to the hard one', () => {
  const limited = ['prlimit', '--nofile=100:300'];
  expect(inBoth(limited, 'files')).toEqual(['300', '300']);
  expect(inBoth(limited, 'files', ['-XX:-MaxFDLimit'])).toEqual(['100', '100']);
});

test('faults, and the signals that end a program, are unblocked', () => {
  expect(inBoth(['env', '--block-signal'], 'signals')).toEqual(['[USR1]', '[USR1]']);
});
