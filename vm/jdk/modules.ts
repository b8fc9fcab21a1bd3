// The module graph, as far as the VM needs it: which module a class is in, and what that lets it access.

import { toExternalName } from '../classfile/descriptors';
import type { JavaClass } from '../classes/java-class';
import { knownClass } from '../classes/known-classes';
import type { Loader } from '../classes/loader';
import { VmLock } from '../runtime/locks';
import { identityHashOf, isInstance } from '../runtime/operations';
import { WeakList } from '../runtime/weak-arrays';
import type { JavaClassLoader, JavaMirror, JavaModule } from './aliases';
import { fromJavaString } from './strings';

const builtInLoader = knownClass('jdk/internal/loader/BuiltinClassLoader');

/** A named module. */
export class VmModule {
  readonly reads: WeakList<JavaModule> = new WeakList<JavaModule>();
  readsAllUnnamed: boolean = false;

  constructor(
    readonly javaModule: JavaModule,
    readonly name: string,
    readonly version: string | null,
    readonly location: string | null,
    readonly isOpen: boolean,
  ) {}

  get isPartOfJdk(): boolean {
    const location = this.location ?? '';
    return location.startsWith('jrt:/java.') || location.startsWith('jrt:/jdk.');
  }
}

export class VmPackage {
  isExportedToAll: boolean = false;
  isExportedToUnnamed: boolean = false;
  /** Weak, or java.base would keep the loader of every proxy class. */
  readonly exportedTo: WeakList<JavaModule> = new WeakList<JavaModule>();

  constructor(readonly module: VmModule) {}
}

/** Guards the package tables, and the lists of reads and exports. */
export const moduleLock: VmLock = new VmLock();

const bootPackages: Map<string, VmPackage> = new Map<string, VmPackage>();

/** Much Java code has run by the time that the JDK can make these two. Until then every class is in java.base. */
let javaBase: JavaModule | null = null;
let bootUnnamedModule: JavaModule | null = null;
let mirrorsAwaitingJavaBase: JavaMirror[] = [];

/** By name, with slashes. The caller holds `moduleLock`. */
export function packagesOf(javaLoader: JavaClassLoader | null): Map<string, VmPackage> {
  if (javaLoader === null) return bootPackages;
  const packages = javaLoader.modulePackages ?? new Map<string, VmPackage>();
  javaLoader.modulePackages = packages;
  return packages;
}

/** Null if the package is in no named module. */
export function findPackage(javaLoader: JavaClassLoader | null, name: string): VmPackage | null {
  moduleLock.lock();
  try {
    return packagesOf(javaLoader).get(name) ?? null;
  } finally {
    moduleLock.unlock();
  }
}

/** The caller holds `moduleLock`. */
export function setJavaBase(javaModule: JavaModule): void {
  javaBase = javaModule;
  for (const mirror of mirrorsAwaitingJavaBase) mirror.module = javaModule;
  mirrorsAwaitingJavaBase = [];
}

/** @substitute jdk/internal/loader/BootLoader.setBootLoaderUnnamedModule0 */
export function setBootUnnamedModule(javaModule: JavaModule): void {
  bootUnnamedModule = javaModule;
}

/** Sets `Class.module`, now or as soon as java.base exists. */
export function assignModule(mirror: JavaMirror): void {
  moduleLock.lock();
  try {
    mirror.module = moduleOf(mirror.javaClass);
    if (javaBase === null) mirrorsAwaitingJavaBase.push(mirror);
  } finally {
    moduleLock.unlock();
  }
}

/** Null until java.base is defined. */
export function moduleOf(javaClass: JavaClass): JavaModule | null {
  if (javaClass.module === null && javaBase !== null) javaClass.module = findModule(javaClass);
  return javaClass.module as JavaModule | null;
}

function findModule(javaClass: JavaClass): JavaModule | null {
  if (javaClass.innermostElement.isPrimitive || javaClass.isVmClass) return javaBase;
  const javaLoader = javaClass.loader.javaLoader as JavaClassLoader | null;
  const vmPackage = findPackage(javaLoader, javaClass.packageName);
  if (vmPackage !== null) return vmPackage.module.javaModule;
  return javaLoader === null ? bootUnnamedModule : javaLoader.unnamedModule;
}

/** Null if the class is in an unnamed module. */
export function namedModuleOf(javaClass: JavaClass): VmModule | null {
  const javaModule = moduleOf(javaClass);
  return javaModule === null ? null : javaModule.vmModule;
}

/** Why the module system keeps `accessor` from using the public class `target`, or null if it does not. */
export function moduleAccessError(accessor: JavaClass, target: JavaClass): string | null {
  const from = moduleOf(accessor);
  const to = moduleOf(target);
  if (from === null || to === null || from === to || target.innermostElement.isPrimitive) return null;
  const reason = findObstacle(from, to, target.packageName);
  if (reason === null) return null;
  const access = `class ${accessor.externalName} (in ${describeModule(from)}) cannot access class ${target.externalName}`;
  return `${access} (in ${describeModule(to)}) because ${reason}`;
}

function findObstacle(from: JavaModule, to: JavaModule, packageName: string): string | null {
  moduleLock.lock();
  try {
    if (!canRead(from, to)) return `${describeModule(from)} does not read ${describeModule(to)}`;
    if (isExported(to, packageName, from)) return null;
    return `${describeModule(to)} does not export ${toExternalName(packageName)} to ${describeModule(from)}`;
  } finally {
    moduleLock.unlock();
  }
}

function canRead(from: JavaModule, to: JavaModule): boolean {
  const reader = from.vmModule;
  if (reader === null || to === javaBase) return true;
  return (reader.readsAllUnnamed && to.vmModule === null) || reader.reads.includes(to);
}

function isExported(owner: JavaModule, packageName: string, user: JavaModule): boolean {
  const named = owner.vmModule;
  if (named === null || named.isOpen) return true;
  const vmPackage = findPackage(owner.loader, packageName);
  if (vmPackage === null) return false;
  if (vmPackage.isExportedToAll || (vmPackage.isExportedToUnnamed && user.vmModule === null)) return true;
  return vmPackage.exportedTo.includes(user);
}

function describeModule(javaModule: JavaModule): string {
  const named = javaModule.vmModule;
  if (named !== null) return `module ${named.name}`;
  return `unnamed module @0x${identityHashOf(javaModule).toString(16)}`;
}

/** `'app'`, `'bootstrap'`, `java.net.URLClassLoader @1b6d3586`. */
export function describeLoader(loader: Loader): string {
  return describeJavaLoader(loader.javaLoader as JavaClassLoader | null);
}

function describeJavaLoader(javaLoader: JavaClassLoader | null): string {
  const nameAndId = javaLoader === null ? null : javaLoader.nameAndId;
  return nameAndId === null ? "'bootstrap'" : fromJavaString(nameAndId);
}

function describePlace(javaClass: JavaClass): string {
  const loader = `of loader ${describeLoader(javaClass.loader)}`;
  if (javaBase === null && javaClass.loader.isBoot) return `module java.base ${loader}`;
  const named = namedModuleOf(javaClass);
  if (named === null) return `unnamed module ${loader}`;
  const version = named.version === null || named.isPartOfJdk ? '' : `@${named.version}`;
  return `module ${named.name}${version} ${loader}`;
}

/** "A is in module java.base of loader 'bootstrap'", for error messages. */
export function describeLocation(javaClass: JavaClass): string {
  return `${javaClass.externalName} is in ${describePlace(javaClass)}`;
}

/** As `describeLocation`, and names the parent of a loader that the program has made. */
export function describeLocationAndParent(javaClass: JavaClass): string {
  const javaLoader = javaClass.loader.javaLoader as JavaClassLoader | null;
  if (javaLoader === null || isInstance(javaLoader, builtInLoader.get().hub)) return describeLocation(javaClass);
  return `${describeLocation(javaClass)}, parent loader ${describeJavaLoader(javaLoader.parent)}`;
}

/** "A and B are in ..." or "A is in ...; B is in ...", as in the message of a ClassCastException. */
export function describeLocations(first: JavaClass, second: JavaClass): string {
  if (first.loader !== second.loader || moduleOf(first) !== moduleOf(second)) {
    return `${describeLocation(first)}; ${describeLocation(second)}`;
  }
  return `${first.externalName} and ${second.externalName} are in ${describePlace(first)}`;
}
