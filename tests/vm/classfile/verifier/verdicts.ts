// Links small programs with Ouro's verifier and with HotSpot's.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { JavaClass } from '../../../../vm/classes/java-class';
import { bootLoader } from '../../../../vm/classes/loader';
import { findClass } from '../../../../vm/classes/loading';
import { ensureVerified } from '../../../../vm/classes/verification';
import { JavaErrorOnNode } from '../../../../vm/runtime/exceptions';
import { hotSpot } from '../../../java/java-process';
import { TestLoader } from '../../classes/support';

/** Class files by name. The first is the one to link. */
export type Program = Map<string, Uint8Array>;

export interface Verdict {
  /** `ok`, or the first line of the error. */
  outcome: string;
  /** The classes, other than the JDK's, that linking asked for. */
  loaded: string[];
}

class RecordingLoader extends TestLoader {
  readonly requested = new Set<string>();

  override locate(name: string): JavaClass | null {
    if (findClass(bootLoader, name) === null) this.requested.add(name);
    return super.locate(name);
  }
}

/** Anything but a Java error is a crash of the verifier, and passes through. */
export function ourVerdict(program: Program): Verdict {
  const loader = new RecordingLoader(program);
  let outcome = 'ok';
  try {
    const subject = loader.load([...program.keys()][0]);
    loader.requested.clear();
    ensureVerified(subject);
  } catch (error) {
    if (!(error instanceof JavaErrorOnNode)) throw error;
    outcome = `${error.className.replaceAll('/', '.')}: ${error.javaMessage?.split('\n')[0]}`;
  }
  return { outcome, loaded: [...loader.requested] };
}

function sized(bytes: Uint8Array, size: number): Uint8Array[] {
  return [bigEndian(bytes.length, size), bytes];
}

function bigEndian(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

function encode(program: Program): Uint8Array[] {
  const files = [...program].flatMap(([name, bytes]) => [...sized(Buffer.from(name), 2), ...sized(bytes, 4)]);
  return [bigEndian(program.size, 4), ...files];
}

export function hotSpotVerdicts(programs: Program[]): Verdict[] {
  const folder = mkdtempSync(join(tmpdir(), 'ouro-verifier-'));
  try {
    writeFileSync(join(folder, 'programs'), Buffer.concat(programs.flatMap(encode)));
    const command = ['-XX:TieredStopAtLevel=1', join(import.meta.dirname, 'LinkClasses.java'), 'programs'];
    const output = execFileSync(hotSpot(), command, { cwd: folder, env: {}, encoding: 'utf8', maxBuffer: Infinity });
    return output
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t'))
      .map(([loaded, outcome]) => ({ outcome, loaded: loaded === '' ? [] : loaded.split(' ') }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
