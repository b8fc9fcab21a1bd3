// The Java exceptions that loading and linking treat specially.

import type { JavaThrowable } from '../jdk/aliases';
import { fromJavaStringOrNull } from '../jdk/strings';
import { newThrowableOfClass } from '../jdk/throwables';
import { JavaErrorOnNode, throwException, throwJava } from '../runtime/exceptions';
import { hubOf, isInstance } from '../runtime/operations';
import { HOSTED, type Reference } from '../system/types';
import { knownClass, type KnownClass } from './known-classes';
import type { LinkCell } from './link-cells';
import { loadBootClass } from './loading';

const classNotFoundException: KnownClass = knownClass('java/lang/ClassNotFoundException');
const linkageError: KnownClass = knownClass('java/lang/LinkageError');
const virtualMachineError: KnownClass = knownClass('java/lang/VirtualMachineError');
const error: KnownClass = knownClass('java/lang/Error');

function isA(thrown: Reference, known: KnownClass): boolean {
  if (HOSTED) return thrown instanceof JavaErrorOnNode && isAOnNode(thrown.className, known.name);
  return isInstance(thrown, known.get().hub);
}

/** @hostedOnly */
function isAOnNode(thrownName: string, className: string): boolean {
  return loadBootClass(thrownName).isSubtypeOf(loadBootClass(className));
}

export function isClassNotFound(thrown: Reference): boolean {
  return isA(thrown, classNotFoundException);
}

export function isLinkageError(thrown: Reference): boolean {
  return isA(thrown, linkageError);
}

export function isJavaError(thrown: Reference): boolean {
  return isA(thrown, error);
}

/** Lack of memory or stack, or a fault of the VM: it says nothing about the class that was being loaded. */
export function isFailureOfVm(thrown: Reference): boolean {
  if (HOSTED) return !(thrown instanceof JavaErrorOnNode);
  return thrown instanceof Error || isA(thrown, virtualMachineError);
}

/** Rethrows any other failure, such as running out of stack, since it may not happen next time. */
export function linkageFailure(thrown: Reference): Reference {
  if (!isLinkageError(thrown)) throw thrown;
  return thrown;
}

/** For the end of an attempt that may have been overtaken. `ownFailure` is what the attempt itself came to. */
export function throwIfFailed(cell: LinkCell, ownFailure: Reference | null): void {
  const failure = cell.failure;
  if (failure === null) return;
  if (failure === ownFailure) throw failure;
  throwAgain(failure);
}

/**
 * Repeats a failure to resolve (JVMS 5.4.3). A copy has the present stack trace, and can be suppressed by an earlier
 * one. The VM does not know how to construct a program's own kind of error, so that is thrown as it is.
 */
export function throwAgain(failure: Reference): never {
  if (HOSTED) throw failure;
  const errorClass = hubOf(failure).javaClass;
  if (!errorClass.loader.isBoot) return throwException(failure);
  const first = failure as JavaThrowable;
  const cause = first.cause === first ? null : first.cause;
  return throwException(newThrowableOfClass(errorClass, fromJavaStringOrNull(first.detailMessage), cause));
}

/** An error that has not been thrown, so that a compiler can try to resolve a reference without running Java code. */
export class LinkageProblem {
  constructor(
    readonly errorClassName: string,
    readonly message: string,
  ) {}

  raise(): never {
    return throwJava(this.errorClassName, this.message);
  }
}

export function incompatibleChange(message: string): LinkageProblem {
  return new LinkageProblem('java/lang/IncompatibleClassChangeError', message);
}

export function illegalAccess(message: string): LinkageProblem {
  return new LinkageProblem('java/lang/IllegalAccessError', message);
}
