// jdk.internal.reflect.ConstantPool, through which the JDK reads the constants that annotations refer to. Each function
// gets that object, and then the class whose pool it stands for.

import { ConstantTag, type ConstantPool } from '../../classfile/constant-pool';
import type { JavaClass } from '../../classes/java-class';
import { knownClass } from '../../classes/known-classes';
import { classCell, type ClassCell } from '../../classes/link-cells';
import { lookUpField, lookUpMethod } from '../../classes/lookup';
import { throwJava } from '../../runtime/exceptions';
import type { Address, FixedArray, float, int, long, Reference } from '../../system/types';
import type { JavaMirror, JavaString } from '../aliases';
import { classOfMirror, mirrorOf, newArrayOf } from '../mirrors';
import { internString, toJavaString } from '../strings';
import { newBlankInstance, type ReflectedPool } from './aliases';
import { reflectField, reflectMethod } from './members';

const poolClass = knownClass('jdk/internal/reflect/ConstantPool');
const stringClass = knownClass('java/lang/String');

function tagAt(pool: ConstantPool, index: int): ConstantTag {
  if (index <= 0 || index >= pool.length)
    throwJava('java/lang/IllegalArgumentException', 'Constant pool index out of bounds');
  return pool.tag(index);
}

/** The entry's tag must lie between the two, which in most uses are the same. */
function checkTagBetween(pool: ConstantPool, index: int, first: ConstantTag, last: ConstantTag): void {
  const tag = tagAt(pool, index);
  if (tag < first || tag > last) throwJava('java/lang/IllegalArgumentException', 'Wrong type at constant pool index');
}

export function checkEntry(pool: ConstantPool, index: int, tag: ConstantTag): void {
  checkTagBetween(pool, index, tag, tag);
}

function poolWith(holder: JavaMirror, index: int, tag: ConstantTag): ConstantPool {
  const pool = classOfMirror(holder).constantPool;
  checkEntry(pool, index, tag);
  return pool;
}

function poolWithMember(holder: JavaMirror, index: int): ConstantPool {
  const pool = classOfMirror(holder).constantPool;
  checkTagBetween(pool, index, ConstantTag.Fieldref, ConstantTag.InterfaceMethodref);
  return pool;
}

function toStringArray(texts: string[]): FixedArray<JavaString> {
  const array = newArrayOf<JavaString>(stringClass.get(), texts.length);
  for (let i = 0; i < texts.length; i++) array[i] = toJavaString(texts[i]);
  return array;
}

/** @export JVM_GetClassConstantPool */
export function classConstantPool(env: Address, holder: JavaMirror): Reference | null {
  if (classOfMirror(holder).classFile === null) return null;
  const reflected = newBlankInstance(poolClass) as ReflectedPool;
  reflected.constantPoolOop = holder;
  return reflected;
}

/** @export JVM_ConstantPoolGetSize */
export function getSize(env: Address, self: Reference, holder: JavaMirror): int {
  return classOfMirror(holder).constantPool.length;
}

/** @export JVM_ConstantPoolGetTagAt */
export function getTagAt(env: Address, self: Reference, holder: JavaMirror, index: int): int {
  return tagAt(classOfMirror(holder).constantPool, index);
}

/** @export JVM_ConstantPoolGetIntAt */
export function getIntAt(env: Address, self: Reference, holder: JavaMirror, index: int): int {
  return poolWith(holder, index, ConstantTag.Integer).intAt(index);
}

/** @export JVM_ConstantPoolGetLongAt */
export function getLongAt(env: Address, self: Reference, holder: JavaMirror, index: int): long {
  return poolWith(holder, index, ConstantTag.Long).longAt(index);
}

/** @export JVM_ConstantPoolGetFloatAt */
export function getFloatAt(env: Address, self: Reference, holder: JavaMirror, index: int): float {
  return poolWith(holder, index, ConstantTag.Float).floatAt(index);
}

/** @export JVM_ConstantPoolGetDoubleAt */
export function getDoubleAt(env: Address, self: Reference, holder: JavaMirror, index: int): number {
  return poolWith(holder, index, ConstantTag.Double).doubleAt(index);
}

/** @export JVM_ConstantPoolGetStringAt */
export function getStringAt(env: Address, self: Reference, holder: JavaMirror, index: int): JavaString {
  return internString(poolWith(holder, index, ConstantTag.String).stringAt(index));
}

/** @export JVM_ConstantPoolGetUTF8At */
export function getUtf8At(env: Address, self: Reference, holder: JavaMirror, index: int): JavaString {
  return toJavaString(poolWith(holder, index, ConstantTag.Utf8).utf8(index));
}

function checkedClassCell(holder: JavaMirror, index: int): ClassCell {
  poolWith(holder, index, ConstantTag.Class);
  return classCell(classOfMirror(holder), index);
}

/** @export JVM_ConstantPoolGetClassAt */
export function getClassAt(env: Address, self: Reference, holder: JavaMirror, index: int): JavaMirror {
  return mirrorOf(checkedClassCell(holder, index).resolve());
}

/** @export JVM_ConstantPoolGetClassAtIfLoaded */
export function getClassAtIfLoaded(env: Address, self: Reference, holder: JavaMirror, index: int): JavaMirror | null {
  const javaClass = checkedClassCell(holder, index).resolveIfLoaded();
  return javaClass === null ? null : mirrorOf(javaClass);
}

/** @export JVM_ConstantPoolGetClassRefIndexAt */
export function getClassIndexAt(env: Address, self: Reference, holder: JavaMirror, index: int): int {
  return poolWithMember(holder, index).memberClassIndex(index);
}

/** @export JVM_ConstantPoolGetMemberRefInfoAt */
export function getMemberInfoAt(env: Address, self: Reference, holder: JavaMirror, index: int): FixedArray<JavaString> {
  const pool = poolWithMember(holder, index);
  return toStringArray([pool.memberClassName(index), pool.memberName(index), pool.memberDescriptor(index)]);
}

/** @export JVM_ConstantPoolGetNameAndTypeRefIndexAt */
export function getNameAndTypeIndexAt(env: Address, self: Reference, holder: JavaMirror, index: int): int {
  const pool = classOfMirror(holder).constantPool;
  if (pool.tag(index) !== ConstantTag.InvokeDynamic) poolWithMember(holder, index);
  return pool.secondIndex(index);
}

/** @export JVM_ConstantPoolGetNameAndTypeRefInfoAt */
export function getNameAndTypeAt(
  env: Address,
  self: Reference,
  holder: JavaMirror,
  index: int,
): FixedArray<JavaString> {
  const pool = poolWith(holder, index, ConstantTag.NameAndType);
  return toStringArray([pool.utf8(pool.firstIndex(index)), pool.utf8(pool.secondIndex(index))]);
}

function referencedClass(holder: JavaClass, index: int, mayLoad: boolean): JavaClass | null {
  const cell = classCell(holder, holder.constantPool.memberClassIndex(index));
  return mayLoad ? cell.resolve() : cell.resolveIfLoaded();
}

function fieldAt(holder: JavaMirror, index: int, mayLoad: boolean): Reference | null {
  const pool = poolWith(holder, index, ConstantTag.Fieldref);
  const referenced = referencedClass(classOfMirror(holder), index, mayLoad);
  if (referenced === null) return null;
  const field = lookUpField(referenced, pool.memberName(index), pool.memberDescriptor(index));
  if (field === null) throwJava('java/lang/RuntimeException', 'Unable to look up field in target class');
  return reflectField(field);
}

function methodAt(holder: JavaMirror, index: int, mayLoad: boolean): Reference | null {
  const pool = classOfMirror(holder).constantPool;
  checkTagBetween(pool, index, ConstantTag.Methodref, ConstantTag.InterfaceMethodref);
  const referenced = referencedClass(classOfMirror(holder), index, mayLoad);
  if (referenced === null) return null;
  const method = lookUpMethod(referenced, pool.memberName(index), pool.memberDescriptor(index));
  if (method === null) throwJava('java/lang/RuntimeException', 'Unable to look up method in target class');
  return reflectMethod(method);
}

/** @export JVM_ConstantPoolGetFieldAt */
export function getFieldAt(env: Address, self: Reference, holder: JavaMirror, index: int): Reference | null {
  return fieldAt(holder, index, true);
}

/** @export JVM_ConstantPoolGetFieldAtIfLoaded */
export function getFieldAtIfLoaded(env: Address, self: Reference, holder: JavaMirror, index: int): Reference | null {
  return fieldAt(holder, index, false);
}

/** @export JVM_ConstantPoolGetMethodAt */
export function getMethodAt(env: Address, self: Reference, holder: JavaMirror, index: int): Reference | null {
  return methodAt(holder, index, true);
}

/** @export JVM_ConstantPoolGetMethodAtIfLoaded */
export function getMethodAtIfLoaded(env: Address, self: Reference, holder: JavaMirror, index: int): Reference | null {
  return methodAt(holder, index, false);
}
