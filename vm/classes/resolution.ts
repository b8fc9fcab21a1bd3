// Resolves the references to classes, fields and methods (JVMS 5.4.3), with the checks that each instruction adds.

import { Version } from '../classfile/class-file';
import { ConstantTag } from '../classfile/constant-pool';
import { describeMethod } from '../classfile/descriptors';
import { Opcode } from '../classfile/opcodes';
import { describeLocations } from '../jdk/modules';
import { checkPackageAccess, needsPackageCheck } from '../jdk/package-access';
import { throwJava } from '../runtime/exceptions';
import { compilerFence } from '../system/machine';
import type { Reference } from '../system/types';
import { canAccessClass, canAccessMember, isExemptFromAccessChecks, isNestHostLoaded, moduleObstacle } from './access';
import { noteRewrite } from './assumption';
import { classLock } from './class-lock';
import {
  illegalAccess,
  incompatibleChange,
  linkageFailure,
  LinkageProblem,
  throwAgain,
  throwIfFailed,
} from './failures';
import type { Hub } from './hub';
import { ensureInitialised } from './initialisation';
import type { JavaClass } from './java-class';
import type { JavaField } from './java-field';
import type { JavaMethod } from './java-method';
import type { ClassCell, FieldCell, MethodCell } from './link-cells';
import { constrainLoaders } from './loader-constraints';
import { findLoadedClass, loadClass } from './loading';
import { lookUpField, lookUpMethod } from './lookup';
import type { Member } from './member';
import { conflictProblem } from './selection';

export function resolveClass(cell: ClassCell): JavaClass {
  if (cell.failure !== null) throwAgain(cell.failure);
  const from = cell.holder;
  let failure: Reference | null = null;
  try {
    const javaClass = isSelfReference(cell) ? from : loadClass(from.loader, cell.name);
    checkPackageAccess(from, javaClass);
    checkClassAccess(from, javaClass);
    commitClass(cell, javaClass, null);
  } catch (error) {
    failure = linkageFailure(error as Reference);
    commitClass(cell, null, failure);
  }
  throwIfFailed(cell, failure);
  return cell.javaClass as JavaClass;
}

export function resolveClassIfLoaded(cell: ClassCell): JavaClass | null {
  const from = cell.holder;
  if (isSelfReference(cell)) return commitClass(cell, from, null);
  if (cell.failure !== null || needsPackageCheck(from)) return null;
  const javaClass = findLoadedClass(from.loader, cell.name);
  return javaClass !== null && canAccessClass(from, javaClass) ? commitClass(cell, javaClass, null) : null;
}

/** This is the only way for a hidden class to name itself. */
function isSelfReference(cell: ClassCell): boolean {
  return cell.holder.namesItselfAt(cell.index);
}

/** A loader may answer two attempts differently. The outcome that arrives first holds for both. */
function commitClass(cell: ClassCell, javaClass: JavaClass | null, failure: Reference | null): JavaClass | null {
  const lock = classLock();
  lock.lock();
  if (cell.javaClass === null && cell.failure === null) {
    cell.failure = failure;
    cell.hub = javaClass === null ? null : javaClass.hub;
    cell.javaClass = javaClass;
  }
  lock.unlock();
  return cell.javaClass;
}

export function checkClassAccess(from: JavaClass, javaClass: JavaClass): void {
  if (!canAccessClass(from, javaClass)) classAccessProblem(from, javaClass.innermostElement).raise();
}

function classAccessProblem(from: JavaClass, target: JavaClass): LinkageProblem {
  return illegalAccess(
    moduleObstacle(from, target) ??
      `failed to access class ${target.externalName} from class ${from.externalName} (${describeLocations(target, from)})`,
  );
}

export function linkInstantiation(cell: ClassCell): Hub {
  const javaClass = cell.resolve();
  if (javaClass.isAbstract) throwJava('java/lang/InstantiationError', javaClass.externalName);
  ensureInitialised(javaClass);
  if (javaClass.isInitialised) cell.instantiableHub = javaClass.hub;
  return javaClass.hub;
}

export function resolveField(cell: FieldCell): JavaField {
  const referencedClass = cell.classCell.resolve();
  const field = lookUpField(referencedClass, cell.name, cell.descriptor);
  if (field === null) return throwJava('java/lang/NoSuchFieldError', cell.name);
  const problem = fieldProblem(cell, referencedClass, field) ?? constrainLoaders(cell.holder, field);
  return problem === null ? commitField(cell, field) : problem.raise();
}

export function resolveFieldIfLoaded(cell: FieldCell): JavaField | null {
  const referencedClass = cell.classCell.resolveIfLoaded();
  if (referencedClass === null) return null;
  const field = lookUpField(referencedClass, cell.name, cell.descriptor);
  if (field === null || !canCheckWithoutLoading(cell.holder, field)) return null;
  const problem = fieldProblem(cell, referencedClass, field) ?? constrainLoaders(cell.holder, field);
  return problem === null ? commitField(cell, field) : null;
}

function canCheckWithoutLoading(from: JavaClass, member: Member): boolean {
  return !member.isPrivate || from === member.holder || (isNestHostLoaded(from) && isNestHostLoaded(member.holder));
}

function commitField(cell: FieldCell, declared: JavaField): JavaField {
  const field = declared.aliased ?? declared;
  if (cell.isStore && !(cell.isInInitialiser && cell.holder === field.holder)) noteRewrite(field);
  cell.isVolatile = field.isVolatile;
  compilerFence();
  cell.offset = field.offset;
  compilerFence();
  cell.field = field;
  return field;
}

/** Returns the object that holds a static field. */
export function linkField(cell: FieldCell): Reference {
  const holder = cell.resolve().holder;
  ensureInitialised(holder);
  // Other threads must wait while a class is being initialised, but none of them runs its initialiser.
  if (holder.isInitialised || (cell.isInInitialiser && cell.holder === holder)) cell.statics = holder.statics;
  return holder.statics as Reference;
}

function fieldProblem(cell: FieldCell, referencedClass: JavaClass, field: JavaField): LinkageProblem | null {
  const from = cell.holder;
  if (!canAccessMember(from, referencedClass, field)) {
    return memberAccessProblem(from, field, '', `field ${field.holder.externalName}.${field.name}`);
  }
  if (field.isStatic !== cell.isStatic) {
    return incompatibleChange(`Expected ${describeField(cell, referencedClass, 'field')}`);
  }
  if (!cell.isStore || !field.isFinal || from.isVmClass) return null;
  if (from === field.holder && (cell.isInInitialiser || from.majorVersion < Version.Java9)) return null;

  const update = `Update to ${describeField(cell, referencedClass, 'final field')} attempted from a different`;
  if (from !== field.holder) {
    return illegalAccess(`${update} class (${from.externalName}) than the field's declaring class`);
  }
  const initialiser = cell.isStatic ? '<clinit>' : '<init>';
  return illegalAccess(`${update} method (${cell.user.name}) than the initializer method ${initialiser} `);
}

function describeField(cell: FieldCell, referencedClass: JavaClass, noun: string): string {
  return `${cell.isStatic ? 'static' : 'non-static'} ${noun} ${referencedClass.externalName}.${cell.name}`;
}

export function memberAccessProblem(
  from: JavaClass,
  member: Member,
  prefix: string,
  description: string,
): LinkageProblem {
  const visibility = member.isProtected ? 'protected ' : member.isPrivate ? 'private ' : '';
  const locations = describeLocations(from, member.holder);
  return illegalAccess(
    `class ${from.externalName} tried to access ${prefix}${visibility}${description} (${locations})`,
  );
}

export function resolveMethod(cell: MethodCell): JavaMethod {
  const referencedClass = cell.classCell.resolve();
  const method = lookUpMethod(referencedClass, cell.name, cell.descriptor);
  const problem = methodProblem(cell, referencedClass, method);
  if (problem !== null) return problem.raise();
  const resolved = method as JavaMethod;
  const target = cell.opcode === Opcode.Invokespecial ? selectSpecial(cell, referencedClass, resolved) : resolved;
  return commitMethod(cell, referencedClass, target);
}

export function resolveMethodIfLoaded(cell: MethodCell): JavaMethod | null {
  const referencedClass = cell.classCell.resolveIfLoaded();
  if (referencedClass === null) return null;
  const method = lookUpMethod(referencedClass, cell.name, cell.descriptor);
  if (method === null || !canCheckWithoutLoading(cell.holder, method)) return null;
  if (methodProblem(cell, referencedClass, method) !== null) return null;
  // A call of a supertype's method has more ways to fail, and is left for its first execution.
  if (cell.opcode === Opcode.Invokespecial && (method.isAbstract || !isSimpleSpecial(cell, referencedClass, method))) {
    return null;
  }
  return commitMethod(cell, referencedClass, method);
}

function commitMethod(cell: MethodCell, referencedClass: JavaClass, method: JavaMethod): JavaMethod {
  const isCheckedBySelection = method.holder === referencedClass && !method.isPrivate;
  if (cell.opcode === Opcode.Invokeinterface && !isCheckedBySelection) cell.requiredInterface = referencedClass.hub;
  compilerFence();
  cell.method = method;
  return method;
}

function isSimpleSpecial(cell: MethodCell, referencedClass: JavaClass, method: JavaMethod): boolean {
  const start = specialSearchStart(cell, referencedClass, method);
  return start === referencedClass && (method.holder === referencedClass || !method.holder.isInterface);
}

/** `super.run()` searches from the direct superclass, whichever superclass the reference names. */
function specialSearchStart(cell: MethodCell, referencedClass: JavaClass, method: JavaMethod): JavaClass {
  const from = cell.holder;
  const namesSuperclass = !referencedClass.isInterface && from !== referencedClass && from.isSubtypeOf(referencedClass);
  return namesSuperclass && !method.isConstructor && !method.isPrivate
    ? (from.superclass as JavaClass)
    : referencedClass;
}

function selectSpecial(cell: MethodCell, referencedClass: JavaClass, resolved: JavaMethod): JavaMethod {
  const start = specialSearchStart(cell, referencedClass, resolved);
  const target = start === referencedClass ? resolved : (lookUpMethod(start, cell.name, cell.descriptor) ?? resolved);
  if (target.holder.isInterface && target.holder !== start) conflictProblem(start, cell.name, cell.descriptor)?.raise();
  if (target.isStatic) incompatibleChange(`Expected instance not static method '${target.externalName}'`).raise();
  if (target.isAbstract) throwJava('java/lang/AbstractMethodError', describeReference(cell, referencedClass));
  return target;
}

function methodProblem(cell: MethodCell, referencedClass: JavaClass, method: JavaMethod | null): LinkageProblem | null {
  const mismatch = classKindProblem(cell, referencedClass);
  if (mismatch !== null) return mismatch;
  if (method === null || (method.holder !== referencedClass && method.isConstructor) || method.isLinkedByJdk) {
    return new LinkageProblem('java/lang/NoSuchMethodError', describeReference(cell, referencedClass));
  }
  if (!canAccessMember(cell.holder, referencedClass, method)) {
    return memberAccessProblem(
      cell.holder,
      method,
      method.isAbstract ? 'abstract ' : '',
      `method '${method.externalName}'`,
    );
  }
  if (method.isStatic === (cell.opcode === Opcode.Invokestatic)) return constrainLoaders(cell.holder, method);
  const reference = describeReference(cell, referencedClass);
  if (!method.isStatic) return incompatibleChange(`Expected static method ${reference}`);
  if (cell.opcode === Opcode.Invokevirtual) return incompatibleChange(`Expecting non-static method ${reference}`);
  return incompatibleChange(`Expected instance not static method ${reference}`);
}

/** A reference says whether it is to a class or to an interface, and must be right. */
function classKindProblem(cell: MethodCell, referencedClass: JavaClass): LinkageProblem | null {
  const expectsInterface = cell.constantPool.tag(cell.index) === ConstantTag.InterfaceMethodref;
  if (referencedClass.isInterface === expectsInterface || isExemptFromAccessChecks(cell.holder)) return null;
  if (cell.opcode === Opcode.Invokestatic || cell.opcode === Opcode.Invokespecial) {
    const constant = expectsInterface ? 'Methodref' : 'InterfaceMethodref';
    return incompatibleChange(`Method ${describeReference(cell, referencedClass)} must be ${constant} constant`);
  }
  const name = referencedClass.externalName;
  return incompatibleChange(
    expectsInterface
      ? `Found class ${name}, but interface was expected`
      : `Found interface ${name}, but class was expected`,
  );
}

function describeReference(cell: MethodCell, referencedClass: JavaClass): string {
  return `'${describeMethod(`${referencedClass.externalName}.${cell.name}`, cell.descriptor)}'`;
}
