// The Java exceptions that loading and linking treat specially.

import { JavaErrorOnNode, throwJava } from '../runtime/exceptions';
import { isInstance } from '../runtime/operations';
import { HOSTED, type Reference } from '../system/types';
import { knownClass, type KnownClass } from './known-classes';
import { loadBootClass } from './loading';

const classNotFoundException: KnownClass = knownClass('java/lang/ClassNotFoundException');
const linkageError: KnownClass = knownClass('java/lang/LinkageError');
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
