// Damages the code, the exception table or the stack maps of a method in a valid class.

import { ABSENT, attributeLength, Attributes } from '../../../../vm/classfile/attributes';
import { BytecodeReader } from '../../../../vm/classfile/bytecode-reader';
import type { ClassFile } from '../../../../vm/classfile/class-file';
import { codeAttributeTable, readBody } from '../../../../vm/classfile/code';
import { opcodeTable } from '../../../../vm/classfile/opcodes';
import { parseTrustedClassFile } from '../../../../vm/classfile/parser';
import { jdkImage } from '../../classes/support';
import type { Program } from './verdicts';

type Random = (limit: number) => number;

const MAJOR_VERSION_BYTE = 7;
const CODE_START = 8;
const LARGEST_SEED = 6000;

function codesOf(file: ClassFile): number[] {
  return [...file.methods]
    .map((method) => new Attributes(file.pool, file.memberAttributeTable(method)).find('Code'))
    .filter((code) => code !== ABSENT);
}

/** Small classes of the JDK that a program's own loader could define, as files of a given version. */
export function jdkSeeds(count: number, version: number, random: Random): Program[] {
  const names = jdkImage.classNames('java.base').filter((name) => name.startsWith('sun/'));
  const seeds: Program[] = [];
  while (seeds.length < count) {
    const name = names[random(names.length)];
    const bytes = jdkImage.readClass('java.base', name)!;
    const file = parseTrustedClassFile(bytes, name);
    const extendsObject = file.pool.className(file.superclassIndex) === 'java/lang/Object';
    if (!extendsObject || file.interfaceIndices.length > 0 || bytes.length > LARGEST_SEED) continue;
    bytes[MAJOR_VERSION_BYTE] = version;
    if (codesOf(file).length > 1) seeds.push(new Map([[name, bytes]]));
  }
  return seeds;
}

export function mutate(program: Program, random: Random): Program {
  const [name, original] = [...program][0];
  const file = parseTrustedClassFile(original, name);
  const pool = file.pool;
  const codes = codesOf(file);
  const code = codes[random(codes.length)];
  const tablesEnd = codeAttributeTable(pool, code);
  const maps = new Attributes(pool, tablesEnd).find('StackMapTable');
  const body = readBody(pool, code);
  const starts: number[] = [];
  for (const reader = new BytecodeReader(body.code); reader.next();) starts.push(code + CODE_START + reader.bci);

  const bytes = original.slice();
  const nudge = (position: number): void => {
    bytes[position] = random(4) === 0 ? random(256) : bytes[position] + random(7) - 3;
  };
  const changeOpcode = (position: number): void => {
    const alike = opcodeTable.filter((info) => info.length === opcodeTable[original[position]].length);
    bytes[position] = alike[random(alike.length)].opcode;
  };
  for (let remaining = 1 + random(2); remaining > 0; remaining--) {
    const choice = random(10);
    if (choice === 0) nudge(code + 1 + 2 * random(2));
    else if (choice === 1 && body.handlers.length > 0) nudge(tablesEnd - 1 - 2 * random(4 * body.handlers.length));
    else if (choice < 4 && maps !== ABSENT) nudge(maps + random(attributeLength(pool, maps)));
    else if (choice < 7) changeOpcode(starts[random(starts.length)]);
    else nudge(code + CODE_START + random(body.code.length));
  }
  return new Map([...program, [name, bytes]]);
}
