// Typed views of the objects of java.lang.reflect. The VM fills them in itself, and runs no constructor.

import { ensureInitialised } from '../../classes/initialisation';
import type { KnownClass } from '../../classes/known-classes';
import { newInstance } from '../../runtime/operations';
import type { FixedArray, int, Reference } from '../../system/types';
import type { JavaMirror, JavaString } from '../aliases';

/** An instance whose fields are all zero. */
export function newBlankInstance(known: KnownClass): Reference {
  ensureInitialised(known.get());
  return newInstance(known.get().hub);
}

/** @alias java/lang/reflect/Field */
export abstract class ReflectedField {
  clazz!: JavaMirror;
  /** The index among the holder's fields. */
  slot!: int;
  name!: JavaString;
  type!: JavaMirror;
  modifiers!: int;
  trustedFinal!: boolean;
  signature!: JavaString | null;
  annotations!: Uint8Array | null;
}

/** @alias java/lang/reflect/Method */
export abstract class ReflectedMethod {
  clazz!: JavaMirror;
  /** The index among the holder's methods. */
  slot!: int;
  name!: JavaString;
  returnType!: JavaMirror;
  parameterTypes!: FixedArray<JavaMirror>;
  exceptionTypes!: FixedArray<JavaMirror>;
  modifiers!: int;
  signature!: JavaString | null;
  annotations!: Uint8Array | null;
  parameterAnnotations!: Uint8Array | null;
  annotationDefault!: Uint8Array | null;
}

/** @alias java/lang/reflect/Constructor */
export abstract class ReflectedConstructor {
  clazz!: JavaMirror;
  slot!: int;
  parameterTypes!: FixedArray<JavaMirror>;
  exceptionTypes!: FixedArray<JavaMirror>;
  modifiers!: int;
  signature!: JavaString | null;
  annotations!: Uint8Array | null;
  parameterAnnotations!: Uint8Array | null;
}

/** @alias java/lang/reflect/Parameter */
export abstract class ReflectedParameter {
  name!: JavaString | null;
  modifiers!: int;
  executable!: Reference;
  index!: int;
}

/** @alias java/lang/reflect/RecordComponent */
export abstract class ReflectedComponent {
  clazz!: JavaMirror;
  name!: JavaString;
  type!: JavaMirror;
  accessor!: Reference | null;
  signature!: JavaString | null;
  annotations!: Uint8Array | null;
  typeAnnotations!: Uint8Array | null;
}

/** @alias jdk/internal/reflect/ConstantPool */
export abstract class ReflectedPool {
  /** Whatever the VM likes: here, the class that has the pool. */
  constantPoolOop!: JavaMirror;
}
