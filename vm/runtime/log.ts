// What the VM prints, and a ring of recent events for the crash report. Nothing here allocates or reaches a safepoint.

import { encodeText, maximumEncodedSize } from '../os/c-strings';
import { EINTR, errnoLocation, free, malloc, STANDARD_ERROR, STANDARD_OUTPUT, write } from '../os/libc';
import { loadInt, storeByte } from '../system/memory';
import { addressToLong } from '../system/numbers';
import { HOSTED, newFixedArray, type Address, type FixedArray, type int } from '../system/types';
import { reportFatalError } from './crash-report';
import { currentThread } from './thread';

const NEWLINE: int = 10;

/** Prints a line. */
export function printOut(line: string): void {
  if (HOSTED) console.log(line);
  else printLine(STANDARD_OUTPUT, line);
}

/** Prints a line. */
export function printError(line: string): void {
  if (HOSTED) console.error(line);
  else printLine(STANDARD_ERROR, line);
}

function printLine(file: int, line: string): void {
  const start = malloc(maximumEncodedSize(line) + 1);
  const end = encodeText(line, start);
  storeByte(end, NEWLINE);
  writeAll(file, start, end + 1);
  free(start);
}

export function writeAll(file: int, start: Address, end: Address): void {
  let next = start;
  while (next < end) {
    const written = write(file, next, end - next);
    if (written > 0) next = next + written;
    else if (written === 0 || loadInt(errnoLocation()) !== EINTR) return;
  }
}

/**
 * For a broken invariant: prints the crash report and aborts. `subject` follows the message, with no string built.
 * @neverInline
 */
export function fatal(message: string, subject: string | null = null): never {
  if (HOSTED) throw new Error(subject === null ? message : `${message} ${subject}`);
  return reportFatalError(message, subject);
}

/** A power of two. */
export const EVENT_CAPACITY: int = 64;

/** Parallel arrays, indexed by an event's number modulo the capacity. A race between threads loses an event at worst. */
export class EventRing {
  count: int = 0;
  readonly threadIds: Int32Array = new Int32Array(EVENT_CAPACITY);
  readonly actions: FixedArray<string | null> = newFixedArray<string | null>(EVENT_CAPACITY);
  readonly subjects: FixedArray<string | null> = newFixedArray<string | null>(EVENT_CAPACITY);
  readonly details: FixedArray<string | null> = newFixedArray<string | null>(EVENT_CAPACITY);
  readonly values: BigInt64Array = new BigInt64Array(EVENT_CAPACITY);
}

export const events: EventRing = new EventRing();

/**
 * Pass the strings as they are, so that none has to be built: `logEvent('link', holder.name, method.name, entry)`.
 * During a collection they must be literals.
 */
export function logEvent(
  action: string,
  subject: string | null = null,
  detail: string | null = null,
  value: Address = 0,
): void {
  if (HOSTED) return;
  const index = events.count & (EVENT_CAPACITY - 1);
  events.count = (events.count + 1) | 0;
  events.threadIds[index] = currentThread().id;
  events.actions[index] = action;
  events.subjects[index] = subject;
  events.details[index] = detail;
  events.values[index] = addressToLong(value);
}
