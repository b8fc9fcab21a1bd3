// The life of a tree at its anchor. Baseline code counts its way to a hot loop header or method entry, records a
// few runs from there, asks for code, and from then on enters that. An anchor that tracing does not suit is blacklisted,
// and compiled as a region instead.

import type { Address, int } from '../../vm/system/types';
import { baselineCodeOf } from '../broker/baseline-tier';
import { logBlacklisting } from '../broker/compile-log';
import { discard } from '../broker/installation';
import { after, request, stopAtNextLoop } from '../broker/policy';
import { brokerLock, recordOf, type MethodRecord } from '../broker/records';
import { wantsTree } from '../broker/scope-choice';
import type { MethodProfile } from '../interface/profile';
import { METHOD_ENTRY } from '../interface/request';
import { setEntry, type OptimisedCode } from '../interface/runtime';
import { TraceTree } from '../interface/trace-tree';
import { BytecodeMap } from '../optimizer/building/bytecode-map';
import { shapeOfLoop } from './loop-shapes';
import { startRun } from './recording';
import { recordingCodeOf, switchVersion } from './recording-code';

/** In bytes. A larger method has too many paths, and finding its blocks would take too much of a Java thread's stack. */
const LARGEST_TRACED: int = 2000;
/** Between the calls of a method that are recorded. */
const CALLS_PER_RUN: int = 7;

export function canTrace(profile: MethodProfile): boolean {
  const method = profile.method;
  if (method.isStatic && !method.holder.isInitialised) return false;
  if (method.checksLocking) return false;
  return profile.maySpeculate && method.codeSize <= LARGEST_TRACED && !method.hasLargeFrame;
}

/** Null unless the hot spot at `entryBci` is served by a tree. */
export function anchoredTree(profile: MethodProfile, entryBci: int): TraceTree | null {
  let tree = (profile.record as MethodRecord | null)?.treeAt(entryBci) ?? null;
  if (tree === null && canTrace(profile) && wantsTree(profile, entryBci)) tree = treeAt(profile, entryBci);
  if (tree !== null && !profile.maySpeculate) blacklist(tree, 'its guards keep failing');
  return tree === null || tree.isBlacklisted ? null : tree;
}

export function treeAt(profile: MethodProfile, entryBci: int): TraceTree {
  brokerLock.lock();
  try {
    const record = recordOf(profile);
    return record.treeAt(entryBci) ?? plantTree(record, entryBci);
  } finally {
    brokerLock.unlock();
  }
}

function plantTree(record: MethodRecord, entryBci: int): TraceTree {
  const profile = record.profile;
  const map = new BytecodeMap(profile.method, 0);
  const isLoop = entryBci !== METHOD_ENTRY;
  const loop = isLoop ? shapeOfLoop(map, entryBci) : null;
  const inner = !isLoop && map.order[0].isLoopHeader ? treeAt(profile, 0) : null;
  const tree = new TraceTree(profile, entryBci, loop, inner, record.trees);
  if (isLoop && loop === null) blacklist(tree, 'the loop cannot be entered at one header');
  if (inner !== null && inner.isBlacklisted) blacklist(tree, 'an inner loop has no tree');
  record.trees = tree;
  return tree;
}

export function blacklist(tree: TraceTree, reason: string): void {
  if (tree.isBlacklisted) return;
  brokerLock.lock();
  try {
    tree.isBlacklisted = true;
    tree.link.code = null;
    logBlacklisting(tree, reason);
    const task = recordOf(tree.profile).installedAt(tree.entryBci);
    if (task !== null && task.tree === tree) discard(task);
  } finally {
    brokerLock.unlock();
  }
}

/**
 * A baseline frame has come to the header of the tree's loop. Returns the code to enter, if there is any. If this
 * iteration is to be recorded, the frame goes on in recording code instead, and the call does not return.
 */
export function visitLoopAnchor(tree: TraceTree, fp: Address): OptimisedCode | null {
  const profile = tree.profile;
  const record = profile.record as MethodRecord;
  if (!tree.isRecorded) {
    const recording = recordingCodeOf(profile);
    stopAtNextLoop(profile);
    startRun(tree, fp);
    switchVersion(recording, fp, tree.entryBci);
  }
  brokerLock.lock();
  try {
    if (profile.backEdges > record.nextLoopRequest) requestTree(tree);
    const code = record.installedAt(tree.entryBci)?.code ?? null;
    if (code !== null && profile.invocations > 1 && !wantsTree(profile, METHOD_ENTRY)) request(record, METHOD_ENTRY);
    return code;
  } finally {
    brokerLock.unlock();
  }
}

/** Does nothing if the tree has its code. */
export function requestTree(tree: TraceTree): void {
  brokerLock.lock();
  try {
    const record = recordOf(tree.profile);
    const installed = record.installedAt(tree.entryBci);
    if (installed !== null && installed.tree === null) blacklist(tree, 'it has code of another scope');
    else if (record.failedEntries.includes(tree.entryBci)) blacklist(tree, 'it cannot be compiled');
    else request(record, tree.entryBci);
  } finally {
    brokerLock.unlock();
  }
}

/** If the method's entry has a tree that needs more runs, sends the next call to the recording code. */
export function armEntryAnchor(profile: MethodProfile): boolean {
  const tree = anchoredTree(profile, METHOD_ENTRY);
  if (tree === null || tree.isRecorded) return false;
  setEntry(profile.method, recordingCodeOf(profile).start);
  profile.invocationLimit = after(profile.invocations, CALLS_PER_RUN);
  return true;
}

/** The tree for which this call of the method is to be recorded, if any. */
export function takeArmedTree(profile: MethodProfile): TraceTree | null {
  const method = profile.method;
  const record = profile.record as MethodRecord;
  const baseline = baselineCodeOf(method);
  brokerLock.lock();
  const isArmed = record.recordingCode !== null && method.entry === record.recordingCode.start;
  if (isArmed) setEntry(method, baseline.start);
  brokerLock.unlock();
  return isArmed ? record.treeAt(METHOD_ENTRY) : null;
}
