// The exits of regions and trees. They are counted, and leave the code in use until they turn hot.

import type { Address, int } from '../../vm/system/types';
import type { ResumePoint } from '../baseline/baseline-compiler';
import { DeoptimisationReason, type DeoptimisationExit } from '../interface/machine-code';
import { callerFrame, codeCalling, NO_POSITION, OptimisedCode, returnAddress } from '../interface/runtime';
import { CompileScope, type SideExit } from '../interface/scopes';
import { CALL_POINTER } from '../optimizer/vm-functions';
import { hotRegionExit } from './flags';
import { speculationFailed, stopAtNextLoop } from './policy';
import type { CompileTask, MethodRecord } from './records';

/** An exit that has been taken. */
export class KnownExit {
  count: int = 0;
  /** For each frame, innermost first. Finding one takes as long as a baseline compilation. */
  points: (ResumePoint | null)[] | null = null;

  constructor(
    readonly returnOffset: int,
    /** That of a side exit. Negative for a guard. */
    readonly number: int,
    readonly next: KnownExit | null,
  ) {}
}

export function countExit(task: CompileTask, exit: DeoptimisationExit): KnownExit {
  let known = task.knownExits;
  while (known !== null && known.returnOffset !== exit.returnOffset) known = known.next;
  if (known === null) {
    known = new KnownExit(exit.returnOffset, exit.reason - DeoptimisationReason.FirstSideExit, task.knownExits);
    task.knownExits = known;
  }
  known.count = (known.count + 1) | 0;
  task.exitCount = (task.exitCount + 1) | 0;
  return known;
}

/** Null unless the exit is a side exit of a tree. */
export function treeExitOf(task: CompileTask, known: KnownExit): SideExit | null {
  return task.treeExits === null || known.number < 0 ? null : task.treeExits[known.number];
}

/**
 * Whether the code is to stay in use although a guess has failed. A region does until its exits have cost about what
 * a compilation would. The profile knows by then which were taken, so the next region has those paths.
 */
export function toleratesExit(task: CompileTask): boolean {
  const staysInUse = task.scope === CompileScope.Region && task.exitCount < hotRegionExit.value;
  if (staysInUse && task.isForLoop) stopAtNextLoop(task.record.profile);
  return staysInUse;
}

/** For when the exits of a region are few, but lead to long loops in baseline code. */
export function growRegionAt(record: MethodRecord, entryBci: int): void {
  const task = record.installedAt(entryBci);
  if (task !== null && task.scope === CompileScope.Region && task.exitCount > 0)
    speculationFailed(record.profile, task.code!);
}

/** The frame at `fp` may be an inner tree's. Returns the outermost of those that stand for the same Java frame. */
export function outermostTreeFrame(fp: Address): Address {
  let frame = fp;
  while (isCallOfInnerTree(returnAddress(frame))) frame = callerFrame(frame);
  return frame;
}

function isCallOfInnerTree(pc: Address): boolean {
  const code = codeCalling(pc);
  if (!(code instanceof OptimisedCode)) return false;
  const position = code.positionAt(pc);
  return position !== NO_POSITION && code.methodAt(position) === CALL_POINTER.method;
}
