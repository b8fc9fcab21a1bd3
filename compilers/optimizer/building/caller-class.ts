// `Reflection.getCallerClass` walks the stack, unless the frames that it would look at are all in this compilation.

import { HOSTED } from '../../../vm/system/types';
import { passesCallsOn } from '../../interface/optimizer';
import type { JavaMethod } from '../../interface/vm';
import type { Node } from '../ir/node';
import { mirrorOf } from './objects';
import type { Scope } from './scope';

/** Null if `method` is another one, or if the call has to be made. */
export function foldCallerClass(scope: Scope, method: JavaMethod): Node | null {
  if (HOSTED || !scope.method.callerSensitive || !asksForCaller(method)) return null;
  for (let caller = scope.caller; caller !== null && !caller.isTrusted; caller = caller.caller) {
    if (!passesCallsOn(caller.method)) return mirrorOf(scope, caller.method.holder);
  }
  return null;
}

function asksForCaller(method: JavaMethod): boolean {
  return method.holder.name === 'jdk/internal/reflect/Reflection' && method.isNamed('getCallerClass');
}
