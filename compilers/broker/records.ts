// What the broker remembers about each method that has become hot.

import type { int } from '../../vm/system/types';
import type { BaselineCode } from '../baseline/baseline-code';
import type { MethodProfile } from '../interface/profile';
import { METHOD_ENTRY } from '../interface/request';
import { VmLock, type OptimisedCode } from '../interface/runtime';
import { CompileScope, type SideExit } from '../interface/scopes';
import type { TraceTree } from '../interface/trace-tree';
import type { JavaClass, JavaMethod } from '../interface/vm';
import type { KnownExit } from './side-exits';

/**
 * Guards the records, the queue and the dependencies. Class linking takes it while holding its own lock, so whoever
 * has this one must not load or link anything.
 */
export const brokerLock: VmLock = new VmLock();

/** One compilation, from when it is asked for until its code is discarded. */
export class CompileTask {
  /** Counts from 1, in the order that compilations start. */
  id: int = 0;
  code: OptimisedCode | null = null;
  isFinished: boolean = false;
  /** The code stays in use until better is ready. */
  isOutdated: boolean = false;
  /** The record's. The queue reads those of all its tasks for each that it starts. */
  readonly profile: MethodProfile;

  scope: CompileScope = CompileScope.Method;
  tree: TraceTree | null = null;
  /** The tree's `version` when the compilation started. */
  treeVersion: int = 0;
  /** Only a tree needs more of its side exits than their counts. */
  treeExits: SideExit[] | null = null;
  /** The exits that have been taken, and how often in all. Threads add and count without locking. */
  knownExits: KnownExit | null = null;
  exitCount: int = 0;

  constructor(
    readonly record: MethodRecord,
    readonly entryBci: int,
  ) {
    this.profile = record.profile;
  }

  get method(): JavaMethod {
    return this.profile.method;
  }

  get isInUse(): boolean {
    return this.record.installed.includes(this);
  }

  get isForLoop(): boolean {
    return this.entryBci !== METHOD_ENTRY;
  }
}

export class MethodRecord {
  /** A method has one task at a time in the queue. */
  isQueued: boolean = false;
  /** The tasks whose code is in use: at most one for the method's entry and for each loop, and any withdrawn. */
  installed: CompileTask[] = [];
  /** The entries that the optimiser has failed on. */
  readonly failedEntries: int[] = [];
  /** No loop asks for a compilation until `backEdges` is past this. */
  nextLoopRequest: int = 0;
  /** The first of a list, which is safe to read without the lock. */
  trees: TraceTree | null = null;
  recordingCode: BaselineCode | null = null;
  /** The loops that the mixed scope has found unfit for a tree. */
  branchyLoops: int[] | null = null;

  /** Only for a method with saved code: what the latest compilation found. See saved-code.ts. */
  uninitialised: JavaClass[] | null = null;

  constructor(readonly profile: MethodProfile) {}

  treeAt(entryBci: int): TraceTree | null {
    let tree = this.trees;
    while (tree !== null && tree.entryBci !== entryBci) tree = tree.next;
    return tree;
  }

  installedAt(entryBci: int): CompileTask | null {
    for (const task of this.installed) if (task.entryBci === entryBci && task.code!.isValid) return task;
    return null;
  }

  /** Whether there is any point in compiling this entry now. */
  lacks(entryBci: int): boolean {
    return (this.installedAt(entryBci)?.isOutdated ?? true) && !this.failedEntries.includes(entryBci);
  }
}

/** Under `brokerLock`. */
export function recordOf(profile: MethodProfile): MethodRecord {
  profile.record ??= new MethodRecord(profile);
  return profile.record as MethodRecord;
}
