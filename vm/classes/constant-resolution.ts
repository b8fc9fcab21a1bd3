// Resolves the entries whose values are Java objects. The JDK does most of the work, with no lock held, so several
// threads may do it at once: all of them then use the outcome that arrived first.

import { ConstantTag } from '../classfile/constant-pool';
import { Opcode } from '../classfile/opcodes';
import {
  linkInvokeDynamic,
  linkSignaturePolymorphic,
  resolveDynamicConstant,
  resolveMethodHandle,
  resolveMethodType,
  type LinkedCall,
} from '../jdk/invoke/linkage';
import { mirrorOf } from '../jdk/mirrors';
import { unbox } from '../jdk/reflect/boxing';
import { internString } from '../jdk/strings';
import { Kind } from '../system/kind';
import type { Reference } from '../system/types';
import { classLock } from './class-lock';
import { linkageFailure, throwAgain, throwIfFailed } from './failures';
import type { JavaMethod } from './java-method';
import { classCell, constantKind, type CallSiteCell, type ConstantCell } from './link-cells';

export function resolveConstant(cell: ConstantCell): void {
  if (cell.failure !== null) throwAgain(cell.failure);
  let value: Reference | null = null;
  let failure: Reference | null = null;
  try {
    value = computeConstant(cell);
  } catch (error) {
    failure = linkageFailure(error as Reference);
  }
  const isPrimitive = constantKind(cell.constantPool, cell.index) !== Kind.Reference;
  const bits = isPrimitive && value !== null ? unbox(value) : 0n;

  const lock = classLock();
  lock.lock();
  if (!cell.isResolved && cell.failure === null) {
    cell.failure = failure;
    cell.bits = bits;
    cell.value = value;
    cell.isResolved = failure === null;
  }
  lock.unlock();
  throwIfFailed(cell, failure);
}

function computeConstant(cell: ConstantCell): Reference | null {
  const { holder, index } = cell;
  switch (cell.tag) {
    case ConstantTag.String:
      return internString(cell.constantPool.stringAt(index));
    case ConstantTag.Class:
      return mirrorOf(classCell(holder, index).resolve());
    case ConstantTag.MethodType:
      return resolveMethodType(holder, cell.constantPool.methodTypeDescriptor(index));
    case ConstantTag.MethodHandle:
      return resolveMethodHandle(holder, index);
    case ConstantTag.Dynamic:
      return resolveDynamicConstant(holder, index);
    default:
      throw new Error(`entry ${index} in the constant pool of ${holder.name} is not an object`);
  }
}

export function linkCallSite(cell: CallSiteCell): JavaMethod {
  if (cell.failure !== null) throwAgain(cell.failure);
  let linked: LinkedCall | null = null;
  let failure: Reference | null = null;
  try {
    linked =
      cell.opcode === Opcode.Invokedynamic
        ? linkInvokeDynamic(cell.holder, cell.index)
        : linkSignaturePolymorphic(cell.holder, cell.classCell.resolve(), cell.name, cell.descriptor);
  } catch (error) {
    failure = linkageFailure(error as Reference);
  }

  const lock = classLock();
  lock.lock();
  if (cell.method === null && cell.failure === null) {
    cell.failure = failure;
    if (linked !== null) {
      cell.appendix = linked.appendix;
      cell.method = linked.method;
    }
  }
  lock.unlock();
  throwIfFailed(cell, failure);
  return cell.method as JavaMethod;
}
