// Format checking (JVMS 4.8): everything about a class file that can be checked without reading its bytecode or
// loading another class.

import type { int } from '../system/types';
import { Access } from './access-flags';
import { AttributeChecker, Place } from './attribute-check';
import { ABSENT, findAttribute } from './attributes';
import { Version, type ClassFile } from './class-file';
import { readMaxLocals } from './code';
import { ConstantChecker, isModuleInfo } from './constant-check';
import { ConstantTag, type ConstantPool } from './constant-pool';
import { isArrayName } from './descriptors';
import { refuseModule, throwFormatError, throwFormatErrorIn } from './format-error';
import { areInnerClassesSound } from './inner-classes';
import { areLegalClassFlags, areLegalFieldFlags, areLegalMethodFlags, effectiveClassFlags } from './modifiers';

const MAXIMUM_ARGUMENT_SLOTS: int = 255;

export function checkFormat(file: ClassFile, className: string): void {
  new FormatChecker(file, className).check();
}

class FormatChecker {
  private readonly pool: ConstantPool;
  private readonly constants: ConstantChecker;
  private readonly attributes: AttributeChecker;
  private readonly isInterface: boolean;

  constructor(
    private readonly file: ClassFile,
    private readonly className: string,
  ) {
    this.pool = file.pool;
    this.constants = new ConstantChecker(file, className);
    this.attributes = new AttributeChecker(file, this.constants, className);
    this.isInterface = (file.accessFlags & Access.Interface) !== 0;
  }

  check(): void {
    const file = this.file;
    this.constants.check();
    if (isModuleInfo(file)) refuseModule(this.className);
    this.checkClass();
    this.checkInterfaces();
    for (const field of file.fields) this.checkField(field);
    this.checkDistinct(file.fields, 'field');
    for (const method of file.methods) this.checkMethod(method);
    this.checkDistinct(file.methods, 'method');
    this.attributes.check(file.attributeTable, Place.Class, 0);
    file.ignoresInnerClasses = !areInnerClassesSound(file, this.className);
    this.checkBootstrapIndices();
  }

  private checkClass(): void {
    const file = this.file;
    const flags = effectiveClassFlags(file.accessFlags, file.majorVersion);
    if (!areLegalClassFlags(flags, file.majorVersion)) {
      throwFormatError(`Illegal class modifiers in class ${this.className}: ${describeFlags(flags)}`);
    }
    if (this.pool.tag(file.thisClassIndex) !== ConstantTag.Class) {
      this.fail(`Invalid this class index ${file.thisClassIndex} in constant pool`);
    }
    if (isArrayName(file.name)) this.fail('Bad class name');
    if (file.superclassIndex === 0 && file.name === 'java/lang/Object') return;
    if (this.pool.tag(file.superclassIndex) !== ConstantTag.Class) {
      this.fail(`Invalid superclass index ${file.superclassIndex}`);
    }
    const superclass = this.pool.className(file.superclassIndex);
    if (isArrayName(superclass)) this.fail('Bad superclass name');
    if (this.isInterface && superclass !== 'java/lang/Object') {
      this.fail('Interfaces must have java.lang.Object as superclass');
    }
  }

  private checkInterfaces(): void {
    const names: string[] = [];
    for (const index of this.file.interfaceIndices) {
      if (this.pool.tag(index) !== ConstantTag.Class) this.fail(`Interface name has bad constant pool index ${index}`);
      const name = this.pool.className(index);
      if (isArrayName(name)) this.fail('Bad interface name');
      if (names.includes(name)) this.fail(`Duplicate interface name "${name}"`);
      names.push(name);
    }
  }

  private checkField(field: int): void {
    const file = this.file;
    const flags = file.memberAccessFlags(field);
    if (!areLegalFieldFlags(flags, this.isInterface, file.majorVersion)) {
      throwFormatError(`Illegal field modifiers in class ${this.className}: ${describeFlags(flags)}`);
    }
    const name = file.memberNameIndex(field);
    const descriptor = file.memberDescriptorIndex(field);
    if (!this.isUtf8(name)) this.fail(`Invalid constant pool index ${name} for field name`);
    if (!this.isUtf8(descriptor)) this.fail(`Invalid constant pool index ${descriptor} for field signature`);
    this.constants.checkField(name, descriptor);
    const place = (flags & Access.Static) !== 0 ? Place.StaticField : Place.InstanceField;
    this.attributes.check(file.memberAttributeTable(field), place, descriptor);
  }

  private checkMethod(method: int): void {
    const file = this.file;
    const name = file.memberNameIndex(method);
    const descriptor = file.memberDescriptorIndex(method);
    if (!this.isUtf8(name)) this.fail(`Illegal constant pool index ${name} for method name`);
    if (!this.isUtf8(descriptor)) this.fail(`Illegal constant pool index ${descriptor} for method signature`);
    const parameterSlots = this.constants.checkMethod(name, descriptor);
    const flags = this.checkMethodFlags(method);
    const slots = (flags & Access.Static) !== 0 ? parameterSlots : parameterSlots + 1;
    if (slots > MAXIMUM_ARGUMENT_SLOTS) this.fail('Too many arguments in method signature');

    const table = file.memberAttributeTable(method);
    this.attributes.check(table, Place.Method, descriptor);
    const code = findAttribute(this.pool, table, 'Code');
    if ((flags & (Access.Native | Access.Abstract)) !== 0) {
      if (code !== ABSENT) this.fail('Code attribute in native or abstract methods');
      return;
    }
    if (code === ABSENT) this.fail('Absent Code attribute in method that is not native or abstract');
    if (readMaxLocals(this.pool, code) < slots) this.fail("Arguments can't fit into locals");
  }

  /** Returns the flags that count. */
  private checkMethodFlags(method: int): int {
    const file = this.file;
    const name = file.memberNameIndex(method);
    const flags = file.memberAccessFlags(method);
    if (this.pool.utf8Equals(name, '<clinit>')) {
      if (file.majorVersion >= Version.Java7 && (flags & Access.Static) === 0)
        this.fail('Method <clinit> is not static');
      return Access.Static;
    }
    const isConstructor = this.pool.utf8Equals(name, '<init>');
    if (isConstructor && this.isInterface) this.fail('Interface cannot have a method named <init>');
    if (!areLegalMethodFlags(flags, this.isInterface, isConstructor, file.majorVersion)) {
      const text = describeFlags(flags);
      throwFormatError(`Method ${this.pool.utf8(name)} in class ${this.className} has illegal modifiers: ${text}`);
    }
    return flags;
  }

  /** Puts the members in an open hash table, where duplicates must meet. */
  private checkDistinct(members: Int32Array, what: string): void {
    const file = this.file;
    const pool = this.pool;
    const table = new Int32Array(2 * members.length);
    for (const member of members) {
      const name = file.memberNameIndex(member);
      const descriptor = file.memberDescriptorIndex(member);
      const hash = (pool.utf8Hash(name) + pool.utf8Length(descriptor)) | 0;
      let slot = (hash >>> 1) % table.length;
      for (; table[slot] !== 0; slot = (slot + 1) % table.length) {
        const other = table[slot];
        if (
          this.isSame(name, file.memberNameIndex(other)) &&
          this.isSame(descriptor, file.memberDescriptorIndex(other))
        ) {
          this.fail(`Duplicate ${what} name "${pool.utf8(name)}" with signature "${pool.utf8(descriptor)}"`);
        }
      }
      table[slot] = member;
    }
  }

  private checkBootstrapIndices(): void {
    const count = this.file.attributes.bootstrapMethodCount();
    for (let index = 1; index < this.pool.length; index++) {
      const tag = this.pool.tag(index);
      if (tag !== ConstantTag.Dynamic && tag !== ConstantTag.InvokeDynamic) continue;
      if (count === 0) this.fail('Missing BootstrapMethods attribute');
      if (this.pool.bootstrapIndex(index) >= count) this.fail('Short length on BootstrapMethods');
    }
  }

  private isSame(first: int, second: int): boolean {
    const pool = this.pool;
    if (first === second) return true;
    return pool.utf8Hash(first) === pool.utf8Hash(second) && pool.utf8(first) === pool.utf8(second);
  }

  private isUtf8(index: int): boolean {
    return this.pool.tag(index) === ConstantTag.Utf8;
  }

  private fail(problem: string): never {
    return throwFormatErrorIn(this.className, problem);
  }
}

function describeFlags(flags: int): string {
  return `0x${flags.toString(16).toUpperCase()}`;
}
