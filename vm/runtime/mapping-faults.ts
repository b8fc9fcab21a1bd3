// Touching a mapped file beyond its end raises SIGBUS. That can happen at any access of compiled code, where there is
// no frame state to throw from. So the access is skipped, and the thread throws `InternalError` at its next Java call.

import { ContextRegister, faultAddress, isMissingPage, registerInContext, slotOfRegister } from '../os/signals';
import { loadAddress, storeAddress, WORD_SIZE } from '../system/memory';
import type { Address, int } from '../system/types';
import { CODE_CACHE_SIZE, CODE_CACHE_START, codeAt } from './code-cache';
import { reportSignal } from './crash-report';
import { lengthOfAccess, NO_REGISTER, registerLoadedBy } from './memory-access';
import { resetStackLimit } from './safepoint';
import { ThreadState } from './thread';
import { threadOfCaller } from './thread-lifecycle';

/** The VM's own files are mapped below this, and nothing can be done without them. */
const END_OF_FIXED_ADDRESSES: Address = CODE_CACHE_START + CODE_CACHE_SIZE;

/** @entry handleBusError raw */
export function handleBusError(signal: int, information: Address, context: Address): void {
  const thread = threadOfCaller();
  const isInMappedFile = isMissingPage(information) && faultAddress(information) >= END_OF_FIXED_ADDRESSES;
  if (thread === null || thread.state !== ThreadState.Running || !isInMappedFile || !skipAccess(context)) {
    return reportSignal(signal, information, context);
  }
  thread.hasMappingFault = true;
  resetStackLimit(thread);
}

function skipAccess(context: Address): boolean {
  const pcSlot = registerInContext(context, ContextRegister.Rip);
  const pc = loadAddress(pcSlot);
  if (codeAt(pc) === null) return returnFromC(context);
  // Optimised code may rely on the range of what it has loaded, and zero is in every range.
  const loaded = registerLoadedBy(pc);
  if (loaded !== NO_REGISTER) storeAddress(slotOfRegister(context, loaded), 0);
  storeAddress(pcSlot, pc + lengthOfAccess(pc));
  return true;
}

/** `memmove` and `memset` put nothing on the stack, so their return address is on top. */
function returnFromC(context: Address): boolean {
  const stackSlot = registerInContext(context, ContextRegister.Rsp);
  const top = loadAddress(stackSlot);
  if (codeAt(loadAddress(top)) === null) return false;
  storeAddress(registerInContext(context, ContextRegister.Rip), loadAddress(top));
  storeAddress(stackSlot, top + WORD_SIZE);
  return true;
}
