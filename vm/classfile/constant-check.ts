// Checks that the entries of a constant pool refer to entries of the right kinds, and are well formed (JVMS 4.4).

import type { int } from '../system/types';
import { Access } from './access-flags';
import { Version, type ClassFile } from './class-file';
import { ConstantTag, ReferenceKind, type ConstantPool } from './constant-pool';
import { Letter } from './descriptors';
import { throwFormatError, throwFormatErrorIn } from './format-error';
import { isModifiedUtf8 } from './modified-utf8';
import { effectiveClassFlags } from './modifiers';
import { isClassName, isFieldDescriptor, isFieldName, isMethodName, MALFORMED, parameterSlots } from './names';

const LAST_VERSION_WITH_OVERLONG_TEXT: int = 47;

export class ConstantChecker {
  private readonly pool: ConstantPool;

  constructor(
    private readonly file: ClassFile,
    private readonly className: string,
  ) {
    this.pool = file.pool;
  }

  /** The contents of an entry can be read only once every reference is known to be good. */
  check(): void {
    for (let index = 1; index < this.pool.length; index++) this.checkReferences(index);
    for (let index = 1; index < this.pool.length; index++) this.checkContents(index);
  }

  checkFieldName(name: int): void {
    const pool = this.pool;
    if (!isFieldName(pool, name))
      throwFormatError(`Illegal field name "${pool.utf8(name)}" in class ${this.className}`);
  }

  checkField(name: int, descriptor: int): void {
    const pool = this.pool;
    this.checkFieldName(name);
    if (!isFieldDescriptor(pool, descriptor)) this.failDescriptor('Field', pool.utf8(name), descriptor);
  }

  /** Returns how many slots the parameters take. */
  checkMethod(name: int, descriptor: int): int {
    const pool = this.pool;
    if (!isMethodName(pool, name)) {
      throwFormatError(`Illegal method name "${pool.utf8(name)}" in class ${this.className}`);
    }
    const slots = parameterSlots(pool, descriptor, this.startsWith(name, Letter.LessThan));
    const isInitialiser = this.file.majorVersion >= Version.Java7 && pool.utf8Equals(name, '<clinit>');
    if (slots === MALFORMED || (isInitialiser && slots > 0)) this.failDescriptor('Method', pool.utf8(name), descriptor);
    return slots;
  }

  private checkReferences(index: int): void {
    const pool = this.pool;
    switch (pool.tag(index)) {
      case ConstantTag.Utf8: {
        const allowsOverlong = this.file.majorVersion <= LAST_VERSION_WITH_OVERLONG_TEXT;
        if (!isModifiedUtf8(pool.bytes, pool.utf8Start(index), pool.utf8Length(index), allowsOverlong)) {
          this.fail('Illegal UTF8 string in constant pool');
        }
        break;
      }
      case ConstantTag.Class:
      case ConstantTag.String:
      case ConstantTag.MethodType:
        this.expect(pool.firstIndex(index), ConstantTag.Utf8);
        break;
      case ConstantTag.Fieldref:
      case ConstantTag.Methodref:
      case ConstantTag.InterfaceMethodref:
        this.expect(pool.firstIndex(index), ConstantTag.Class);
        this.expect(pool.secondIndex(index), ConstantTag.NameAndType);
        break;
      case ConstantTag.NameAndType:
        this.expect(pool.firstIndex(index), ConstantTag.Utf8);
        this.expect(pool.secondIndex(index), ConstantTag.Utf8);
        break;
      case ConstantTag.Dynamic:
      case ConstantTag.InvokeDynamic:
        this.expect(pool.secondIndex(index), ConstantTag.NameAndType);
        break;
      case ConstantTag.MethodHandle:
        this.checkMethodHandleMember(index);
        break;
      case ConstantTag.Module:
      case ConstantTag.Package:
        if (!isModuleInfo(this.file)) this.fail(`Unknown constant tag ${pool.tag(index)}`);
        break;
      default:
        break;
    }
  }

  private checkMethodHandleMember(index: int): void {
    const kind = this.pool.methodHandleKind(index);
    const member = this.pool.methodHandleMemberIndex(index);
    if (kind < ReferenceKind.GetField || kind > ReferenceKind.InvokeInterface) {
      this.fail(`Bad method handle kind at constant pool index ${index}`);
    }
    const isDirect = kind === ReferenceKind.InvokeStatic || kind === ReferenceKind.InvokeSpecial;
    if (
      isDirect &&
      this.file.majorVersion >= Version.Java8 &&
      this.pool.tag(member) === ConstantTag.InterfaceMethodref
    ) {
      return;
    }
    if (kind <= ReferenceKind.PutStatic) this.expect(member, ConstantTag.Fieldref);
    else if (kind === ReferenceKind.InvokeInterface) this.expect(member, ConstantTag.InterfaceMethodref);
    else this.expect(member, ConstantTag.Methodref);
  }

  private checkContents(index: int): void {
    const pool = this.pool;
    const tag = pool.tag(index);
    switch (tag) {
      case ConstantTag.Class:
        if (!isClassName(pool, pool.firstIndex(index))) this.fail(`Illegal class name "${pool.className(index)}"`);
        break;
      case ConstantTag.Fieldref:
      case ConstantTag.Dynamic:
      case ConstantTag.Methodref:
      case ConstantTag.InterfaceMethodref:
      case ConstantTag.InvokeDynamic:
        this.checkMemberReference(index, tag);
        break;
      case ConstantTag.NameAndType:
        this.checkNameAndType(index);
        break;
      case ConstantTag.MethodType:
        if (parameterSlots(pool, pool.firstIndex(index), false) === MALFORMED) {
          this.failDescriptor('Method', '', pool.firstIndex(index));
        }
        break;
      case ConstantTag.MethodHandle:
        this.checkMethodHandleName(index);
        break;
      default:
        break;
    }
  }

  private checkNameAndType(index: int): void {
    const name = this.pool.firstIndex(index);
    const descriptor = this.pool.secondIndex(index);
    if (this.pool.utf8Length(name) === 0 || this.pool.utf8Length(descriptor) === 0) {
      this.fail(`Illegal zero length constant pool entry at ${index}`);
    }
    if (this.startsWith(descriptor, Letter.OpenParenthesis)) this.checkMethod(name, descriptor);
    else this.checkField(name, descriptor);
  }

  /** Its NameAndType is checked as an entry of its own. */
  private checkMemberReference(index: int, tag: ConstantTag): void {
    const pool = this.pool;
    const name = pool.memberNameIndex(index);
    const descriptor = pool.memberDescriptorIndex(index);
    const isField = tag === ConstantTag.Fieldref || tag === ConstantTag.Dynamic;
    if (isField === this.startsWith(descriptor, Letter.OpenParenthesis)) {
      this.failDescriptor(isField ? 'Field' : 'Method', pool.utf8(name), descriptor);
    }
    if (tag === ConstantTag.Methodref && pool.utf8Equals(name, '<clinit>')) {
      this.fail(`Bad method name at constant pool index ${name}`);
    }
  }

  private checkMethodHandleName(index: int): void {
    const kind = this.pool.methodHandleKind(index);
    if (kind <= ReferenceKind.PutStatic) return;
    const name = this.pool.memberNameIndex(this.pool.methodHandleMemberIndex(index));
    const constructs = kind === ReferenceKind.NewInvokeSpecial;
    if (constructs !== this.pool.utf8Equals(name, '<init>')) {
      this.fail(`Bad ${constructs ? 'constructor' : 'method'} name at constant pool index ${name}`);
    }
  }

  private startsWith(text: int, letter: Letter): boolean {
    return this.pool.utf8Length(text) > 0 && this.pool.bytes[this.pool.utf8Start(text)] === letter;
  }

  private expect(index: int, tag: ConstantTag): void {
    if (this.pool.tag(index) !== tag) this.fail(`Invalid constant pool index ${index}`);
  }

  private failDescriptor(what: string, name: string, descriptor: int): never {
    const text = this.pool.utf8(descriptor);
    return throwFormatError(`${what} "${name}" in class ${this.className} has illegal signature "${text}"`);
  }

  private fail(problem: string): never {
    return throwFormatErrorIn(this.className, problem);
  }
}

/** Such a file is refused, but only once its constants have been checked. */
export function isModuleInfo(file: ClassFile): boolean {
  return (effectiveClassFlags(file.accessFlags, file.majorVersion) & Access.Module) !== 0;
}
