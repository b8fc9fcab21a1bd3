// A field of a constant object is a constant too, for as long as nothing rewrites it. That is assumed of static fields
// that only the class initialiser has written, of final fields, and of the targets of call sites.

import { HOSTED } from '../../../vm/system/types';
import { assumeSameTarget, type CallSite } from '../../interface/optimizer';
import { assumeNotRewritten, type Assumption, type JavaField } from '../../interface/vm';
import { isDefault, readField } from '../folding/objects';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { addInvalidationPoint } from './checks';
import type { Scope } from './scope';

/** The value that `load` can be assumed to give, or else `load` itself. */
export function assumeConstant(scope: Scope, load: Node): Node {
  const builder = scope.builder;
  if (HOSTED || load.op !== Op.LoadField || !scope.maySpeculate) return load;
  const object = load.inputs[0];
  const field = load.field;
  if (builder.block === null || !object.isConstant || object.isNull || field.isVolatile) return load;
  if (readField(builder.constants, object.object!, field) === null) return load;
  const assumption = isCallSiteTarget(field) ? assumeSameTarget(object.object as CallSite) : assumptionAbout(field);
  if (assumption === null) return load;
  const value = readField(builder.constants, object.object!, field)!;
  // The constructor may not have got this far yet.
  if (!field.isStatic && isDefault(value)) return load;
  builder.graph.assume(assumption);
  // The point is merged and hoisted as the load is, so the constant lives no longer than a loaded value would.
  addInvalidationPoint(scope, load);
  return value;
}

function isCallSiteTarget(field: JavaField): boolean {
  return field.holder.name === 'java/lang/invoke/CallSite' && field.name === 'target';
}

function assumptionAbout(field: JavaField): Assumption | null {
  const isSet = field.isStatic ? field.holder.isInitialised : field.isFinal;
  return isSet && !field.isRewritten ? assumeNotRewritten(field) : null;
}
