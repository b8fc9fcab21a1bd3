// Classes with what javac never emits. The programs RareBytecodes and DynamicLinkage call them.

import { Access } from '../../vm/classfile/access-flags';
import { Version } from '../../vm/classfile/class-file';
import { ReferenceKind } from '../../vm/classfile/constant-pool';
import { ClassAssembler } from './class-assembler';

const OBJECT = 'Ljava/lang/Object;';
const STRING = 'Ljava/lang/String;';
const LOOKUP = 'Ljava/lang/invoke/MethodHandles$Lookup;';

/** It is old enough to have subroutines and to need no stack maps. */
function rare(): ClassAssembler {
  const rare = new ClassAssembler('Rare', Version.Java5);
  rare.method('swapped', '(II)I', `nop, iload_0, iload_1, swap, isub, ldc_w ${rare.integer(100_000)}, iadd, ireturn`);
  rare.method(
    'subroutines',
    '(I)I',
    `jsr outer, iinc 0 1, jsr_w outer, iload_0, jsr halve, iload_0, iadd, ireturn
     halve: astore_2, iconst_2, idiv, ret 2
     outer: astore_1, iload_0, iconst_1, iand, ifeq even, jsr inner
     even: iinc 0 7, ret 1
     inner: wide astore 300, iload_0, iconst_3, imul, istore_0, wide ret 300`,
  );
  rare.method(
    'farJumps',
    '(I)I',
    `iconst_0, istore_1, goto_w test
     body: iload_1, iload_0, iadd, istore_1, iinc 0 -1
     test: iload_0, ifle done, goto_w body
     done: iload_1, ireturn`,
  );
  rare.method(
    'wideLocals',
    `(IJFD${STRING})D`,
    `iload_0, wide istore 256, lload_1, wide lstore 257, fload_3, wide fstore 259
     dload 4, wide dstore 260, aload 6, wide astore 262, wide iinc 256 -30000
     wide iload 256, i2l, wide lload 257, ladd, l2d, wide fload 259, f2d, dadd, wide dload 260, ddiv
     wide aload 262, invokevirtual ${rare.member('java/lang/String', 'length', '()I')}, i2d, dadd, dreturn`,
  );
  // The forms of the dup family that mix one-slot and two-slot values, or take two one-slot values as a pair.
  rare.method(
    'shuffled',
    '(IJ)J',
    `lload_1, iload_0, dup_x2, i2l, lsub, dup2_x1, pop2, i2l, lmul
     iload_0, iconst_5, dup2_x2, isub, i2l, lsub, dup2_x2, pop2
     iconst_3, dup2_x1, iconst_2, iconst_4, pop2, isub, isub, imul, isub, i2l, lxor, lreturn`,
  );
  // A loop with two ways in.
  rare.method(
    'irreducible',
    '(I)I',
    `iconst_1, istore_1, iload_0, iconst_1, iand, ifne second
     first: iload_1, iconst_3, imul, istore_1
     second: iinc 1 1, iinc 0 -1, iload_0, ifgt first, iload_1, ireturn`,
  );
  // A loop whose header has a value on the operand stack.
  rare.method(
    'loopUnderOperand',
    '(I)J',
    `lconst_1
     loop: iload_0, i2l, ladd, iinc 0 -1, iload_0, ifgt loop, lreturn`,
  );
  // A method that returns a byte, or a store into a boolean array, drops the bits that do not fit.
  rare.method('asByte', '(I)B', 'iload_0, ireturn');
  rare.method(
    'narrowed',
    '(I)I',
    `iconst_1, newarray 4, dup, iconst_0, iload_0, bastore, iconst_0, baload
     iload_0, invokestatic ${rare.member('Rare', 'asByte', '(I)B')}, iadd, ireturn`,
  );
  // Locks that are not given up in the reverse of the order that they were taken in, or were never taken.
  rare.method(
    'handOverHand',
    `(${OBJECT}${OBJECT})Z`,
    `aload_0, monitorenter, aload_1, monitorenter, aload_0, monitorexit
     aload_0, invokestatic ${rare.member('java/lang/Thread', 'holdsLock', `(${OBJECT})Z`)}, aload_1, monitorexit, ireturn`,
  );
  rare.method('unlockUnheld', '()V', 'iconst_0, newarray 10, monitorexit, return');
  // Locks that outlast their frame, or that belong to another.
  rare.method('keepLock', `(${OBJECT})V`, 'aload_0, monitorenter, return');
  rare.method('throwWithLock', `(${OBJECT})V`, 'aload_0, monitorenter, aconst_null, athrow');
  rare.method('borrowLock', `(${OBJECT})V`, 'aload_0, monitorexit, aload_0, monitorenter, return');
  rare.method('unlockOther', `(${OBJECT}${OBJECT})V`, 'aload_0, monitorenter, aload_1, monitorexit, return');
  const synchronised = { access: Access.Public | Access.Static | Access.Synchronized };
  const ownClass = `ldc_w ${rare.class('Rare')}`;
  rare.method('pauseOwnLock', '()V', `${ownClass}, monitorexit, ${ownClass}, monitorenter, return`, synchronised);
  rare.method('dropOwnLock', '()V', `${ownClass}, monitorexit, return`, synchronised);
  rare.method(
    'lockRepeatedly',
    `(${OBJECT}II)V`,
    `enter: aload_0, monitorenter, iinc 1 -1, iload_1, ifgt enter
     exit: aload_0, monitorexit, iinc 2 -1, iload_2, ifgt exit, return`,
  );
  const descend = rare.member('Rare', 'largeFrames', '(I)I');
  rare.method(
    'largeFrames',
    '(I)I',
    `iload_0, wide istore 65534, iload_0, ifeq done, iload_0, iconst_1, isub, invokestatic ${descend}, pop
     done: wide iload 65534, ireturn`,
    { maxLocals: 65535 },
  );
  return rare;
}

function dynamic(): ClassAssembler {
  const dynamic = new ClassAssembler('Dynamic', Version.Java11);
  const bootstrap = (name: string, type: string, result: string): number => {
    const descriptor = `(${LOOKUP}${STRING}${type}[${OBJECT})${result}`;
    return dynamic.methodHandle(ReferenceKind.InvokeStatic, 'DynamicLinkage', name, descriptor);
  };
  const site = bootstrap('site', 'Ljava/lang/invoke/MethodType;', 'Ljava/lang/invoke/CallSite;');
  const constant = bootstrap('constant', 'Ljava/lang/Class;', OBJECT);
  const loads = (name: string, index: number): void => dynamic.method(name, `()${OBJECT}`, `ldc_w ${index}, areturn`);
  const calls = (name: string, index: number): void => dynamic.method(name, '()I', `invokedynamic ${index}, ireturn`);

  const methodType = dynamic.methodType(`(I[[J${STRING})V`);
  const methodHandle = dynamic.methodHandle(ReferenceKind.InvokeVirtual, 'java/lang/String', 'length', '()I');
  const nullConstant = dynamic.dynamic(constant, 'nothing', STRING);
  const intConstant = dynamic.dynamic(constant, 'narrow', 'I', [dynamic.integer(-7)]);
  const longConstant = dynamic.dynamic(constant, 'wide', 'J', [intConstant]);
  loads('methodType', methodType);
  loads('methodHandle', methodHandle);
  loads('fieldHandle', dynamic.methodHandle(ReferenceKind.GetStatic, 'java/lang/Integer', 'MAX_VALUE', 'I'));
  loads('missingHandle', dynamic.methodHandle(ReferenceKind.InvokeStatic, 'java/lang/String', 'absent', '()V'));
  loads('nullConstant', nullConstant);
  loads('failingConstant', dynamic.dynamic(constant, 'failing', STRING));
  loads('inaccessibleConstant', dynamic.dynamic(constant, 'nothing', 'Ljava/lang/AbstractStringBuilder;'));
  dynamic.method('intConstant', '()I', `ldc_w ${intConstant}, ireturn`);
  dynamic.method('longConstant', '()J', `ldc2_w ${longConstant}, lreturn`);

  const shared = dynamic.dynamic(site, 'shared', '()I', [dynamic.class('[I')]);
  dynamic.method('twoSites', '()I', `invokedynamic ${shared}, invokedynamic ${shared}, iadd, ireturn`);
  const numbers = [dynamic.integer(1), dynamic.long(-2n), dynamic.float(0x3fc00000), dynamic.double(0xc004n << 48n)];
  const objects = [dynamic.string('text'), methodType, methodHandle, nullConstant, longConstant];
  calls('everyArgument', dynamic.dynamic(site, 'every', '()I', [...numbers, ...objects]));
  calls('failingSite', dynamic.dynamic(site, 'failing', '()I', [nullConstant]));
  calls('mistypedSite', dynamic.dynamic(site, 'mistyped', '()I'));
  calls('mutableSite', dynamic.dynamic(site, 'mutable', '()I'));
  return dynamic;
}

export function assembledClasses(): Map<string, Uint8Array> {
  return new Map([rare(), dynamic()].map((assembler) => [assembler.name, assembler.toBytes()]));
}
