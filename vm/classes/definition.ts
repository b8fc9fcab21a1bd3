// From bytes to a class (JVMS 5.3.5). A class is built with no lock held, since loading its supertypes may run Java
// code. The lock is taken only to publish it, and of two threads that build the same class the first to publish wins.

import type { ClassFile } from '../classfile/class-file';
import { packageOf, toExternalName } from '../classfile/descriptors';
import { effectiveClassFlags } from '../classfile/modifiers';
import { parseClassFile, parseTrustedClassFile } from '../classfile/parser';
import { registerWithJavaLoader } from '../jdk/class-loaders';
import { describeLoader, describeLocationAndParent } from '../jdk/modules';
import { checkPackageAccess } from '../jdk/package-access';
import { counters } from '../management/counters';
import { throwJava } from '../runtime/exceptions';
import { printOut } from '../runtime/log';
import { options } from '../runtime/options';
import { checkStack } from '../runtime/stack-overflow';
import { currentThread } from '../runtime/thread';
import { Kind } from '../system/kind';
import { HOSTED, type int, type Reference } from '../system/types';
import { nestHostOf } from './access';
import type { BootClassFile } from './boot-class-path';
import { classLock } from './class-lock';
import type { LinkageProblem } from './failures';
import { layOutInstanceFields, layOutStaticFields } from './field-layout';
import { addToHierarchy } from './hierarchy';
import { ClassState, HIDDEN_NAME_SEPARATOR, JavaClass } from './java-class';
import { bootLoader, type Loader } from './loader';
import { RESERVED_PACKAGES, settleConstraint } from './loader-constraints';
import { loadClass } from './loading';
import { addMembers } from './members';
import { buildMethodTables } from './method-tables';
import { checkIsInterface, checkSupertypes } from './supertype-checks';
import { buildTypeTables } from './type-tables';

const HIDDEN_NUMBER_DIGITS: int = 16;

let hiddenClassCount: int = 0;

/** `name`, if given, is what the class must be called. `source` is for `-verbose:class`. */
export function defineClass(
  loader: Loader,
  name: string | null,
  bytes: Uint8Array,
  protectionDomain: Reference | null = null,
  source: string | null = null,
): JavaClass {
  const file = parse(bytes, name, loader.isVm);
  if (file.name.startsWith(RESERVED_PACKAGES) && !loader.isBoot && !loader.isPlatform) {
    throwJava('java/lang/SecurityException', `Prohibited package name: ${toExternalName(packageOf(file.name))}`);
  }
  const javaClass = buildClass(loader, file, file.name, false);
  javaClass.protectionDomain = protectionDomain;
  if (javaClass.superclass !== null) checkPackageAccess(javaClass, javaClass.superclass);
  for (const implemented of javaClass.interfaces) checkPackageAccess(javaClass, implemented);
  const first = publish(javaClass);
  if (first !== javaClass) {
    const what = `${first.isInterface ? 'interface' : first.isAbstract ? 'abstract class' : 'class'} definition`;
    const problem = `attempted duplicate ${what} for ${first.externalName}. (${describeLocationAndParent(first)})`;
    throwJava('java/lang/LinkageError', `loader ${describeLoader(loader)} ${problem}`);
  }
  if (options.verboseClass) printLoaded(javaClass, source ?? '__JVM_DefineClass__');
  if (loader.javaLoader !== null) registerWithJavaLoader(javaClass);
  return javaClass;
}

export function defineBootClass(name: string, found: BootClassFile): JavaClass {
  const isTrusted = found.moduleName !== null;
  const javaClass = buildClass(bootLoader, parse(found.bytes, name, isTrusted), name, isTrusted);
  const first = publish(javaClass);
  if (first === javaClass && options.verboseClass) printLoaded(javaClass, found.source ?? '');
  return first;
}

/** No name leads to a hidden class. It has the loader of the lookup class, and may join that class's nest. */
export function defineHiddenClass(
  lookupClass: JavaClass,
  name: string | null,
  bytes: Uint8Array,
  isNestmate: boolean,
  protectionDomain: Reference | null,
  isKeptByLoader: boolean = true,
): JavaClass {
  const loader = lookupClass.loader;
  const file = loader.isBoot ? parseTrustedClassFile(bytes, name) : parseClassFile(bytes, name);
  const javaClass = buildClass(loader, file, newHiddenName(name ?? file.name), loader.isBoot);
  javaClass.protectionDomain = protectionDomain;
  javaClass.isHidden = true;
  javaClass.nestHost = isNestmate ? nestHostOf(lookupClass) : javaClass;
  publish(javaClass, isKeptByLoader);
  if (options.verboseClass) printLoaded(javaClass, lookupClass.externalName);
  return javaClass;
}

function parse(bytes: Uint8Array, name: string | null, isTrusted: boolean): ClassFile {
  const file = isTrusted ? parseTrustedClassFile(bytes, name) : parseClassFile(bytes, name);
  if (name !== null && !file.pool.utf8Equals(file.pool.firstIndex(file.thisClassIndex), name)) {
    throwJava('java/lang/NoClassDefFoundError', `${name} (wrong name: ${file.name})`);
  }
  return file;
}

function newHiddenName(name: string): string {
  const lock = classLock();
  lock.lock();
  hiddenClassCount++;
  const number = hiddenClassCount;
  lock.unlock();
  return `${name}${HIDDEN_NAME_SEPARATOR}0x${number.toString(16).padStart(HIDDEN_NUMBER_DIGITS, '0')}`;
}

function buildClass(loader: Loader, file: ClassFile, name: string, isTrusted: boolean): JavaClass {
  const javaClass = withSupertypes(loader, file, name);
  if (loader.isVm) {
    javaClass.directives = file.attributes.directives();
    javaClass.state = ClassState.Initialised;
  }
  addMembers(javaClass, file);
  if (!isTrusted && !loader.isVm) checkSupertypes(javaClass);
  buildTypeTables(javaClass);
  buildMethodTables(javaClass);
  layOutInstanceFields(javaClass);
  layOutStaticFields(javaClass);
  return javaClass;
}

function withSupertypes(loader: Loader, file: ClassFile, name: string): JavaClass {
  checkStack();
  const attempt = beginLoadingSupertypes(loader, name);
  try {
    const interfaces: JavaClass[] = [];
    for (const index of file.interfaceIndices) {
      const implemented = loadSupertype(attempt, file, index);
      if (!loader.isVm) checkIsInterface(name, implemented);
      interfaces.push(implemented);
    }
    const superclass = file.superclassIndex === 0 ? null : loadSupertype(attempt, file, file.superclassIndex);
    const flags = effectiveClassFlags(file.accessFlags, file.majorVersion);
    return new JavaClass(name, loader, flags, superclass, interfaces, file, Kind.Reference, null);
  } finally {
    endLoadingSupertypes(attempt);
  }
}

/** A parent loader may have another class of the same name, which would hide the circle. */
function loadSupertype(attempt: Attempt, file: ClassFile, index: int): JavaClass {
  const name = file.pool.className(index);
  const isItself = index === file.thisClassIndex || name === attempt.name;
  return isItself ? throwJava('java/lang/ClassCircularityError', name) : loadClass(attempt.loader, name);
}

/** A thread that is loading the supertypes of a class. If it comes to that class again, the class is its own supertype. */
class Attempt {
  constructor(
    readonly threadId: int,
    readonly loader: Loader,
    readonly name: string,
  ) {}
}

const attempts: Attempt[] = [];

function beginLoadingSupertypes(loader: Loader, name: string): Attempt {
  const attempt = new Attempt(HOSTED ? 0 : currentThread().id, loader, name);
  const lock = classLock();
  lock.lock();
  try {
    const isCircular = attempts.some(
      (other) => other.threadId === attempt.threadId && other.loader === loader && other.name === name,
    );
    if (!isCircular) {
      attempts.push(attempt);
      return attempt;
    }
  } finally {
    lock.unlock();
  }
  return throwJava('java/lang/ClassCircularityError', name);
}

function endLoadingSupertypes(attempt: Attempt): void {
  const lock = classLock();
  lock.lock();
  attempts[attempts.indexOf(attempt)] = attempts[attempts.length - 1];
  attempts.pop();
  lock.unlock();
}

/** Returns the class that already has the name, if there is one. */
function publish(javaClass: JavaClass, isKeptByLoader: boolean = true): JavaClass {
  const loader = javaClass.loader;
  let problem: LinkageProblem | null;
  const lock = classLock();
  lock.lock();
  try {
    const earlier = javaClass.isHidden ? null : loader.findLoaded(javaClass.name);
    if (earlier !== null) return earlier;
    problem = javaClass.isHidden ? null : settleConstraint(loader, javaClass);
    if (problem === null) {
      addToHierarchy(javaClass);
      if (isKeptByLoader) loader.definedClasses.push(javaClass);
      javaClass.isPublished = true;
      if (!loader.isVm) counters.loadedClasses += 1n;
      return javaClass.isHidden ? javaClass : loader.record(javaClass);
    }
  } finally {
    lock.unlock();
  }
  return problem.raise();
}

/** For `-verbose:class`, which also wants to hear of the classes that were loaded when the image was built. */
export function printPreloadedClasses(loader: Loader = bootLoader): void {
  for (const javaClass of loader.definedClasses) printLoaded(javaClass, 'image');
}

function printLoaded(javaClass: JavaClass, source: string): void {
  printOut(`[info][class,load] ${javaClass.externalName} source: ${source}`);
}
