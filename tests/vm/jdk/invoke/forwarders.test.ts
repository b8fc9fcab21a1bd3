import { expect, test } from 'vitest';
import type { JavaMethod } from '../../../../vm/classes/java-method';
import { findAttribute } from '../../../../vm/classfile/attributes';
import { BytecodeReader } from '../../../../vm/classfile/bytecode-reader';
import { readBody, readMaxLocals } from '../../../../vm/classfile/code';
import { Operands } from '../../../../vm/classfile/opcodes';
import { parseClassFile } from '../../../../vm/classfile/parser';
import { forwarderClassFile } from '../../../../vm/jdk/invoke/forwarders';

const HANDLE = 'java/lang/invoke/MethodHandle';

function disassembleForwarder(name: string, isStatic: boolean, descriptor: string): string[] {
  const callee = { name, isStatic, holder: { name: HANDLE, descriptor: `L${HANDLE};` } } as JavaMethod;
  const file = parseClassFile(forwarderClassFile(callee, descriptor), null);
  const { pool } = file;
  const [method] = file.methods;
  const code = findAttribute(pool, file.memberAttributeTable(method), 'Code');
  const lines = [`${pool.utf8(file.memberDescriptorIndex(method))} with ${readMaxLocals(pool, code)} locals`];
  for (const reader = new BytecodeReader(readBody(pool, code).code); reader.next();) {
    const { name, operands } = reader.info;
    if (operands === Operands.None) lines.push(name);
    else if (operands === Operands.Local) lines.push(`${name} ${reader.localIndex}`);
    else lines.push(`${name} ${pool.memberName(reader.constantIndex)}${pool.memberDescriptor(reader.constantIndex)}`);
  }
  return lines;
}

test('the forwarder of invokeBasic takes the handle first', () => {
  expect(disassembleForwarder('invokeBasic', false, '(JIDF)D')).toEqual([
    `(L${HANDLE};JIDF)D with 7 locals`,
    'aload 0',
    'lload 1',
    'iload 3',
    'dload 4',
    'fload 6',
    'invokevirtual invokeBasic(JIDF)D',
    'dreturn',
  ]);
});

test('the forwarder of a linkTo method has that descriptor', () => {
  const descriptor = '(ILjava/lang/invoke/MemberName;)V';
  expect(disassembleForwarder('linkToStatic', true, descriptor)).toEqual([
    `${descriptor} with 2 locals`,
    'iload 0',
    'aload 1',
    `invokestatic linkToStatic${descriptor}`,
    'return',
  ]);
});
