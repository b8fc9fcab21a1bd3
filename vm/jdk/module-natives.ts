// How java.lang.Module tells the VM about the module graph. The JDK has checked the arguments.

import { toExternalName, toInternalName } from '../classfile/descriptors';
import { bootClassPath } from '../classes/boot-class-path';
import { bootLoader } from '../classes/loader';
import { throwJava } from '../runtime/exceptions';
import type { WeakList } from '../runtime/weak-arrays';
import type { Address, FixedArray } from '../system/types';
import type { JavaModule, JavaString } from './aliases';
import { findPackage, moduleLock, packagesOf, setJavaBase, VmModule, VmPackage } from './modules';
import { fromJavaString, fromJavaStringOrNull, toJavaStringOrNull, toJavaStrings } from './strings';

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
  const conflict = addModule(named, names);
  if (conflict !== null) throwJava('java/lang/IllegalStateException', conflict);
}

/** Returns what is wrong if the loader has one of the packages already. */
function addModule(named: VmModule, packageNames: string[]): string | null {
  const javaModule = named.javaModule;
  moduleLock.lock();
  try {
    const packages = packagesOf(javaModule.loader);
    for (const name of packageNames) {
      const existing = packages.get(name);
      if (existing === undefined) continue;
      const place = `another module, ${existing.module.name}, defined to the class loader`;
      return `Package ${toExternalName(name)} for module ${named.name} is already in ${place}`;
    }
    for (const name of packageNames) packages.set(name, new VmPackage(named));
    javaModule.vmModule = named;
    if (javaModule.loader !== null) return null;
    if (named.name === 'java.base') setJavaBase(javaModule);
    else bootClassPath.addModule(named.name);
    return null;
  } finally {
    moduleLock.unlock();
  }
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
  return throwJava('java/lang/IllegalArgumentException', `Package ${name} not found in from_module ${moduleName}`);
}

/** The packages from which the boot loader has loaded a class. */
function loadedBootPackages(): Set<string> {
  const names = new Set<string>();
  for (const javaClass of bootLoader.definedClasses) {
    if (javaClass.packageName !== '') names.add(javaClass.packageName);
  }
  return names;
}

/** @export JVM_GetSystemPackages */
export function systemPackageNames(environment: Address): FixedArray<JavaString> {
  return toJavaStrings([...loadedBootPackages()]);
}

/** @export JVM_GetSystemPackage */
export function systemPackageLocation(environment: Address, javaName: JavaString): JavaString | null {
  const name = fromJavaString(javaName);
  if (!loadedBootPackages().has(name)) return null;
  const vmPackage = findPackage(null, name);
  if (vmPackage !== null) return toJavaStringOrNull(vmPackage.module.location);
  return toJavaStringOrNull(bootClassPath.appendedPathOf(name));
}
