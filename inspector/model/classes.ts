// Finding the target's classes, methods and code by name, and naming them.

import { declaredClassName, moduleClassName } from '../../boot/translator/class-names';
import type { Hub } from '../../vm/classes/hub';
import type { JavaClass } from '../../vm/classes/java-class';
import { JavaMethod } from '../../vm/classes/java-method';
import { bootLoader, type Loader } from '../../vm/classes/loader';
import { NO_LINE } from '../../vm/classfile/code';
import { describeType } from '../../vm/classfile/descriptors';
import { forEachCode } from '../../vm/runtime/code-cache';
import type { CompiledCode } from '../../vm/runtime/compiled-code';
import type { OptimisedCode } from '../../vm/runtime/optimised-code';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import type { RemoteVm } from './remote-vm';

const MOST_COMPLETIONS = 200;

/** What has been compiled since the VM started. */
export function compiledAtRunTime(vm: RemoteVm): CompiledCode[] {
  return vm.cached(compiledAtRunTime, () => {
    const codes: CompiledCode[] = [];
    forEachCode((code) => codes.push(code));
    return codes;
  });
}

/** `name` is that of a translated class. */
function vmClassNamed(vm: RemoteVm, name: string): JavaClass {
  const hub = vm.descriptor.classes.find((each) => each.name === name)?.hub;
  if (hub === undefined) throw new InspectorError(`The VM has no ${name}.`);
  return (vm.valueAt(hub) as Hub).javaClass;
}

export function vmClasses(vm: RemoteVm): JavaClass[] {
  return vmClassNamed(vm, declaredClassName('vm/classes/hub.ts', 'Hub')).loader.definedClasses;
}

/** The code of a function that is tagged `@neverInline`. */
export function entryOfVmFunction(vm: RemoteVm, file: string, name: string): Address {
  const method = vmClassNamed(vm, moduleClassName(file)).findMethodNamed(name);
  if (method === null) throw new InspectorError(`The VM has no function ${name} in ${file}.`);
  return method.entry;
}

/** A loader is found through its code, so one whose classes have not run at all is missed. */
export function loadedClasses(vm: RemoteVm): JavaClass[] {
  return vm.cached(loadedClasses, () => {
    const loaders = new Set<Loader>([bootLoader]);
    for (const { method } of compiledAtRunTime(vm)) if (method !== null) loaders.add(method.holder.loader);
    return [...[...loaders].flatMap((loader) => [...loader.definedClasses]), ...vmClasses(vm)];
  });
}

/** By the address of the object that holds the static fields. */
export function classesByStatics(vm: RemoteVm): Map<Address, JavaClass> {
  return vm.cached(classesByStatics, () => {
    const classes = loadedClasses(vm).filter(({ statics }) => statics !== null);
    return new Map(classes.map((each) => [vm.addressOf(each.statics as object), each]));
  });
}

/** `java.lang.String`, `int[]`. */
export function classNameOf(javaClass: JavaClass): string {
  return javaClass.isArray ? describeType(javaClass.name) : javaClass.externalName;
}

/** The name of one of the VM's classes repeats its file, which frames show anyway. */
export function methodNameOf(method: JavaMethod): string {
  const holder = classNameOf(method.holder);
  return `${method.isVmCode ? holder.slice(holder.lastIndexOf('.') + 1) : holder}.${method.name}`;
}

export function lineOf(method: JavaMethod, bci: number): number | null {
  const line = method.lineAt(Math.max(bci, 0));
  return line === NO_LINE ? null : line;
}

export function describePosition(method: JavaMethod, bci: number): string {
  return `${methodNameOf(method)}(${method.holder.sourceFile ?? 'unknown source'}:${lineOf(method, bci) ?? '?'})`;
}

/** Any number of leading parts of the package may be left out. */
export function answersTo(className: string, wanted: string): boolean {
  return className === wanted || className.endsWith(`.${wanted}`);
}

/** A whole name is preferred, and then the program's classes to the VM's. */
export function classesNamed(vm: RemoteVm, name: string): JavaClass[] {
  const all = loadedClasses(vm).filter((each) => answersTo(classNameOf(each), name));
  const preferences = [all.filter((each) => classNameOf(each) === name), all.filter((each) => !each.isVmClass)];
  return preferences.find((classes) => classes.length > 0) ?? all;
}

export function classNamed(vm: RemoteVm, name: string): JavaClass {
  const classes = classesNamed(vm, name);
  const names = new Set(classes.map(classNameOf));
  if (names.size === 0) throw new InspectorError(`No class named ${name} is loaded.`);
  if (names.size > 1) throw new InspectorError(`${name} could be ${[...names].join(' or ')}.`);
  return classes[0];
}

export function splitMemberName(name: string): { className: string; member: string } {
  const dot = name.lastIndexOf('.');
  if (dot <= 0 || dot === name.length - 1) throw new InspectorError(`"${name}" is not of the form Class.method.`);
  return { className: name.slice(0, dot), member: name.slice(dot + 1) };
}

/** `name` is `Class.method`, or the address of a method. */
export function methodsNamed(vm: RemoteVm, name: string): JavaMethod[] {
  if (/^0x[0-9a-f]+$/i.test(name)) {
    const method = vm.objectAt(Number(name));
    if (!(method instanceof JavaMethod)) throw new InspectorError(`There is no method at ${name}.`);
    return [method];
  }
  const { className, member } = splitMemberName(name);
  const classes = loadedClasses(vm).filter((each) => answersTo(classNameOf(each), className));
  if (classes.length === 0) throw new InspectorError(`No class named ${className} is loaded.`);
  const methods = classes.flatMap((each) => each.methods.filter((method) => method.isNamed(member)));
  if (methods.length === 0) throw new InspectorError(`${className} declares no method ${member}.`);
  return methods;
}

export function isBaseline(code: CompiledCode): boolean {
  return code.description === 'baseline';
}

/** The compiled method, and those inlined in it. Of the VM's, only those that make a call are known. */
export function methodsIn(code: CompiledCode): JavaMethod[] {
  if (code.method === null) return [];
  if (isBaseline(code)) return [code.method];
  const optimised = code as OptimisedCode;
  return [...new Set([code.method, ...(optimised.inlined ?? optimised['methods'])])].filter(
    (method) => method !== null,
  );
}

export function completeName(vm: RemoteVm, prefix: string): string[] {
  const names = loadedClasses(vm).map(classNameOf);
  const candidates = prefix.includes('.') ? names : names.map((name) => name.slice(name.lastIndexOf('.') + 1));
  const className = prefix.slice(0, Math.max(prefix.lastIndexOf('.'), 0));
  for (const { methods, fields } of className === '' ? [] : classesNamed(vm, className)) {
    const members = [...methods, ...fields.filter((field) => field.isStatic)];
    candidates.push(...members.map(({ name }) => `${className}.${name}`));
  }
  return [...new Set(candidates.filter((name) => name.startsWith(prefix)))].sort().slice(0, MOST_COMPLETIONS);
}
