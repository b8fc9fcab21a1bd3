// Tells Linux's perf the names of compiled Java methods, through the file in which it looks for them.

import { createOutputFile, type OutputFile } from '../interface/dump';
import { getpid, VmLock, type CompiledCode } from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';
import { displayName } from './compile-log';
import { writePerfMap } from './flags';

const lock: VmLock = new VmLock();
let file: OutputFile | null = null;

export function startPerfMap(): void {
  if (writePerfMap.value) file = createOutputFile(`/tmp/perf-${getpid()}.map`);
}

export function addToPerfMap(code: CompiledCode): void {
  if (file === null || code.start === 0) return;
  const name = `${displayName(code.method as JavaMethod)} [${code.description}]`;
  const line = `${code.start.toString(16)} ${code.size.toString(16)} ${name}\n`;
  lock.lock();
  file.write(line);
  lock.unlock();
}
