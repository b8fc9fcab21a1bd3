import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JavaClassFileReader, type CodeAttributeInfo } from 'java-class-tools';
import { expect, test } from 'vitest';
import { BytecodeReader } from '../../vm/classfile/bytecode-reader';
import { Opcode, opcodeTable, Operands } from '../../vm/classfile/opcodes';
import { compiledPrograms } from './programs';

function instructionsIn(file: string): string[] {
  const instructions: string[] = [];
  for (const method of new JavaClassFileReader().read(readFileSync(file)).methods) {
    const attribute = method.attributes.find((each): each is CodeAttributeInfo => 'code' in each);
    const reader = new BytecodeReader(Uint8Array.from(attribute?.code ?? []));
    while (reader.next()) instructions.push(reader.isWide ? `wide ${reader.info.name}` : reader.info.name);
  }
  return instructions;
}

test('the programs contain every opcode, and every wide form', () => {
  const folder = compiledPrograms();
  const files = readdirSync(folder).filter((file) => file.endsWith('.class'));
  const present = new Set(files.flatMap((file) => instructionsIn(join(folder, file))));

  const plain = opcodeTable.filter((info) => info.opcode !== Opcode.Wide);
  const widened = opcodeTable.filter((info) => info.operands === Operands.Local || info.opcode === Opcode.Iinc);
  const wanted = [...plain.map((info) => info.name), ...widened.map((info) => `wide ${info.name}`)];
  expect(wanted).toHaveLength(201 + 12);
  expect(wanted.filter((name) => !present.has(name))).toEqual([]);
});
