// The VM's first steps, inside `JNI_CreateJavaVM`.

import { heap } from '../../schemes/heap/heap';
import { exit } from '../os/libc';
import { raiseOpenFileLimit } from '../os/open-files';
import { startCodeCache } from './code-cache';
import { compilerHooks } from './compiler-hooks';
import { installSignalHandlers } from './crash-report';
import { allFlags, BooleanFlag, OptionError } from './flags';
import { logEvent, printError, printOut } from './log';
import { initialHeapSize, maximumHeapSize, parseOptions, printFlagsFinal, StartUpError } from './options';
import { detectFeatures } from './processor';
import './mapping-faults';
import { firstThread } from './thread-list';
import { adoptFirstThread, prepareJniEnvironment } from './thread-lifecycle';

export { preallocateErrors } from './exceptions';

const raisesFileLimit: BooleanFlag = new BooleanFlag(
  'MaxFDLimit',
  true,
  'Allow as many open files as the hard limit does',
);

/**
 * Leaves the caller attached and running, with a heap to allocate from. The caller is a raw entry point, and should do
 * the rest of its work in a function that is never inlined, as the thread register was not set when it began.
 * @neverInline
 */
export function startRuntime(): void {
  heap.prepare();
  installSignalHandlers();
  adoptFirstThread();
  startOnFirstThread();
}

/** @neverInline */
function startOnFirstThread(): void {
  startCodeCache();
  heap.start();
  firstThread.name = 'main';
  logEvent('heap started');
  prepareJniEnvironment(firstThread);
}

/** Acts on the runtime's own options and returns the others. If one is wrong, prints why and returns null. */
export function configureRuntime(commandLine: string[]): string[] | null {
  const others = parseOrExplain(commandLine);
  if (others === null) return null;
  if (raisesFileLimit.value) raiseOpenFileLimit(firstThread.scratch);
  detectFeatures();
  heap.setLimits(initialHeapSize.value, maximumHeapSize.value);
  maximumHeapSize.value = heap.maximumBytes();
  if (printFlagsFinal.value) printFlags();
  if (compilerHooks !== null) compilerHooks.start();
  return others;
}

function parseOrExplain(commandLine: string[]): string[] | null {
  try {
    return parseOptions(commandLine);
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    if (error instanceof StartUpError) {
      printOut(error.message);
      exit(1);
    }
    printError(error.message);
    return null;
  }
}

function printFlags(): void {
  for (const flag of allFlags())
    printOut(`${flag.name.padEnd(32)} = ${flag.valueText().padEnd(12)} ${flag.description}`);
}
