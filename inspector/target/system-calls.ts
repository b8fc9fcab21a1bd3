// The parts of libc that a debugger needs and Node lacks.

import koffi from 'koffi';
import { getSystemErrorName } from 'node:util';
import { InspectorError } from '../inspector-error';

const libc = koffi.load('libc.so.6');
const ptraceWithNumber = libc.func('long ptrace(int, int, long, long)');
const ptraceWithBuffers = libc.func('long ptrace(int, int, void *, void *)');
const waitpid = libc.func('int waitpid(int, void *, int)');
const usleep = libc.func('int usleep(int)');

export enum Request {
  Continue = 7,
  SingleStep = 9,
  GetRegisters = 12,
  SetRegisters = 13,
  Detach = 17,
  GetEventMessage = 0x4201,
  GetSignalInfo = 0x4202,
  Seize = 0x4206,
  Interrupt = 0x4207,
  PeekSignalInfo = 0x4209,
}

export enum TraceEvent {
  None = 0,
  Clone = 3,
}

export const TRACE_CLONE = 1 << TraceEvent.Clone;
const WAIT_NO_HANG = 1;
const WAIT_UNTRACED = 2;
const WAIT_ALL = 0x40000000;
const STOPPED = 0x7f;

export function ptrace(request: Request, thread: number, data: number = 0): boolean {
  return ptraceWithNumber(request, thread, 0, data) >= 0;
}

/** Returns the kernel's result, which is negative on failure. */
export function ptraceInto(request: Request, thread: number, data: Buffer, argument: Buffer | null = null): number {
  return Number(ptraceWithBuffers(request, thread, argument, data));
}

export function lastError(): string {
  return getSystemErrorName(-koffi.errno());
}

export function sleepMicroseconds(microseconds: number): void {
  usleep(microseconds);
}

export type ThreadChange =
  | { readonly kind: 'stopped'; readonly signal: number; readonly event: TraceEvent }
  /** With neither a status nor a signal if someone else has collected it. */
  | { readonly kind: 'ended'; readonly status: number | null; readonly signal: number };

const statusBuffer = Buffer.alloc(4);

/** It never waits for any child, because that could take one that belongs to Node. */
export function pollThread(thread: number): ThreadChange | null {
  const result = waitpid(thread, statusBuffer, WAIT_NO_HANG | WAIT_UNTRACED | WAIT_ALL) as number;
  if (result === 0) return null;
  if (result < 0) return { kind: 'ended', status: null, signal: 0 };
  const [low, high, event] = statusBuffer;
  if (low === STOPPED) return { kind: 'stopped', signal: high, event };
  return { kind: 'ended', status: low === 0 ? high : null, signal: low & STOPPED };
}

const SPAWN_STRUCTURE_SIZE = 512;
const SIGNAL_SET_SIZE = 128;
const SpawnFlag = { defaultSignals: 4, newSession: 0x80 };
const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;

/**
 * Starts a shell that stops itself before it becomes `command`. Node does not do it, because Node would then collect
 * the child's stops. The new session keeps the terminal's Ctrl-C away from the child.
 */
export function spawnStopped(command: readonly string[], output: number): number {
  const [actions, attributes] = [Buffer.alloc(SPAWN_STRUCTURE_SIZE), Buffer.alloc(SPAWN_STRUCTURE_SIZE)];
  const duplicate = libc.func('int posix_spawn_file_actions_adddup2(void *, int, int)');
  libc.func('int posix_spawn_file_actions_init(void *)')(actions);
  duplicate(actions, output, STANDARD_OUTPUT);
  duplicate(actions, STANDARD_ERROR, STANDARD_ERROR);
  libc.func('int posix_spawnattr_init(void *)')(attributes);
  libc.func('int posix_spawnattr_setflags(void *, short)')(attributes, SpawnFlag.defaultSignals | SpawnFlag.newSession);
  libc.func('int posix_spawnattr_setsigdefault(void *, void *)')(attributes, Buffer.alloc(SIGNAL_SET_SIZE, 0xff));

  const spawn = libc.func('int posix_spawn(void *, const char *, void *, void *, const char **, const char **)');
  const words = ['sh', '-c', 'kill -STOP $$; exec "$@" </dev/null', 'sh', ...command, null];
  const environment = [...Object.entries(process.env).map(([name, value]) => `${name}=${value}`), null];
  const pid = Buffer.alloc(4);
  const error = spawn(pid, '/bin/sh', actions, attributes, words, environment) as number;
  libc.func('int posix_spawn_file_actions_destroy(void *)')(actions);
  if (error !== 0) throw new InspectorError(`Cannot start ${command[0]}: ${getSystemErrorName(-error)}.`);
  return pid.readInt32LE();
}
