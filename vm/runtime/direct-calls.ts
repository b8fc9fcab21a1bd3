// A call to a known Java method starts out as `call [rax + entry]`, which is always right. In a large program the
// processor cannot remember where all of those lead, so now and then, with the world stopped, the calls between pieces
// of optimised code are rewritten as `call address`. Both forms are five bytes long, and both have the method in rax.
//
// Code that goes out of use cannot wait for that. Its first instruction becomes `jmp [rax + entry]` at once.

import { methodEntryOffset } from '../../compilers/interface/method-entry';
import { loadByte, loadInt, storeByte, storeInt } from '../system/memory';
import { addressToInt } from '../system/numbers';
import type { Address, int } from '../system/types';

export const LINKABLE_CALL_SIZE: int = 5;
/** The first instruction of code that may be called directly. No thread can be stopped in the middle of it. */
export const FORWARDING_JUMP_SIZE: int = 3;
/** A segment prefix that means nothing in 64-bit code. It lengthens an instruction at no cost. */
export const PADDING_PREFIX: int = 0x2e;

const DIRECT_CALL: int = 0xe8;
/** Little-endian, and followed by one byte of displacement from rax. */
const CALL_THROUGH_RAX: int = 0x50ff;
const JUMP_THROUGH_RAX: int = 0x60ff;
const BEYOND_FORWARDING_JUMP: int = 0xff << 24;

export function linkCall(call: Address, target: Address): void {
  rewriteCall(call, DIRECT_CALL, addressToInt(target - (call + LINKABLE_CALL_SIZE)));
}

export function unlinkCall(call: Address): void {
  rewriteCall(call, PADDING_PREFIX, PADDING_PREFIX | (CALL_THROUGH_RAX << 8) | (methodEntryOffset() << 24));
}

/** A page that need not change stays shared. */
function rewriteCall(call: Address, firstByte: int, rest: int): void {
  if ((loadByte(call) & 0xff) === firstByte && loadInt(call + 1) === rest) return;
  storeByte(call, firstByte);
  storeInt(call + 1, rest);
}

/** One aligned store, so other threads may be running the code. */
export function forwardCalls(start: Address): void {
  storeInt(start, (loadInt(start) & BEYOND_FORWARDING_JUMP) | JUMP_THROUGH_RAX | (methodEntryOffset() << 16));
}
