import { ConstantType, InstructionParser, JavaClassFileReader } from 'java-class-tools';
import { describe, expect, it } from 'vitest';
import { ABSENT, findAttribute } from '../../../vm/classfile/attributes';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import type { ClassFile } from '../../../vm/classfile/class-file';
import { readBody, readMaxLocals, readMaxStack } from '../../../vm/classfile/code';
import { ConstantTag } from '../../../vm/classfile/constant-pool';
import { Opcode, opcodeTable } from '../../../vm/classfile/opcodes';
import { parseClassFile } from '../../../vm/classfile/parser';
import { jdkImage } from '../classes/support';

const read = (name: string): Uint8Array => jdkImage.readClass('java.base', name)!;

/** One line for each fact, so that two parsers can be compared quickly. */
function ourFacts(file: ClassFile): string[] {
  const pool = file.pool;
  const facts = [`${file.majorVersion} ${file.accessFlags} ${file.thisClassIndex} ${file.superclassIndex}`];
  facts.push(file.interfaceIndices.join());
  for (let index = 1; index < pool.length; index++) {
    const tag = pool.tag(index);
    if (tag !== ConstantTag.Unusable) facts.push(`${index} ${tag} ${tag === ConstantTag.Utf8 ? pool.utf8(index) : ''}`);
  }
  for (const member of [...file.fields, ...file.methods]) {
    facts.push(
      `${file.memberAccessFlags(member)} ${file.memberNameIndex(member)} ${file.memberDescriptorIndex(member)}`,
    );
    const code = findAttribute(pool, file.memberAttributeTable(member), 'Code');
    if (code === ABSENT) continue;
    const body = readBody(pool, code);
    const reader = new BytecodeReader(body.code);
    const opcodes: number[] = [];
    while (reader.next()) opcodes.push(reader.isWide ? Opcode.Wide : reader.opcode);
    const handlers = body.handlers.map((each) => [each.startBci, each.endBci, each.handlerBci, each.catchTypeIndex]);
    facts.push(`${readMaxStack(pool, code)} ${readMaxLocals(pool, code)} ${opcodes} ${handlers}`);
  }
  return facts;
}

/** `DataInputStream.readUTF`, for the other parser, which leaves text as bytes. */
function decode(bytes: number[]): string {
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\xc0-\xdf].|[\xe0-\xef]../gs, (sequence) => {
      const lead = sequence.charCodeAt(0) & (sequence.length === 2 ? 0x1f : 0x0f);
      return String.fromCharCode(
        [...sequence.slice(1)].reduce((unit, next) => unit * 64 + (next.charCodeAt(0) & 63), lead),
      );
    });
}

function theirFacts(bytes: Uint8Array): string[] {
  const file = new JavaClassFileReader().read(bytes);
  const facts = [`${file.major_version} ${file.access_flags} ${file.this_class} ${file.super_class}`];
  facts.push(file.interfaces.join());
  file.constant_pool.forEach((entry, index) => {
    if (entry) facts.push(`${index} ${entry.tag} ${entry.tag === ConstantType.UTF8 ? decode(entry.bytes) : ''}`);
  });
  for (const member of [...file.fields, ...file.methods]) {
    facts.push(`${member.access_flags} ${member.name_index} ${member.descriptor_index}`);
    const code = member.attributes.find((attribute) => 'max_stack' in attribute);
    if (code === undefined) continue;
    const opcodes = InstructionParser.fromBytecode(code.code).map((instruction) => instruction.opcode);
    const handlers = code.exception_table.map((each) => [each.start_pc, each.end_pc, each.handler_pc, each.catch_type]);
    facts.push(`${code.max_stack} ${code.max_locals} ${opcodes} ${handlers}`);
  }
  return facts;
}

describe('the parser', () => {
  it('accepts all of java.base, and agrees with java-class-tools', () => {
    const names = jdkImage.classNames('java.base');
    expect(names.length).toBeGreaterThan(6000);
    for (const name of names) {
      const bytes = read(name);
      const file = parseClassFile(bytes, name);
      expect(file.name).toBe(name);
      const [ours, theirs] = [ourFacts(file), theirFacts(bytes)];
      if (ours.join('\n') !== theirs.join('\n')) expect(ours, name).toEqual(theirs);
    }
  });

  it('has each opcode in its own row', () => {
    expect(opcodeTable.map((info) => info.opcode)).toEqual(opcodeTable.map((_, index) => index));
  });
});

describe('a damaged class file', () => {
  const original = read('java/util/Optional');
  const changed = (offset: number, ...values: number[]): Uint8Array => {
    const bytes = original.slice();
    bytes.set(values, offset);
    return bytes;
  };

  it.each([
    [changed(0, 0xde, 0xad), 'ClassFormatError: Incompatible magic value 3735927486 in class file A'],
    [Uint8Array.from([...original, 0]), 'ClassFormatError: Extra bytes at the end of class file A'],
    [changed(8, 0, 0), 'ClassFormatError: Illegal constant pool size 0 in class file A'],
    [changed(10, 2), 'ClassFormatError: Unknown constant tag 2 in class file A'],
    [changed(7, 65), 'UnsupportedClassVersionError: A has been compiled by a more recent version of the Java Runtime'],
    [changed(7, 44), 'A (class file version 44.0) was compiled with an invalid major version'],
    [changed(4, 0xff, 0xff), 'Preview features are not enabled for A (class file version 61.65535)'],
  ])('is refused in the words of HotSpot (%#)', (bytes, message) => {
    expect(() => parseClassFile(bytes, 'A')).toThrow(message);
  });

  it('is truncated wherever it is cut', () => {
    for (let length = 0; length < original.length; length += 3) {
      expect(() => parseClassFile(original.slice(0, length), 'A')).toThrow('ClassFormatError: Truncated class file');
    }
  });
});

describe('the reader of lib/modules', () => {
  it('knows the module of each package', () => {
    expect(['java/lang', 'java/sql', 'java', 'no/such', ''].map((name) => jdkImage.moduleOfPackage(name))).toEqual([
      'java.base',
      'java.sql',
      null,
      null,
      null,
    ]);
  });

  it('finds no class under a path that only hashes like one', () => {
    for (let i = 0; i < 500; i++) expect(jdkImage.readClass('java.base', `java/lang/String${i}x`)).toBeNull();
  });
});
