// A jmethodID is the address of a JavaMethod, and a jfieldID that of a JavaField. Neither ever moves.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaClass } from '../classes/java-class';
import type { JavaField } from '../classes/java-field';
import type { JavaMethod } from '../classes/java-method';
import { lookUpField, lookUpMethod } from '../classes/lookup';
import type { JavaMirror } from '../jdk/aliases';
import { classOfMirror } from '../jdk/mirrors';
import { fieldOfReflected, methodOfReflected, reflectField, reflectMethod } from '../jdk/reflect/members';
import { fromCString } from '../os/c-strings';
import { throwJava } from '../runtime/exceptions';
import { addressOf, referenceAt } from '../system/object-memory';
import type { Address, Reference } from '../system/types';

/** @inline */
export function methodWithId(id: Address): JavaMethod {
  return referenceAt(id) as JavaMethod;
}

/** @inline */
export function fieldWithId(id: Address): JavaField {
  return referenceAt(id) as JavaField;
}

/** @entry GetMethodID */
export function getMethodId(environment: Address, mirror: JavaMirror, name: Address, descriptor: Address): Address {
  return addressOf(findMethod(classOfMirror(mirror), fromCString(name), fromCString(descriptor), false));
}

/** @entry GetStaticMethodID */
export function getStaticMethodId(
  environment: Address,
  mirror: JavaMirror,
  name: Address,
  descriptor: Address,
): Address {
  return addressOf(findMethod(classOfMirror(mirror), fromCString(name), fromCString(descriptor), true));
}

function findMethod(javaClass: JavaClass, name: string, descriptor: string, isStatic: boolean): JavaMethod {
  ensureInitialised(javaClass);
  const isInherited = !name.startsWith('<');
  const method = isInherited ? lookUpMethod(javaClass, name, descriptor) : javaClass.findMethod(name, descriptor);
  if (method !== null && method.isStatic === isStatic) return method;
  const wanted = `${isStatic ? 'static ' : ''}${javaClass.descriptor}.${name}${descriptor}`;
  return throwJava('java/lang/NoSuchMethodError', wanted);
}

/** @entry GetFieldID */
export function getFieldId(environment: Address, mirror: JavaMirror, name: Address, descriptor: Address): Address {
  return addressOf(findField(classOfMirror(mirror), fromCString(name), fromCString(descriptor), false));
}

/** @entry GetStaticFieldID */
export function getStaticFieldId(
  environment: Address,
  mirror: JavaMirror,
  name: Address,
  descriptor: Address,
): Address {
  return addressOf(findField(classOfMirror(mirror), fromCString(name), fromCString(descriptor), true));
}

function findField(javaClass: JavaClass, name: string, descriptor: string, isStatic: boolean): JavaField {
  ensureInitialised(javaClass);
  const field = lookUpField(javaClass, name, descriptor);
  if (field !== null && field.isStatic === isStatic) return field;
  return throwJava('java/lang/NoSuchFieldError', isStatic ? name : `${javaClass.externalName}.${name} ${descriptor}`);
}

/** @entry FromReflectedMethod */
export function fromReflectedMethod(environment: Address, executable: Reference): Address {
  const method = methodOfReflected(executable);
  ensureInitialised(method.holder);
  return addressOf(method);
}

/** @entry FromReflectedField */
export function fromReflectedField(environment: Address, reflected: Reference): Address {
  const field = fieldOfReflected(reflected);
  ensureInitialised(field.holder);
  return addressOf(field);
}

/** @entry ToReflectedMethod */
export function toReflectedMethod(environment: Address, mirror: Address, id: Address): Reference {
  return reflectMethod(methodWithId(id));
}

/** @entry ToReflectedField */
export function toReflectedField(environment: Address, mirror: Address, id: Address): Reference {
  return reflectField(fieldWithId(id));
}
