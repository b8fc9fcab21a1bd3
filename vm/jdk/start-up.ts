// Bringing the class library up. The order is the one that the JDK's code assumes of a VM.

import { bootClassPath } from '../classes/boot-class-path';
import { printPreloadedClasses } from '../classes/definition';
import { ensureInitialised } from '../classes/initialisation';
import { knownClass, type KnownClass } from '../classes/known-classes';
import { exit } from '../os/libc';
import { toJavaThrowable } from '../runtime/exceptions';
import { logEvent, printOut } from '../runtime/log';
import { hubOf } from '../runtime/operations';
import { options } from '../runtime/options';
import { preallocateErrors } from '../runtime/start-up';
import { resumeCoreClasses, resumeModules } from '../saved/library-state';
import { nativeOnly, type int, type Reference } from '../system/types';
import type { JavaThrowable } from './aliases';
import type { Backtrace } from './backtrace';
import { builtFor } from './java-home';
import { createMainThread } from './java-threads';
import { openJavaLibrary } from './native-libraries';
import { prepareSignals, startSignalDispatcher } from './signals';
import { fromJavaString } from './strings';
import { addVmProperties } from './system-properties';
import { initialiseUnsafeConstants } from './unsafe/constants';
import { BOOT_PATH_PROPERTY, systemProperty } from './vm-arguments';

const FAILURE: int = 1;

/** These must manage without a current thread. */
const FIRST_CLASSES: KnownClass[] = ['String', 'System', 'Class', 'ThreadGroup'].map((name) =>
  knownClass(`java/lang/${name}`),
);

/** Initialising the last two starts the reference handler and the finaliser thread. */
const CORE_CLASSES: KnownClass[] = ['Module', 'reflect/Method', 'ref/Reference', 'ref/Finalizer'].map((name) =>
  knownClass(`java/lang/${name}`),
);

/** Their initialisers depend on each other, and would deadlock if two threads came to them from different ends. */
const INVOKE_CLASSES: KnownClass[] = ['MethodHandle', 'MemberName', 'MethodHandleNatives'].map((name) =>
  knownClass(`java/lang/invoke/${name}`),
);

/**
 * System properties and the standard streams.
 * @alias static java/lang/System.initPhase1()V
 */
function initialiseSystem(): void {
  return nativeOnly();
}

/**
 * The module system. It prints what goes wrong, and then returns something other than zero.
 * @alias static java/lang/System.initPhase2(ZZ)I
 */
function initialiseModules(printsToStandardError: boolean, printsStackTrace: boolean): int {
  return nativeOnly();
}

/**
 * The security manager and the system class loader.
 * @alias static java/lang/System.initPhase3()V
 */
function initialiseSystemLoader(): void {
  return nativeOnly();
}

/** Ends the process if it fails. After a saved state has been mapped, much of the work is found to be done. */
export function startJdk(home: string, isResumed: boolean): void {
  try {
    connectToJdk(home);
    runInitialisers(isResumed);
  } catch (caught) {
    failToStart(
      caught instanceof Error
        ? caught.message
        : describeThrowable(toJavaThrowable(caught as Reference) as JavaThrowable),
    );
  }
}

function connectToJdk(home: string): void {
  if (!builtFor.isJdkAt(home)) {
    failToStart(`The JDK has changed since this image was built for ${builtFor.version}. Run \`npx ouro image\`.`);
  }
  const problem = openJavaLibrary(home);
  if (problem !== null) failToStart(`Unable to load native library: ${problem}`);
  if (!bootClassPath.open(home)) failToStart(`Unable to read ${home}/lib/modules`);
  for (const entry of (systemProperty(BOOT_PATH_PROPERTY) ?? '').split(':')) {
    if (entry !== '') bootClassPath.append(entry, home);
  }
  if (options.verboseClass) printPreloadedClasses();
  addVmProperties(home);
  prepareSignals();
}

function runInitialisers(isResumed: boolean): void {
  logEvent('start', 'core classes');
  initialiseUnsafeConstants();
  if (isResumed) resumeCoreClasses();
  initialiseAll(FIRST_CLASSES);
  createMainThread();
  initialiseAll(CORE_CLASSES);

  logEvent('start', 'system');
  initialiseSystem();
  preallocateErrors();
  startSignalDispatcher();
  initialiseAll(INVOKE_CLASSES);

  logEvent('start', 'modules');
  const hasModules = isResumed ? resumeModules() : initialiseModules(false, false) === 0;
  if (!hasModules) exit(FAILURE);
  logEvent('start', 'system loader');
  initialiseSystemLoader();
}

function initialiseAll(classes: KnownClass[]): void {
  for (const known of classes) ensureInitialised(known.get());
}

function failToStart(reason: string): void {
  printOut(`Error occurred during initialization of VM\n${reason}`);
  exit(FAILURE);
}

/** Without the help of Java code, which may not be able to print yet. */
function describeThrowable(throwable: JavaThrowable): string {
  const message = throwable.detailMessage;
  const lines = [hubOf(throwable).javaClass.externalName + (message === null ? '' : `: ${fromJavaString(message)}`)];
  const backtrace = throwable.backtrace as Backtrace | null;
  if (backtrace !== null) {
    for (let frame = 0; frame < backtrace.depth; frame++) lines.push(`\tat ${backtrace.describe(frame)}`);
  }
  const cause = throwable.cause;
  if (cause !== null && cause !== throwable) lines.push(`Caused by: ${describeThrowable(cause)}`);
  return lines.join('\n');
}
