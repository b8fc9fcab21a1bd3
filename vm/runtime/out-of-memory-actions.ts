// What the command line asks the VM to do before it throws an OutOfMemoryError. Scripts look for HotSpot's wording.

import { toCString } from '../os/c-strings';
import { exitAtOnce, free, getpid } from '../os/libc';
import { nativeOnly, type Address, type int } from '../system/types';
import { BooleanFlag, StringFlag } from './flags';
import { SpinLock } from './locks';
import { fatal, printOut } from './log';
import { enterNative, leaveNative } from './safepoint';

const commands: StringFlag = new StringFlag('OnOutOfMemoryError', '', 'Shell commands for the first OutOfMemoryError');
const crashes: BooleanFlag = new BooleanFlag('CrashOnOutOfMemoryError', false, 'Crash at an OutOfMemoryError');
const exits: BooleanFlag = new BooleanFlag('ExitOnOutOfMemoryError', false, 'End the process at an OutOfMemoryError');

const OUT_OF_MEMORY_STATUS: int = 3;

const firstErrorLock: SpinLock = new SpinLock();
let hasRunOut: boolean = false;

/** @c system */
function runInShell(command: Address): int {
  return nativeOnly();
}

/** As on HotSpot, no shutdown hook runs if the process ends here. */
export function actOnOutOfMemory(message: string): void {
  if (commands.value !== '') {
    // A later error must not end the process while the commands are still running.
    if (!isFirstError()) return;
    runCommands(message);
  }
  if (crashes.value) fatal('OutOfMemory encountered:', message);
  if (!exits.value) return;
  printOut(`Terminating due to java.lang.OutOfMemoryError: ${message}`);
  exitAtOnce(OUT_OF_MEMORY_STATUS);
}

function isFirstError(): boolean {
  firstErrorLock.lock();
  const isFirst = !hasRunOut;
  hasRunOut = true;
  firstErrorLock.unlock();
  return isFirst;
}

function runCommands(message: string): void {
  printOut(`#\n# java.lang.OutOfMemoryError: ${message}\n# -XX:OnOutOfMemoryError="${commands.value}"`);
  for (const pattern of commands.value.split(';')) {
    const command = withProcessId(pattern.trim());
    if (command === '') continue;
    printOut(`#   Executing /bin/sh -c "${command}"...`);
    const text = toCString(command);
    awaitCommand(text);
    free(text);
  }
}

/** `%p` stands for the id, and `%%` for a percent sign. */
function withProcessId(pattern: string): string {
  const pieces = pattern.split('%%');
  return pieces.map((piece) => piece.replaceAll('%p', `${getpid()}`)).join('%');
}

/** @neverInline */
function awaitCommand(command: Address): void {
  enterNative();
  runInShell(command);
  leaveNative();
}
