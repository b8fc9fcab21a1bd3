// A record of a thread's Java frames, innermost first. It is cheap to take: names and lines are looked up later.

import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { IntFlag } from '../runtime/flags';
import { walkJavaFrames } from '../runtime/frames';
import { resumeTheWorld, stopTheWorld } from '../runtime/safepoint';
import { currentThread, type VmThread } from '../runtime/thread';
import { MAX_INT } from '../system/numbers';
import type { int } from '../system/types';
import type { JavaThread } from './aliases';

const maximumDepth: IntFlag = new IntFlag('MaxJavaStackTraceDepth', 1024, 'Frames in a stack trace, or 0 for all');

export class Backtrace {
  readonly methods: JavaMethod[] = [];
  readonly bcis: int[] = [];
  /** The first frame here is not the one that raised the exception. */
  startsInHiddenFrame: boolean = false;

  get depth(): int {
    return this.methods.length;
  }

  add(method: JavaMethod, bci: int): void {
    this.methods.push(method);
    this.bcis.push(bci);
  }

  /** `java.lang.Thread.run(Thread.java:840)`, for when Java code cannot be asked to print it. */
  describe(frame: int): string {
    const method = this.methods[frame];
    const line = method.lineAt(Math.max(this.bcis[frame], 0));
    const place = method.isNative ? 'Native Method' : `${method.holder.sourceFile ?? 'Unknown Source'}:${line}`;
    return `${method.holder.externalName}.${method.name}(${place})`;
  }
}

/** Where an exception of this class is being made: the frames of its own constructors are left out. */
export function backtraceForThrowable(throwableClass: JavaClass): Backtrace {
  const backtrace = new Backtrace();
  const limit = maximumDepth.value > 0 ? maximumDepth.value : MAX_INT;
  const frames = walkJavaFrames(currentThread());
  let hasFrame = frames.next();
  while (hasFrame && isMethodOf(throwableClass, frames.method, 'fillInStackTrace')) hasFrame = frames.next();
  while (hasFrame && isMethodOf(throwableClass, frames.method, '<init>')) hasFrame = frames.next();
  backtrace.startsInHiddenFrame = hasFrame && frames.method.hidden;
  for (; hasFrame && backtrace.depth < limit; hasFrame = frames.next()) {
    if (!frames.method.hidden) backtrace.add(frames.method, frames.bci);
  }
  return backtrace;
}

function isMethodOf(javaClass: JavaClass, method: JavaMethod, name: string): boolean {
  return javaClass.isSubtypeOf(method.holder) && method.isNamed(name);
}

/** Of the running thread, or of a stopped one. */
export function backtraceOf(thread: VmThread, includeHidden: boolean): Backtrace {
  const backtrace = new Backtrace();
  const frames = walkJavaFrames(thread);
  while (frames.next()) {
    if (includeHidden || !frames.method.hidden) backtrace.add(frames.method, frames.bci);
  }
  return backtrace;
}

/** All taken at one moment. A thread that is not alive has no frames. */
export function backtracesOf(javaThreads: JavaThread[]): Backtrace[] {
  const backtraces: Backtrace[] = [];
  stopTheWorld();
  try {
    for (const javaThread of javaThreads) {
      const thread = javaThread.vmThread;
      backtraces.push(thread === null ? new Backtrace() : backtraceOf(thread, true));
    }
  } finally {
    resumeTheWorld();
  }
  return backtraces;
}
