// Finds where the parts of a class file are (JVMS 4.1), in one pass that copies and decodes nothing.
// Whether the parts make sense is for format-check.ts to say.

import { newMetadataInts } from '../runtime/metadata-arrays';
import { unsignedWord } from '../system/numbers';
import type { int } from '../system/types';
import { readS4, readU1, readU2 } from './bytes';
import { ClassFile, Version } from './class-file';
import { ConstantPool, ConstantTag } from './constant-pool';
import { checkFormat } from './format-check';
import { throwFormatError, throwFormatErrorIn } from './format-error';
import { checkVersion } from './version';

const MAGIC: int = 0xcafebabe | 0;
const MEMBER_HEADER_SIZE: int = 6;
const UNKNOWN_NAME = '<Unknown>';

/** For the JDK's own classes and the VM's. */
export function parseTrustedClassFile(bytes: Uint8Array, expectedName: string | null): ClassFile {
  return new Parser(bytes, expectedName ?? UNKNOWN_NAME).parse();
}

/** Throws `ClassFormatError` or `UnsupportedClassVersionError`. The name is only for their messages. */
export function parseClassFile(bytes: Uint8Array, expectedName: string | null): ClassFile {
  const file = parseTrustedClassFile(bytes, expectedName);
  checkFormat(file, expectedName ?? UNKNOWN_NAME);
  return file;
}

class Parser {
  private position: int = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {}

  parse(): ClassFile {
    const header = this.take(8);
    const magic = readS4(this.bytes, header);
    if (magic !== MAGIC) throwFormatErrorIn(this.name, `Incompatible magic value ${unsignedWord(magic)}`);
    const minor = readU2(this.bytes, header + 4);
    const major = readU2(this.bytes, header + 6);
    checkVersion(this.name, major, minor);

    const pool = this.parseConstantPool(major);
    const accessFlags = this.u2();
    const thisClass = this.u2();
    const superclass = this.u2();
    const interfaces = new Int32Array(this.u2());
    for (let i = 0; i < interfaces.length; i++) interfaces[i] = this.u2();
    const fields = this.parseMembers();
    const methods = this.parseMembers();
    const attributes = this.position;
    this.skipAttributes();
    if (this.position !== this.bytes.length) throwFormatError(`Extra bytes at the end of class file ${this.name}`);
    return new ClassFile(
      minor,
      major,
      pool,
      accessFlags,
      thisClass,
      superclass,
      interfaces,
      fields,
      methods,
      attributes,
    );
  }

  private parseConstantPool(major: int): ConstantPool {
    const offsets = newMetadataInts(this.u2());
    if (offsets.length === 0) throwFormatErrorIn(this.name, 'Illegal constant pool size 0');
    for (let index = 1; index < offsets.length; index++) {
      const tag: ConstantTag = readU1(this.bytes, this.take(1));
      offsets[index] = this.position;
      this.take(tag === ConstantTag.Utf8 ? this.u2() : this.constantSize(tag, major));
      if (tag === ConstantTag.Long || tag === ConstantTag.Double) {
        if (index + 1 === offsets.length) throwFormatErrorIn(this.name, `Invalid constant pool entry ${index}`);
        index++;
      }
    }
    return new ConstantPool(this.bytes, offsets);
  }

  private constantSize(tag: ConstantTag, major: int): int {
    if (tag >= ConstantTag.MethodHandle && tag <= ConstantTag.InvokeDynamic) {
      const since: int = tag === ConstantTag.Dynamic ? Version.Java11 : Version.Java7;
      if (major < since) throwFormatErrorIn(this.name, `Class file version does not support constant tag ${tag}`);
    }
    switch (tag) {
      case ConstantTag.Class:
      case ConstantTag.String:
      case ConstantTag.MethodType:
        return 2;
      case ConstantTag.MethodHandle:
        return 3;
      case ConstantTag.Integer:
      case ConstantTag.Float:
      case ConstantTag.Fieldref:
      case ConstantTag.Methodref:
      case ConstantTag.InterfaceMethodref:
      case ConstantTag.NameAndType:
      case ConstantTag.Dynamic:
      case ConstantTag.InvokeDynamic:
        return 4;
      case ConstantTag.Long:
      case ConstantTag.Double:
        return 8;
      default:
        // A module-info file is let through here, to be refused for its access flags.
        if ((tag === ConstantTag.Module || tag === ConstantTag.Package) && major >= Version.Java9) return 2;
        return throwFormatErrorIn(this.name, `Unknown constant tag ${tag}`);
    }
  }

  private parseMembers(): Int32Array {
    const offsets = new Int32Array(this.u2());
    for (let i = 0; i < offsets.length; i++) {
      offsets[i] = this.take(MEMBER_HEADER_SIZE);
      this.skipAttributes();
    }
    return offsets;
  }

  private skipAttributes(): void {
    for (let remaining = this.u2(); remaining > 0; remaining--) this.take(readS4(this.bytes, this.take(6) + 2));
  }

  /** @inline */
  private u2(): int {
    return readU2(this.bytes, this.take(2));
  }

  /**
   * Steps over some bytes and returns where they start.
   * @inline
   */
  private take(count: int): int {
    const start = this.position;
    if (count < 0 || count > this.bytes.length - start) throwFormatError('Truncated class file');
    this.position = start + count;
    return start;
  }
}
