// The file of -XX:DumpCompilation, which the first compilation that matches creates. Only the compiler thread is here,
// until the VM ends and the exits of regions and trees have their final counts.

import {
  CompilationDump,
  createOutputFile,
  DUMP_FORMAT,
  DUMP_VERSION,
  dumpedName,
  JsonObject,
  newRecord,
  type OutputFile,
} from '../interface/dump';
import { onExit, printError } from '../interface/runtime';
import { CompileScope, SCOPE_NAMES } from '../interface/scopes';
import { displayName } from './compile-log';
import { dumpCompilation, dumpCompilationFile, matches } from './flags';
import { brokerLock, type CompileTask } from './records';

let file: OutputFile | null = null;
let hasTriedToCreate: boolean = false;
/** Under `brokerLock`. */
const tasksWithExits: CompileTask[] = [];

onExit(() => writeExitCounts());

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
      .integer('entryBci', task.entryBci)
      .text('scope', SCOPE_NAMES[task.scope]),
  );
  if (task.scope !== CompileScope.Method) rememberForCounts(task);
  return dump;
}

function rememberForCounts(task: CompileTask): void {
  brokerLock.lock();
  try {
    tasksWithExits.push(task);
  } finally {
    brokerLock.unlock();
  }
}

function writeExitCounts(): void {
  if (file === null) return;
  brokerLock.lock();
  try {
    for (const task of tasksWithExits) file.write(`${exitsRecord(task).json}\n`);
  } finally {
    brokerLock.unlock();
  }
}

function exitsRecord(task: CompileTask): JsonObject {
  const taken: string[] = [];
  for (let known = task.knownExits; known !== null; known = known.next) {
    if (known.number >= 0)
      taken.push(new JsonObject().integer('exit', known.number).integer('count', known.count).json);
  }
  return newRecord('exits').integer('compilation', task.id).integer('total', task.exitCount).list('taken', taken);
}

function createFile(): void {
  hasTriedToCreate = true;
  const path = dumpCompilationFile.value;
  file = createOutputFile(path);
  if (file === null) printError(`Warning: cannot write the compilations to ${path}`);
  else file.write(`${newRecord(DUMP_FORMAT).integer('version', DUMP_VERSION).json}\n`);
}
