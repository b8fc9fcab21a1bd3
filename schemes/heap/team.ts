// Shares one step of a collection among threads. The thread that collects starts alone, and calls the others once the
// step has proved long. Work that nobody has taken lies in a pool: ranges of memory, and addresses that a worker has
// given away because another had none. The step is over when the pool is empty and no worker is busy, so nobody waits
// for a helper that is slow to wake.

import { monotonicNanoseconds } from '../../vm/os/clock';
import { sleepMicroseconds } from '../../vm/os/libc';
import { SpinLock } from '../../vm/runtime/locks';
import { spinPause } from '../../vm/system/machine';
import { divideAddress } from '../../vm/system/numbers';
import { newFixedArray, type Address, type FixedArray, type int, type long } from '../../vm/system/types';
import { collectorThreads, MOST_THREADS, type SharedWork } from './collector-threads';
import { AddressStack } from './side-table';
import type { Worker } from './worker';

const SPINS_BEFORE_NAP: int = 4000;
const NAP_MICROSECONDS: int = 20;
const NEVER: long = 0x7fffffffffffffffn;

export class Team<Member extends Worker> implements SharedWork {
  /** The first belongs to the thread that collects. */
  readonly members: FixedArray<Member> = newFixedArray<Member>(MOST_THREADS);
  /** Whether helpers may be at work. Until then, no instruction need be atomic. @volatile */
  isShared: boolean = false;

  private readonly lock: SpinLock = new SpinLock();
  /** Each is a start and an end. */
  private readonly ranges: AddressStack = new AddressStack();
  private readonly addresses: AddressStack = new AddressStack();
  /** @volatile */
  private hasWork: boolean = false;
  /** @volatile */
  private busy: int = 0;
  private callTime: long = NEVER;
  /** The processor time that the workers have spent on work since the call. */
  private working: long = 0n;

  enrol(newMember: () => Member): void {
    for (let index = 0; index < MOST_THREADS; index++) this.members[index] = newMember();
  }

  addRange(start: Address, end: Address): void {
    this.lock.lock();
    this.ranges.push(end);
    this.ranges.push(start);
    this.hasWork = true;
    this.lock.unlock();
  }

  /** Works until the pool and the first member's stack are used up, and all that they lead to. */
  run(mayShare: boolean): void {
    const leader: Worker = this.members[0];
    const hasHelpers = mayShare && collectorThreads.count > 1;
    this.callTime = hasHelpers ? monotonicNanoseconds() + collectorThreads.nextSolo() : NEVER;
    this.working = 0n;
    this.busy = 1;
    this.work(leader);
    for (let spins = 0; !this.tryToEnd(); spins = pause(spins)) if (this.takeWork(leader)) this.work(leader);
  }

  help(index: int): void {
    const helper: Worker = this.members[index];
    for (let spins = 0; this.isShared; spins = pause(spins)) if (this.takeWork(helper)) this.work(helper);
  }

  private tryToEnd(): boolean {
    if (this.busy > 0 || this.hasWork) return false;
    this.lock.lock();
    const isOver = this.busy === 0 && !this.hasWork;
    if (isOver && this.isShared) {
      collectorThreads.noteOutcome(this.working, monotonicNanoseconds() - this.callTime);
      this.isShared = false;
    }
    this.lock.unlock();
    return isOver;
  }

  /** Makes an idle worker busy, if the pool has something for it. */
  private takeWork(worker: Worker): boolean {
    if (!this.hasWork) return false;
    this.lock.lock();
    const isTaken = (this.isShared || worker === this.members[0]) && this.handOut(worker);
    if (isTaken) this.busy++;
    this.lock.unlock();
    return isTaken;
  }

  private takeMoreWork(worker: Worker): boolean {
    this.lock.lock();
    const isTaken = this.handOut(worker);
    this.lock.unlock();
    return isTaken;
  }

  private handOut(worker: Worker): boolean {
    if (!this.hasWork) return false;
    if (this.addresses.isEmpty) worker.setRange(this.ranges.pop(), this.ranges.pop());
    else this.handOutAddresses(worker);
    this.hasWork = !this.ranges.isEmpty || !this.addresses.isEmpty;
    return true;
  }

  /** An equal share for each worker that is idle. */
  private handOutAddresses(worker: Worker): void {
    const idle = Math.max(1, collectorThreads.count - this.busy);
    for (let left = divideAddress(this.addresses.count + idle - 1, idle); left > 0; left--) {
      worker.push(this.addresses.pop());
    }
  }

  private work(worker: Worker): void {
    if (this.isShared) worker.startClock();
    do worker.work();
    while (this.takeMoreWork(worker));
    const working = this.isShared ? worker.readClock() : 0n;
    this.lock.lock();
    this.working += working;
    this.busy--;
    this.lock.unlock();
  }

  /** A busy worker calls this often, between two objects. @neverInline */
  checkIn(worker: Worker): void {
    if (!this.isShared) {
      if (this.callTime !== NEVER && (this.hasWork || worker.hasAddresses)) this.callHelpersIfDue(worker);
    } else if (!this.hasWork && this.busy < collectorThreads.count && worker.hasAddresses) {
      this.lock.lock();
      worker.giveHalf(this.addresses);
      this.hasWork = true;
      this.lock.unlock();
    }
  }

  private callHelpersIfDue(leader: Worker): void {
    const now = monotonicNanoseconds();
    if (now < this.callTime) return;
    this.callTime = now;
    this.isShared = true;
    collectorThreads.call(this);
    leader.startClock();
  }
}

/** Returns the new count of spins. A nap frees this processor for a busy worker that has lost its own. */
function pause(spins: int): int {
  if (spins < SPINS_BEFORE_NAP) {
    spinPause();
    return spins + 1;
  }
  sleepMicroseconds(NAP_MICROSECONDS);
  return 0;
}
