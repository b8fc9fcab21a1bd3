// Makes a class of a bytecode sketch. It has version 49, so it may hold subroutines and needs no stack maps.
//
// A method's sketch is a listing for the class assembler. `{...}` is a constant, and `.catch START END HANDLER CLASS` is
// an entry of the exception table, which is dropped if shrinking has removed one of its labels.

import { ClassAssembler, u2 } from '../class-assembler';
import { methodsOf, type Program } from './sketch';

const VERSION = 49;
const CATCH = /^\.catch (.*)$/gm;
const DESCRIPTOR = '(IIJFD[I[I[BLWorld$Box;Z)J';

/** The parameters, and the variables that the prologue sets. Each keeps its type, and those from 256 on need `wide`. */
export const LOCALS = {
  i: [0, 1, 11, 280],
  l: [2, 255],
  f: [4, 281],
  d: [5, 12],
  ints: [7, 8],
  bytes: 9,
  /** Never null, unlike `givenBox`. */
  boxes: [14, 282],
  givenBox: 10,
  fuel: 15,
  wild: 16,
  /** From here on a slot has any type, and the halves of a long or a double are reused. */
  scratch: 17,
};

const NEW_BOX = 'new {World$Box}, dup, iload_0, invokespecial {World$Box <init> (I)V}';
const PROLOGUE = `iload 11, istore 16, iconst_3, istore 11, iload_1, wide istore 280, lconst_1, lstore 255, fconst_2
  wide fstore 281, dconst_1, dstore 12, ${NEW_BOX}, astore 14, ${NEW_BOX}, wide astore 282, bipush 60, istore 15`;

function epilogue(): string {
  const bits = 'invokestatic {World bits (D)J}';
  const digest = 'invokestatic {World digest (LWorld$Box;)J}';
  const terms = [
    ...[...LOCALS.i, LOCALS.fuel].map((slot) => `wide iload ${slot}, i2l`),
    ...LOCALS.l.map((slot) => `lload ${slot}`),
    `fload 4, f2d, ${bits}`,
    `dload 5, ${bits}`,
    `aload 14, ${digest}`,
  ];
  return `end: lconst_0, ${terms.map((term) => `ldc2_w {long 31}, lmul, ${term}, ladd`).join('\n')}, lreturn`;
}

function constant(assembler: ClassAssembler, text: string): number {
  const [first, second, third] = text.split(' ');
  const real = new DataView(new ArrayBuffer(8));
  if (first === 'int') return assembler.integer(Number(second));
  if (first === 'long') return assembler.long(BigInt(second));
  if (first === 'float') return (real.setFloat32(0, Number(second)), assembler.float(real.getInt32(0)));
  if (first === 'double') return (real.setFloat64(0, Number(second)), assembler.double(real.getBigInt64(0)));
  if (second === undefined) return assembler.class(first);
  return first === 'World$Shape'
    ? assembler.interfaceMethod(first, second, third)
    : assembler.member(first, second, third);
}

/** The text that a person reads. */
export function bytecodeListing(program: Program): string {
  const methods = methodsOf(program.sketch).map((text, index) =>
    text.trim() ? `method${index}${DESCRIPTOR}\n${text}\n` : '',
  );
  return methods.join('').replace(/\n\s*\n/g, '\n');
}

export function bytecodeClass(name: string, program: Program): Uint8Array {
  const assembler = new ClassAssembler(name, VERSION);
  assembler.superclass = 'World';
  const indices = new Map<string, number>();
  const resolve = (_: string, text: string): string => {
    if (!indices.has(text)) indices.set(text, constant(assembler, text.replace(/^This /, `${name} `)));
    return `${indices.get(text)}`;
  };
  assembler.method('seed', '()I', `ldc_w ${assembler.integer(program.seed)}, ireturn`);
  for (const narrow of 'BCSZ') assembler.method('narrow', `(I)${narrow}`, 'iload_0, ireturn');

  methodsOf(program.sketch).forEach((text, index) => {
    if (text.trim() === '') return;
    const entries = [...text.matchAll(CATCH)].map((match) => match[1].split(' '));
    const handlers = (labels: Map<string, number>): number[][] =>
      entries.flatMap(([start, end, handler, caught]) => {
        const [from, to, target] = [start, end, handler].map((label) => labels.get(label) ?? NaN);
        return from < to && target >= 0 ? [u2(from, to, target, caught === 'any' ? 0 : assembler.class(caught))] : [];
      });
    const listing = [PROLOGUE, text.replace(CATCH, ''), epilogue()].join('\n').replace(/\{(.*?)\}/g, resolve);
    assembler.method(`method${index}`, DESCRIPTOR, listing, { handlers, maxStack: 48 });
  });
  return assembler.toBytes();
}
