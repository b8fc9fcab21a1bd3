// Class initialisation, by the procedure of JVMS 5.5. One lock serves all classes, and is held only to change state.

import { ConstantTag } from '../classfile/constant-pool';
import type { JavaThread, JavaThrowable } from '../jdk/aliases';
import { fromJavaString, internString } from '../jdk/strings';
import { newThrowable } from '../jdk/throwables';
import { Arguments } from '../runtime/calls';
import { throwException, toJavaThrowable } from '../runtime/exceptions';
import { logEvent } from '../runtime/log';
import { hubOf, writeByte, writeInt, writeLong, writeReference, writeShort } from '../runtime/operations';
import { restoreReserve, useReserve, withLinkingReserve } from '../runtime/out-of-memory';
import { checkStack } from '../runtime/stack-overflow';
import { currentThread, HeapReserve } from '../runtime/thread';
import { Kind } from '../system/kind';
import { unlikely } from '../system/machine';
import { HOSTED, type int, type Reference } from '../system/types';
import { classLock } from './class-lock';
import { isJavaError } from './failures';
import { ClassState, type JavaClass } from './java-class';
import type { JavaField } from './java-field';
import { ensureVerified } from './verification';

/**
 * Returns once the class is initialised, or at once if this thread is initialising it.
 * @inline
 */
export function ensureInitialised(javaClass: JavaClass): void {
  if (unlikely(!javaClass.isInitialised)) initialise(javaClass);
}

/** @neverInline */
function initialise(javaClass: JavaClass): void {
  if (HOSTED) throw new Error(`${javaClass.name} cannot be initialised on Node`);
  if (javaClass.initialisingThread === currentThread()) return;
  checkStack();
  ensureVerified(javaClass);
  const state = claim(javaClass);
  if (state === ClassState.Erroneous) throwEarlierFailure(javaClass);
  if (state === ClassState.Initialised) return;

  let outcome = ClassState.Erroneous;
  try {
    setConstantValues(javaClass);
    if (!javaClass.isInterface) initialiseSupertypes(javaClass);
    runInitialiser(javaClass);
    outcome = ClassState.Initialised;
  } catch (error) {
    if (javaClass.initialisationFailure === null) recordFailure(javaClass, toJavaThrowable(error as Reference));
    throw error;
  } finally {
    release(javaClass, outcome);
  }
}

/** Waits for any other thread to finish. Returns the state that it found: if `Linked`, the work is this thread's. */
function claim(javaClass: JavaClass): ClassState {
  const lock = classLock();
  lock.lock();
  while (javaClass.state === ClassState.BeingInitialised) lock.wait();
  const state = javaClass.state;
  if (state === ClassState.Linked) {
    javaClass.state = ClassState.BeingInitialised;
    javaClass.initialisingThread = currentThread();
  }
  lock.unlock();
  return state;
}

function release(javaClass: JavaClass, outcome: ClassState): void {
  const lock = classLock();
  lock.lock();
  javaClass.initialisingThread = null;
  javaClass.state = outcome;
  lock.notifyAll();
  lock.unlock();
}

function setConstantValues(javaClass: JavaClass): void {
  const previous = useReserve(HeapReserve.Linking);
  try {
    for (const field of javaClass.fields) {
      const index = field.isStatic ? field.attributes.constantValue() : 0;
      if (index !== 0) setConstantValue(field, index);
    }
  } finally {
    restoreReserve(previous);
  }
}

function setConstantValue(field: JavaField, index: int): void {
  const { constantPool: pool, kind, offset } = field;
  const statics = field.holder.statics;
  if (pool.tag(index) === ConstantTag.String) writeReference(statics, offset, internString(pool.stringAt(index)));
  else if (kind === Kind.Long || kind === Kind.Double) writeLong(statics, offset, pool.longAt(index));
  else if (kind === Kind.Int || kind === Kind.Float) writeInt(statics, offset, pool.intAt(index));
  else if (kind === Kind.Char || kind === Kind.Short) writeShort(statics, offset, pool.intAt(index));
  else writeByte(statics, offset, kind === Kind.Boolean ? pool.intAt(index) & 1 : pool.intAt(index));
}

/** `allInterfaces` is in the order that the specification asks for: each after those that it extends. */
function initialiseSupertypes(javaClass: JavaClass): void {
  if (javaClass.superclass !== null) ensureInitialised(javaClass.superclass);
  for (const implemented of javaClass.allInterfaces) {
    if (!implemented.isInitialised && declaresInstanceCode(implemented)) initialise(implemented);
  }
}

function declaresInstanceCode(javaClass: JavaClass): boolean {
  for (const method of javaClass.methods) if (!method.isStatic && !method.isAbstract) return true;
  return false;
}

function runInitialiser(javaClass: JavaClass): void {
  const initialiser = javaClass.findMethod('<clinit>', '()V');
  if (initialiser === null) return;
  logEvent('initialise', javaClass.name);
  try {
    withLinkingReserve(initialiser, (method) => new Arguments(method)).call();
  } catch (error) {
    const thrown = toJavaThrowable(error as Reference);
    recordFailure(javaClass, thrown);
    throwException(isJavaError(thrown) ? thrown : newThrowable('java/lang/ExceptionInInitializerError', null, thrown));
  }
}

export class InitialisationFailure {
  constructor(
    readonly thrown: JavaThrowable,
    readonly thread: JavaThread | null,
  ) {}
}

function recordFailure(javaClass: JavaClass, thrown: Reference): void {
  const thread = currentThread().javaThread as JavaThread | null;
  javaClass.initialisationFailure = new InitialisationFailure(thrown as JavaThrowable, thread);
}

function throwEarlierFailure(javaClass: JavaClass): never {
  const failure = javaClass.initialisationFailure;
  const cause = failure === null ? null : describeFailure(failure);
  const message = `Could not initialize class ${javaClass.externalName}`;
  return throwException(newThrowable('java/lang/NoClassDefFoundError', message, cause));
}

/** An error that tells of the first failure, and has its stack trace. */
function describeFailure(failure: InitialisationFailure): JavaThrowable {
  const { thrown, thread } = failure;
  const detail = thrown.detailMessage === null ? '' : `: ${fromJavaString(thrown.detailMessage)}`;
  const where = thread === null ? '' : ` [in thread "${fromJavaString(thread.name)}"]`;
  const message = `Exception ${hubOf(thrown).javaClass.externalName}${detail}${where}`;
  const error = newThrowable('java/lang/ExceptionInInitializerError', message);
  error.backtrace = thrown.backtrace;
  error.depth = thrown.depth;
  return error;
}
