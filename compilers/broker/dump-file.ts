// The file of -XX:DumpCompilation, which the first compilation that matches creates. Only the compiler thread is here.

import {
  CompilationDump,
  createOutputFile,
  DUMP_FORMAT,
  DUMP_VERSION,
  dumpedName,
  newRecord,
  type OutputFile,
} from '../interface/dump';
import { printError } from '../interface/runtime';
import { displayName } from './compile-log';
import { dumpCompilation, dumpCompilationFile, matches } from './flags';
import type { CompileTask } from './records';

let file: OutputFile | null = null;
let hasTriedToCreate: boolean = false;

/** Null unless the flag names the task's method. */
export function startDump(task: CompileTask): CompilationDump | null {
  if (!dumpCompilation.isSet) return null;
  const method = task.method;
  if (!matches(dumpCompilation, displayName(method)) && !matches(dumpCompilation, dumpedName(method))) return null;
  if (!hasTriedToCreate) createFile();
  if (file === null) return null;
  const dump = new CompilationDump(file);
  dump.write(
    newRecord('compilation')
      .integer('id', task.id)
      .text('method', dumpedName(method))
      .text('descriptor', method.descriptor)
      .integer('size', method.codeSize)
      .integer('entryBci', task.entryBci),
  );
  return dump;
}

function createFile(): void {
  hasTriedToCreate = true;
  const path = dumpCompilationFile.value;
  file = createOutputFile(path);
  if (file === null) printError(`Warning: cannot write the compilations to ${path}`);
  else file.write(`${newRecord(DUMP_FORMAT).integer('version', DUMP_VERSION).json}\n`);
}
