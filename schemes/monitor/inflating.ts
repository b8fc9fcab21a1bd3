// What every monitor scheme falls back on: a whole monitor for an object, made when needed and dropped when idle.

import { throwJava } from '../../vm/runtime/exceptions';
import { currentThread, type VmThread } from '../../vm/runtime/thread';
import type { int, long, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import type { InflatedMonitor } from './inflated-monitor';
import { holderOf, isInflated, monitorIndex } from './lock-word';
import type { MonitorScheme } from './monitor';
import { MonitorTable } from './monitor-table';

export abstract class InflatingMonitors implements MonitorScheme {
  private readonly table: MonitorTable = new MonitorTable();

  constructor(readonly name: string) {}

  abstract enter(object: Reference): void;
  abstract exit(object: Reference): void;

  ownerOf(object: Reference): int {
    return this.recordedOwner(object);
  }

  private recordedOwner(object: Reference): int {
    const word = layout.lockWord(object);
    return isInflated(word) ? this.table.at(monitorIndex(word)).ownerId : holderOf(word);
  }

  wait(object: Reference, nanoseconds: long): boolean {
    this.checkOwner(object);
    return this.inflate(object).wait(nanoseconds);
  }

  /** Waiting inflates, so nobody waits on a lock that is not inflated. */
  notify(object: Reference): void {
    this.checkOwner(object);
    if (isInflated(layout.lockWord(object))) this.inflate(object).notify();
  }

  notifyAll(object: Reference): void {
    this.checkOwner(object);
    if (isInflated(layout.lockWord(object))) this.inflate(object).notifyAll();
  }

  swappableWord(object: Reference): int {
    return layout.lockWord(object);
  }

  locksIn(className: string): boolean {
    return true;
  }

  deflateIdle(): void {
    this.table.deflateIdle();
  }

  blockedOn(thread: VmThread): Reference | null {
    return this.table.blockedOn(thread);
  }

  waitingOn(thread: VmThread): Reference | null {
    return this.table.waitingOn(thread);
  }

  protected checkOwner(object: Reference): void {
    if (this.recordedOwner(object) !== currentThread().id) {
      throwJava('java/lang/IllegalMonitorStateException', 'current thread is not owner');
    }
  }

  /** Unless the running thread owns it, the monitor is the object's only until the next safepoint. */
  protected inflate(object: Reference): InflatedMonitor {
    for (;;) {
      const word = this.swappableWord(object);
      if (isInflated(word)) return this.table.at(monitorIndex(word));
      this.table.tryToInflate(object, word);
    }
  }
}
