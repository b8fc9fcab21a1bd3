// A failed check whose handler never looks at the exception. Nobody can miss its message or its stack trace, so a blank
// object of the right class picks the handler, and usually is not even allocated.

import { Opcode, OpcodeFlag } from '../../../vm/classfile/opcodes';
import type { int } from '../../../vm/system/types';
import { BytecodeReader, CATCH_ANY, classCell, knownClass, type JavaClass, type KnownClass } from '../../interface/vm';
import { Op } from '../ir/op';
import {
  THROW_ARRAY_STORE,
  THROW_CLASS_CAST,
  THROW_DIVISION_BY_ZERO,
  THROW_NEGATIVE_SIZE,
  THROW_NULL_POINTER,
  THROW_OUT_OF_BOUNDS,
  type VmFunction,
} from '../vm-functions';
import { throwFrom } from './exceptions';
import { allocate } from './objects';
import type { Scope } from './scope';

const THROWN_CLASSES: Map<VmFunction, KnownClass> = new Map<VmFunction, KnownClass>([
  [THROW_ARRAY_STORE, knownClass('java/lang/ArrayStoreException')],
  [THROW_CLASS_CAST, knownClass('java/lang/ClassCastException')],
  [THROW_DIVISION_BY_ZERO, knownClass('java/lang/ArithmeticException')],
  [THROW_NEGATIVE_SIZE, knownClass('java/lang/NegativeArraySizeException')],
  [THROW_NULL_POINTER, knownClass('java/lang/NullPointerException')],
  [THROW_OUT_OF_BOUNDS, knownClass('java/lang/ArrayIndexOutOfBoundsException')],
]);

/** Ends the current path in place of a call of `thrower`, if the graph would catch its exception only to drop it. */
export function throwIfIgnored(scope: Scope, thrower: VmFunction): void {
  const builder = scope.builder;
  const known = scope.isTrusted || builder.block === null ? null : (THROWN_CLASSES.get(thrower) ?? null);
  if (known === null || !known.get().isInitialised || !isIgnored(scope, known.get())) return;
  const blank = allocate(scope, Op.NewInstance, known.get(), []);
  throwFrom(scope, builder.block, blank);
  builder.block = null;
}

function isIgnored(innermost: Scope, thrown: JavaClass): boolean {
  for (let scope: Scope | null = innermost; scope !== null; scope = scope.caller) {
    for (const handler of scope.current.handlers) {
      if (handler.catchTypeIndex === CATCH_ANY) return dropsException(scope, handler.handlerBci);
      const caught = classCell(scope.method.holder, handler.catchTypeIndex).resolveIfLoaded();
      if (caught === null) return false;
      if (thrown.isSubtypeOf(caught)) return dropsException(scope, handler.handlerBci);
    }
  }
  return false;
}

function dropsException(scope: Scope, handlerBci: int): boolean {
  const reader = new BytecodeReader(scope.method.code);
  reader.moveTo(handlerBci);
  if (reader.opcode === Opcode.Pop) return true;
  return reader.info.has(OpcodeFlag.StoresLocal) && !scope.analysis.liveness.isLive(reader.nextBci, reader.localIndex);
}
