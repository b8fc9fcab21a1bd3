// `Object.clone` as an allocation and plain copies, which escape analysis can see through.

import { Kind, stackKind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { JavaClass, JavaField } from '../../interface/vm';
import { isCloneable } from '../../interface/optimizer';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { COPY_ALL_ELEMENTS } from '../vm-functions';
import { callVm } from './calls';
import { lengthOf } from './checks';
import { assumeLeaf } from './devirtualisation';
import { allocate } from './objects';
import type { Scope } from './scope';

const MOST_FIELDS: int = 12;

/** Null if the runtime has to make the copy. */
export function cloneOfKnownClass(scope: Scope, original: Node): Node | null {
  const type = original.type;
  if (scope.isTrusted || type === null) return null;
  if (!type.isArray) return cloneInstance(scope, original, type);
  if (!original.isExact) return null;
  const copy = allocate(scope, Op.NewArray, type, [lengthOf(scope, original)]);
  callVm(scope, COPY_ALL_ELEMENTS, [original, copy]);
  return copy;
}

function cloneInstance(scope: Scope, original: Node, type: JavaClass): Node | null {
  if (!original.isExact && (type.isAbstract || type.hasSubclasses)) return null;
  if (!isCloneable(type.hub) || type.hub.hasFinaliser) return null;
  const fields = instanceFieldsOf(type);
  if (fields.length > MOST_FIELDS) return null;
  if (!original.isExact) assumeLeaf(scope, original);
  const copy = allocate(scope, Op.NewInstance, type, []);
  for (const field of fields) {
    const load = scope.newRead(Op.LoadField, stackKind(field.kind), [original]);
    load.object = field;
    const store = scope.newNodeHere(Op.StoreField, Kind.Void, [copy, scope.builder.emit(load)]);
    store.object = field;
    scope.builder.emit(store);
  }
  return copy;
}

function instanceFieldsOf(type: JavaClass): JavaField[] {
  const own = type.fields.filter((field) => !field.isStatic);
  return type.superclass === null ? own : instanceFieldsOf(type.superclass).concat(own);
}
