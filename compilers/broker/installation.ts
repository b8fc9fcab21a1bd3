// Putting optimised code to use, and taking it out of use when a guess turns out wrong.
//
// *Discarded* code gets no new calls, though frames may still be running it. *Invalidated* code is also patched, so
// that those frames leave it before they next rely on the class hierarchy.

import { setEntry, type CompiledCode, type OptimisedCode } from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';
import { logTask } from './compile-log';
import { delayRecompilation } from './policy';
import { brokerLock, type CompileTask } from './records';

/** For a method, the code that assumes that nothing overrides it. Discarded code stays here. */
const dependents: Map<JavaMethod, CompileTask[]> = new Map<JavaMethod, CompileTask[]>();

/**
 * Class linking sets `isOverridden` and then takes the lock in `invalidateDependents`. So either the check here sees
 * the flag, or the invalidation sees the code.
 */
export function publish(task: CompileTask, code: OptimisedCode, assumedNotOverridden: JavaMethod[]): void {
  brokerLock.lock();
  try {
    if (assumedNotOverridden.some((method) => method.isOverridden)) {
      logTask(task, 'COMPILE SKIPPED: concurrent class loading');
      return;
    }
    task.code = code;
    for (const method of assumedNotOverridden) addDependent(method, task);
    task.record.installed.push(task);
    if (!task.isForLoop) {
      task.method.optimisedCode = code;
      setEntry(task.method, code.start);
    }
  } finally {
    brokerLock.unlock();
  }
}

function addDependent(method: JavaMethod, task: CompileTask): void {
  const tasks = dependents.get(method);
  if (tasks === undefined) dependents.set(method, [task]);
  else tasks.push(task);
}

export function invalidateDependents(overridden: JavaMethod): void {
  brokerLock.lock();
  try {
    const tasks = dependents.get(overridden);
    if (tasks === undefined) return;
    for (const task of tasks) {
      (task.code as OptimisedCode).invalidate();
      discard(task);
    }
    dependents.delete(overridden);
  } finally {
    brokerLock.unlock();
  }
}

/** Under `brokerLock`. Does nothing if the task's code is out of use already. */
export function discard(task: CompileTask): void {
  const record = task.record;
  if (!record.installed.includes(task)) return;
  record.installed = record.installed.filter((other) => other !== task);
  if (!task.isForLoop) {
    task.method.optimisedCode = null;
    setEntry(task.method, (task.method.baselineCode as CompiledCode).start);
  }
  delayRecompilation(record);
  logTask(task, 'made not entrant');
}
