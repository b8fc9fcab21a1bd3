/**
 * The few routines that cannot be written in the VM's language, since they handle registers, flags or the stack.
 * They are assembled once, into the image. vm/runtime/stubs.ts declares them and gives the shapes of their frames.
 * @hostedOnly @module
 */

import { WORD_SIZE } from '../../vm/system/memory';
import type { Address, int } from '../../vm/system/types';
import * as runtime from '../interface/runtime';
import { Arithmetic, Assembler, at, atIndex, CALL_SIZE, direct, Label } from './assembler';
import { ARGUMENT_REGISTERS, C_CALLEE_SAVED_REGISTERS, METHOD_REGISTER, slotOffset } from './calling-convention';
import { STACK_ALIGNMENT } from './calling-convention';
import { Unary } from './mnemonics';
import { ConditionCode, FloatRegister, Register, REGISTER_COUNT, Width } from './registers';

const { Rax, Rcx, Rdx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11 } = Register;
const { Qword } = Width;

const STUB_ALIGNMENT: int = 16;
const WORD_SHIFT: int = 3;

/** A function of the VM, by the file that declares it. */
export interface StubCallee {
  readonly file: string;
  readonly name: string;
}

const LINK_METHOD: StubCallee = { file: 'vm/runtime/linking.ts', name: 'linkMethod' };
const CALL_NATIVE_METHOD: StubCallee = { file: 'vm/runtime/native-calls.ts', name: 'callNativeMethod' };
const ENTER_FROM_C: StubCallee = { file: 'vm/runtime/entry-points.ts', name: 'enterFromC' };
const LEAVE_OPTIMISED_CODE: StubCallee = { file: 'vm/runtime/stub-code.ts', name: 'leaveOptimisedCode' };

export interface Stubs {
  readonly bytes: Uint8Array;
  /** For `registerImageCode`. The one for a function that is tagged as a stub has that function's name. */
  readonly codes: runtime.StubCode[];
}

/**
 * Assembles the stubs, and a thunk for each registered entry point, to run at `start`. Fills in `stubAddresses` and
 * each entry point's address. No address changes the size, so a first call with made-up callees can find the layout.
 */
export function assembleStubs(start: Address, entryOf: (callee: StubCallee) => Address): Stubs {
  const assembler = new StubAssembler(start, entryOf);
  const { stubAddresses, StubCode, TrampolineCode } = runtime;
  stubAddresses.linkTrampoline = assembler.add(new TrampolineCode('linkTrampoline', false), linkTrampoline);
  stubAddresses.nativeTrampoline = assembler.add(new TrampolineCode('nativeTrampoline', true), nativeTrampoline);
  stubAddresses.deoptimisation = assembler.add(new runtime.DeoptimisationCode('deoptimisation'), deoptimisation);
  assembler.add(new StubCode('callForWord'), () => callWithArguments(assembler, false));
  assembler.add(new StubCode('callForFloatBits'), () => callWithArguments(assembler, true));
  assembler.add(new StubCode('callPointer'), callPointer);
  assembler.add(new StubCode('jumpToFrame'), jumpToFrame);
  assembler.add(new StubCode('replaceFrames'), replaceFrames);
  assembler.add(new StubCode('identifyProcessor'), identifyProcessor);
  assembler.add(new StubCode('savedProcessorState'), savedProcessorState);
  assembler.add(new StubCode('addMultiple'), addMultiple);
  assembler.add(new runtime.EntryCode('entryFromC'), entryFromC);
  return { bytes: assembler.toBytes(), codes: assembler.codes };
}

class StubAssembler extends Assembler {
  readonly codes: runtime.StubCode[] = [];

  constructor(
    private readonly start: Address,
    private readonly entryOf: (callee: StubCallee) => Address,
  ) {
    super();
  }

  get here(): Address {
    return this.start + this.position;
  }

  add(code: runtime.StubCode, emit: (assembler: StubAssembler) => void): Address {
    this.align(STUB_ALIGNMENT);
    code.start = this.here;
    emit(this);
    code.size = this.here - code.start;
    this.codes.push(code);
    return code.start;
  }

  callVm(callee: StubCallee): void {
    this.callRelative((this.entryOf(callee) - (this.here + CALL_SIZE)) | 0);
  }

  /** Makes a frame that reaches down to `lowestOffset`. */
  enter(lowestOffset: int): void {
    this.push(Rbp);
    this.move(Qword, Rbp, Rsp);
    if (lowestOffset !== 0) this.loadAddress(Qword, Rsp, at(Rbp, lowestOffset));
  }

  saveArguments(areaOffset: int): void {
    ARGUMENT_REGISTERS.forEach((register, index) =>
      this.store(Qword, at(Rbp, areaOffset + WORD_SIZE * index), register),
    );
    for (let index = 0; index < runtime.FLOAT_ARGUMENTS; index++) {
      this.storeFloat(Qword, at(Rbp, areaOffset + floatOffset(index)), index);
    }
  }

  loadArguments(base: Register, areaOffset: int): void {
    ARGUMENT_REGISTERS.forEach((register, index) =>
      this.load(Qword, register, at(base, areaOffset + WORD_SIZE * index)),
    );
    for (let index = 0; index < runtime.FLOAT_ARGUMENTS; index++) {
      this.loadFloat(Qword, index, at(base, areaOffset + floatOffset(index)));
    }
  }

  /** The caller knows which of the two result registers it wants. */
  returnInBothRegisters(): void {
    this.moveBitsToFloat(Qword, FloatRegister.Xmm0, Rax);
    this.leave();
    this.ret();
  }
}

function floatOffset(index: int): int {
  return runtime.FLOAT_AREA_OFFSET + runtime.FLOAT_AREA_STRIDE * index;
}

/** Saves the method and its arguments, and calls `handler(method, fp)`. */
function callFromTrampoline(assembler: StubAssembler, handler: StubCallee): void {
  assembler.enter(runtime.TRAMPOLINE_REGISTERS_OFFSET);
  assembler.store(Qword, at(Rbp, runtime.TRAMPOLINE_METHOD_OFFSET), METHOD_REGISTER);
  assembler.saveArguments(runtime.TRAMPOLINE_REGISTERS_OFFSET);
  assembler.move(Qword, Rdi, METHOD_REGISTER);
  assembler.move(Qword, Rsi, Rbp);
  assembler.callVm(handler);
}

function linkTrampoline(assembler: StubAssembler): void {
  callFromTrampoline(assembler, LINK_METHOD);
  assembler.move(Qword, R11, Rax);
  assembler.loadArguments(Rbp, runtime.TRAMPOLINE_REGISTERS_OFFSET);
  assembler.load(Qword, METHOD_REGISTER, at(Rbp, runtime.TRAMPOLINE_METHOD_OFFSET));
  assembler.leave();
  assembler.jumpThrough(direct(R11));
}

function nativeTrampoline(assembler: StubAssembler): void {
  callFromTrampoline(assembler, CALL_NATIVE_METHOD);
  assembler.returnInBothRegisters();
}

function deoptimisation(assembler: StubAssembler): void {
  const saved = runtime.SAVED_REGISTERS_OFFSET;
  assembler.enter(saved);
  for (let register = 0; register < REGISTER_COUNT; register++) {
    assembler.store(Qword, at(Rbp, saved + WORD_SIZE * register), register);
    assembler.storeFloat(Qword, at(Rbp, saved + WORD_SIZE * (REGISTER_COUNT + register)), register);
  }
  assembler.move(Qword, Rdi, Rbp);
  assembler.callVm(LEAVE_OPTIMISED_CODE);
  assembler.trap();
}

/** rdi: target, rsi: register area, rdx: stack words, ecx: their count, r8: method. */
function callWithArguments(assembler: StubAssembler, wantsFloat: boolean): void {
  const copy = new Label();
  const copied = new Label();
  assembler.enter(0);
  assembler.move(Width.Dword, Rcx, Rcx);
  assembler.test(Width.Dword, direct(Rcx), Rcx);
  assembler.jumpShortIf(ConditionCode.Equal, copied);
  assembler.testImmediate(Width.Dword, direct(Rcx), STACK_ALIGNMENT / WORD_SIZE - 1);
  assembler.jumpShortIf(ConditionCode.Equal, copy);
  assembler.push(Rcx);
  assembler.bind(copy);
  assembler.pushMemory(atIndex(Rdx, Rcx, WORD_SHIFT, -WORD_SIZE));
  assembler.arithmeticImmediate(Arithmetic.Subtract, Width.Dword, direct(Rcx), 1);
  assembler.jumpShortIf(ConditionCode.NotEqual, copy);
  assembler.bind(copied);

  assembler.move(Qword, R11, Rdi);
  assembler.move(Qword, R10, Rsi);
  assembler.move(Qword, METHOD_REGISTER, R8);
  assembler.loadArguments(R10, 0);
  assembler.callThrough(direct(R11));
  if (wantsFloat) assembler.moveBitsFromFloat(Qword, Rax, FloatRegister.Xmm0);
  assembler.leave();
  assembler.ret();
}

/** A variadic callee reads the number of floating-point arguments from rax. */
function callPointer(assembler: StubAssembler): void {
  assembler.move(Qword, R11, Rdi);
  for (let index = 1; index < ARGUMENT_REGISTERS.length; index++) {
    assembler.move(Qword, ARGUMENT_REGISTERS[index - 1], ARGUMENT_REGISTERS[index]);
  }
  assembler.clear(Rax);
  assembler.jumpThrough(direct(R11));
}

/** rdi: sp, rsi: fp, rdx: pc, rcx: value. */
function jumpToFrame(assembler: StubAssembler): void {
  assembler.move(Qword, Rax, Rcx);
  assembler.move(Qword, Rbp, Rsi);
  assembler.move(Qword, Rsp, Rdi);
  assembler.jumpThrough(direct(Rdx));
}

/** rdi: buffer, rsi: size, rdx: sp, rcx: fp, r8: pc, r9: value. rsp moves first, or a signal could spoil the copy. */
function replaceFrames(assembler: StubAssembler): void {
  assembler.move(Qword, Rsp, Rdx);
  assembler.move(Qword, Rbp, Rcx);
  assembler.move(Qword, Rcx, Rsi);
  assembler.move(Qword, Rsi, Rdi);
  assembler.move(Qword, Rdi, Rdx);
  assembler.repeatMove(Width.Byte);
  assembler.move(Qword, Rax, R9);
  assembler.move(Qword, Rdi, R9);
  assembler.moveBitsToFloat(Qword, FloatRegister.Xmm0, R9);
  assembler.jumpThrough(direct(R8));
}

/** edi: leaf, rsi: buffer. */
function identifyProcessor(assembler: StubAssembler): void {
  assembler.move(Width.Dword, Rax, Rdi);
  assembler.clear(Rcx);
  assembler.identifyProcessor();
  [Rax, Register.Rbx, Rcx].forEach((register, index) =>
    assembler.store(Width.Dword, at(Rsi, Width.Dword * index), register),
  );
  assembler.ret();
}

function savedProcessorState(assembler: StubAssembler): void {
  assembler.clear(Rcx);
  assembler.readExtendedControl();
  assembler.ret();
}

/** rdi: target, rsi: source, edx: count, rcx: factor. The index in r9 counts up to zero, and r8 is the carry. */
function addMultiple(assembler: StubAssembler): void {
  const next = new Label();
  assembler.move(Width.Dword, R9, Rdx);
  for (const base of [Rdi, Rsi]) assembler.loadAddress(Qword, base, atIndex(base, R9, WORD_SHIFT));
  assembler.unary(Unary.Negate, Qword, direct(R9));
  assembler.clear(R8);
  assembler.bind(next);
  assembler.load(Qword, Rax, atIndex(Rsi, R9, WORD_SHIFT));
  assembler.unary(Unary.MultiplyUnsigned, Qword, direct(Rcx));
  for (const addend of [atIndex(Rdi, R9, WORD_SHIFT), direct(R8)]) {
    assembler.arithmetic(Arithmetic.Add, Qword, Rax, addend);
    assembler.arithmeticImmediate(Arithmetic.AddWithCarry, Qword, direct(Rdx), 0);
  }
  assembler.store(Qword, atIndex(Rdi, R9, WORD_SHIFT), Rax);
  assembler.move(Qword, R8, Rdx);
  assembler.arithmeticImmediate(Arithmetic.Add, Qword, direct(R9), 1);
  assembler.jumpIf(ConditionCode.NotEqual, next);
  assembler.move(Qword, Rax, R8);
  assembler.ret();
}

/** The stub, and after it a thunk for each entry point, which passes its number in r11. */
function entryFromC(assembler: StubAssembler): void {
  const stub = new Label();
  assembler.bind(stub);
  assembler.enter(runtime.ENTRY_REGISTERS_OFFSET);
  C_CALLEE_SAVED_REGISTERS.forEach((register, slot) => assembler.store(Qword, at(Rbp, slotOffset(slot)), register));
  assembler.storeImmediate(Qword, at(Rbp, runtime.ENTRY_ANCHOR_OFFSET), 0);
  assembler.store(Qword, at(Rbp, runtime.ENTRY_INDEX_OFFSET), R11);
  assembler.saveArguments(runtime.ENTRY_REGISTERS_OFFSET);
  assembler.move(Qword, Rdi, R11);
  assembler.move(Qword, Rsi, Rbp);
  assembler.callVm(ENTER_FROM_C);
  C_CALLEE_SAVED_REGISTERS.forEach((register, slot) => assembler.load(Qword, register, at(Rbp, slotOffset(slot))));
  assembler.returnInBothRegisters();

  runtime.entryPoints.forEach((entryPoint, index) => {
    entryPoint.address = assembler.here;
    assembler.moveImmediate(R11, index);
    assembler.jump(stub);
  });
}
