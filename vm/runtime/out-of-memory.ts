// Running out of memory in a way that the program can recover from. The VM's own data is in the same heap as the
// program's, so work that the program did not ask for may go a little beyond the heap's limit.

import { heap } from '../../schemes/heap/heap';
import { HOSTED, type Reference } from '../system/types';
import { preallocated, throwException, throwJava } from './exceptions';
import { fatal } from './log';
import { actOnOutOfMemory } from './out-of-memory-actions';
import { currentThread, HeapReserve } from './thread';

/** Lets the running thread have at least this reserve. Returns what to pass to `restoreReserve`. */
export function useReserve(reserve: HeapReserve): HeapReserve {
  const thread = currentThread();
  const previous = thread.heapReserve;
  if (reserve > previous) thread.heapReserve = reserve;
  return previous;
}

/** A buffer that came from beyond the limit is not for the program to fill. */
export function restoreReserve(previous: HeapReserve): void {
  const thread = currentThread();
  thread.heapReserve = previous;
  if (previous !== HeapReserve.None) return;
  if (thread.hasOverdrawn) heap.retireBuffer(thread);
  thread.hasOverdrawn = false;
}

/** `link` should capture nothing, or making it would be an allocation outside the reserve. @neverInline */
export function withLinkingReserve<Subject extends Reference, Result extends Reference | null>(
  subject: Subject,
  link: (subject: Subject) => Result,
): Result {
  const previous = useReserve(HeapReserve.Linking);
  try {
    return link(subject);
  } finally {
    restoreReserve(previous);
  }
}

/**
 * Tries to make an error that has a stack trace. If that runs out of memory too, the inner call throws a spare one.
 * @neverInline
 */
export function throwOutOfMemory(message: string): never {
  if (HOSTED) return throwJava('java/lang/OutOfMemoryError', message);
  const thread = currentThread();
  const spare = preallocated.outOfMemory ?? fatal('the heap is too small for the VM to start');
  if (thread.isReportingOutOfMemory || thread.javaThread === null) return throwException(spare);
  thread.isReportingOutOfMemory = true;
  const previous = useReserve(HeapReserve.Error);
  try {
    actOnOutOfMemory(message);
    return throwJava('java/lang/OutOfMemoryError', message);
  } finally {
    thread.isReportingOutOfMemory = false;
    // The thread keeps the rest of its buffer, with which a handler can do a little before it has freed anything.
    thread.hasOverdrawn = false;
    restoreReserve(previous);
  }
}
