// Putting optimised code to use, and taking it out of use when a guess turns out wrong.
//
// *Discarded* code gets no new calls, though frames may still be running it. *Invalidated* code is also patched, so
// that those frames leave it before they next rely on an assumption. *Withdrawn* code has been taken out of
// use by a collection, which found that something it refers to had died.

import type { MethodProfile } from '../interface/profile';
import { setEntry, unoptimisedEntry, WeakList, type CompiledCode, type OptimisedCode } from '../interface/runtime';
import type { Assumption } from '../interface/vm';
import { logTask } from './compile-log';
import { delayRecompilation, request } from './policy';
import { brokerLock, recordOf, type CompileTask } from './records';

/**
 * A failing assumption sets its flag and then takes the lock in `invalidateDependents`. So either the check here sees
 * the flag, or the invalidation sees the code.
 */
export function publish(task: CompileTask, code: OptimisedCode, assumptions: Assumption[]): void {
  brokerLock.lock();
  try {
    if (assumptions.some((assumption) => assumption.hasFailed)) {
      logTask(task, 'COMPILE SKIPPED: an assumption has failed meanwhile');
      return;
    }
    if (task.tree !== null && task.tree.isBlacklisted) return;
    task.code = code;
    for (const assumption of assumptions) addDependent(assumption, code);
    const outdated = task.record.installedAt(task.entryBci);
    const installed = task.record.installed.filter((other) => other.code!.isValid && other !== outdated);
    installed.push(task);
    task.record.installed = installed;
    if (task.tree !== null) task.tree.link.code = code;
    // Any allocation up to here may have withdrawn the code.
    if (!task.isForLoop && code.isValid) {
      task.method.optimisedCode = code;
      setEntry(task.method, code.start);
      outdated?.code?.turnCallersAway();
    }
  } finally {
    brokerLock.unlock();
  }
}

/** Discarded code stays in the list for as long as a frame runs it. */
function addDependent(assumption: Assumption, code: OptimisedCode): void {
  assumption.dependents ??= new WeakList<CompiledCode>();
  assumption.dependents.add(code);
}

export function invalidateDependents(failed: Assumption): void {
  brokerLock.lock();
  failed.dependents?.forEach((code) => invalidate(code as OptimisedCode));
  failed.dependents = null;
  brokerLock.unlock();
}

function invalidate(code: OptimisedCode): void {
  code.invalidate();
  try {
    const task = recordOf(code.method!.profile as MethodProfile).installed.find((each) => each.code === code);
    if (task !== undefined) discard(task);
  } catch {
    // The assumption has failed whether or not there is room for the records to say so.
    code.withdraw();
  }
}

/** For a tree that has grown. Outer trees go on calling the old code until the new is ready. */
export function replaceCode(task: CompileTask): void {
  brokerLock.lock();
  try {
    if (!task.isInUse) return;
    discard(task);
    task.tree!.link.code = task.code;
    task.record.nextLoopRequest = 0;
    request(task.record, task.entryBci);
  } finally {
    brokerLock.unlock();
  }
}

/** Under `brokerLock`. Does nothing if the task's code is out of use already. */
export function discard(task: CompileTask): void {
  const record = task.record;
  if (!record.installed.includes(task)) return;
  record.installed = record.installed.filter((other) => other !== task);
  if (task.method.optimisedCode === task.code) {
    task.method.optimisedCode = null;
    setEntry(task.method, unoptimisedEntry(task.method));
  }
  task.code?.turnCallersAway();
  if (task.tree !== null) task.tree.link.code = null;
  delayRecompilation(record);
  logTask(task, 'made not entrant');
}
