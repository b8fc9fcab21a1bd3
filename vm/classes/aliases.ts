/** @hostedOnly @module */

// An `@alias` class is the VM's typed view of a JDK class. Its fields are bound by name to the JDK's, so that a
// reference to one resolves to the JDK's field itself.

import { Access } from '../classfile/access-flags';
import { Attributes } from '../classfile/attributes';
import type { ClassFile } from '../classfile/class-file';
import { nameOfKind } from '../classfile/descriptors';
import { findDirective } from '../classfile/directives';
import { parseTrustedClassFile } from '../classfile/parser';
import { Kind, stackKind } from '../system/kind';
import { injectField } from './injected-fields';
import type { JavaClass } from './java-class';
import type { JavaField } from './java-field';
import type { VmLoader } from './loader';
import { loadBootClass, loadClass } from './loading';

/** Call before any class is loaded, since `@injected` fields change the layout of the JDK's classes. */
export function bindAliases(loader: VmLoader): void {
  const files = [...loader.classFiles].map(([name, bytes]) => parseTrustedClassFile(bytes, name));
  const views = files.flatMap((file) => {
    const target = findDirective(file.attributes.directives(), 'alias');
    return target === null ? [] : [{ file, target }];
  });
  for (const { file, target } of views) injectFieldsOf(file, target);
  const problems = views.flatMap(({ file, target }) => bindFields(loadClass(loader, file.name), loadBootClass(target)));
  if (problems.length > 0) throw new Error(problems.join('\n'));
}

function injectFieldsOf(view: ClassFile, target: string): void {
  for (const field of view.fields) {
    const directives = new Attributes(view.pool, view.memberAttributeTable(field)).directives();
    if (findDirective(directives, 'injected') === null) continue;
    const name = view.pool.utf8(view.memberNameIndex(field));
    const descriptor = view.pool.utf8(view.memberDescriptorIndex(field));
    const volatile = findDirective(directives, 'volatile') === null ? 0 : Access.Volatile;
    injectField(
      target,
      name,
      descriptor,
      (view.memberAccessFlags(field) & (Access.Static | Access.Volatile)) | volatile,
    );
  }
}

/** Returns what is wrong. */
function bindFields(view: JavaClass, target: JavaClass): string[] {
  return view.fields.flatMap((field) => {
    const real = findInherited(target, field.name);
    if (real === null) return [`${field.qualifiedName}: ${target.name} has no field of that name`];
    if (real.isStatic !== field.isStatic || (real.kind !== field.kind && stackKind(real.kind) !== field.kind)) {
      return [`${field.qualifiedName} is ${describe(field)}, but ${real.qualifiedName} is ${describe(real)}`];
    }
    field.aliased = real;
    return [];
  });
}

function findInherited(javaClass: JavaClass | null, name: string): JavaField | null {
  return javaClass === null ? null : (javaClass.findFieldNamed(name) ?? findInherited(javaClass.superclass, name));
}

function describe(field: JavaField): string {
  return `${field.isStatic ? 'a static' : 'an instance'} ${field.kind === Kind.Reference ? 'reference' : nameOfKind(field.kind)}`;
}
