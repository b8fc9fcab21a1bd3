// What a tree does about a side exit that turns hot: it records a branch from there, and is then compiled again. If it
// has too many traces, or learns nothing from the exit, its anchor is blacklisted. So every tree settles.

import type { Address, int } from '../../vm/system/types';
import { hotTraceExit } from '../broker/flags';
import { replaceCode } from '../broker/installation';
import { stopAtNextLoop } from '../broker/policy';
import type { CompileTask } from '../broker/records';
import { traceLimit } from '../broker/scope-choice';
import type { MethodProfile } from '../interface/profile';
import { SideExitKind, type SideExit } from '../interface/scopes';
import type { TraceTree } from '../interface/trace-tree';
import { blacklist, requestTree } from './anchors';
import { Recorder } from './recorder';
import { startRecording, startRun, stopRecording } from './recording';
import { startsLoop } from './recording-code';

const MOST_FAILURES: int = 4;
const MOST_STEPS: int = 800;

/** The exit has now been taken `count` times. Returns whether to go on in recording code. */
export function treeExitTaken(task: CompileTask, tree: TraceTree, exit: SideExit, count: int): boolean {
  if (tree.isBlacklisted) return false;
  if (staysInALoop(tree, exit)) stopAtNextLoop(tree.profile);
  if (exit.kind === SideExitKind.LoopEnd) return false;
  if (exit.kind === SideExitKind.NoInnerTree) return attendToInnerTree(tree, exit.steps[0].innerTree!);
  const threshold = Math.max(hotTraceExit.value, 1);
  return count % threshold === 0 && hotExitTaken(task, tree, count, threshold);
}

/** If so, baseline code is to finish this iteration and no more, since the next header may have a tree to enter. */
function staysInALoop(tree: TraceTree, exit: SideExit): boolean {
  return tree.loop !== null && (exit.kind !== SideExitKind.LoopEnd || tree.loop.isNested);
}

function hotExitTaken(task: CompileTask, tree: TraceTree, count: int, threshold: int): boolean {
  if (!task.isInUse) {
    if (tree.link.code === task.code) requestTree(tree);
    return false;
  }
  if (tree.traceCount >= traceLimit() || tree.stepCount >= MOST_STEPS || tree.growths >= traceLimit()) {
    blacklist(tree, 'too many traces');
    return false;
  }
  if (count === threshold) return true;
  return tree.version === task.treeVersion ? tryAgain(tree) : growIfDue(task, tree, threshold);
}

function attendToInnerTree(outer: TraceTree, inner: TraceTree): boolean {
  if (inner.isBlacklisted) blacklist(outer, 'an inner loop has no tree');
  else if (inner.isRecorded) requestTree(inner);
  else return true;
  return false;
}

/** What was recorded from the exit has taught the tree nothing. */
function tryAgain(tree: TraceTree): boolean {
  if (++tree.failures >= MOST_FAILURES) blacklist(tree, 'no trace can be recorded from a hot exit');
  return !tree.isBlacklisted;
}

/** The larger the tree, the longer it collects branches before it pays for a compilation. */
function growIfDue(task: CompileTask, tree: TraceTree, threshold: int): boolean {
  if (task.exitCount < threshold * (tree.traceCount + 1)) return true;
  tree.growths++;
  replaceCode(task);
  return false;
}

/** A frame of recording code that an exit is about to build. */
export class BranchFrame {
  constructor(
    readonly profile: MethodProfile,
    readonly fp: Address,
    readonly bci: int,
  ) {}
}

/** `frames` starts with the outermost. The innermost goes on past the call that would tell the recorder of its block. */
export function recordFromExit(tree: TraceTree, exit: SideExit, frames: BranchFrame[]): void {
  if (exit.kind === SideExitKind.NoInnerTree) startRun(exit.steps[0].innerTree!, frames[0].fp);
  else startBranch(tree, exit, frames);
}

function startBranch(tree: TraceTree, exit: SideExit, frames: BranchFrame[]): void {
  const recorder = new Recorder(tree);
  for (let i = 0; i < frames.length; i++) {
    recorder.addFrame(frames[i].profile, frames[i].fp, exit.steps[i], i === 0 ? 0 : frames[i - 1].bci);
  }
  startRecording(recorder);
  if (exit.kind !== SideExitKind.Branch) return;
  const isAtLoop = startsLoop(frames[frames.length - 1].profile, exit.bci);
  if (!recorder.enterBlock(exit.bci, isAtLoop)) stopRecording(recorder);
}
