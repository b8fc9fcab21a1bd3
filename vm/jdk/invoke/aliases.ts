// Typed views of the objects of java.lang.invoke.

import type { Assumption } from '../../classes/assumption';
import type { JavaField } from '../../classes/java-field';
import type { JavaMethod } from '../../classes/java-method';
import type { FixedArray, int, Reference } from '../../system/types';
import type { JavaMirror, JavaString } from '../aliases';

/**
 * The JDK's symbolic reference to a field or a method. Resolving it sets one of the injected fields, which then never
 * changes, and which a clone inherits.
 * @alias java/lang/invoke/MemberName
 */
export abstract class MemberName {
  clazz!: JavaMirror | null;
  name!: JavaString | null;
  /** A `MethodType`, a `Class`, or a descriptor in a `String`. */
  type!: Reference | null;
  /** The member's modifiers, some `MemberFlag`s and a reference kind. */
  flags!: int;
  /** @injected */
  vmMethod!: JavaMethod | null;
  /** @injected */
  vmField!: JavaField | null;
}

/** @alias java/lang/invoke/MethodHandle */
export abstract class MethodHandle {
  form!: LambdaForm;
}

/** @alias java/lang/invoke/LambdaForm */
export abstract class LambdaForm {
  /** A static method that takes the handle and then the handle's arguments. */
  vmentry!: MemberName;
}

/** @alias java/lang/invoke/MethodType */
export abstract class MethodType {
  rtype!: JavaMirror;
  ptypes!: FixedArray<JavaMirror>;
}

/** @alias java/lang/invoke/CallSite */
export abstract class CallSite {
  target!: Reference;
  /**
   * That the target stays as it is.
   * @injected
   */
  assumption!: Assumption | null;
  /** @injected */
  failedAssumptions!: int;
}
