// The threads that help with a collection, and whether it is worth calling them. They are started when they are first
// called. They have no `VmThread`, since they never allocate, run no Java code and hold no roots.

import { futexWait, futexWake } from '../../vm/os/futex';
import { availableProcessors } from '../../vm/jdk/system-natives';
import { createPthread, nameCurrentPthread, BUFFER_SIZE } from '../../vm/os/pthreads';
import { KILOBYTE } from '../../vm/os/virtual-memory';
import { entryPointAddress } from '../../vm/runtime/entry-points';
import { BooleanFlag, IntFlag } from '../../vm/runtime/flags';
import { offsetOfField } from '../../vm/system/machine';
import { addressToInt } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, long } from '../../vm/system/types';
import { SideTable } from './side-table';

const wantedThreads: IntFlag = new IntFlag('ParallelGCThreads', 0, 'Threads of a collection; 0 lets the heap choose');
const onlyIfItPays: BooleanFlag = new BooleanFlag(
  'UseDynamicNumberOfGCThreads',
  true,
  'Collect in parallel only where that pays',
);

/** The thread that started the collection counts as one. */
export const MOST_THREADS: int = 16;
const MOST_THREADS_BY_DEFAULT: int = 8;
const STACK_SIZE: int = 256 * KILOBYTE;

/** Work that one thread finishes in this many nanoseconds is over before another could wake and join in. */
const SHORTEST_SOLO: long = 200000n;
const LONGEST_SOLO: long = 100000000n;
/** Threads that share work need atomic instructions, so they must get this much done in the time of one. */
const LEAST_PERCENT_OF_ONE_THREAD: long = 120n;
/** After a call that has not paid, a step must last this many times as long to make another. */
const SOLO_PER_UNPAID_STEP: long = 4n;
/** That is forgotten by one part in this many at each step. */
const STEPS_TO_FORGET: long = 32n;

export interface SharedWork {
  /** Runs on helper number `index`, which counts from 1. It may be called late, when there is nothing left to do. */
  help(index: int): void;
}

export class CollectorThreads {
  count: int = 1;
  private started: int = 1;
  /** A futex that the helpers sleep on. @volatile */
  private calls: int = 0;
  /** @volatile */
  private work: SharedWork | null = null;
  private solo: long = SHORTEST_SOLO;
  private routine: Address = 0;
  private readonly buffer: SideTable = new SideTable();

  /** Once the options are known. */
  configure(): void {
    const usual =
      wantedThreads.value > 0 ? wantedThreads.value : Math.min(availableProcessors(), MOST_THREADS_BY_DEFAULT);
    this.count = Math.min(usual, MOST_THREADS);
    this.routine = entryPointAddress('runCollectorThread');
  }

  /** For how many nanoseconds a step that begins now should go on before it calls the helpers. */
  nextSolo(): long {
    if (this.solo > SHORTEST_SOLO) this.solo -= this.solo / STEPS_TO_FORGET;
    return onlyIfItPays.value ? this.solo : 0n;
  }

  call(work: SharedWork): void {
    this.work = work;
    this.calls = (this.calls + 1) | 0;
    this.startHelpers();
    futexWake(this.callsAddress());
  }

  /** A collection does without those that the system refuses. */
  private startHelpers(): void {
    this.buffer.ensure(BUFFER_SIZE);
    while (this.started < this.count) {
      if (createPthread(this.routine, this.started, STACK_SIZE, this.buffer.start)) this.started++;
      else this.count = this.started;
    }
  }

  /** Helpers are of no use when the other processors are busy, or when the objects form one long chain. */
  noteOutcome(working: long, elapsed: long): void {
    const hasPaid = 100n * working >= LEAST_PERCENT_OF_ONE_THREAD * elapsed;
    const longer = SOLO_PER_UNPAID_STEP * (this.solo + elapsed);
    this.solo = hasPaid ? SHORTEST_SOLO : longer < LONGEST_SOLO ? longer : LONGEST_SOLO;
  }

  serve(index: int): void {
    for (;;) {
      const calls = this.calls;
      (this.work as SharedWork).help(index);
      while (this.calls === calls) futexWait(this.callsAddress(), calls);
    }
  }

  private callsAddress(): Address {
    return addressOf(this) + offsetOfField(this.calls);
  }
}

export const collectorThreads: CollectorThreads = new CollectorThreads();

/** @entry runCollectorThread raw */
export function runCollectorThread(index: Address): Address {
  nameCurrentPthread('collector');
  collectorThreads.serve(addressToInt(index));
  return 0;
}
