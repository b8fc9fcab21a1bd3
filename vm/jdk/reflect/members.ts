// From the VM's fields and methods to the objects that java.lang.reflect shows for them, and back.

import { Access } from '../../classfile/access-flags';
import { parameterDescriptors, resultDescriptor } from '../../classfile/descriptors';
import type { JavaClass } from '../../classes/java-class';
import type { JavaField } from '../../classes/java-field';
import type { JavaMethod } from '../../classes/java-method';
import { knownClass } from '../../classes/known-classes';
import { classCell } from '../../classes/link-cells';
import { loadType } from '../../classes/loading';
import { hubOf } from '../../runtime/operations';
import type { FixedArray, int, Reference } from '../../system/types';
import type { JavaMirror } from '../aliases';
import { classOfMirror, mirrorArrayOf, mirrorOf } from '../mirrors';
import { internString, toJavaStringOrNull } from '../strings';
import { newBlankInstance, type ReflectedConstructor, type ReflectedField, type ReflectedMethod } from './aliases';

export const fieldClass = knownClass('java/lang/reflect/Field');
export const methodClass = knownClass('java/lang/reflect/Method');
export const constructorClass = knownClass('java/lang/reflect/Constructor');

/** A class file may set flags that mean nothing for its member. Reflection does not show those. */
const COMMON_MODIFIERS: int =
  Access.Public | Access.Private | Access.Protected | Access.Static | Access.Final | Access.Synthetic;
const FIELD_MODIFIERS: int = COMMON_MODIFIERS | Access.Volatile | Access.Transient | Access.Enum;
const METHOD_MODIFIERS: int =
  COMMON_MODIFIERS |
  Access.Synchronized |
  Access.Bridge |
  Access.Varargs |
  Access.Native |
  Access.Abstract |
  Access.Strict;

export function fieldModifiers(field: JavaField): int {
  return (field.accessFlags & FIELD_MODIFIERS) | field.attributes.syntheticFlag();
}

export function methodModifiers(method: JavaMethod): int {
  return (method.accessFlags & METHOD_MODIFIERS) | method.attributes.syntheticFlag();
}

/** Not even `setAccessible` lets such a field be written. */
export function isTrustedFinal(field: JavaField): boolean {
  return field.isFinal && (field.isStatic || field.holder.isHidden || field.holder.isRecord);
}

/** The type that a descriptor means in the class file of `holder`. */
export function typeIn(holder: JavaClass, descriptor: string): JavaMirror {
  return mirrorOf(loadType(holder.loader, descriptor));
}

function parameterTypes(method: JavaMethod): FixedArray<JavaMirror> {
  const loader = method.holder.loader;
  return mirrorArrayOf(parameterDescriptors(method.descriptor).map((descriptor) => loadType(loader, descriptor)));
}

function exceptionTypes(method: JavaMethod): FixedArray<JavaMirror> {
  const types: JavaClass[] = [];
  for (const index of method.attributes.exceptions()) types.push(classCell(method.holder, index).resolve());
  return mirrorArrayOf(types);
}

export function reflectField(field: JavaField): Reference {
  const reflected = newBlankInstance(fieldClass) as ReflectedField;
  const attributes = field.attributes;
  reflected.clazz = mirrorOf(field.holder);
  reflected.slot = field.index;
  reflected.name = internString(field.name);
  reflected.type = typeIn(field.holder, field.descriptor);
  reflected.modifiers = fieldModifiers(field);
  reflected.trustedFinal = isTrustedFinal(field);
  reflected.signature = toJavaStringOrNull(attributes.signature());
  reflected.annotations = attributes.annotations();
  return reflected;
}

/** An empty attribute of a method counts as none. That of a field or a class is malformed. */
export function unlessEmpty(annotations: Uint8Array | null): Uint8Array | null {
  return annotations === null || annotations.length === 0 ? null : annotations;
}

/** A `Method` or a `Constructor`. */
export function reflectMethod(method: JavaMethod): Reference {
  if (method.isConstructor) return reflectConstructor(method);
  const reflected = newBlankInstance(methodClass) as ReflectedMethod;
  const attributes = method.attributes;
  reflected.clazz = mirrorOf(method.holder);
  reflected.slot = method.index;
  reflected.name = internString(method.name);
  reflected.parameterTypes = parameterTypes(method);
  reflected.returnType = typeIn(method.holder, resultDescriptor(method.descriptor));
  reflected.exceptionTypes = exceptionTypes(method);
  reflected.modifiers = methodModifiers(method);
  reflected.signature = toJavaStringOrNull(attributes.signature());
  reflected.annotations = unlessEmpty(attributes.annotations());
  reflected.parameterAnnotations = unlessEmpty(attributes.parameterAnnotations());
  reflected.annotationDefault = unlessEmpty(attributes.annotationDefault());
  return reflected;
}

function reflectConstructor(method: JavaMethod): Reference {
  const reflected = newBlankInstance(constructorClass) as ReflectedConstructor;
  const attributes = method.attributes;
  reflected.clazz = mirrorOf(method.holder);
  reflected.slot = method.index;
  reflected.parameterTypes = parameterTypes(method);
  reflected.exceptionTypes = exceptionTypes(method);
  reflected.modifiers = methodModifiers(method);
  reflected.signature = toJavaStringOrNull(attributes.signature());
  reflected.annotations = unlessEmpty(attributes.annotations());
  reflected.parameterAnnotations = unlessEmpty(attributes.parameterAnnotations());
  return reflected;
}

export function fieldOfReflected(field: Reference): JavaField {
  const reflected = field as ReflectedField;
  return classOfMirror(reflected.clazz).fields[reflected.slot];
}

export function methodOfReflected(executable: Reference): JavaMethod {
  if (hubOf(executable) === constructorClass.get().hub) {
    const reflectedConstructor = executable as ReflectedConstructor;
    return classOfMirror(reflectedConstructor.clazz).methods[reflectedConstructor.slot];
  }
  const reflectedMethod = executable as ReflectedMethod;
  return classOfMirror(reflectedMethod.clazz).methods[reflectedMethod.slot];
}
