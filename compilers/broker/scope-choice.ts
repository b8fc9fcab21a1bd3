// Which scope a hot spot is compiled with. Under -XX:CompileScope=mixed its profile decides:
//   trace   for a loop that stands alone and has few paths, in a method that is seldom called
//   region  for anything else that has cold blocks to leave out, or callees that may have
//   method  for the rest

import { opcodeInfo, OpcodeFlag } from '../../vm/classfile/opcodes';
import type { int } from '../../vm/system/types';
import type { MethodProfile } from '../interface/profile';
import { METHOD_ENTRY, type CompilationRequest } from '../interface/request';
import type { OptimisedCode } from '../interface/runtime';
import { CompileScope } from '../interface/scopes';
import { BytecodeMap, type BytecodeBlock } from '../optimizer/building/bytecode-map';
import { HotPart } from '../optimizer/building/regions';
import { blocksOfLoop, isInAnotherLoop } from '../trace/loop-shapes';
import { compileScope, mostTraces } from './flags';
import { FREQUENT_CALLS } from './policy';
import { brokerLock, recordOf, type CompileTask } from './records';

/** Each place where a loop's hot paths part can double the traces of its tree. */
const MOST_FORKS: int = 2;
/** With this many, the profile has misled: the loop has changed its ways, or its callees are branchy. */
const MOST_MIXED_TRACES: int = 8;

export function usesTrees(): boolean {
  return compileScope.value === CompileScope.Trace || compileScope.value === CompileScope.Mixed;
}

/** A tree with this many traces grows no more. */
export function traceLimit(): int {
  return compileScope.value === CompileScope.Mixed ? Math.min(mostTraces.value, MOST_MIXED_TRACES) : mostTraces.value;
}

/** Whether a hot spot that has no tree yet should get one. */
export function wantsTree(profile: MethodProfile, entryBci: int): boolean {
  if (compileScope.value === CompileScope.Trace) return true;
  if (entryBci === METHOD_ENTRY || profile.invocations >= FREQUENT_CALLS) return false;
  brokerLock.lock();
  try {
    const record = recordOf(profile);
    record.branchyLoops ??= [];
    const branchy = record.branchyLoops;
    if (!branchy.includes(entryBci) && !hasFewPaths(profile, entryBci)) branchy.push(entryBci);
    return !branchy.includes(entryBci);
  } finally {
    brokerLock.unlock();
  }
}

/** A nest of loops is better compiled as one, where checks can move out of the inner loops. */
function hasFewPaths(profile: MethodProfile, headerBci: int): boolean {
  const map = new BytecodeMap(profile.method, 0);
  const loop = blocksOfLoop(map, headerBci);
  if (loop === null || isInAnotherLoop(map, loop[0])) return false;
  const hot = new HotPart(map, profile, 1).blocks.filter((block) => loop.includes(block));
  let forks = 0;
  for (const block of hot) {
    if (block.isLoopHeader && block !== loop[0]) return false;
    forks += Math.max(countAmong(block.successors, hot) - 1, 0);
  }
  return forks <= MOST_FORKS;
}

function countAmong(successors: BytecodeBlock[], blocks: BytecodeBlock[]): int {
  return blocks.filter((block) => successors.includes(block)).length;
}

/** Called as the compilation starts. Without a profile to trust, there is only the whole method to compile. */
export function chooseScope(task: CompileTask, request: CompilationRequest): void {
  const profile = task.record.profile;
  if (compileScope.value === CompileScope.Method || !profile.maySpeculate) return;
  const tree = task.record.treeAt(task.entryBci);
  if (tree !== null && tree.isRecorded && !tree.isBlacklisted) {
    task.scope = CompileScope.Trace;
    task.tree = tree;
    task.treeVersion = tree.version;
  } else if (compileScope.value !== CompileScope.Mixed || mayHaveColdBlocks(profile)) {
    task.scope = CompileScope.Region;
  }
  request.scope = task.scope;
  request.tree = task.tree;
  request.calleesHaveTrees = task.tree !== null && compileScope.value === CompileScope.Trace;
}

function mayHaveColdBlocks(profile: MethodProfile): boolean {
  const map = new BytecodeMap(profile.method, 0);
  const code = profile.method.code;
  for (const block of map.order) {
    for (const bci of block.instructions) if (opcodeInfo(code[bci]).has(OpcodeFlag.Invokes)) return true;
  }
  return new HotPart(map, profile, 1).blocks.length < map.order.length;
}

/** Makes the exits of a region or a tree lead to its task. */
export function keepExits(task: CompileTask, request: CompilationRequest, code: OptimisedCode): void {
  if (task.scope !== CompileScope.Method) code.task = task;
  if (task.tree !== null) task.treeExits = request.sideExits;
}
