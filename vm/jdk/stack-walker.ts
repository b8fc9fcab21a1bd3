// The natives under java.lang.StackWalker, which hand frames to Java code in batches.

import type { JavaMethod } from '../classes/java-method';
import { throwJava } from '../runtime/exceptions';
import { walkJavaFrames, type JavaFrameWalker } from '../runtime/frames';
import { longToInt } from '../system/numbers';
import { nativeOnly, type Address, type FixedArray, type int, type long, type Reference } from '../system/types';
import { initialiseMemberName } from './invoke/member-names';
import { memberTarget } from './invoke/targets';
import { mirrorOf } from './mirrors';
import { describeFrame, type StackTraceElement } from './stack-traces';

enum Mode {
  ClassesOnly = 0x2,
  FindsCaller = 0x4,
  ShowsHiddenFrames = 0x20,
  LiveFrames = 0x100,
}

/** The JDK wants a token for the walk, and only checks that it is neither 0 nor -1. */
const ANCHOR: long = 1n;

/** Reads frames only as they are asked for. That is safe because `beginWalk` does not return until the walk is over. */
export class Walk {
  hasFrame: boolean = true;

  constructor(
    readonly frames: JavaFrameWalker,
    private readonly showsHidden: boolean,
  ) {
    this.advance();
  }

  advance(): void {
    do this.hasFrame = this.frames.next();
    while (this.hasFrame && !this.showsHidden && this.frames.method.hidden);
  }
}

/** @alias java/lang/StackStreamFactory$AbstractStackWalker */
export abstract class JavaStackWalker {
  /** @injected */
  vmWalk!: Walk | null;
}

/** @alias java/lang/StackFrameInfo */
export abstract class StackFrameInfo {
  memberName!: Reference;
  bci!: int;
}

/** @alias virtual java/lang/StackStreamFactory$AbstractStackWalker.doStackWalk(JIIII)Ljava/lang/Object; */
function consumeFrames(
  walker: JavaStackWalker,
  anchor: long,
  skipped: int,
  batchSize: int,
  start: int,
  end: int,
): Reference | null {
  return nativeOnly();
}

/** @export JVM_CallStackWalk */
export function beginWalk(
  environment: Address,
  walker: JavaStackWalker,
  modeBits: long,
  skipped: int,
  batchSize: int,
  start: int,
  buffer: FixedArray<Reference>,
): Reference | null {
  const mode = longToInt(modeBits);
  if ((mode & Mode.LiveFrames) !== 0) {
    throwJava('java/lang/UnsupportedOperationException', 'Ouro does not implement LiveStackFrame');
  }
  const showsHidden = (mode & Mode.ShowsHiddenFrames) !== 0 && (mode & Mode.FindsCaller) === 0;
  const walk = new Walk(walkJavaFrames(), showsHidden);
  while (walk.hasFrame && isPartOfWalker(walk.frames.method)) walk.advance();
  for (let count = 0; count < skipped; count++) walk.advance();
  if ((mode & Mode.FindsCaller) !== 0 && walk.hasFrame) checkNotCallerSensitive(walk.frames.method);
  walker.vmWalk = walk;
  return consumeFrames(walker, ANCHOR, skipped, batchSize, start, fillBatch(walk, mode, batchSize, start, buffer));
}

function isPartOfWalker(method: JavaMethod): boolean {
  const holder = method.holder;
  if (!holder.loader.isBoot) return false;
  return holder.name === 'java/lang/StackWalker' || holder.name.startsWith('java/lang/StackStreamFactory$');
}

function checkNotCallerSensitive(method: JavaMethod): void {
  if (!method.callerSensitive) return;
  const message = `StackWalker::getCallerClass called from @CallerSensitive '${method.externalName}' method`;
  throwJava('java/lang/UnsupportedOperationException', message);
}

/** @export JVM_MoreStackWalk */
export function continueWalk(
  environment: Address,
  walker: JavaStackWalker,
  mode: long,
  anchor: long,
  batchSize: int,
  start: int,
  buffer: FixedArray<Reference>,
): int {
  return fillBatch(walker.vmWalk as Walk, longToInt(mode), batchSize, start, buffer);
}

/** Returns the index after the last frame that it filled in. */
function fillBatch(walk: Walk, mode: int, batchSize: int, start: int, buffer: FixedArray<Reference>): int {
  let end = start;
  while (end < start + batchSize && walk.hasFrame) {
    const method = walk.frames.method;
    if ((mode & Mode.ClassesOnly) !== 0) {
      buffer[end] = mirrorOf(method.holder);
    } else {
      const frame = buffer[end] as StackFrameInfo;
      initialiseMemberName(frame.memberName, method);
      frame.bci = Math.max(walk.frames.bci, 0);
    }
    end++;
    walk.advance();
  }
  return end;
}

/** @export JVM_InitStackTraceElement */
export function describeWalkedFrame(environment: Address, element: StackTraceElement, frame: StackFrameInfo): void {
  describeFrame(element, memberTarget(frame.memberName), frame.bci);
}
