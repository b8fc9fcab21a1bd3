// A failed check whose handler never looks at the exception. Nobody can miss its message or its stack trace, so a blank
// object of the right class picks the handler, and usually is not even allocated.

import { Opcode, OpcodeFlag } from '../../../vm/classfile/opcodes';
import type { int } from '../../../vm/system/types';
import { bootLoader, BytecodeReader, CATCH_ANY, classCell, findLoadedClass, type JavaClass } from '../../interface/vm';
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

const THROWN_CLASSES: Map<VmFunction, string> = new Map<VmFunction, string>([
  [THROW_ARRAY_STORE, 'java/lang/ArrayStoreException'],
  [THROW_CLASS_CAST, 'java/lang/ClassCastException'],
  [THROW_DIVISION_BY_ZERO, 'java/lang/ArithmeticException'],
  [THROW_NEGATIVE_SIZE, 'java/lang/NegativeArraySizeException'],
  [THROW_NULL_POINTER, 'java/lang/NullPointerException'],
  [THROW_OUT_OF_BOUNDS, 'java/lang/ArrayIndexOutOfBoundsException'],
]);

/** Ends the current path in place of a call of `thrower`, if the graph would catch its exception only to drop it. */
export function throwIfIgnored(scope: Scope, thrower: VmFunction): void {
  const builder = scope.builder;
  const name = scope.isTrusted || builder.block === null ? null : (THROWN_CLASSES.get(thrower) ?? null);
  const thrown = name === null ? null : findLoadedClass(bootLoader, name);
  if (thrown === null || !thrown.isInitialised || !isIgnored(scope, thrown)) return;
  const blank = allocate(scope, Op.NewInstance, thrown, []);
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
