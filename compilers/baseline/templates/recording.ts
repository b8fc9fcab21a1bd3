// What only the recording version of a method has: see compilers/trace/recording-code.ts.

import { framePointer } from '../../../vm/system/machine';
import type { Address, int, Reference } from '../../../vm/system/types';
import type { MethodProfile } from '../../interface/profile';
import type { JavaMethod } from '../../interface/vm';
import { blockReached, callReached, returnReached } from '../../trace/recording';
import type { BlockKind } from '../../trace/recording-code';

/** @template RecordBlock */
export function recordBlock(profile: MethodProfile, bci: int, kind: BlockKind): void {
  blockReached(profile, bci, kind, framePointer());
}

/**
 * Comes between the choice of a callee and the call, and returns what to call instead.
 * @template RecordCall
 */
export function recordCall(callee: JavaMethod, receiver: Reference | null, profile: MethodProfile, bci: int): Address {
  return callReached(callee, receiver, profile, bci, framePointer());
}

/** @template RecordReturn */
export function recordReturn(profile: MethodProfile): void {
  returnReached(profile, framePointer());
}
