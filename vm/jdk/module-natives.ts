// How java.lang.Module tells the VM about the module graph. The JDK has checked the form of the arguments.

import { toExternalName, toInternalName } from '../classfile/descriptors';
import { bootClassPath } from '../classes/boot-class-path';
import { bootLoader, type Loader } from '../classes/loader';
import { RESERVED_PACKAGES } from '../classes/loader-constraints';
import { throwJava } from '../runtime/exceptions';
import type { WeakList } from '../runtime/weak-arrays';
import type { Address, FixedArray } from '../system/types';
import type { JavaClassLoader, JavaModule, JavaString } from './aliases';
import { loaderOf } from './class-loaders';
import { describeLoader, findPackage, moduleLock, packagesOf, setJavaBase, VmModule, VmPackage } from './modules';
import { fromJavaString, fromJavaStringOrNull, toJavaStringOrNull, toJavaStrings } from './strings';

const ILLEGAL_ARGUMENT = 'java/lang/IllegalArgumentException';
const JAVA_BASE = 'java.base';

/** @export JVM_DefineModule */
export function defineModule(
  environment: Address,
  javaModule: JavaModule,
  isOpen: boolean,
  version: JavaString | null,
  location: JavaString | null,
  packageNames: FixedArray<JavaString> | null,
): void {
  const name = fromJavaString(javaModule.name as JavaString);
  const named = new VmModule(javaModule, name, fromJavaStringOrNull(version), fromJavaStringOrNull(location), isOpen);
  const names: string[] = [];
  if (packageNames !== null) for (const each of packageNames) names.push(toInternalName(fromJavaString(each)));
  if (javaModule.loader !== null) checkNotReserved(loaderOf(javaModule.loader), name, names);
  const conflict = addModule(named, names);
  if (conflict !== null) throwJava('java/lang/IllegalStateException', conflict);
}

function checkNotReserved(loader: Loader, moduleName: string, packageNames: string[]): void {
  if (moduleName === JAVA_BASE) throwJava(ILLEGAL_ARGUMENT, 'Class loader must be the boot class loader');
  if (loader.isPlatform) return;
  for (const name of packageNames) {
    if (!`${name}/`.startsWith(RESERVED_PACKAGES)) continue;
    const problem = `tried to define prohibited package name: ${toExternalName(name)}`;
    throwJava(ILLEGAL_ARGUMENT, `Class loader (instance of): ${describeLoader(loader)} ${problem}`);
  }
}

/** Returns what is wrong if the loader has the module or one of the packages already. */
function addModule(named: VmModule, packageNames: string[]): string | null {
  const javaModule = named.javaModule;
  const javaLoader = javaModule.loader;
  moduleLock.lock();
  try {
    // Only the JDK defines modules to the boot loader.
    const conflict = javaLoader === null ? null : claimNames(javaLoader, named.name, packageNames);
    if (conflict !== null) return conflict;
    const packages = packagesOf(javaLoader);
    for (const name of packageNames) packages.set(name, new VmPackage(named));
    javaModule.vmModule = named;
    if (javaLoader !== null) return null;
    if (named.name === JAVA_BASE) setJavaBase(javaModule);
    else bootClassPath.addModule(named.name);
    return null;
  } finally {
    moduleLock.unlock();
  }
}

/** Takes the module's name, unless that or a package is taken. Then it returns which. */
function claimNames(javaLoader: JavaClassLoader, moduleName: string, packageNames: string[]): string | null {
  const moduleNames = javaLoader.moduleNames ?? new Set<string>();
  javaLoader.moduleNames = moduleNames;
  if (moduleNames.has(moduleName)) return `Module ${moduleName} is already defined`;
  const loaded = loadedPackages(loaderOf(javaLoader));
  for (const name of packageNames) {
    const existing = packagesOf(javaLoader).get(name);
    if (existing === undefined && !loaded.has(name)) continue;
    const place = existing === undefined ? 'the unnamed module' : `another module, ${existing.module.name},`;
    return `Package ${name} for module ${moduleName} is already in ${place} defined to the class loader`;
  }
  moduleNames.add(moduleName);
  return null;
}

/**
 * A null `to` stands for every unnamed module.
 * @export JVM_AddReadsModule
 */
export function addReads(environment: Address, from: JavaModule, to: JavaModule | null): void {
  const reader = from.vmModule;
  if (reader === null) return;
  if (to === null) reader.readsAllUnnamed = true;
  else addOnce(reader.reads, to);
}

/** @export JVM_AddModuleExports */
export function addExports(environment: Address, from: JavaModule, name: JavaString, to: JavaModule): void {
  if (from.vmModule !== null) addOnce(packageIn(from, name).exportedTo, to);
}

/** @export JVM_AddModuleExportsToAll */
export function addExportsToAll(environment: Address, from: JavaModule, name: JavaString): void {
  if (from.vmModule !== null) packageIn(from, name).isExportedToAll = true;
}

/** @export JVM_AddModuleExportsToAllUnnamed */
export function addExportsToUnnamed(environment: Address, from: JavaModule, name: JavaString): void {
  if (from.vmModule !== null) packageIn(from, name).isExportedToUnnamed = true;
}

function addOnce(modules: WeakList<JavaModule>, javaModule: JavaModule): void {
  moduleLock.lock();
  try {
    if (!modules.includes(javaModule)) modules.add(javaModule);
  } finally {
    moduleLock.unlock();
  }
}

function packageIn(javaModule: JavaModule, javaName: JavaString): VmPackage {
  const name = toInternalName(fromJavaString(javaName));
  const vmPackage = findPackage(javaModule.loader, name);
  if (vmPackage !== null && vmPackage.module === javaModule.vmModule) return vmPackage;
  const moduleName = fromJavaString(javaModule.name as JavaString);
  return throwJava(ILLEGAL_ARGUMENT, `Package ${name} not found in from_module ${moduleName}`);
}

/** The packages in which the loader has defined a class. */
function loadedPackages(loader: Loader): Set<string> {
  const names = new Set<string>();
  for (const javaClass of loader.definedClasses) {
    if (javaClass.packageName !== '') names.add(javaClass.packageName);
  }
  return names;
}

/** @export JVM_GetSystemPackages */
export function systemPackageNames(environment: Address): FixedArray<JavaString> {
  return toJavaStrings([...loadedPackages(bootLoader)]);
}

/** @export JVM_GetSystemPackage */
export function systemPackageLocation(environment: Address, javaName: JavaString): JavaString | null {
  const name = fromJavaString(javaName);
  if (!loadedPackages(bootLoader).has(name)) return null;
  const vmPackage = findPackage(null, name);
  if (vmPackage !== null) return toJavaStringOrNull(vmPackage.module.location);
  return toJavaStringOrNull(bootClassPath.appendedPathOf(name));
}
