// What recording code calls. Each thread has a stack of recorders, of which the innermost is at work.
//
// A frame can outlast its recording. It then goes on in recording code, unheard, until it returns or starts a loop.

import { storeAddress } from '../../vm/system/memory';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { baselineCodeOf } from '../broker/baseline-tier';
import { hubOf } from '../interface/baseline';
import type { MethodProfile } from '../interface/profile';
import { currentThread } from '../interface/runtime';
import type { TraceTree } from '../interface/trace-tree';
import type { JavaMethod } from '../interface/vm';
import { methodEntryOffset } from '../interface/method-entry';
import { takeArmedTree } from './anchors';
import { Recorder } from './recorder';
import { BlockKind, recordingCodeOf, switchVersion } from './recording-code';

/** The frame at `fp` is at the tree's anchor. */
export function startRun(tree: TraceTree, fp: Address): void {
  tree.runs++;
  const recorder = new Recorder(tree);
  recorder.addFrame(tree.profile, fp, tree.root, 0);
  startRecording(recorder);
}

export function startRecording(recorder: Recorder): void {
  const running = recorderAt(recorder.rootFp);
  recorder.outer = running !== null && running.rootFp === recorder.rootFp ? running.outer : running;
  currentThread().traceRecorder = recorder;
}

export function stopRecording(recorder: Recorder): void {
  currentThread().traceRecorder = recorder.outer;
}

/** Drops the recorders whose frames lay below `fp`, and so have been left by an exception. */
function recorderAt(fp: Address): Recorder | null {
  const thread = currentThread();
  let recorder = thread.traceRecorder as Recorder | null;
  while (recorder !== null && recorder.rootFp < fp) recorder = recorder.outer;
  thread.traceRecorder = recorder;
  return recorder;
}

function recorderOf(profile: MethodProfile, fp: Address): Recorder | null {
  const recorder = recorderAt(fp);
  return recorder !== null && recorder.findFrame(profile, fp) ? recorder : null;
}

/** @neverInline */
export function blockReached(profile: MethodProfile, bci: int, kind: BlockKind, fp: Address): void {
  const isLoopHeader = kind === BlockKind.LoopHeader;
  try {
    if (recordBlock(profile, bci, isLoopHeader, fp) || !isLoopHeader) return;
    switchVersion(baselineCodeOf(profile.method), fp, bci);
  } catch {
    abandonRecordings();
  }
}

/** Returns whether the frame is being recorded. */
function recordBlock(profile: MethodProfile, bci: int, isLoopHeader: boolean, fp: Address): boolean {
  const recorder = recorderAt(fp);
  if (recorder !== null) {
    const isCallee = bci === 0 && recorder.enterCallee(profile, fp);
    if (isCallee || recorder.findFrame(profile, fp)) {
      const goesOn = isCallee ? !isLoopHeader || recorder.meetLoopInCallee() : recorder.enterBlock(bci, isLoopHeader);
      if (!goesOn) stopRecording(recorder);
      return goesOn;
    }
  }
  const armed = bci === 0 ? takeArmedTree(profile) : null;
  if (armed !== null) startRun(armed, fp);
  return armed !== null;
}

/**
 * Returns the address of the callee; or of a stand-in, whose `entry` is the callee's recording code.
 * @neverInline
 */
export function callReached(
  callee: JavaMethod,
  receiver: Reference | null,
  profile: MethodProfile,
  bci: int,
  fp: Address,
): Address {
  try {
    const recorder = recorderOf(profile, fp);
    if (recorder !== null && recorder.followCall(bci, callee, receiver === null ? null : hubOf(receiver))) {
      const entry = recordingCodeOf(callee.profile!).start;
      const standIn = currentThread().scratch;
      storeAddress(standIn + methodEntryOffset(), entry);
      return standIn;
    }
  } catch {
    abandonRecordings();
  }
  return addressOf(callee);
}

/** @neverInline */
export function returnReached(profile: MethodProfile, fp: Address): void {
  const recorder = recorderOf(profile, fp);
  if (recorder !== null && recorder.isInRoot) stopRecording(recorder);
}

/** The heap is full. The program did not allocate here, so it must not see the error. */
function abandonRecordings(): void {
  currentThread().traceRecorder = null;
}
