import type { VmThread } from '../../vm/runtime/thread';

/** First in, first out. A thread is in at most one, and holds its own link, so queueing needs no memory. */
export class ThreadQueue {
  first: VmThread | null = null;
  private last: VmThread | null = null;

  add(thread: VmThread): void {
    if (this.last === null) this.first = thread;
    else this.last.nextInMonitorQueue = thread;
    this.last = thread;
    thread.monitorQueue = this;
  }

  has(thread: VmThread): boolean {
    return thread.monitorQueue === this;
  }

  remove(thread: VmThread): void {
    let previous: VmThread | null = null;
    for (let other = this.first as VmThread; other !== thread; other = other.nextInMonitorQueue as VmThread) {
      previous = other;
    }
    if (previous === null) this.first = thread.nextInMonitorQueue;
    else previous.nextInMonitorQueue = thread.nextInMonitorQueue;
    if (this.last === thread) this.last = previous;
    thread.nextInMonitorQueue = null;
    thread.monitorQueue = null;
  }
}
