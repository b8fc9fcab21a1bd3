// The Java exceptions that the VM itself raises, with the messages that HotSpot gives them.

import type { Hub } from '../classes/hub';
import { describeLocations } from '../jdk/modules';
import { newThrowable } from '../jdk/throwables';
import { HOSTED, type int, type Reference } from '../system/types';
import { StringFlag } from './flags';
import { fatal, logEvent } from './log';
import { hubOf } from './operations';
import { hasStoppedTheWorld } from './safepoint';
import { currentThread } from './thread';
import { throwException } from './unwinder';

export { restoreReserve, throwOutOfMemory, useReserve, withLinkingReserve } from './out-of-memory';
export { describeThrown, resumeAt, throwException, toJavaThrowable } from './unwinder';

const abortOnException: StringFlag = new StringFlag(
  'AbortVMOnException',
  '',
  'Crash where the VM raises an exception whose class name ends with this',
);

/** Making an exception may fail with another. This many in a row mean that none can be made. */
const MAX_THROW_DEPTH: int = 16;

/**
 * What `throwJava` throws on Node, where there are no Java objects.
 * @hostedOnly
 */
export class JavaErrorOnNode extends Error {
  constructor(
    readonly className: string,
    readonly javaMessage: string | null,
  ) {
    super(javaMessage === null ? className : `${className}: ${javaMessage}`);
  }
}

/**
 * `className` has slashes.
 * @neverInline
 */
export function throwJava(className: string, message: string | null): never {
  if (HOSTED) throw new JavaErrorOnNode(className, message);
  return throwException(makeException(className, message));
}

function makeException(className: string, message: string | null): Reference {
  const thread = currentThread();
  logEvent('throw', className, message);
  if (abortOnException.isSet && className.endsWith(abortOnException.value.replaceAll('.', '/'))) fatal(className);
  if (thread.throwDepth === MAX_THROW_DEPTH) fatal('an exception cannot be made without throwing another');
  thread.throwDepth++;
  try {
    return newThrowable(className, message);
  } finally {
    thread.throwDepth--;
  }
}

/** For when there is no room to make a new one. */
export class PreallocatedErrors {
  outOfMemory: Reference | null = null;
  stackOverflow: Reference | null = null;
}

export const preallocated: PreallocatedErrors = new PreallocatedErrors();

/** Also initialises both classes, which could not be done at the moment that they are needed. */
export function preallocateErrors(): void {
  preallocated.outOfMemory = newThrowable('java/lang/OutOfMemoryError', 'Java heap space');
  preallocated.stackOverflow = newThrowable('java/lang/StackOverflowError', null);
}

/**
 * It has no message: the class library asks for one when it is first read.
 * @neverInline
 */
export function throwNullPointer(): never {
  return throwJava('java/lang/NullPointerException', null);
}

/** @neverInline */
export function throwIndexOutOfBounds(index: int, length: int): never {
  return throwJava('java/lang/ArrayIndexOutOfBoundsException', `Index ${index} out of bounds for length ${length}`);
}

/** @neverInline */
export function throwClassCast(object: Reference, target: Hub): never {
  const actual = hubOf(object).javaClass;
  const wanted = target.javaClass;
  const cast = `class ${actual.externalName} cannot be cast to class ${wanted.externalName}`;
  return throwJava('java/lang/ClassCastException', `${cast} (${describeLocations(actual, wanted)})`);
}

/** @neverInline */
export function throwArrayStore(value: Reference): never {
  return throwJava('java/lang/ArrayStoreException', hubOf(value).javaClass.externalName);
}

/** @neverInline */
export function throwNegativeArraySize(length: int): never {
  return throwJava('java/lang/NegativeArraySizeException', `${length}`);
}

/** @neverInline */
export function throwDivisionByZero(): never {
  return throwJava('java/lang/ArithmeticException', '/ by zero');
}

/**
 * A failed bounds check in the VM's own code.
 * @neverInline
 */
export function throwVmIndexOutOfBounds(index: int, length: int): never {
  if (hasStoppedTheWorld()) fatal('an index was out of bounds while the world was stopped');
  throw new Error(`index ${index} is out of bounds for length ${length}`);
}
