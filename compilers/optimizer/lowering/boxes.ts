// What `Integer.valueOf` and its like do: a small value has its box in a cache, and any other gets a new one.

import { Kind } from '../../../vm/system/kind';
import { boxCacheOf } from '../../interface/optimizer';
import { Condition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import { Join } from '../ir/join';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

export function expandBox(emitter: Emitter, box: Node): Node | null {
  const cache = boxCacheOf(box.javaClass)!;
  const value = box.inputs[0];
  const index = emitter.withConstant(Op.Add, value, -cache.least);
  const result = new Join(emitter);
  const cached = emitter.branchOff(
    Condition.Below,
    index,
    emitter.constants.small(value.kind, cache.boxes.length),
    1,
    1,
  );
  if (emitter.block !== null) {
    const fresh = emitter.withObject(Op.NewInstance, Kind.Reference, [], box.javaClass);
    emitter.withObject(Op.StoreField, Kind.Void, [fresh, value], cache.valueField);
    result.addCurrent(fresh);
  }
  emitter.block = cached;
  if (cached !== null) {
    const position = index.kind === Kind.Int ? index : emitter.unary(Op.Convert, Kind.Int, index);
    const boxes = emitter.constants.reference(cache.boxes);
    result.addCurrent(emitter.withAux(Op.LoadElement, Kind.Reference, [boxes, position], Kind.Reference));
  }
  return result.finish();
}
