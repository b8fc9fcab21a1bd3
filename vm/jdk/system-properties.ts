// The system properties that come from the VM. The JDK adds those of the platform.

import { heap } from '../../schemes/heap/heap';
import { layout } from '../../schemes/layout/layout';
import { monitors } from '../../schemes/monitor/monitor';
import { references } from '../../schemes/reference/reference';
import { ExecutionMode, options } from '../runtime/options';
import { CHECKED } from '../system/checked';
import { addressToLong } from '../system/numbers';
import type { Address, FixedArray } from '../system/types';
import type { JavaString } from './aliases';
import { builtFor } from './java-home';
import { toJavaStrings } from './strings';
import { environmentVariable, jdkOptions, largestCachedInteger, maximumDirectMemory } from './vm-arguments';

/** What the launcher passes for its own purposes, as opposed to what the user asked for. */
const LAUNCHER_PREFIXES: string[] = ['-Djava.class.path', '-Dsun.java.command', '-Dsun.java.launcher'];

export function addVmProperties(home: string): void {
  const properties = jdkOptions.properties;
  properties.set('java.vm.specification.name', 'Java Virtual Machine Specification');
  properties.set('java.vm.specification.vendor', 'Oracle Corporation');
  properties.set('java.vm.specification.version', '17');
  properties.set('java.vm.name', 'Ouro 64-Bit Server VM');
  properties.set('java.vm.vendor', 'Ouro');
  properties.set('java.vm.version', builtFor.version);
  properties.set('java.vm.info', `${describeMode()}, ${describeSchemes()}`);
  properties.set('sun.management.compiler', 'Ouro 64-Bit Tiered Compilers');
  properties.set('jdk.debug', 'release');
  if (maximumDirectMemory.isSet)
    properties.set('sun.nio.MaxDirectMemorySize', `${addressToLong(maximumDirectMemory.value)}`);
  if (largestCachedInteger.isSet)
    properties.set('java.lang.Integer.IntegerCache.high', `${largestCachedInteger.value}`);

  const userLibraries = environmentVariable('LD_LIBRARY_PATH');
  setDefault(
    'java.library.path',
    userLibraries === null ? builtFor.libraryPath : `${userLibraries}:${builtFor.libraryPath}`,
  );
  setDefault('java.home', home);
  setDefault('java.class.path', '');
  const moreLibraries = properties.get('sun.boot.library.path');
  properties.set('sun.boot.library.path', moreLibraries === undefined ? `${home}/lib` : `${home}/lib:${moreLibraries}`);
}

function describeSchemes(): string {
  const objects = `${layout.name} layout, ${references.name} references`;
  return `${objects}, ${heap.name} heap, ${monitors.name} monitors${CHECKED ? ', checked' : ''}`;
}

function setDefault(name: string, value: string): void {
  if (!jdkOptions.properties.has(name)) jdkOptions.properties.set(name, value);
}

function describeMode(): string {
  if (options.mode === ExecutionMode.BaselineOnly) return 'baseline mode';
  return options.mode === ExecutionMode.OptimiseAlways ? 'compiled mode' : 'mixed mode';
}

/**
 * Names and values in turn.
 * @export JVM_GetProperties
 */
export function vmProperties(environment: Address): FixedArray<JavaString> {
  const texts: string[] = [];
  for (const [name, value] of jdkOptions.properties) {
    texts.push(name);
    texts.push(value);
  }
  return toJavaStrings(texts);
}

/** @export JVM_GetVmArguments */
export function vmArguments(environment: Address): FixedArray<JavaString> {
  return toJavaStrings(jdkOptions.commandLine.filter((option) => !isFromLauncher(option)));
}

function isFromLauncher(option: string): boolean {
  return LAUNCHER_PREFIXES.some((prefix) => option.startsWith(prefix));
}
