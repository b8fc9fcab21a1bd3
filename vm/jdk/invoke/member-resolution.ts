// Resolves a MemberName much as an instruction's symbolic reference is resolved. The JDK turns the errors into
// reflective exceptions, and makes further access checks of its own.

import { Access } from '../../classfile/access-flags';
import { ReferenceKind } from '../../classfile/constant-pool';
import { describeMethod } from '../../classfile/descriptors';
import { canAccessMember } from '../../classes/access';
import { incompatibleChange, LinkageProblem } from '../../classes/failures';
import type { JavaClass } from '../../classes/java-class';
import type { JavaMethod } from '../../classes/java-method';
import { knownClass } from '../../classes/known-classes';
import { constrainLoaders } from '../../classes/loader-constraints';
import { lookUpField, lookUpMethod } from '../../classes/lookup';
import { memberAccessProblem } from '../../classes/resolution';
import { conflictProblem } from '../../classes/selection';
import { ensureVerified } from '../../classes/verification';
import { throwJava } from '../../runtime/exceptions';
import { hubOf } from '../../runtime/operations';
import type { int, Reference } from '../../system/types';
import type { JavaMirror, JavaString } from '../aliases';
import { classOfMirror } from '../mirrors';
import { methodModifiers } from '../reflect/members';
import { fromJavaString } from '../strings';
import type { MemberName, MethodType } from './aliases';
import { forwarderFor } from './forwarders';
import { bindField, bindMethod, invocationKind, MemberFlag, memberFlags, referenceKindOf } from './member-names';

const NO_SUCH_FIELD = 'java/lang/NoSuchFieldError';
const NO_SUCH_METHOD = 'java/lang/NoSuchMethodError';

/** The mode of `publicLookup`, which acts for no class and so binds no loader. */
const UNCONDITIONAL_LOOKUP: int = 0x20;

const objectClass = knownClass('java/lang/Object');
const classClass = knownClass('java/lang/Class');
const stringClass = knownClass('java/lang/String');

function descriptorOf(type: Reference): string {
  const javaClass = hubOf(type).javaClass;
  if (javaClass === stringClass.get()) return fromJavaString(type as JavaString);
  if (javaClass === classClass.get()) return classOfMirror(type as JavaMirror).descriptor;
  const methodType = type as MethodType;
  const parameters: string[] = [];
  for (const parameter of methodType.ptypes) parameters.push(classOfMirror(parameter).descriptor);
  return `(${parameters.join('')})${classOfMirror(methodType.rtype).descriptor}`;
}

function resolveField(
  member: MemberName,
  referenced: JavaClass,
  name: string,
  descriptor: string,
  caller: JavaClass | null,
  bindsLoaders: boolean,
): LinkageProblem | null {
  const field = lookUpField(referenced, name, descriptor);
  if (field === null) return new LinkageProblem(NO_SUCH_FIELD, name);
  const problem = caller !== null && bindsLoaders ? constrainLoaders(caller, field) : null;
  if (problem !== null) return problem;
  const kind = referenceKindOf(member);
  bindField(member, field, kind === ReferenceKind.PutField || kind === ReferenceKind.PutStatic);
  return null;
}

function checkReferencedClass(referenced: JavaClass, kind: ReferenceKind): LinkageProblem | null {
  if (kind === ReferenceKind.InvokeVirtual && referenced.isInterface) {
    return incompatibleChange(`Found interface ${referenced.externalName}, but class was expected`);
  }
  if (kind === ReferenceKind.InvokeInterface && !referenced.isInterface) {
    return incompatibleChange(`Found class ${referenced.externalName}, but interface was expected`);
  }
  return null;
}

function checkMethod(
  method: JavaMethod,
  referenced: JavaClass,
  kind: ReferenceKind,
  caller: JavaClass | null,
  bindsLoaders: boolean,
): LinkageProblem | null {
  if (caller !== null && !canAccessMember(caller, referenced, method)) {
    return memberAccessProblem(caller, method, '', `method '${method.externalName}'`);
  }
  const violation = caller !== null && bindsLoaders ? constrainLoaders(caller, method) : null;
  if (violation !== null) return violation;
  if (method.isStatic !== (kind === ReferenceKind.InvokeStatic)) {
    return incompatibleChange(`${describeExpectation(kind, referenced)} method '${method.externalName}'`);
  }
  return kind === ReferenceKind.InvokeSpecial ? checkSpecialCall(method, referenced, caller) : null;
}

function describeExpectation(kind: ReferenceKind, referenced: JavaClass): string {
  if (kind === ReferenceKind.InvokeStatic) return 'Expected static';
  return referenced.isInterface ? 'Expected instance not static' : 'Expecting non-static';
}

/** No verifier has seen this call, and no selection will follow it. */
function checkSpecialCall(method: JavaMethod, referenced: JavaClass, caller: JavaClass | null): LinkageProblem | null {
  if (caller !== null && referenced.isInterface && caller !== referenced && !caller.interfaces.includes(referenced)) {
    const reference = describeMethod(`${referenced.externalName}.${method.name}`, method.descriptor);
    return incompatibleChange(
      `Interface method reference: '${reference}', is in an indirect superinterface of ${caller.externalName}`,
    );
  }
  if (method.isAbstract) return new LinkageProblem('java/lang/AbstractMethodError', `'${method.externalName}'`);
  const isInheritedDefault = method.holder.isInterface && method.holder !== referenced;
  return isInheritedDefault ? conflictProblem(referenced, method.name, method.descriptor) : null;
}

/** The member looks like `invokeBasic` or a `linkTo` method declared with this descriptor, but calls a forwarder. */
function bindPrimitiveCall(member: MemberName, declared: JavaMethod, descriptor: string): void {
  const modifiers: int = (methodModifiers(declared) & ~Access.Varargs) | Access.Synthetic;
  const kind = declared.isStatic ? ReferenceKind.InvokeStatic : ReferenceKind.InvokeSpecial;
  member.flags = memberFlags(modifiers | MemberFlag.Method, kind);
  member.vmMethod = forwarderFor(declared, descriptor);
}

function findMethod(
  referenced: JavaClass,
  name: string,
  descriptor: string,
  wantsConstructor: boolean,
): JavaMethod | null {
  const method = wantsConstructor
    ? referenced.findMethod(name, descriptor)
    : lookUpMethod(referenced, name, descriptor);
  return method === null || method.isClassInitialiser || method.isConstructor !== wantsConstructor ? null : method;
}

function noSuchMethod(referenced: JavaClass, name: string, descriptor: string): LinkageProblem {
  return new LinkageProblem(NO_SUCH_METHOD, `'${describeMethod(`${referenced.externalName}.${name}`, descriptor)}'`);
}

/** Why a method handle constant does not resolve. That comes before its type is loaded or the JDK hears of it. */
export function handleConstantProblem(
  caller: JavaClass,
  kind: ReferenceKind,
  named: JavaClass,
  name: string,
  descriptor: string,
): LinkageProblem | null {
  const referenced = named.isArray ? objectClass.get() : named;
  ensureVerified(referenced);
  if (kind <= ReferenceKind.PutStatic) {
    const field = lookUpField(referenced, name, descriptor);
    return field === null ? new LinkageProblem(NO_SUCH_FIELD, name) : constrainLoaders(caller, field);
  }
  const method = findMethod(referenced, name, descriptor, kind === ReferenceKind.NewInvokeSpecial);
  if (method === null || (method.isLinkedByJdk && kind !== ReferenceKind.InvokeVirtual))
    return noSuchMethod(referenced, name, descriptor);
  // An array's `clone` is public.
  return checkMethod(method, referenced, kind, named.isArray ? null : caller, true);
}

function resolveMethod(
  member: MemberName,
  referenced: JavaClass,
  name: string,
  descriptor: string,
  caller: JavaClass | null,
  bindsLoaders: boolean,
): LinkageProblem | null {
  const kind = referenceKindOf(member);
  const wantsConstructor = (member.flags & MemberFlag.Constructor) !== 0;
  const method = findMethod(referenced, name, descriptor, wantsConstructor);
  if (method === null) return noSuchMethod(referenced, name, descriptor);
  // The JDK makes handles for these without the VM.
  if (method.isLinkedByJdk) return new LinkageProblem(NO_SUCH_METHOD, 'method resolution failed');
  const problem = checkReferencedClass(referenced, kind) ?? checkMethod(method, referenced, kind, caller, bindsLoaders);
  if (problem !== null) return problem;

  if (method.isSignaturePolymorphic) bindPrimitiveCall(member, method, descriptor);
  else if (wantsConstructor || kind === ReferenceKind.InvokeSpecial)
    bindMethod(member, method, referenced, ReferenceKind.InvokeSpecial);
  else bindMethod(member, method, referenced, invocationKind(method, referenced));
  return null;
}

/**
 * A null caller may access anything. A speculative resolution returns null where another would throw.
 * @substitute java/lang/invoke/MethodHandleNatives.resolve
 */
export function resolveMember(
  member: MemberName,
  callerMirror: JavaMirror | null,
  lookupModes: int,
  isSpeculative: boolean,
): MemberName | null {
  if (member.vmMethod !== null) return member;
  if (member.clazz === null || member.name === null || member.type === null) {
    throwJava('java/lang/IllegalArgumentException', 'nothing to resolve');
  }
  const named = classOfMirror(member.clazz);
  const referenced = named.isArray ? objectClass.get() : named;
  ensureVerified(referenced);
  const name = fromJavaString(member.name);
  const descriptor = descriptorOf(member.type);
  const caller = callerMirror === null ? null : classOfMirror(callerMirror);
  const bindsLoaders = (lookupModes & UNCONDITIONAL_LOOKUP) === 0;
  const problem =
    (member.flags & MemberFlag.Field) !== 0
      ? resolveField(member, referenced, name, descriptor, caller, bindsLoaders)
      : resolveMethod(member, referenced, name, descriptor, caller, bindsLoaders);
  if (problem === null) return member;
  if (!isSpeculative) problem.raise();
  return null;
}
