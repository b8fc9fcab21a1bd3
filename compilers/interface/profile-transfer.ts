// Carries a profile from a training run to the process that saves a state, as a list of numbers:
//
//   | calls | loop iterations | how many counters | the counters | pairs of a bci and its events |
//
// Both processes lay a method's counters out alike, but their addresses differ. So classes go by number, and what a site
// has found out is left behind.

import { opcodeInfo, OpcodeFlag } from '../../vm/classfile/opcodes';
import type { int } from '../../vm/system/types';
import { INDEX_ROW_SIZE, type MethodProfile } from './profile';
import { CallCounter, EntryCounter, pinnedAddress, RECEIVER_COUNTERS, ReceiverCounter, VACANT } from './profile-sites';
import type { Hub } from './vm';

export const UNNUMBERED: int = -1;

const HEADER_SIZE: int = 3;
const ENTRIES: int[] = [ReceiverCounter.First, ReceiverCounter.Second];

export function profileAsNumbers(profile: MethodProfile, numberOf: (hub: Hub) => int): int[] {
  const numbers: int[] = [profile.invocations, profile.backEdges, profile.indexStart];
  for (let counter = 0; counter < profile.indexStart; counter++) numbers.push(profile.counters[counter]);
  for (const counter of countersWithAnswers(profile)) numbers[HEADER_SIZE + counter] = 0;
  for (let site = 0; site < profile.origin; site += RECEIVER_COUNTERS) {
    for (const entry of ENTRIES) {
      const hub = profile.hubOf(site + entry);
      numbers[HEADER_SIZE + site + entry + EntryCounter.Hub] = hub === null ? UNNUMBERED : numberOf(hub);
    }
  }
  return numbers.concat(eventsOf(profile));
}

/** Those in which sites keep what they have found out. */
function countersWithAnswers(profile: MethodProfile): int[] {
  const counters = sitesOfFixedCalls(profile).map((site): int => site + CallCounter.Target);
  for (let site = 0; site < profile.origin; site += RECEIVER_COUNTERS) {
    counters.push(site + ReceiverCounter.LinkCell);
    for (const entry of ENTRIES) counters.push(site + entry + EntryCounter.Answer);
  }
  return counters;
}

function sitesOfFixedCalls(profile: MethodProfile): int[] {
  const sites: int[] = [];
  const index = profile.counters;
  for (let row = profile.indexStart; row < index.length; row += INDEX_ROW_SIZE) {
    const isCall = opcodeInfo(profile.method.code[index[row]]).has(OpcodeFlag.Invokes);
    if (isCall && index[row + 1] >= 0) sites.push(profile.origin + index[row + 1]);
  }
  return sites;
}

function eventsOf({ events }: MethodProfile): int[] {
  const pairs: int[] = [];
  for (let bci = 0; events !== null && bci < events.length; bci++) {
    if (events[bci] === 0) continue;
    pairs.push(bci);
    pairs.push(events[bci]);
  }
  return pairs;
}

/** Whether no site of the method saw more than one class. `profile` only gives the layout. */
export function isMonomorphic(profile: MethodProfile, numbers: int[]): boolean {
  for (let site = HEADER_SIZE; site < HEADER_SIZE + profile.origin; site += RECEIVER_COUNTERS) {
    if (numbers[site + ReceiverCounter.Second + EntryCounter.Reached] !== 0) return false;
  }
  return true;
}

export function callCountIn(numbers: int[]): int {
  return numbers[0];
}

/** The method must not have run yet. A class that has no number counts among the others. */
export function fillProfile(profile: MethodProfile, numbers: int[], hubOf: (number: int) => Hub | null): void {
  const [invocations, backEdges, counterCount] = numbers;
  if (counterCount !== profile.indexStart) return;
  profile.invocations = invocations;
  profile.backEdges = backEdges;
  const counters = profile.counters;
  for (let counter = 0; counter < counterCount; counter++) counters[counter] += numbers[HEADER_SIZE + counter];
  for (let site = 0; site < profile.origin; site += RECEIVER_COUNTERS) {
    for (const entry of ENTRIES) {
      const number = counters[site + entry + EntryCounter.Hub];
      const hub = number === UNNUMBERED ? null : hubOf(number);
      counters[site + entry + EntryCounter.Hub] = hub === null ? VACANT : pinnedAddress(hub);
      if (hub === null) profile.vacate(site, site + entry);
    }
  }
  for (let pair = HEADER_SIZE + counterCount; pair < numbers.length; pair += 2) {
    profile.recordEvent(numbers[pair], numbers[pair + 1]);
  }
}
