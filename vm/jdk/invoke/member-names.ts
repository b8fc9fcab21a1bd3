// Fills in a MemberName from the VM's field or method.

import { ReferenceKind } from '../../classfile/constant-pool';
import type { JavaClass } from '../../classes/java-class';
import type { JavaField } from '../../classes/java-field';
import type { JavaMethod } from '../../classes/java-method';
import type { int, Reference } from '../../system/types';
import { mirrorOf } from '../mirrors';
import { fieldModifiers, isTrustedFinal, methodModifiers } from '../reflect/members';
import type { MemberName } from './aliases';

/** The values are those of `MethodHandleNatives.Constants`. */
export enum MemberFlag {
  Method = 0x10000,
  Constructor = 0x20000,
  Field = 0x40000,
  CallerSensitive = 0x100000,
  TrustedFinal = 0x200000,
}

const REFERENCE_KIND_SHIFT: int = 24;
const REFERENCE_KIND_MASK: int = 0xf;

export function referenceKindOf(member: MemberName): ReferenceKind {
  return (member.flags >> REFERENCE_KIND_SHIFT) & REFERENCE_KIND_MASK;
}

export function memberFlags(flags: int, kind: ReferenceKind): int {
  return flags | (kind << REFERENCE_KIND_SHIFT);
}

export function bindField(member: MemberName, field: JavaField, isSetter: boolean): void {
  const getter = field.isStatic ? ReferenceKind.GetStatic : ReferenceKind.GetField;
  const setter = field.isStatic ? ReferenceKind.PutStatic : ReferenceKind.PutField;
  let flags = fieldModifiers(field) | MemberFlag.Field;
  if (isTrustedFinal(field)) flags |= MemberFlag.TrustedFinal;
  member.flags = memberFlags(flags, isSetter ? setter : getter);
  member.clazz = mirrorOf(field.holder);
  member.vmField = field;
}

/** The cheapest way to call a method that was found from `referenced`. The JDK picks the `linkTo` call by it. */
export function invocationKind(method: JavaMethod, referenced: JavaClass): ReferenceKind {
  if (method.isStatic) return ReferenceKind.InvokeStatic;
  if (method.isStaticallyBound) return ReferenceKind.InvokeSpecial;
  return method.holder.isInterface && referenced.isInterface
    ? ReferenceKind.InvokeInterface
    : ReferenceKind.InvokeVirtual;
}

export function bindMethod(member: MemberName, method: JavaMethod, referenced: JavaClass, kind: ReferenceKind): void {
  let flags = methodModifiers(method) | (method.isConstructor ? MemberFlag.Constructor : MemberFlag.Method);
  if (method.callerSensitive) flags |= MemberFlag.CallerSensitive;
  member.flags = memberFlags(flags, kind);
  // The JDK may turn the member into an invokevirtual instruction, which must not name an interface.
  const isInherited = kind === ReferenceKind.InvokeVirtual && method.holder.isInterface;
  member.clazz = mirrorOf(isInherited ? referenced : method.holder);
  member.vmMethod = method;
}

/** The name and the type are left for the JDK to ask for. */
export function initialiseMemberName(member: Reference, method: JavaMethod): void {
  bindMethod(member as MemberName, method, method.holder, invocationKind(method, method.holder));
}
