// The queue of methods to optimise, and the one thread that runs the optimiser. It starts at the first request.

import { intToLong } from '../../vm/system/numbers';
import type { Address, int, long, Reference } from '../../vm/system/types';
import { newThread, startThread } from '../interface/baseline';
import { newRecord } from '../interface/dump';
import type { MethodProfile } from '../interface/profile';
import { Bailout, CompilationMode, CompilationRequest } from '../interface/request';
import {
  announceCode,
  counters,
  currentThread,
  describeThrown,
  ExecutionMode,
  installOptimisedCode,
  logEvent,
  monotonicNanoseconds,
  options,
  preallocated,
  printCompilation,
  toWeakArray,
  type VmThread,
} from '../interface/runtime';
import { compile } from '../optimizer/optimizer';
import { displayName, logTask } from './compile-log';
import { startDump } from './dump-file';
import { backgroundCompilation, matches, optimiseExcept, optimiseLimit, optimiseOnly, printIr } from './flags';
import { publish } from './installation';
import { addToPerfMap } from './perf-map';
import { delayRecompilation } from './policy';
import { brokerLock, CompileTask, type MethodRecord } from './records';
import { relinkIfDue } from './relinking';
import { chooseScope, keepExits } from './scope-choice';
import { optimiserTotals, startTiming } from './statistics';

/** The optimiser recurses, and VM code has no stack checks. Only the pages that it touches cost anything. */
export const COMPILER_STACK_SIZE: Address = 0x4000000;

const queue: CompileTask[] = [];
let compilerThread: VmThread | null = null;
let startedCount: int = 0;

/** Under `brokerLock`. Does nothing if the method is queued already, or if that entry is done or hopeless. */
export function requestCompilation(record: MethodRecord, entryBci: int): void {
  if (record.isQueued || !record.lacks(entryBci)) return;
  if (!isAllowed(record) || !ensureCompilerThread()) {
    record.failedEntries.push(entryBci);
    return;
  }
  const task = new CompileTask(record, entryBci);
  queue.push(task);
  record.isQueued = true;
  brokerLock.notifyAll();
  const isSynchronous = !backgroundCompilation.value || options.mode === ExecutionMode.OptimiseAlways;
  while (isSynchronous && !task.isFinished && currentThread() !== compilerThread) brokerLock.wait();
}

function isAllowed(record: MethodRecord): boolean {
  if (record.profile.method.checksLocking) return false;
  if (!optimiseOnly.isSet && !optimiseExcept.isSet) return true;
  const name = displayName(record.profile.method);
  return (!optimiseOnly.isSet || matches(optimiseOnly, name)) && !matches(optimiseExcept, name);
}

function ensureCompilerThread(): boolean {
  if (compilerThread !== null) return true;
  const thread = newThread('compiler');
  if (startThread(thread, COMPILER_STACK_SIZE, () => serveQueue())) compilerThread = thread;
  return compilerThread !== null;
}

function serveQueue(): void {
  while (true) {
    const task = takeHottest();
    const start = monotonicNanoseconds();
    const timing = startTiming();
    compileOrGiveUp(task);
    optimiserTotals.addTimeSince(timing);
    counters.compilationNanoseconds += monotonicNanoseconds() - start;
    brokerLock.lock();
    task.record.isQueued = false;
    task.isFinished = true;
    brokerLock.notifyAll();
    brokerLock.unlock();
  }
}

function compileOrGiveUp(task: CompileTask): void {
  try {
    if (startedCount < optimiseLimit.value && tryToCompile(task)) return;
    markFailed(task);
  } catch {
    // The heap may have more room later. Counting this as a compilation limits how often that is tried.
    task.record.profile.recompilations++;
    delayRecompilation(task.record);
  }
}

function markFailed(task: CompileTask): void {
  brokerLock.lock();
  try {
    task.record.failedEntries.push(task.entryBci);
  } finally {
    brokerLock.unlock();
  }
}

/** Waiting methods go on counting in baseline code, so their counts say which is costing most. */
function takeHottest(): CompileTask {
  brokerLock.lock();
  while (queue.length === 0) brokerLock.wait();
  let hottest = 0;
  let greatestHeat = heatOf(queue[0].profile);
  for (let i = 1; i < queue.length; i++) {
    const heat = heatOf(queue[i].profile);
    if (heat > greatestHeat) [hottest, greatestHeat] = [i, heat];
  }
  const task = queue[hottest];
  queue[hottest] = queue[queue.length - 1];
  queue.pop();
  brokerLock.unlock();
  return task;
}

function heatOf(profile: MethodProfile): long {
  return intToLong(profile.invocations) + intToLong(profile.backEdges >> 2);
}

/** Whatever goes wrong, the method still has its baseline code. */
function tryToCompile(task: CompileTask): boolean {
  task.id = ++startedCount;
  const request = new CompilationRequest(task.method, CompilationMode.Java, task.entryBci);
  try {
    chooseScope(task, request);
    logTask(task, '');
    logEvent('optimise', task.method.holder.name, task.method.name, task.entryBci);
    request.printIr = printIr.isSet && matches(printIr, displayName(task.method));
    request.dump = startDump(task);
    const machineCode = compile(request);
    const code = installOptimisedCode(machineCode);
    optimiserTotals.add(code);
    request.dump?.write(newRecord('compiled').integer('size', code.size));
    code.inlined = toWeakArray(request.inlined);
    if (task.record.uninitialised !== null) task.record.uninitialised = request.uninitialised;
    keepExits(task, request, code);
    publish(task, code, machineCode.assumptions);
    announceCode(code);
    addToPerfMap(code);
    relinkIfDue();
    return true;
  } catch (failure) {
    if (failure === preallocated.outOfMemory) throw failure;
    const reason = failure instanceof Bailout ? failure.message : describeThrown(failure as Reference);
    if (printCompilation.value) logTask(task, `COMPILE SKIPPED: ${reason}`);
    request.dump?.write(newRecord('failed').text('reason', reason));
    return false;
  }
}
