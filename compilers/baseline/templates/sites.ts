// A call or a cast gets its link cell only when it first runs, since many never do. Until then nothing in the code
// names the constant, so the shared code finds the bytecode from its own return address.

import { unlikely } from '../../../vm/system/machine';
import type { Address } from '../../../vm/system/types';
import { counterAt, pinnedAddress, pinnedObject, ReceiverCounter, setCounter } from '../../interface/profile-sites';
import { codeCalling, HeapReserve, restoreReserve, returnAddress, useReserve } from '../../interface/runtime';
import { classCellAt, methodCellAt, type LinkCell } from '../../interface/vm';

/**
 * The cell of a site that records receivers. `fp` is the frame of the function that the stencil called.
 * @inline
 */
export function cellOfSite(site: Address, fp: Address, isCall: boolean): LinkCell {
  if (unlikely(counterAt(site, ReceiverCounter.LinkCell) === 0)) {
    setCounter(site, ReceiverCounter.LinkCell, pinnedAddress(cellOfCaller(fp, isCall)));
  }
  return pinnedObject(counterAt(site, ReceiverCounter.LinkCell)) as LinkCell;
}

/** @neverInline */
export function cellOfCaller(fp: Address, isCall: boolean): LinkCell {
  const pc = returnAddress(fp);
  const code = codeCalling(pc);
  const position = code.positionAt(pc);
  const method = code.methodAt(position);
  const previous = useReserve(HeapReserve.Linking);
  try {
    return isCall ? methodCellAt(method, code.bciAt(position)) : classCellAt(method, code.bciAt(position));
  } finally {
    restoreReserve(previous);
  }
}
