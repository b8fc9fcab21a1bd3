// A class may use a protected member that it inherits from another package only on objects of its own kind
// (JVMS 4.10.1.8). Resolution cannot check this, since it does not know the type of the object.

import type { JavaClass } from '../../classes/java-class';
import { lookUpField } from '../../classes/lookup';
import type { Member } from '../../classes/member';
import type { int } from '../../system/types';
import { Opcode, OpcodeFlag } from '../opcodes';
import type { Context } from './context';
import { OBJECT } from './type-table';
import { isArray, Sort } from './types';

export function superclassNamed(context: Context, type: int): JavaClass | null {
  let superclass = context.holder.superclass;
  for (const superclassType of context.types.superclassTypes) {
    if (superclassType === type) return superclass;
    superclass = (superclass as JavaClass).superclass;
  }
  return null;
}

/** For the instruction in hand, whose reference names the class `referenced`. */
export function checkProtectedAccess(context: Context, referenced: int, object: int): void {
  const { types, reader } = context;
  if (object === types.thisType || object === Sort.Null) return;
  const superclass = superclassNamed(context, referenced);
  const member = superclass === null ? null : findMember(context, superclass);
  if (member === null || !member.isProtected || member.holder.isInSamePackageAs(context.holder)) return;
  // The `clone` of an array is public, though old compilers name the one in Object.
  if (referenced === OBJECT && isArray(object) && member.isNamed('clone')) return;
  // An interface would accept any object.
  if (!(context.holder.isInterface && object === OBJECT) && context.subtyping.isAssignable(object, types.thisType)) {
    return;
  }
  const problem = 'Bad access to protected data';
  const isConstructor = reader.opcode === Opcode.Invokespecial;
  const whenChecking = isConstructor ? 'Bad access to protected <init> method' : `${problem} in ${reader.info.name}`;
  context.rejectType(object, types.thisType, whenChecking, problem);
}

function findMember(context: Context, superclass: JavaClass): Member | null {
  const { pool, reader } = context;
  const name = pool.memberName(reader.constantIndex);
  const descriptor = pool.memberDescriptor(reader.constantIndex);
  if (reader.info.has(OpcodeFlag.AccessesField)) return lookUpField(superclass, name, descriptor);
  for (let holder: JavaClass | null = superclass; holder !== null; holder = holder.superclass) {
    const method = holder.findMethod(name, descriptor);
    if (method !== null) return method;
  }
  return null;
}
