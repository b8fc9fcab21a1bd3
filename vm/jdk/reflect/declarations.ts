// What a class declares: members, record components, parameters, and annotations, which the JDK parses itself.

import type { RecordComponent } from '../../classfile/attributes';
import { ConstantTag } from '../../classfile/constant-pool';
import type { JavaClass } from '../../classes/java-class';
import { knownClass, type KnownClass } from '../../classes/known-classes';
import { ensureVerified } from '../../classes/verification';
import type { Address, FixedArray, Reference } from '../../system/types';
import type { JavaMirror } from '../aliases';
import { classOfMirror, mirrorOf, newArrayOf } from '../mirrors';
import { internString, toJavaString, toJavaStringOrNull } from '../strings';
import { newBlankInstance, type ReflectedComponent, type ReflectedParameter } from './aliases';
import { checkEntry } from './constant-pool';
import {
  constructorClass,
  fieldClass,
  fieldOfReflected,
  methodClass,
  methodOfReflected,
  reflectField,
  reflectMethod,
  typeIn,
  unlessEmpty,
} from './members';

const parameterClass = knownClass('java/lang/reflect/Parameter');
const componentClass = knownClass('java/lang/reflect/RecordComponent');

function toJavaArray(elementClass: KnownClass, elements: Reference[]): FixedArray<Reference> {
  const array = newArrayOf<Reference>(elementClass.get(), elements.length);
  for (let i = 0; i < elements.length; i++) array[i] = elements[i];
  return array;
}

/** @export JVM_GetClassDeclaredFields */
export function declaredFields(env: Address, mirror: JavaMirror, publicOnly: boolean): FixedArray<Reference> {
  const holder = classOfMirror(mirror);
  ensureVerified(holder);
  const reflected: Reference[] = [];
  for (const field of holder.fields) {
    if (!field.isInjected && (field.isPublic || !publicOnly)) reflected.push(reflectField(field));
  }
  return toJavaArray(fieldClass, reflected);
}

function declaredExecutables(holder: JavaClass, publicOnly: boolean, areConstructors: boolean): Reference[] {
  ensureVerified(holder);
  const reflected: Reference[] = [];
  for (const method of holder.methods) {
    if (method.isConstructor !== areConstructors || method.isClassInitialiser) continue;
    if (method.isPublic || !publicOnly) reflected.push(reflectMethod(method));
  }
  return reflected;
}

/** @export JVM_GetClassDeclaredMethods */
export function declaredMethods(env: Address, mirror: JavaMirror, publicOnly: boolean): FixedArray<Reference> {
  return toJavaArray(methodClass, declaredExecutables(classOfMirror(mirror), publicOnly, false));
}

/** @export JVM_GetClassDeclaredConstructors */
export function declaredConstructors(env: Address, mirror: JavaMirror, publicOnly: boolean): FixedArray<Reference> {
  return toJavaArray(constructorClass, declaredExecutables(classOfMirror(mirror), publicOnly, true));
}

function reflectComponent(holder: JavaClass, component: RecordComponent): Reference {
  const reflected = newBlankInstance(componentClass) as ReflectedComponent;
  const accessor = holder.findMethod(component.name, `()${component.descriptor}`);
  reflected.clazz = mirrorOf(holder);
  reflected.name = internString(component.name);
  reflected.type = typeIn(holder, component.descriptor);
  reflected.accessor = accessor === null ? null : reflectMethod(accessor);
  reflected.signature = toJavaStringOrNull(component.attributes.signature());
  reflected.annotations = component.attributes.annotations();
  reflected.typeAnnotations = component.attributes.typeAnnotations();
  return reflected;
}

/** @export JVM_GetRecordComponents */
export function recordComponents(env: Address, mirror: JavaMirror): FixedArray<Reference> | null {
  const holder = classOfMirror(mirror);
  const components = holder.attributes.recordComponents();
  if (components === null) return null;
  return toJavaArray(
    componentClass,
    components.map((component) => reflectComponent(holder, component)),
  );
}

/**
 * Null unless the class file names the parameters.
 * @export JVM_GetMethodParameters
 */
export function methodParameters(env: Address, executable: Reference): FixedArray<Reference> | null {
  const method = methodOfReflected(executable);
  const parameters = method.attributes.parameters();
  if (parameters === null) return null;
  const array = newArrayOf<Reference>(parameterClass.get(), parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    const reflected = newBlankInstance(parameterClass) as ReflectedParameter;
    const nameIndex = parameters[index].nameIndex;
    if (nameIndex !== 0) {
      checkEntry(method.constantPool, nameIndex, ConstantTag.Utf8);
      reflected.name = toJavaString(method.constantPool.utf8(nameIndex));
    }
    reflected.modifiers = parameters[index].accessFlags;
    reflected.executable = executable;
    reflected.index = index;
    array[index] = reflected;
  }
  return array;
}

/** @export JVM_GetClassAnnotations */
export function classAnnotations(env: Address, mirror: JavaMirror): Uint8Array | null {
  return classOfMirror(mirror).attributes.annotations();
}

/** @export JVM_GetClassTypeAnnotations */
export function classTypeAnnotations(env: Address, mirror: JavaMirror): Uint8Array | null {
  return classOfMirror(mirror).attributes.typeAnnotations();
}

/** @export JVM_GetFieldTypeAnnotations */
export function fieldTypeAnnotations(env: Address, field: Reference): Uint8Array | null {
  return fieldOfReflected(field).attributes.typeAnnotations();
}

/** @export JVM_GetMethodTypeAnnotations */
export function methodTypeAnnotations(env: Address, executable: Reference): Uint8Array | null {
  return unlessEmpty(methodOfReflected(executable).attributes.typeAnnotations());
}
