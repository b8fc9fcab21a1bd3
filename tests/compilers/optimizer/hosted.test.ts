// The whole optimiser, lowering included, on the real VM's classes.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { beforeAll, describe, expect, it } from 'vitest';
import { PROJECT_ROOT, vmSources } from '../../../boot/image/sources';
import { bundleHosted } from '../../../boot/translator/hosted-bundle';
import { translate } from '../../../boot/translator/translator';
import type { HostedReport } from './hosted-main';

const READ_ELEMENT = 'ouro/vm/runtime/operations-access.readIntElement';
const CHECK_STACK = 'ouro/vm/runtime/safepoint.checkStackAndPoll';
const SYNCHRONIZED_METHOD = 'java/util/Hashtable.containsKey';

let report: HostedReport;

beforeAll(async () => {
  mkdirSync(join(PROJECT_ROOT, 'build'), { recursive: true });
  const folder = mkdtempSync(join(PROJECT_ROOT, 'build/optimizer-test-'));
  try {
    const [main, classFiles] = [join(folder, 'main.mjs'), join(folder, 'class-files.bin')];
    const translation = translate(vmSources(), {});
    writeFileSync(classFiles, serialize(translation.classFiles));
    await bundleHosted(join(import.meta.dirname, 'hosted-main.ts'), translation, main);
    const wanted = [READ_ELEMENT, CHECK_STACK, SYNCHRONIZED_METHOD];
    report = JSON.parse(execFileSync(process.execPath, [main, classFiles, ...wanted]).toString()) as HostedReport;
  } finally {
    rmSync(folder, { recursive: true });
  }
});

describe('with the real VM loaded', () => {
  it('every method of the VM passes the verifier after each pass', () => {
    expect(report.failures.slice(0, 3)).toEqual([]);
    expect(report.methodCount).toBeGreaterThan(3000);
  });

  it('calls of the schemes leave only the access', () => {
    const graph = report.graphs[READ_ELEMENT];
    expect(graph.match(/Load\./g)).toHaveLength(1);
    expect(graph).not.toMatch(/Call|Branch/);
  });

  it('a slow path is laid out last', () => {
    expect(report.graphs[CHECK_STACK]).toMatch(/unlikely\n {2}Call \S+stackCheckFailed\n {2}Jump -> b\d+$/);
  });

  it('the calls of a synchronized method have landing pads', () => {
    expect(report.graphs[SYNCHRONIZED_METHOD]).toMatch(/CallIndirect.*\n {2}CallEdges/);
  });
});
