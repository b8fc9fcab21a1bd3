// Method.invoke and Constructor.newInstance. After a few calls the JDK generates bytecode that does the same.

import { ensureInitialised } from '../../classes/initialisation';
import type { JavaMethod } from '../../classes/java-method';
import { Arguments } from '../../runtime/calls';
import { throwException, throwJava, throwNullPointer, toJavaThrowable } from '../../runtime/exceptions';
import { isInstance, newInstance, passesCast, virtualTarget } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { nativeOnly, type Address, type FixedArray, type Reference } from '../../system/types';
import type { JavaMirror } from '../aliases';
import { classOfMirror } from '../mirrors';
import { prepareForInstances } from '../unsafe/classes';
import type { ReflectedConstructor, ReflectedMethod } from './aliases';
import { box, unboxAs } from './boxing';
import { methodOfReflected } from './members';

const ILLEGAL_ARGUMENT = 'java/lang/IllegalArgumentException';

/** @alias new java/lang/reflect/InvocationTargetException.<init>(Ljava/lang/Throwable;)V */
function newInvocationTargetException(target: Reference): Reference {
  return nativeOnly();
}

function convertArguments(
  method: JavaMethod,
  receiver: Reference | null,
  types: FixedArray<JavaMirror>,
  values: FixedArray<Reference | null> | null,
): Arguments {
  if (types.length !== (values === null ? 0 : values.length)) throwJava(ILLEGAL_ARGUMENT, 'wrong number of arguments');
  const converted = new Arguments(method);
  if (!method.isStatic) converted.addReference(receiver);
  for (let i = 0; values !== null && i < values.length; i++) {
    const type = classOfMirror(types[i]);
    const value = values[i];
    if (type.isPrimitive) converted.addBits(unboxAs(value, type.kind));
    else if (passesCast(value, type.hub)) converted.addReference(value);
    else throwJava(ILLEGAL_ARGUMENT, 'argument type mismatch');
  }
  return converted;
}

/** Selects by the receiver, if there is one. Whatever goes wrong from here on counts as thrown by the method. */
function callAndBox(method: JavaMethod, receiver: Reference | null, converted: Arguments): Reference | null {
  const kind = method.resultKind;
  try {
    const target = receiver === null ? method : virtualTarget(receiver, method);
    if (kind === Kind.Reference) return converted.callForReference(target);
    const bits = converted.call(target);
    return kind === Kind.Void ? null : box(kind, bits);
  } catch (caught) {
    throwException(newInvocationTargetException(toJavaThrowable(caught as Reference)));
  }
}

/** @export JVM_InvokeMethod */
export function invokeMethod(
  env: Address,
  reflected: ReflectedMethod,
  receiver: Reference | null,
  values: FixedArray<Reference | null> | null,
): Reference | null {
  const method = methodOfReflected(reflected);
  ensureInitialised(method.holder);
  if (!method.isStatic) {
    if (receiver === null) throwNullPointer();
    if (!isInstance(receiver, method.holder.hub))
      throwJava(ILLEGAL_ARGUMENT, 'object is not an instance of declaring class');
  }
  const converted = convertArguments(method, receiver, reflected.parameterTypes, values);
  return callAndBox(method, method.isStatic ? null : receiver, converted);
}

/** @export JVM_NewInstanceFromConstructor */
export function construct(
  env: Address,
  reflected: ReflectedConstructor,
  values: FixedArray<Reference | null> | null,
): Reference {
  const method = methodOfReflected(reflected);
  prepareForInstances(method.holder);
  const instance = newInstance(method.holder.hub);
  callAndBox(method, null, convertArguments(method, instance, reflected.parameterTypes, values));
  return instance;
}
