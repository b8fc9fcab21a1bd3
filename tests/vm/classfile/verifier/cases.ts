// A method for each rule of the verifier. Each is tried as a file of Java 5, of Java 6 and of Java 17.

import type { Details } from './assembly';

/** What it shows, a part of the verdict that it must get in at least one version, and the code. */
export type Case = [title: string, verdict: string, listing: string, details?: Details];

const OK = 'ok';
const CONSTRUCTOR = { method: '<init> ()V' };
const SUPER = 'aload_0, invokespecial {p/Parent <init> ()V}';
const NEW = 'new {Object}, dup, invokespecial {Object <init> ()V}';
const EITHER = 'iconst_0, ifeq other';
const int = (...values: number[]): string => values.map((value) => `0 0 0 ${value}`).join(' ');
const taking = (parameters: string, result = 'V'): Details => ({ method: `run (${parameters})${result}` });
const withMaps = (...stackMapTable: number[]): Details => ({ stackMapTable });

// prettier-ignore
const staticConstraints: Case[] = [
  ['an unknown opcode', 'Illegal instruction found', 'bytes 240'],
  ['a truncated instruction', 'Code stops in the middle', 'nop, bytes 17 0'],
  ['wide before the wrong opcode', 'Bad instruction', 'bytes 196 0 0 0, return'],
  ['wide forms', OK, 'iconst_0, wide istore 299, wide iinc 299 1000, wide iload 299, pop, return', { maxLocals: 300 }],
  ['running off the end', 'falls through code end', 'nop'],
  ['a jump into an instruction', 'Illegal target of jump', 'goto 4, sipush 0, return'],
  ['a jump out of the code', 'Illegal target of jump', 'goto -1'],
  ['a local beyond max_locals', 'Illegal local variable number', 'iload 4, return'],
  ['a long across max_locals', 'Local variable table overflow', 'lconst_0, lstore_3, return'],
  ['reading a long across max_locals', 'overflows locals', 'lload_3, return'],
  ['a table switch', OK, `iconst_0, bytes 170 0 0 ${int(19, 1, 1, 19)}, end: return`, { frames: { end: '' } }],
  ['a backwards table', 'Illegal instruction found', `iconst_0, bytes 170 0 0 ${int(15, 3, 1)}, return`],
  ['an empty table', 'Illegal instruction found', `iconst_0, bytes 170 0 0 ${int(15, 2, 1)}, return`],
  ['a table of every int', 'Bad instruction', `iconst_0, bytes 170 0 0 ${int(15)} 128 0 0 0 127 255 255 255, return`],
  ['padding in a switch', 'padding byte', `iconst_0, bytes 171 0 1 ${int(11, 0)}, end: return`, { frames: { end: '' } }],
  ['unsorted keys', 'Unsorted lookup', `iconst_0, bytes 171 0 0 ${int(27, 2, 5, 27, 5, 27)}, end: return`, { frames: { end: '' } }],
  ['a bad default', 'Illegal default target', `iconst_0, bytes 171 0 0 ${int(2, 0)}, return`],
  ['a bad case', 'Illegal branch in tableswitch', `iconst_0, bytes 171 0 0 ${int(19, 1, 5, 2)}, end: return`, { frames: { end: '' } }],
  ['constant 0', 'Illegal constant pool index', 'getstatic 0, return'],
  ['a constant beyond the pool', 'Illegal constant pool index', 'new 999, return'],
  ['ldc beyond the pool', 'Illegal constant pool index', 'ldc_w 999, return'],
  ['ldc of a long', 'Illegal type', 'ldc {long}, return'],
  ['ldc2_w of a string', 'Illegal type', 'ldc2_w {string}, return'],
  ['ldc of a class', OK, 'ldc {Missing}, pop, return'],
  ['ldc of a method type', OK, 'ldc {type ()V}, areturn', taking('', 'Ljava/lang/invoke/MethodType;')],
  ['a dynamic long', OK, 'ldc2_w {dynamic J}, lreturn', taking('', 'J')],
  ['a dynamic constant of the wrong size', 'Illegal type', 'ldc {dynamic J}, return'],
  ['a method as a field', 'Illegal type', 'getstatic {Left run ()V}, return'],
  ['a field as a method', 'Illegal type', 'invokestatic {Left field I}, return'],
  ['a field of an array', 'Expecting reference to class', 'aconst_null, getfield {[I length I}, return'],
  ['a static field of an array', OK, 'getstatic {[I length I}, return'],
  ['invokevirtual of an interface method', 'Illegal type', 'aconst_null, invokevirtual {*Near run ()V}, return'],
  ['a static method of an interface', 'Illegal type', 'invokestatic {*Near run ()V}, return'],
  ['invokeinterface', OK, 'aconst_null, lconst_0, bytes 185 0 {*Near run (J)V} 3 0, return'],
  ['a wrong count of arguments', 'Inconsistent args', 'aconst_null, lconst_0, bytes 185 0 {*Near run (J)V} 2 0, return'],
  ['a fourth byte in invokeinterface', 'must be zero', 'aconst_null, bytes 185 0 {*Near run ()V} 1 1, return'],
  ['invokedynamic', OK, 'iconst_0, invokedynamic {dynamic (I)F}, freturn', taking('', 'F')],
  ['padding in invokedynamic', 'must be zero', 'bytes 186 0 {dynamic ()V} 1 0, return'],
  ['invokedynamic in an old file', 'not supported in this class file version', 'invokedynamic 1, return'],
  ['invokevirtual of a constructor', 'Must call initializers', 'new {Left}, invokevirtual {Left <init> ()V}, return'],
  ['a call of a class initialiser', 'internal method', 'aconst_null, bytes 185 0 {*Near <clinit> ()V} 1 0, return'],
  ['new of an array', 'Illegal new instruction', 'new {[I}, return'],
  ['checkcast to a string', 'Illegal type', 'aconst_null, checkcast {string}, return'],
  ['an unknown element type', 'Illegal newarray', 'iconst_0, newarray 3, return'],
  ['256 dimensions', 'too many dimensions', `iconst_0, anewarray {${'['.repeat(255)}I}, return`],
  ['no dimensions', 'Illegal dimension', 'bytes 197 0 {[[I} 0, return'],
  ['more lengths than dimensions', 'Illegal dimension', 'iconst_0, dup, bytes 197 0 {[I} 2, return'],
  ['multianewarray of a class', 'Illegal dimension', 'iconst_0, bytes 197 0 {Left} 1, return'],
  ['multianewarray', OK, 'iconst_0, dup, bytes 197 0 {[[[I} 2, areturn', taking('', '[[[I')],
  ['a variable that starts inside an instruction', 'table start_pc', 'sipush 0, return', { variable: [1, 2] }],
  ['a variable that ends inside an instruction', 'table length', 'sipush 0, return', { variable: [0, 2] }],
];

// prettier-ignore
const values: Case[] = [
  ['an empty stack', 'underflow', 'iadd, return'],
  ['pop of an empty stack', 'empty stack', 'pop, return'],
  ['a full stack', 'overflow', 'iconst_0, lconst_0, return', { maxStack: 2 }],
  ['dup on a full stack', 'overflow', 'iconst_0, dup, return', { maxStack: 1 }],
  ['a float for an int', 'find integer', 'fconst_0, ineg, return'],
  ['two ints for a long', 'find long', 'iconst_0, dup, lneg, return'],
  ['a long for a double', 'find double', 'lconst_0, dneg, return'],
  ['an int for an object', 'find object/array', 'iconst_0, monitorenter, return'],
  ['astore of an int', 'find object/array', 'iconst_0, astore_0, return'],
  ['an unset variable', 'uninitialized register 1', 'aload_1, return'],
  ['a variable of another type', 'Bad local variable type', 'iload_0, return', taking('F')],
  ['iinc of an object', 'contains wrong type', 'iinc 0 1, return', taking('LLeft;')],
  ['a long with its second half overwritten', 'Register pair 0/1', 'iconst_0, istore_1, lload_0, return', taking('J')],
  ['the second half of a long', 'Bad local variable type', 'iload_1, return', taking('J')],
  ['pop of half a long', 'split long', 'lconst_0, pop, return'],
  ['swap of a long', 'split long', 'lconst_0, iconst_0, swap, return'],
  ['dup2 across a long', 'split long', 'lconst_0, iconst_0, dup2, return'],
  ['dup_x1 into a long', 'split long', 'lconst_0, iconst_0, dup_x1, return'],
  ['dup2_x2 into a long', 'split long', 'lconst_0, iconst_0, lconst_0, dup2_x2, return', { maxStack: 8 }],
  ['swap', OK, 'iconst_0, fconst_0, swap, invokestatic {Left run (FI)V}, return'],
  ['dup_x1', OK, 'iconst_0, fconst_0, dup_x1, invokestatic {Left run (FIF)V}, return'],
  ['dup_x2', OK, 'lconst_0, fconst_0, dup_x2, invokestatic {Left run (FJF)V}, return'],
  ['dup2_x1', OK, 'aconst_null, iconst_0, fconst_0, dup2_x1, invokestatic {Left run (IF[IIF)V}, return'],
  ['dup2_x2', OK, 'iconst_0, fconst_0, dconst_0, dup2_x2, invokestatic {Left run (DIFD)V}, return'],
  ['no result', 'Method expects a return value', 'return', taking('', 'I')],
  ['a result from a void method', 'does not expect', 'iconst_0, ireturn'],
  ['a result of another kind', 'Bad return type', 'iconst_0, ireturn', taking('', 'F')],
  ['throwing a string', 'Can only throw', 'ldc {string}, athrow'],
  ['an argument of another class', 'Incompatible argument', 'ldc {string}, invokestatic {Left run (LLeft;)V}, return'],
  ['a receiver of another class', 'Incompatible object argument', 'ldc {string}, invokevirtual {Left open ()V}, return'],
  ['a field of another class', 'getting or setting', 'ldc {string}, getfield {Left field I}, return'],
  ['a store to a field of another class', 'in putfield', 'ldc {string}, iconst_0, putfield {Left field I}, return'],
  ['a store of another class', 'Bad type in putfield', 'ldc {string}, putstatic {Left field LLeft;}, return'],
  ['booleans for bytes', OK, 'aload_0, iconst_0, baload, ireturn', taking('[Z', 'I')],
  ['chars for shorts', 'array of shorts', 'aload_0, iconst_0, saload, return', taking('[C')],
  ['ints for bytes', 'in bastore', 'aload_0, iconst_0, dup, bastore, return', taking('[I')],
  ['ints for objects', 'in aaload', 'aload_0, iconst_0, aaload, return', taking('[I')],
  ['an element of null', OK, 'aconst_null, iconst_0, aaload, areturn', taking('', 'LMissing;')],
  ['aastore of any object', OK, 'aload_0, iconst_0, ldc {string}, aastore, return', taking('[[I')],
  ['the length of a string', 'in arraylength', 'ldc {string}, arraylength, return'],
];

const converting = (from: string, to: string, verdict: string): Case => [
  `${from} for ${to}`,
  verdict,
  'aload_0, areturn',
  taking(from, to),
];

const subtyping: Case[] = [
  converting('LLeft;', 'Lp/Parent;', OK),
  converting('Lp/Parent;', 'LLeft;', 'Bad return type'),
  converting('LObject;', 'LLeft;', 'Bad return type'),
  converting('LMissing;', 'LMissing;', OK),
  converting('LMissing;', 'LObject;', OK),
  converting('LMissing;', 'LNear;', OK),
  converting('LMissing;', 'LLeft;', 'NoClassDefFoundError'),
  converting('LLeft;', 'LMissing;', 'NoClassDefFoundError'),
  converting('[LLeft;', '[Lp/Parent;', OK),
  converting('[LLeft;', '[LRight;', 'Bad return type'),
  converting('[[I', '[LObject;', OK),
  converting('[I', '[LObject;', 'Bad return type'),
  converting('[B', '[Z', 'Bad return type'),
  converting('[I', 'LCloneable;', OK),
  converting('[[I', '[Ljava/io/Serializable;', OK),
  converting('[I', 'LNear;', 'Bad return type'),
  converting('[LLeft;', 'LNear;', 'Wrong return type'),
  converting('[I', 'LMissing;', 'NoClassDefFoundError'),
  converting('[LLeft;', 'LMissing;', 'NoClassDefFoundError'),
  converting('LCloneable;', '[I', 'Bad return type'),
];

// prettier-ignore
const members: Case[] = [
  ['a protected field of its own', OK, 'aload_0, getfield {p/Parent guarded I}, return', taking('LSubject;')],
  ['a protected field of a sibling', 'protected data', 'aload_0, getfield {p/Parent guarded I}, return', taking('LLeft;')],
  ['a store to a protected field', 'protected data', 'aload_0, iconst_0, putfield {p/Parent guarded I}, return', taking('LLeft;')],
  ['a protected method of a sibling', 'protected data', 'aload_0, invokevirtual {p/Parent guarded ()V}, return', taking('LLeft;')],
  ['a public method of a sibling', OK, 'aload_0, invokevirtual {p/Parent open ()V}, return', taking('LLeft;')],
  ['a protected constructor', 'protected <init>', 'new {p/Parent}, invokespecial {p/Parent <init> ()V}, return'],
  ['clone of an array', OK, 'aload_0, invokevirtual {Object clone ()LObject;}, return', taking('[I')],
  ['finalize of an array', 'protected data', 'aload_0, invokevirtual {Object finalize ()V}, return', taking('[I')],
  ['invokespecial of a superclass', OK, 'aload_0, invokespecial {Object hashCode ()I}, return', taking('LSubject;')],
  ['invokespecial of a stranger', 'nonvirtual', 'aload_0, invokespecial {Left open ()V}, return', taking('LSubject;')],
  ['invokespecial on a sibling', 'for invokespecial', 'aload_0, invokespecial {p/Parent open ()V}, return', taking('LLeft;')],
  ['invokespecial of a direct interface', OK, 'aload_0, invokespecial {*Near run ()V}, return', taking('LSubject;')],
  ['invokespecial of an indirect one', 'indirect', 'aload_0, invokespecial {*Far run ()V}, return', taking('LSubject;')],
];

// prettier-ignore
const construction: Case[] = [
  ['a constructor', OK, `aload_0, iconst_0, putfield {Subject own I}, ${SUPER}, return`, CONSTRUCTOR],
  ['no call of super', 'must call super', 'return', CONSTRUCTOR],
  ['a call of super on one path', 'must call super', `${EITHER}, ${SUPER}, other: return`, { ...CONSTRUCTOR, frames: { other: '-' } }],
  ["a grandparent's constructor", 'Bad <init> method call', 'aload_0, invokespecial {Object <init> ()V}, return', CONSTRUCTOR],
  ['super twice', 'when invoking <init>', `${SUPER}, ${SUPER}, return`, CONSTRUCTOR],
  ['an early read of a field', 'Bad type', 'aload_0, getfield {Subject own I}, return', CONSTRUCTOR],
  ['an early store to an inherited field', 'in putfield', 'aload_0, iconst_0, putfield {Subject guarded I}, return', CONSTRUCTOR],
  ['returning from a failed super', 'must call super', `from: ${SUPER}, to: return, caught: return`,
    { ...CONSTRUCTOR, handlers: ['from to caught'], frames: { caught: '- | Throwable' } }],
  ['retrying a failed super', 'exception handler', `nop, from: ${SUPER}, to: return, caught: ${SUPER}, athrow`,
    { ...CONSTRUCTOR, handlers: ['from to caught'], frames: { caught: 'U | Throwable' } }],
  ['retrying a failed constructor', 'exception handler',
    'made: new {Left}, dup, astore_0, from: invokespecial {Left <init> ()V}, to: return, caught: aload_0, return',
    { handlers: ['from to caught'], frames: { caught: '@made | Throwable' } }],
  ['copies of a new object', OK, 'new {Left}, dup, astore_0, invokespecial {Left <init> ()V}, aload_0, areturn', taking('', 'LLeft;')],
  ["another class's constructor", 'wrong <init>', 'new {Left}, invokespecial {Right <init> ()V}, return'],
  ['passing a new object', 'Bad type', 'new {Left}, invokestatic {Left run (LObject;)V}, return'],
  ['returning a new object', 'Bad return type', 'new {Left}, areturn', taking('', 'LObject;')],
  ['casting a new object', 'Bad type', 'new {Left}, checkcast {Left}, return'],
  ['locking a new object', OK, 'new {Left}, monitorenter, return'],
  ['testing a new object', OK, 'new {Left}, ifnull end, end: return', { frames: { end: '' } }],
  ['comparing new objects', OK, 'new {Left}, dup, if_acmpeq end, end: return', { frames: { end: '' } }],
  ['a new object across a branch', OK, `made: new {Left}, ${EITHER}, other: invokespecial {Left <init> ()V}, return`, { frames: { other: '| @made' } }],
  ['a new object in a loop', OK, 'made: new {Left}, loop: nop, goto loop', { frames: { loop: '| @made' } }],
];

// prettier-ignore
const paths: Case[] = [
  ['no frame at a target', 'stackmap frame at branch target', `${EITHER}, other: return`],
  ['no frame after a return', 'Expecting a stack map frame', 'return, iadd'],
  ['a jump that does not fit', 'Inconsistent stackmap', `${EITHER}, other: return`, { frames: { other: 'I' } }],
  ['falling into a frame that does not fit', 'does not match stack map', 'iconst_0, next: return', { frames: { next: '| F' } }],
  ['a frame that forgets a variable', 'Bad local variable', 'nop, next: iload_0, return', { ...taking('I'), frames: { next: '-' } }],
  ['popping an unusable entry', 'Bad type', 'iconst_0, next: pop, return', { frames: { next: '| -' } }],
  ['stacks of two heights', 'stack height', `${EITHER}, iconst_0, other: return`, { frames: { other: '' } }],
  ['stacks of two types', 'Mismatched stack', `iconst_0, ${EITHER}, i2f, other: return`, { frames: { other: '| I' } }],
  ['a variable of two types', 'register 0', `${EITHER}, fconst_0, fstore_0, other: iload_0, return`, { ...taking('I'), frames: { other: 'I' } }],
  ['a type that widens round a loop', 'Incompatible object', 'loop: aload_0, invokevirtual {Left open ()V}, aload_1, astore_0, goto loop',
    { ...taking('LLeft;LRight;'), frames: { loop: 'Left Right' } }],
  ['siblings meeting', OK, `aload_0, ${EITHER}, pop, aload_1, other: areturn`, { ...taking('LLeft;LRight;', 'Lp/Parent;'), frames: { other: '| p/Parent' } }],
  ['arrays meeting', OK, `aload_0, ${EITHER}, pop, aload_1, other: areturn`, { ...taking('[LLeft;[LRight;', '[Lp/Parent;'), frames: { other: '| [Lp/Parent;' } }],
  ['arrays of two depths meeting', OK, `aload_0, ${EITHER}, pop, aload_1, other: areturn`, { ...taking('[[I[[[F', '[LObject;'), frames: { other: '| [LObject;' } }],
  ['null meeting an absent class', OK, `aconst_null, ${EITHER}, pop, aload_0, other: areturn`, { ...taking('LMissing;', 'LMissing;'), frames: { other: '| Missing' } }],
  ['every short form of frame', OK, 'lconst_0, lstore_0, nop, iconst_0, ineg, pop, nop, nop, return', withMaps(0, 6, 252, 0, 2, 4, 0, 64, 1, 247, 0, 0, 1, 251, 0, 0, 250, 0, 0)],
  ['a reserved kind of frame', 'reserved frame type', 'return', withMaps(0, 1, 128, 0, 0)],
  ['an unknown type in a frame', 'bad verification type', 'return', withMaps(0, 1, 64, 9)],
  ['a frame that names no class', 'bad class index', 'return', withMaps(0, 1, 64, 7, 0, 0)],
  ['a frame that names no new', 'bad offset for Uninitialized', 'return', withMaps(0, 1, 64, 8, 0, 0)],
  ['a frame inside an instruction', 'bad offset', 'sipush 0, return', withMaps(0, 1, 1)],
  ['chopping too much', 'bad type array size', 'return', withMaps(0, 1, 249, 0, 0)],
  ['appending too much', 'bad type array size', 'return', withMaps(0, 1, 254, 0, 0, 4, 4, 4)],
  ['a truncated stack map', 'beyond the end', 'return', withMaps(0, 2, 0)],
  ['bytes after a stack map', 'wrong attribute size', 'return', withMaps(0, 1, 0, 0)],
];

const catching = (handler: string, caught: string, more: Details = {}): Details => ({
  handlers: [handler],
  frames: { caught },
  ...more,
});

// prettier-ignore
const handlers: Case[] = [
  ['a handler', OK, `${NEW}, to: return, caught: athrow`, catching('0 to caught Error', '| Throwable')],
  ['a range that starts inside an instruction', 'start_pc', 'sipush 0, return, caught: athrow', catching('1 3 caught', '| Throwable')],
  ['a range that ends inside an instruction', 'end_pc', 'sipush 0, return, caught: athrow', catching('0 2 caught', '| Throwable')],
  ['a handler inside an instruction', 'handler_pc', 'sipush 0, return, caught: athrow', catching('0 3 1', '| Throwable')],
  ['catching a string', 'not a subclass of Throwable', 'return, caught: return', catching('0 1 caught String', '| String')],
  ['catching an absent class', 'NoClassDefFoundError', 'return, caught: return', catching('0 1 caught Missing', '| Missing')],
  ['a handler at the start', 'Illegal exception table handler', 'return', { handlers: ['0 1 0'] }],
  ['no frame at a handler', 'stackmap frame', 'return, caught: athrow', { handlers: ['0 1 caught'] }],
  ['no room for the exception', 'Stack size too large', 'return, caught: return', { handlers: ['0 1 caught'], maxStack: 0 }],
  ['a frame for too narrow an exception', 'exception handler', 'return, caught: athrow', catching('0 1 caught', '| Error')],
  ['a variable that changes in the range', 'exception handler', 'fconst_0, fstore_0, return, caught: iload_0, return', catching('0 3 caught', 'I | Throwable', taking('I'))],
  ['a store that ends the range', OK, 'fconst_0, fstore_0, return, caught: iload_0, return', catching('0 2 caught', 'I | Throwable', taking('I'))],
];

// prettier-ignore
const subroutines: Case[] = [
  ['a subroutine that keeps the types it does not use', OK,
    'iconst_0, istore_0, jsr sub, iload_0, i2f, fstore_0, jsr_w sub, fload_0, return, sub: astore_1, ret 1'],
  ['a subroutine that changes a variable', 'Register 0', 'iconst_0, istore_0, jsr sub, iload_0, return, sub: astore_1, fconst_0, fstore_0, ret 1'],
  ['a subroutine that splits a long', 'Register pair', 'jsr sub, lload_0, return, sub: astore_1, ret 1', taking('J')],
  ['nested subroutines', OK, 'jsr outer, jsr outer, return, outer: astore_0, jsr inner, ret 0, inner: astore_1, ret 1'],
  ['a subroutine called from two depths', 'Illegal return', 'jsr outer, jsr inner, return, outer: astore_0, jsr inner, ret 0, inner: astore_1, ret 1'],
  ['a return from an outer subroutine', OK, 'jsr outer, return, outer: nop, astore_0, jsr inner, iadd, inner: astore_1, ret 0'],
  ['a subroutine left by a jump', OK, 'loop: jsr sub, return, sub: pop, goto loop'],
  ['try and finally', OK, `from: ${NEW}, pop, to: jsr sub, return, caught: astore_0, jsr sub, aload_0, athrow, sub: astore_1, ret 1`, { handlers: ['from to caught'] }],
  ['a recursive subroutine', 'Recursive call', 'jsr sub, return, sub: astore_0, jsr sub, ret 0'],
  ['ret of an int', 'Register 0', 'ret 0', taking('I')],
  ['aload of a return address', 'Cannot load return address', 'jsr sub, return, sub: astore_0, aload_0, return'],
  ['returning twice', 'Illegal return from subroutine', 'jsr sub, goto again, sub: astore_0, again: ret 0'],
  ['two rets', 'Multiple returns', `jsr sub, return, sub: astore_0, ${EITHER}, ret 0, other: ret 0`],
  ['returning past the end', 'Falling off', 'goto call, sub: astore_0, ret 0, call: jsr sub'],
  ['a new object in a subroutine', 'Register 0', 'new {Left}, astore_0, jsr sub, return, sub: astore_1, aload_0, pop, ret 1'],
];

export const cases: Case[] = [
  staticConstraints,
  values,
  subtyping,
  members,
  construction,
  paths,
  handlers,
  subroutines,
].flat();
