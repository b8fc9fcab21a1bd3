// Runs the stubs on this processor, with JavaScript callbacks in place of the VM functions that they call.

import koffi from 'koffi';
import { expect, test } from 'vitest';
import * as runtime from '../../../compilers/interface/runtime';
import { Arithmetic, Assembler, at, direct, Label } from '../../../compilers/x64/assembler';
import { FloatRegister, Register, Width } from '../../../compilers/x64/registers';
import { assembleStubs } from '../../../compilers/x64/stubs';
import { registerUnimplementedExport } from '../../../vm/runtime/entry-points';

const { Rax, Rcx, Rdx, Rsp, Rbp, Rsi, Rdi, R8, R9, R11 } = Register;
const { Qword } = Width;

/** The VM's functions that the stubs call. */
const CALLEES = ['linkMethod', 'callNativeMethod', 'enterFromC', 'leaveOptimisedCode'];

const libc = koffi.load('libc.so.6');
const mmap = libc.func('int64_t mmap(int64_t, int64_t, int, int, int, int64_t)');
const copyOut = libc.func('memcpy', 'void', ['int64_t', 'void *', 'int64_t']);
const copyIn = libc.func('memcpy', 'void', ['void *', 'int64_t', 'int64_t']);

const start = Number(mmap(0, 0x10000, 7, 0x22, -1, 0));
const calleeThunks = start + 0x4000;
let free = start + 0x5000;

function put(bytes: Uint8Array): number {
  const address = free;
  copyOut(address, bytes, bytes.length);
  free += (bytes.length + 15) & -16;
  return address;
}

function assemble(emit: (assembler: Assembler) => void): Uint8Array {
  const assembler = new Assembler();
  emit(assembler);
  return assembler.toBytes();
}

function read(address: number): Buffer {
  const buffer = Buffer.alloc(8);
  copyIn(buffer, address, 8);
  return buffer;
}

const readWord = (address: number) => Number(read(address).readBigInt64LE());
const readDouble = (address: number) => read(address).readDoubleLE();

const WORD = 'int64_t';
const words = (count: number): string[] => Array(count).fill(WORD);
const doubles = (count: number): string[] => Array(count).fill('double');

function callback(result: string, parameters: string[], body: (...values: number[]) => number): number {
  return Number(koffi.address(koffi.register(body, koffi.pointer(koffi.proto(result, parameters)))));
}

function call(address: number, result: string, parameters: string[], ...values: number[]): number {
  const pointer = koffi.decode(Buffer.from(BigInt64Array.of(BigInt(address)).buffer), 'void *');
  return Number(koffi.call(pointer, koffi.proto(result, parameters), ...values));
}

const thunkOf = (name: string) => calleeThunks + 16 * CALLEES.indexOf(name);

function redirect(name: string, target: number): void {
  const thunk = assemble((assembler) => {
    assembler.moveImmediate64(R11, target | 0, Math.floor(target / 2 ** 32));
    assembler.jumpThrough(direct(R11));
  });
  copyOut(thunkOf(name), thunk, thunk.length);
}

registerUnimplementedExport('first');
registerUnimplementedExport('second');
const stubs = assembleStubs(start, (callee) => thunkOf(callee.name));
copyOut(start, stubs.bytes, stubs.bytes.length);
const stub = (name: string) => stubs.codes.find((code) => code.name === name)!.start;

const SIX_INTEGERS = [1, 2, 3, 4, 5, 6];
const EIGHT_DOUBLES = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5];

function registerArea(): number {
  const area = Buffer.alloc(runtime.REGISTER_AREA_SIZE);
  SIX_INTEGERS.forEach((value, index) => area.writeBigInt64LE(BigInt(value), 8 * index));
  EIGHT_DOUBLES.forEach((value, index) => area.writeDoubleLE(value, runtime.FLOAT_AREA_OFFSET + 16 * index));
  return put(area);
}

function callWithAreas(name: string, target: number, stack: number[], method = 0): number {
  const stackArea = put(new Uint8Array(BigInt64Array.from([...stack, 0].map(BigInt)).buffer));
  return call(stub(name), WORD, words(5), target, registerArea(), stackArea, stack.length, method);
}

test('no address changes the layout', () => {
  const layout = (assembled: typeof stubs) => assembled.codes.map((code) => code.start - assembled.codes[0].start);
  expect(layout(assembleStubs(0x40000000, () => 0))).toEqual(layout(stubs));
  expect(assembleStubs(start, (callee) => thunkOf(callee.name)).bytes).toEqual(stubs.bytes);
});

test.each([[[]], [[7]], [[7, 8]], [[7, 8, 9]]])('a call passes every register and the stack words %j', (stack) => {
  let seen: number[] = [];
  const target = callback(WORD, [...words(6), ...doubles(8), ...words(stack.length)], (...values) => {
    seen = values.map(Number);
    return 42;
  });
  expect(callWithAreas('callForWord', target, stack)).toBe(42);
  expect(seen).toEqual([...SIX_INTEGERS, ...EIGHT_DOUBLES, ...stack]);

  const getStackPointer = assemble((assembler) => {
    assembler.loadAddress(Qword, Rax, at(Rsp, 8));
    assembler.ret();
  });
  expect(callWithAreas('callForWord', put(getStackPointer), stack) % 16).toBe(0);
});

test('a floating-point result comes back as bits', () => {
  expect(
    callWithAreas(
      'callForFloatBits',
      callback('double', [], () => 2),
      [],
    ),
  ).toBe(2 ** 62);
});

test('a call through a pointer shifts the arguments down', () => {
  const digits = callback(WORD, words(5), (...values) => Number(values.join('')));
  expect(call(stub('callPointer'), WORD, words(6), digits, 1, 2, 3, 4, 5)).toBe(12345);
});

test('the link trampoline goes on to the linked code with the arguments untouched', () => {
  let seen: number[] = [];
  const target = callback(WORD, [...words(6), ...doubles(8), WORD], (...values) => {
    seen = values.map(Number);
    return 5;
  });
  redirect(
    'linkMethod',
    callback(WORD, [WORD], (method) => (Number(method) === 99 ? target : 0)),
  );
  expect(callWithAreas('callForWord', stub('linkTrampoline'), [7], 99)).toBe(5);
  expect(seen).toEqual([...SIX_INTEGERS, ...EIGHT_DOUBLES, 7]);
});

test('the native trampoline has the frame that the runtime expects', () => {
  let seen: number[] = [];
  const handler = callback(WORD, words(2), (method, frame) => {
    const fp = Number(frame);
    const area = fp + runtime.TRAMPOLINE_REGISTERS_OFFSET;
    const saved = readWord(fp + runtime.TRAMPOLINE_METHOD_OFFSET);
    const lastDouble = readDouble(area + runtime.FLOAT_AREA_OFFSET + 7 * runtime.FLOAT_AREA_STRIDE);
    seen = [Number(method), saved, readWord(area + 40), lastDouble, readWord(fp + runtime.STACK_ARGUMENTS_OFFSET)];
    return 1234;
  });
  redirect('callNativeMethod', handler);
  expect(callWithAreas('callForFloatBits', stub('nativeTrampoline'), [7], 99)).toBe(1234);
  expect(seen).toEqual([99, 99, 6, 7.5, 7]);
});

test('an entry point passes its number and its saved arguments', () => {
  let seen: number[] = [];
  const handler = callback(WORD, ['int', WORD], (index, frame) => {
    const fp = Number(frame);
    const area = fp + runtime.ENTRY_REGISTERS_OFFSET;
    const anchor = readWord(fp + runtime.ENTRY_ANCHOR_OFFSET);
    seen = [index, readWord(fp + runtime.ENTRY_INDEX_OFFSET), anchor, readWord(area), readDouble(area + 48)];
    return -3;
  });
  redirect('enterFromC', handler);
  expect(call(runtime.entryPoints[1].address, WORD, ['double', WORD], 0.25, 77)).toBe(-3);
  expect(seen).toEqual([1, 1, 0, 77, 0.25]);
});

test('frames are replaced, and then abandoned', () => {
  const image = put(new Uint8Array(BigInt64Array.of(100n, 20n).buffer));
  const program = assemble((assembler) => {
    const replaced = new Label();
    const resumed = new Label();
    const jumpTo = (name: string) => {
      assembler.moveImmediate64(R11, stub(name) | 0, Math.floor(stub(name) / 2 ** 32));
      assembler.callThrough(direct(R11));
    };
    assembler.push(Rbp);
    assembler.move(Qword, Rbp, Rsp);
    assembler.moveImmediate(Rsi, 16);
    assembler.loadAddress(Qword, Rdx, at(Rbp, -16));
    assembler.move(Qword, Rcx, Rbp);
    assembler.loadLabelAddress(R8, replaced);
    assembler.moveImmediate(R9, 3);
    jumpTo('replaceFrames');

    assembler.bind(replaced);
    assembler.moveBitsFromFloat(Qword, Rcx, FloatRegister.Xmm0);
    for (const term of [direct(Rax), at(Rsp), at(Rbp, -8)]) assembler.arithmetic(Arithmetic.Add, Qword, Rcx, term);
    assembler.move(Qword, Rdi, Rbp);
    assembler.move(Qword, Rsi, Rbp);
    assembler.loadLabelAddress(Rdx, resumed);
    jumpTo('jumpToFrame');

    assembler.bind(resumed);
    assembler.pop(Rbp);
    assembler.ret();
  });
  expect(call(put(program), WORD, [WORD], image)).toBe(3 + 3 + 100 + 20);
});
