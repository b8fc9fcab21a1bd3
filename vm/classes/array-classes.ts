// The classes that have no class file: arrays and the primitive types.

import { Access } from '../classfile/access-flags';
import { nameOfKind } from '../classfile/descriptors';
import { Kind } from '../system/kind';
import { newFixedArray, type FixedArray, type int } from '../system/types';
import { classLock } from './class-lock';
import { ClassState, JavaClass } from './java-class';
import { bootLoader } from './loader';
import { loadBootClass } from './loading';
import { buildArrayTypeTables, buildTypeTables } from './type-tables';

const SYNTHETIC_FLAGS: int = Access.Abstract | Access.Final;

const primitiveClasses: FixedArray<JavaClass | null> = newFixedArray<JavaClass | null>(Kind.Void + 1);

/** `Void` has one too. */
export function primitiveClass(kind: Kind): JavaClass {
  const known = primitiveClasses[kind];
  if (known !== null) return known;
  const flags = Access.Public | SYNTHETIC_FLAGS;
  const primitive = new JavaClass(nameOfKind(kind), bootLoader, flags, null, [], null, kind, null);
  primitive.state = ClassState.Initialised;
  buildTypeTables(primitive);

  const lock = classLock();
  lock.lock();
  const first = primitiveClasses[kind] ?? primitive;
  primitiveClasses[kind] = first;
  lock.unlock();
  return first;
}

/** Runs no Java code. */
export function arrayClassOf(element: JavaClass): JavaClass {
  const known = element.hub.arrayHub;
  if (known !== null) return known.javaClass;
  const array = newArrayClass(element);

  const lock = classLock();
  lock.lock();
  const first = element.hub.arrayHub ?? array.hub;
  element.hub.arrayHub = first;
  lock.unlock();
  return first.javaClass;
}

function newArrayClass(element: JavaClass): JavaClass {
  const object = loadBootClass('java/lang/Object');
  const interfaces = [loadBootClass('java/lang/Cloneable'), loadBootClass('java/io/Serializable')];
  const flags = (element.accessFlags & Access.Public) | SYNTHETIC_FLAGS;
  const name = `[${element.descriptor}`;
  const array = new JavaClass(name, element.loader, flags, object, interfaces, null, Kind.Reference, element);
  array.state = ClassState.Initialised;
  array.hub.virtualMethods = object.hub.virtualMethods;
  buildArrayTypeTables(array, covariantSuperclass(array) as JavaClass);
  return array;
}

/** The next type up a display: `Integer[]`, `Number[]`, `Object[]`, `Object`. */
function covariantSuperclass(javaClass: JavaClass): JavaClass | null {
  const element = javaClass.elementClass;
  const above = element === null ? null : covariantSuperclass(element);
  return above === null ? javaClass.superclass : arrayClassOf(above);
}
