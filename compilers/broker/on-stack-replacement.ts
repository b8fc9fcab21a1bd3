// Moving a running loop from baseline code to optimised code. The variables are copied out of the baseline frame,
// which is then popped, and the optimised code is entered as if the method's caller had called it with the copy.

import { Kind } from '../../vm/system/kind';
import { loadLong, storeAddress, storeLong, WORD_SIZE } from '../../vm/system/memory';
import type { Address } from '../../vm/system/types';
import { FrameLayout, slotAddress } from '../baseline/frame-layout';
import { elementAddress } from '../interface/baseline';
import type { OptimisedCode } from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';

/**
 * Leaves the address of the copy in the frame's first stack slot, where the baseline code's way out expects it.
 * The copy is in the heap but is no root: nothing may reach a safepoint until the optimised code has read it.
 */
export function prepareLoopEntry(method: JavaMethod, fp: Address, code: OptimisedCode): void {
  const layout = new FrameLayout(method);
  const isSynchronized = method.isSynchronized;
  // The address to jump to, the variables, and the locked object.
  const words = new BigInt64Array(1 + layout.localCount + 1);
  const variables = elementAddress(words, Kind.Long, 1);
  storeAddress(variables - WORD_SIZE, code.start);
  for (let index = 0; index < layout.localCount; index++) {
    storeLong(variables + index * WORD_SIZE, loadLong(slotAddress(fp, layout.localSlot(index))));
  }
  if (isSynchronized) storeLong(variables + layout.localCount * WORD_SIZE, loadLong(slotAddress(fp, layout.lockSlot)));
  storeAddress(slotAddress(fp, layout.stackSlot(0)), variables);
}
