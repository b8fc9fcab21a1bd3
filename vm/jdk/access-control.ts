// Access-control contexts: the protection domains on the stack, down to the innermost `doPrivileged`.

import { knownClass } from '../classes/known-classes';
import { ensureInitialised } from '../classes/initialisation';
import { throwNullPointer } from '../runtime/exceptions';
import { walkJavaFrames } from '../runtime/frames';
import { newInstance } from '../runtime/operations';
import { currentThread } from '../runtime/thread';
import { nativeOnly, type Address, type FixedArray, type Reference } from '../system/types';
import type { JavaMirror } from './aliases';
import { classOfMirror, newArrayOf } from './mirrors';
import { currentJavaThread } from './thread-natives';

const controllerClass = knownClass('java/security/AccessController');
const contextClass = knownClass('java/security/AccessControlContext');
const domainClass = knownClass('java/security/ProtectionDomain');

/** @alias java/security/AccessControlContext */
export abstract class AccessControlContext {
  context!: FixedArray<Reference> | null;
  privilegedContext!: AccessControlContext | null;
  isPrivileged!: boolean;
  isAuthorized!: boolean;
}

/** The arguments of a `doPrivileged`, kept with the thread because a stack walk cannot read those of compiled frames. */
export class PrivilegedCall {
  constructor(
    readonly context: AccessControlContext | null,
    readonly caller: JavaMirror | null,
  ) {}
}

/** @alias interface java/security/PrivilegedAction.run()Ljava/lang/Object; */
function runAction(action: Reference): Reference | null {
  return nativeOnly();
}

/** @alias interface java/security/PrivilegedExceptionAction.run()Ljava/lang/Object; */
function runExceptionAction(action: Reference): Reference | null {
  return nativeOnly();
}

/**
 * @substitute java/security/AccessController.executePrivileged(Ljava/security/PrivilegedAction;Ljava/security/AccessControlContext;Ljava/lang/Class;)Ljava/lang/Object;
 * @neverInline
 */
export function executeAction(
  action: Reference | null,
  context: AccessControlContext | null,
  caller: JavaMirror | null,
): Reference | null {
  return execute(action, false, new PrivilegedCall(context, caller));
}

/**
 * @substitute java/security/AccessController.executePrivileged(Ljava/security/PrivilegedExceptionAction;Ljava/security/AccessControlContext;Ljava/lang/Class;)Ljava/lang/Object;
 * @neverInline
 */
export function executeExceptionAction(
  action: Reference | null,
  context: AccessControlContext | null,
  caller: JavaMirror | null,
): Reference | null {
  return execute(action, true, new PrivilegedCall(context, caller));
}

function execute(action: Reference | null, mayThrow: boolean, call: PrivilegedCall): Reference | null {
  if (action === null) return throwNullPointer();
  const javaThread = currentThread().javaThread;
  const outer = javaThread === null ? null : javaThread.privilegedCall;
  if (javaThread !== null) javaThread.privilegedCall = call;
  try {
    return mayThrow ? runExceptionAction(action) : runAction(action);
  } finally {
    if (javaThread !== null) javaThread.privilegedCall = outer;
  }
}

/**
 * Null if the stack is privileged and has only the JDK's code on it.
 * @substitute java/security/AccessController.getStackAccessControlContext
 * @neverInline
 */
export function stackContext(): AccessControlContext | null {
  const domains = domainsAbovePrivilegedCall();
  const javaThread = currentThread().javaThread;
  const call = javaThread === null ? null : javaThread.privilegedCall;
  if (call === null) return newContext(domains, null);
  if (call.caller !== null) addDomain(domains, classOfMirror(call.caller).protectionDomain);
  return domains.length === 0 && call.context === null ? null : newContext(domains, call);
}

function domainsAbovePrivilegedCall(): Reference[] {
  const domains: Reference[] = [];
  const frames = walkJavaFrames(currentThread());
  while (frames.next()) {
    const method = frames.method;
    if (method.holder === controllerClass.get() && method.isNamed('executePrivileged')) break;
    addDomain(domains, method.holder.protectionDomain);
  }
  return domains;
}

function addDomain(domains: Reference[], domain: Reference | null): void {
  if (domain !== null && (domains.length === 0 || domains[domains.length - 1] !== domain)) domains.push(domain);
}

function newContext(domains: Reference[], call: PrivilegedCall | null): AccessControlContext {
  ensureInitialised(contextClass.get());
  const context = newInstance(contextClass.get().hub) as AccessControlContext;
  if (domains.length > 0) {
    const array = newArrayOf<Reference>(domainClass.get(), domains.length);
    for (let index = 0; index < array.length; index++) array[index] = domains[index];
    context.context = array;
  }
  context.privilegedContext = call === null ? null : call.context;
  context.isPrivileged = call !== null;
  context.isAuthorized = true;
  return context;
}

/** @export JVM_GetInheritedAccessControlContext */
export function inheritedContext(environment: Address): Reference | null {
  return currentJavaThread().inheritedAccessControlContext;
}
