// Makes the fields and methods of a class from its class file.

import { Access } from '../classfile/access-flags';
import type { ClassFile } from '../classfile/class-file';
import { marksOfAnnotations, marksOfDirectives } from '../classfile/marks';
import { stubAddresses } from '../runtime/stubs';
import type { int } from '../system/types';
import { addInjectedFields } from './injected-fields';
import type { JavaClass } from './java-class';
import { JavaField } from './java-field';
import { JavaMethod } from './java-method';
import type { Member } from './member';
import { indexByName } from './member-index';
import { attachSubstitutes } from './substitutes';

export function addMembers(javaClass: JavaClass, file: ClassFile): void {
  for (const entry of file.fields) javaClass.fields.push(newField(javaClass, file, entry));
  for (const entry of file.methods) javaClass.methods.push(newMethod(javaClass, file, entry));
  if (javaClass.loader.isBoot) {
    addInjectedFields(javaClass);
    attachSubstitutes(javaClass);
  }
  javaClass.fieldIndex = indexByName(javaClass.fields);
  javaClass.methodIndex = indexByName(javaClass.methods);
}

function newField(holder: JavaClass, file: ClassFile, entry: int): JavaField {
  const field = new JavaField(
    holder,
    holder.fields.length,
    file.memberAccessFlags(entry),
    file.pool,
    file.memberNameIndex(entry),
    file.memberDescriptorIndex(entry),
    file.memberAttributeTable(entry),
  );
  readMarks(field);
  return field;
}

function newMethod(holder: JavaClass, file: ClassFile, entry: int): JavaMethod {
  const name = file.memberNameIndex(entry);
  const method = new JavaMethod(
    holder,
    holder.methods.length,
    file.pool.utf8Equals(name, '<clinit>') ? Access.Static : file.memberAccessFlags(entry),
    file.pool,
    name,
    file.memberDescriptorIndex(entry),
    file.memberAttributeTable(entry),
  );
  method.entry = stubAddresses.linkTrampoline;
  readMarks(method);
  return method;
}

/** A program's own classes can neither give directives nor use the JDK's internal annotations. */
function readMarks(member: Member): void {
  const loader = member.holder.loader;
  if (loader.isVm) {
    const directives = member.attributes.directives();
    if (directives.length > 0) member.directives = directives;
    member.marks = marksOfDirectives(directives);
  } else if (loader.isBoot || loader.isPlatform) {
    member.marks = marksOfAnnotations(member.constantPool, member.attributeTable);
  }
}
