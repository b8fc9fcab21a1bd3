// Methods of shapes that make a careless compiler quadratic. Each is `static int run(int)` in a class of its own, whose
// `main` prints what it returns for a few arguments.

import { Version } from '../../vm/classfile/class-file';
import { ClassAssembler, u2, type MethodDetails } from '../java/class-assembler';

/** At this size the largest shape nearly fills the 64 KB that a method may have. */
export const MOST_PARTS = 2000;
const ARGUMENTS = [0, 1, 7, 1000];
const CATCH_ANY = 0;

interface Body extends MethodDetails {
  /** Variable 0 is the argument, and variable 1, which starts as a copy, is the result. */
  listing: string;
}

function repeat(parts: number, part: (index: number) => string): string {
  return Array.from({ length: parts }, (_, index) => part(index)).join('\n');
}

function mix(index: number): string {
  return `iload_1, bipush 31, imul, sipush ${index}, ixor, istore_1`;
}

/** Stays clear of variables 0 and 1. */
function variable(index: number): number {
  return index + 2;
}

function handlers(parts: number, endOf: (index: number) => string): Body['handlers'] {
  return (labels) =>
    Array.from({ length: parts }, (_, index) =>
      u2(labels.get(`try${index}`)!, labels.get(endOf(index))!, labels.get(`catch${index}`)!, CATCH_ANY),
    );
}

export const SHAPES: Record<string, (parts: number) => Body> = {
  Straight: (parts) => ({ listing: repeat(3 * parts, mix) }),
  Diamonds: (parts) => ({
    listing: repeat(parts, (i) => `iload_1, sipush ${i}, iand, ifeq skip${i}, ${mix(i)}\n skip${i}:`),
  }),
  Switch: (parts) => ({
    listing: `iload_0, tableswitch end 0 ${parts - 1} ${repeat(parts, (i) => `case${i}`).replaceAll('\n', ' ')}
      ${repeat(parts, (i) => `case${i}: ${mix(i)}, goto end`)}\n end:`,
  }),
  Loops: (parts) => ({
    listing: repeat(parts, (i) => `iconst_3, istore_2, loop${i}: ${mix(i)}, iinc 2 -1, iload_2, ifgt loop${i}`),
  }),
  NestedLoops: (parts) => ({
    listing: `${repeat(parts, (i) => `loop${i}: iinc 1 1`)}
      ${repeat(parts, (i) => `iinc 0 -1, iload_0, ifgt loop${parts - 1 - i}`)}`,
  }),
  /** Each part can be entered from the one before it and from one far behind it. */
  Irreducible: (parts) => ({
    listing: `iload_0, iconst_1, iand, ifne part${parts >> 1}
      ${repeat(parts, (i) => `part${i}: iinc 1 3, iinc 0 -1, iload_0, ifgt part${(7 * i + 3) % parts}`)}`,
  }),
  /** Control runs from the end of the code to its start, against the direction of a compiler's pass. */
  Backwards: (parts) => ({
    listing: `goto part${parts}, part0: goto end
      ${repeat(parts, (i) => `part${i + 1}: ${mix(i)}, goto part${i}`)}\n end:`,
  }),
  /** All of them are live across all of the branches. */
  Variables: (parts) => ({
    listing: `${repeat(parts, (i) => `iinc 1 1, iload_1, wide istore ${variable(i)}`)}
      ${repeat(parts, (i) => `iload_0, ifeq skip${i}, wide iinc ${variable(i)} 5\n skip${i}:`)}
      ${repeat(parts, (i) => `iload_1, wide iload ${variable(i)}, ixor, istore_1`)}`,
    maxLocals: variable(parts),
  }),
  Handlers: (parts) => ({
    listing: repeat(
      parts,
      (i) => `try${i}: iload_1, iload_0, idiv, istore_1, goto next${i}, catch${i}: pop, next${i}: ${mix(i)}`,
    ),
    handlers: handlers(parts, (i) => `catch${i}`),
  }),
  NestedHandlers: (parts) => ({
    listing: `${repeat(parts, (i) => `try${parts - 1 - i}: iload_1, iload_0, idiv, istore_1`)}
      done: goto end
      ${repeat(parts, (i) => `catch${i}: pop, sipush ${i}, ireturn`)}\n end:`,
    handlers: handlers(parts, () => 'done'),
  }),
};

/** It is old enough to need no stack maps. */
export function hugeClass(shape: string, parts: number): Uint8Array {
  const huge = new ClassAssembler(shape, Version.Java5);
  const { listing, maxLocals = variable(1), ...details } = SHAPES[shape](parts);
  huge.method('run', '(I)I', `iload_0, istore_1\n${listing}\n iload_1, ireturn`, { maxLocals, ...details });
  const out = huge.member('java/lang/System', 'out', 'Ljava/io/PrintStream;');
  const println = huge.member('java/io/PrintStream', 'println', '(I)V');
  const run = huge.member(shape, 'run', '(I)I');
  const calls = ARGUMENTS.map(
    (each) => `getstatic ${out}, sipush ${each}, invokestatic ${run}, invokevirtual ${println}`,
  );
  huge.method('main', '([Ljava/lang/String;)V', `${calls.join('\n')}, return`);
  return huge.toBytes();
}
