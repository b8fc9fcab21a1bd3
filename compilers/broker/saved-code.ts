// Optimised code in a saved state. It was compiled before any of an application's classes was initialised, so it
// tests for that, and knows none of their static constants. A run that lasts has it compiled again, bit by bit.

import { intToLong } from '../../vm/system/numbers';
import type { int, long } from '../../vm/system/types';
import { newThread, startThread } from '../interface/baseline';
import type { MethodProfile } from '../interface/profile';
import { METHOD_ENTRY } from '../interface/request';
import { VmLock } from '../interface/runtime';
import { savedCodeThreshold, savedCodeRenewalDelay } from './flags';
import { request, setFirstLimits } from './policy';
import { brokerLock, recordOf, type MethodRecord } from './records';

/** A frame cannot leave optimised code for better, so a method whose calls last long waits for its loops' own code. */
const MOST_ITERATIONS_PER_CALL: int = 500;
const NANOSECONDS_PER_MILLISECOND: long = 1000000n;
/** Leaves the compiler mostly to what the run itself has found to be hot. */
const PAUSE_BETWEEN_RENEWALS: long = 4n * NANOSECONDS_PER_MILLISECOND;
/** The pauses between rounds double. */
const ROUNDS: int = 12;

/** Those whose code could be better, the hottest first. */
const savedRecords: MethodRecord[] = [];

/** For the process that saves a state. The profiles are those of the training run. */
export function optimiseForSaving(profiles: MethodProfile[]): void {
  for (const profile of profiles) setFirstLimits(profile);
  brokerLock.lock();
  for (const profile of profiles.filter((each) => isWorthSaving(each))) {
    const record = recordOf(profile);
    record.uninitialised = [];
    request(record, METHOD_ENTRY);
    while (record.isQueued) brokerLock.wait();
    if (record.uninitialised.length > 0) savedRecords.push(record);
  }
  brokerLock.unlock();
  savedRecords.sort((first, second) => second.profile.invocations - first.profile.invocations);
}

function isWorthSaving({ invocations, backEdges }: MethodProfile): boolean {
  return invocations >= savedCodeThreshold.value && backEdges / invocations <= MOST_ITERATIONS_PER_CALL;
}

/** Without the thread the code is only a little slower. */
export function startRenewingSavedCode(): void {
  if (savedRecords.length > 0) startThread(newThread('code renewer'), 0, () => renewInRounds());
}

function renewInRounds(): void {
  const timer = new VmLock();
  timer.lock();
  let pause = intToLong(Math.max(1, savedCodeRenewalDelay.value)) * NANOSECONDS_PER_MILLISECOND;
  for (let round = 0; round < ROUNDS; round++) {
    timer.wait(pause);
    pause *= 2n;
    for (const record of savedRecords) if (renewIfBetter(record)) timer.wait(PAUSE_BETWEEN_RENEWALS);
  }
  timer.unlock();
}

function renewIfBetter(record: MethodRecord): boolean {
  brokerLock.lock();
  try {
    const task = record.installedAt(METHOD_ENTRY);
    if (task === null || !record.uninitialised!.some((javaClass) => javaClass.isInitialised)) return false;
    task.isOutdated = true;
    request(record, METHOD_ENTRY);
    return true;
  } catch {
    // The heap is full. The next round will try again.
    return false;
  } finally {
    brokerLock.unlock();
  }
}
