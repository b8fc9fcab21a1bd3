// Widens the index `x + 3` to an address in such a way that the 3 becomes a displacement, and needs no register.
//
// An Int can wrap round and an address cannot, so that takes some nearby value that is known not to be negative:
// `x` itself, or an index such as `x + 1` that has just been used.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { constantPart, variablePart } from '../analysis/induction';
import { lowerBound } from '../folding/bounds';
import type { Emitter } from '../ir/emitter';
import { resolved, type Node } from '../ir/node';
import { Op } from '../ir/op';

const MOST_REMEMBERED: int = 8;

export class ElementIndices {
  /** Nodes that extend an index which the block has used. */
  private used: Node[] = [];

  constructor(private readonly emitter: Emitter) {}

  /** At the start of a block. */
  forget(): void {
    if (this.used.length > 0) this.used = [];
  }

  /** `extension` is a ZeroExtend of an index that is in bounds. Returns its value, or null if it must be emitted. */
  widen(extension: Node): Node | null {
    const index = extension.inputs[0];
    if (index.isConstant) return null;
    const base = resolved(variablePart(index));
    if (base !== index && lowerBound(base) >= 0) {
      return this.emitter.withConstant(Op.Add, this.emitter.unary(Op.ZeroExtend, Kind.Long, base), constantPart(index));
    }
    for (const earlier of this.used) {
      const other = earlier.inputs[0];
      if (resolved(variablePart(other)) !== base) continue;
      return this.emitter.withConstant(Op.Add, earlier, (constantPart(index) - constantPart(other)) | 0);
    }
    if (this.used.length === MOST_REMEMBERED) this.used.shift();
    this.used.push(extension);
    return null;
  }
}
