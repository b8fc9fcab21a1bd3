// The lines of -XX:+PrintCompilation, in the columns that HotSpot uses: milliseconds, number, marks, tier and method.

import { divideLong, hex, longToInt } from '../../vm/system/numbers';
import type { int, long } from '../../vm/system/types';
import { monotonicNanoseconds, printCompilation, printOut, type CompiledCode } from '../interface/runtime';
import { CompileScope } from '../interface/scopes';
import type { TraceTree } from '../interface/trace-tree';
import type { JavaMethod } from '../interface/vm';
import type { CompileTask } from './records';

const OPTIMISED_TIER: int = 4;
const NANOSECONDS_PER_MILLISECOND: long = 1000000n;

let startTime: long = 0n;

export function startCompileLog(): void {
  startTime = monotonicNanoseconds();
}

/** `java.lang.String::charAt` */
export function displayName(method: JavaMethod): string {
  return `${method.holder.externalName}::${method.name}`;
}

export function logTask(task: CompileTask, remark: string): void {
  if (!printCompilation.value) return;
  const method = task.method;
  const marks = `${task.isForLoop ? '%' : ' '}${method.isSynchronized ? 's' : ' '}${method.handlers.length > 0 ? '!' : ' '}`;
  const entry = task.isForLoop ? ` @ ${task.entryBci}` : '';
  const subject = `${displayName(method)}${entry} (${method.codeSize} bytes)${describeScope(task)}`;
  const ending = remark.length > 0 ? `   ${remark}` : '';
  printOut(`${timeStamp()} ${padded(task.id, 4)} ${marks}   ${OPTIMISED_TIER}       ${subject}${ending}`);
}

function describeScope(task: CompileTask): string {
  if (task.tree !== null) return `   tree of ${task.tree.traceCount}`;
  return task.scope === CompileScope.Region ? '   region' : '';
}

export function logBlacklisting(tree: TraceTree, reason: string): void {
  if (!printCompilation.value) return;
  const entry = tree.entryBci < 0 ? '' : ` @ ${tree.entryBci}`;
  printOut(`${timeStamp()}      blacklisted   ${displayName(tree.profile.method)}${entry}   ${reason}`);
}

export function logBaselineCode(method: JavaMethod, code: CompiledCode): void {
  const place = `${code.size} bytes at ${hex(code.start)}`;
  printOut(`${timeStamp()}      baseline      ${displayName(method)} (${method.codeSize} bytes)   ${place}`);
}

function timeStamp(): string {
  return padded(longToInt(divideLong(monotonicNanoseconds() - startTime, NANOSECONDS_PER_MILLISECOND)), 7);
}

function padded(value: int, width: int): string {
  return `${value}`.padStart(width, ' ');
}
