// Making the exceptions that the VM itself throws.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaClass } from '../classes/java-class';
import { loadBootClass } from '../classes/loading';
import { Arguments } from '../runtime/calls';
import { throwJava } from '../runtime/exceptions';
import { newInstance } from '../runtime/operations';
import type { Reference } from '../system/types';
import type { JavaThrowable } from './aliases';
import { toJavaString } from './strings';

const TAKES_NOTHING = '()V';
const TAKES_MESSAGE = '(Ljava/lang/String;)V';
const TAKES_CAUSE = '(Ljava/lang/Throwable;)V';

export function newThrowable(className: string, message: string | null, cause: Reference | null = null): JavaThrowable {
  return newThrowableOfClass(loadBootClass(className), message, cause);
}

export function newThrowableOfClass(
  javaClass: JavaClass,
  message: string | null,
  cause: Reference | null,
): JavaThrowable {
  // Some wrappers, such as InvocationTargetException, keep the cause in a field of their own.
  if (message === null && cause !== null && javaClass.findMethod('<init>', TAKES_CAUSE) !== null) {
    return construct(javaClass, TAKES_CAUSE, cause);
  }
  const throwable =
    message === null
      ? construct(javaClass, TAKES_NOTHING, null)
      : construct(javaClass, TAKES_MESSAGE, toJavaString(message));
  if (cause !== null) throwable.cause = cause as JavaThrowable;
  return throwable;
}

function construct(javaClass: JavaClass, descriptor: string, argument: Reference | null): JavaThrowable {
  ensureInitialised(javaClass);
  const initialiser = javaClass.findMethod('<init>', descriptor);
  if (initialiser === null) {
    return throwJava('java/lang/NoSuchMethodError', `${javaClass.externalName}.<init>${descriptor}`);
  }
  const throwable = newInstance(javaClass.hub) as JavaThrowable;
  const call = new Arguments(initialiser);
  call.addReference(throwable);
  if (argument !== null) call.addReference(argument);
  call.call();
  return throwable;
}
