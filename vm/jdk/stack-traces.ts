// Stack traces as Java code sees them: in throwables, and of other threads.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaMethod } from '../classes/java-method';
import { knownClass } from '../classes/known-classes';
import { arrayClassOf } from '../classes/loading';
import { throwJava } from '../runtime/exceptions';
import { hubOf, newInstance } from '../runtime/operations';
import type { Address, FixedArray, int } from '../system/types';
import type { JavaMirror, JavaString, JavaThread, JavaThrowable } from './aliases';
import { backtraceForThrowable, backtracesOf, type Backtrace } from './backtrace';
import { javaNameOf } from './class-natives';
import { mirrorOf, newArrayOf } from './mirrors';
import { namedModuleOf } from './modules';
import { describeNullPointer } from './null-pointer-messages';
import { BooleanFlag } from '../runtime/flags';
import { internString, toJavaStringOrNull } from './strings';

const NATIVE_METHOD_LINE: int = -2;

const elementClass = knownClass('java/lang/StackTraceElement');

const showCodeDetails: BooleanFlag = new BooleanFlag(
  'ShowCodeDetailsInExceptionMessages',
  true,
  'Say in a NullPointerException what was null',
);

/** @alias java/lang/StackTraceElement */
export abstract class StackTraceElement {
  declaringClassObject!: JavaMirror;
  classLoaderName!: JavaString | null;
  moduleName!: JavaString | null;
  moduleVersion!: JavaString | null;
  declaringClass!: JavaString;
  methodName!: JavaString;
  fileName!: JavaString | null;
  lineNumber!: int;
}

/**
 * @substitute java/lang/Throwable.fillInStackTrace(I)Ljava/lang/Throwable;
 * @neverInline
 */
export function fillInStackTrace(throwable: JavaThrowable, unused: int): JavaThrowable {
  const backtrace = backtraceForThrowable(hubOf(throwable).javaClass);
  throwable.backtrace = backtrace;
  throwable.depth = backtrace.depth;
  return throwable;
}

/** @export JVM_InitStackTraceElementArray */
export function describeFrames(
  environment: Address,
  elements: FixedArray<StackTraceElement>,
  throwable: JavaThrowable,
): void {
  if (elements.length !== throwable.depth) throwJava('java/lang/IndexOutOfBoundsException', null);
  const backtrace = throwable.backtrace as Backtrace;
  for (let index = 0; index < elements.length; index++) {
    describeFrame(elements[index], backtrace.methods[index], backtrace.bcis[index]);
  }
}

export function describeFrame(element: StackTraceElement, method: JavaMethod, bci: int): void {
  const mirror = mirrorOf(method.holder);
  const javaLoader = mirror.classLoader;
  const named = namedModuleOf(method.holder);
  element.declaringClassObject = mirror;
  element.declaringClass = javaNameOf(mirror);
  element.classLoaderName = javaLoader === null ? null : javaLoader.name;
  element.moduleName = named === null ? null : internString(named.name);
  element.moduleVersion = named === null ? null : internOrNull(named.version);
  element.methodName = internString(method.name);
  element.fileName = internOrNull(method.holder.sourceFile);
  element.lineNumber = method.isNative ? NATIVE_METHOD_LINE : method.lineAt(Math.max(bci, 0));
}

function internOrNull(text: string | null): JavaString | null {
  return text === null ? null : internString(text);
}

/** @export JVM_DumpThreads */
export function dumpThreads(
  environment: Address,
  threadMirror: Address,
  threads: FixedArray<JavaThread>,
): FixedArray<FixedArray<StackTraceElement>> {
  const javaThreads: JavaThread[] = [];
  for (const javaThread of threads) javaThreads.push(javaThread);
  const backtraces = backtracesOf(javaThreads);
  const traces = newArrayOf<FixedArray<StackTraceElement>>(arrayClassOf(elementClass.get()), threads.length);
  for (let index = 0; index < traces.length; index++)
    traces[index] = newElements(backtraces[index], backtraces[index].depth);
  return traces;
}

export function newElements(backtrace: Backtrace, depth: int): FixedArray<StackTraceElement> {
  ensureInitialised(elementClass.get());
  const elements = newArrayOf<StackTraceElement>(elementClass.get(), depth);
  for (let index = 0; index < elements.length; index++) {
    const element = newInstance(elementClass.get().hub) as StackTraceElement;
    describeFrame(element, backtrace.methods[index], backtrace.bcis[index]);
    elements[index] = element;
  }
  return elements;
}

/** @export JVM_GetExtendedNPEMessage */
export function nullPointerMessage(environment: Address, throwable: JavaThrowable): JavaString | null {
  const backtrace = throwable.backtrace as Backtrace | null;
  if (!showCodeDetails.value || backtrace === null || backtrace.depth === 0 || backtrace.startsInHiddenFrame)
    return null;
  const bci = backtrace.bcis[0];
  return bci < 0 ? null : toJavaStringOrNull(describeNullPointer(backtrace.methods[0], bci));
}
