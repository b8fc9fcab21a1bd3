// The thread dump that SIGQUIT prints, in the shape that tools know from HotSpot.

import type { JavaThread } from '../jdk/aliases';
import { fromJavaString } from '../jdk/strings';
import { systemProperty } from '../jdk/vm-arguments';
import { printOut } from '../runtime/log';
import { hubOf } from '../runtime/operations';
import { JavaStatus } from '../runtime/thread';
import { identityHash } from '../system/arrays';
import type { Reference } from '../system/types';
import { findDeadlocks, isParked, takeSnapshots, type ThreadSnapshot } from './thread-snapshots';

export function printThreadDump(): void {
  const lines = [`Full thread dump ${systemProperty('java.vm.name') ?? ''} (${systemProperty('java.vm.info') ?? ''}):`];
  for (const snapshot of takeSnapshots((javaThread) => true)) describeThread(snapshot, lines);
  for (const cycle of findDeadlocks(true)) describeDeadlock(cycle, lines);
  lines.push('');
  printOut(lines.join('\n'));
}

function describeThread(snapshot: ThreadSnapshot, lines: string[]): void {
  const { javaThread, backtrace, blocker } = snapshot;
  const daemon = javaThread.daemon ? ' daemon' : '';
  lines.push(`\n${quotedName(javaThread)} #${javaThread.tid}${daemon} prio=${javaThread.priority}`);
  lines.push(`   java.lang.Thread.State: ${describeStatus(snapshot.status)}`);
  for (let frame = 0; frame < backtrace.depth; frame++) {
    lines.push(`\tat ${backtrace.describe(frame)}`);
    if (frame === 0 && blocker !== null) lines.push(`\t- ${describeWait(snapshot.status)} ${describeLock(blocker)}`);
  }
  for (const lock of snapshot.lockedMonitors.concat(snapshot.lockedSynchronisers)) {
    lines.push(`\t- locked ${describeLock(lock)}`);
  }
}

function describeDeadlock(cycle: JavaThread[], lines: string[]): void {
  lines.push('\nFound one Java-level deadlock:');
  for (let index = 0; index < cycle.length; index++) {
    const owner = cycle[(index + 1) % cycle.length];
    lines.push(`${quotedName(cycle[index])} waits for a lock which is held by ${quotedName(owner)}`);
  }
}

function quotedName(javaThread: JavaThread): string {
  return `"${fromJavaString(javaThread.name)}"`;
}

/** Objects move, so the identity hash stands where HotSpot prints an address. */
function describeLock(lock: Reference): string {
  return `<0x${identityHash(lock).toString(16).padStart(8, '0')}> (a ${hubOf(lock).javaClass.externalName})`;
}

function describeWait(status: JavaStatus): string {
  if (isParked(status)) return 'parking to wait for';
  return status === JavaStatus.Blocked ? 'waiting to lock' : 'waiting on';
}

function describeStatus(status: JavaStatus): string {
  switch (status) {
    case JavaStatus.Sleeping:
      return 'TIMED_WAITING (sleeping)';
    case JavaStatus.Waiting:
      return 'WAITING (on object monitor)';
    case JavaStatus.TimedWaiting:
      return 'TIMED_WAITING (on object monitor)';
    case JavaStatus.Parked:
      return 'WAITING (parking)';
    case JavaStatus.TimedParked:
      return 'TIMED_WAITING (parking)';
    case JavaStatus.Blocked:
      return 'BLOCKED (on object monitor)';
    default:
      return 'RUNNABLE';
  }
}
