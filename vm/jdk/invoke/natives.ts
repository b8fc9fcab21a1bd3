// The native methods of MethodHandleNatives, but for `resolve`.

import { revealOffset } from '../../classes/assumption';
import { ReferenceKind } from '../../classfile/constant-pool';
import type { JavaClass } from '../../classes/java-class';
import type { JavaField } from '../../classes/java-field';
import type { Member } from '../../classes/member';
import { throwJava } from '../../runtime/exceptions';
import { hubOf } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { intToLong } from '../../system/numbers';
import { newFixedArray, type Address, type FixedArray, type int, type Reference } from '../../system/types';
import type { JavaMirror, JavaString } from '../aliases';
import { classOfMirror, mirrorOf } from '../mirrors';
import { box } from '../reflect/boxing';
import { fieldClass, fieldOfReflected, methodOfReflected, reflectField } from '../reflect/members';
import { fromJavaString, internString, toJavaString } from '../strings';
import type { MemberName } from './aliases';
import { bindField, initialiseMemberName, MemberFlag, referenceKindOf } from './member-names';

const INTERNAL_ERROR = 'java/lang/InternalError';

/** @substitute java/lang/invoke/MethodHandleNatives.registerNatives */
export function registerNatives(): void {
  // Every native method of the class has a substitute.
}

/**
 * From a `Field`, a `Method` or a `Constructor`. The JDK expects a signature-polymorphic method to be left alone.
 * @substitute java/lang/invoke/MethodHandleNatives.init
 */
export function initialiseFromReflected(member: MemberName, reflected: Reference): void {
  if (hubOf(reflected) === fieldClass.get().hub) {
    bindField(member, fieldOfReflected(reflected), false);
    return;
  }
  const method = methodOfReflected(reflected);
  if (!method.isSignaturePolymorphic) initialiseMemberName(member, method);
}

/**
 * Fills in what a resolved member still lacks.
 * @substitute java/lang/invoke/MethodHandleNatives.expand
 */
export function expand(member: MemberName): void {
  const target: Member | null = member.vmMethod !== null ? member.vmMethod : member.vmField;
  if (target === null) throwJava(INTERNAL_ERROR, 'nothing to expand');
  if (member.clazz === null) member.clazz = mirrorOf(target.holder);
  if (member.name === null) member.name = internString(target.name);
  if (member.type === null) member.type = toJavaString(target.descriptor);
}

function isMatch(member: Member, name: JavaString | null, descriptor: JavaString | null): boolean {
  if (name !== null && !member.isNamed(fromJavaString(name))) return false;
  return descriptor === null || member.descriptor === fromJavaString(descriptor);
}

/**
 * Binds `results` to the matching members that the class declares, after the first `skip`. Returns how many there are
 * after those, whether or not they fit. The JDK never asks for inherited ones.
 * @substitute java/lang/invoke/MethodHandleNatives.getMembers
 */
export function getMembers(
  mirror: JavaMirror,
  name: JavaString | null,
  descriptor: JavaString | null,
  kinds: int,
  caller: JavaMirror | null,
  skip: int,
  results: FixedArray<MemberName>,
): int {
  const holder: JavaClass = classOfMirror(mirror);
  let position = 0 - skip;
  for (const field of holder.fields) {
    if ((kinds & MemberFlag.Field) === 0 || field.isInjected || !isMatch(field, name, descriptor)) continue;
    if (position >= 0 && position < results.length) bindField(results[position], field, false);
    position++;
  }
  for (const method of holder.methods) {
    const kind = method.isConstructor ? MemberFlag.Constructor : MemberFlag.Method;
    if ((kinds & kind) === 0 || method.isClassInitialiser || !isMatch(method, name, descriptor)) continue;
    if (position >= 0 && position < results.length) initialiseMemberName(results[position], method);
    position++;
  }
  return Math.max(position, 0);
}

function expectField(member: MemberName, isStatic: boolean): JavaField {
  const field = member.vmField;
  if (field === null) throwJava(INTERNAL_ERROR, 'mname not resolved');
  if (field.isStatic !== isStatic)
    throwJava(INTERNAL_ERROR, isStatic ? 'static field required' : 'non-static field required');
  return field;
}

/** @substitute java/lang/invoke/MethodHandleNatives.objectFieldOffset */
export function objectFieldOffset(member: MemberName): Address {
  return revealOffset(expectField(member, false));
}

/** @substitute java/lang/invoke/MethodHandleNatives.staticFieldOffset */
export function staticFieldOffset(member: MemberName): Address {
  return revealOffset(expectField(member, true));
}

/** @substitute java/lang/invoke/MethodHandleNatives.staticFieldBase */
export function staticFieldBase(member: MemberName): Reference | null {
  return expectField(member, true).holder.statics;
}

/**
 * For `VarHandle.describeConstable`. The JDK's version takes the base of a static field to be its `Class`.
 * @substitute java/lang/invoke/VarHandles.getStaticFieldFromBaseAndOffset
 */
export function staticFieldAt(base: Reference, offset: Address, type: JavaMirror): Reference {
  for (const field of (hubOf(base).staticsOwner as JavaClass).fields) {
    if (field.isStatic && field.offset === offset) return reflectField(field);
  }
  throwJava(INTERNAL_ERROR, 'Static field not found at offset');
}

/** A field's offset, a method's place in its dispatch table, or -1 for a method that is called directly. */
function indexOfMember(member: MemberName): int {
  if (member.vmField !== null) return member.vmField.offset;
  const method = member.vmMethod;
  const kind = referenceKindOf(member);
  if (method === null || (kind !== ReferenceKind.InvokeVirtual && kind !== ReferenceKind.InvokeInterface)) return -1;
  return method.holder.isInterface ? method.interfaceIndex : method.virtualIndex;
}

/**
 * For the JDK's assertions.
 * @substitute java/lang/invoke/MethodHandleNatives.getMemberVMInfo
 */
export function describeMember(member: MemberName): FixedArray<Reference | null> {
  const description = newFixedArray<Reference | null>(2);
  description[0] = box(Kind.Long, intToLong(indexOfMember(member)));
  if (member.vmField === null) description[1] = member;
  else description[1] = member.clazz;
  return description;
}

/**
 * Lists the VM's constants for an assertion to compare with the JDK's. Leaving `name` empty ends the list.
 * @substitute java/lang/invoke/MethodHandleNatives.getNamedCon
 */
export function namedConstant(index: int, name: Reference): int {
  return 0;
}

/**
 * The JDK calls this only if the VM has passed it the indices of a bootstrap method's arguments. Ouro passes values.
 * @substitute java/lang/invoke/MethodHandleNatives.copyOutBootstrapArguments
 */
export function copyOutBootstrapArguments(
  caller: JavaMirror,
  indices: Int32Array,
  start: int,
  end: int,
  buffer: Reference,
  position: int,
  resolves: boolean,
  placeholder: Reference | null,
): void {
  throwJava(INTERNAL_ERROR, 'MethodHandleNatives.copyOutBootstrapArguments is not implemented');
}

/**
 * An instruction that names this method is linked to something else, so only reflection and JNI get here.
 * @substitute java/lang/invoke/MethodHandle.invoke
 */
export function invokeReflectively(handle: Reference, values: Reference | null): Reference {
  throwJava('java/lang/UnsupportedOperationException', 'MethodHandle.invoke cannot be invoked reflectively');
}

/** @substitute java/lang/invoke/MethodHandle.invokeExact */
export function invokeExactReflectively(handle: Reference, values: Reference | null): Reference {
  throwJava('java/lang/UnsupportedOperationException', 'MethodHandle.invokeExact cannot be invoked reflectively');
}
