// Runs machine code as a coroutine of the test. The code has a stack of its own, and whenever it reaches a stop it
// hands every register to JavaScript, which may change them and let it go on.

import koffi from 'koffi';
import { Assembler, atAbsolute, direct } from '../../../../compilers/x64/assembler';
import { C_CALLEE_SAVED_REGISTERS } from '../../../../compilers/x64/calling-convention';
import { Register, REGISTER_COUNT, Width } from '../../../../compilers/x64/registers';

const READ_WRITE_EXECUTE = 7;
const PRIVATE_ANONYMOUS_LOW = 0x02 | 0x20 | 0x40;
const MEMORY_SIZE = 4 << 20;
const STACK_SIZE = 1 << 20;

const mmap = koffi.load('libc.so.6').func('void *mmap(void *, size_t, int, int, int, long)');
const mapping = mmap(null, MEMORY_SIZE, READ_WRITE_EXECUTE, PRIVATE_ANONYMOUS_LOW, -1, 0);
const base = Number(koffi.address(mapping));
const buffer = koffi.view(mapping, MEMORY_SIZE);
const view = new DataView(buffer);
let top = base + STACK_SIZE;

export const STACK_TOP = top - 4096;

/** Memory below 2 GiB, aligned to 64 bytes. */
export function allocate(size: number): number {
  const address = top;
  top += (size + 63) & -64;
  return address;
}

export const bytesAt = (address: number, size: number) => new Uint8Array(buffer, address - base, size);
export const readWord = (address: number) => view.getBigInt64(address - base, true);
export const writeWord = (address: number, value: bigint) => view.setBigInt64(address - base, value, true);
export const readInt = (address: number) => view.getInt32(address - base, true);
export const writeInt = (address: number, value: number) => view.setInt32(address - base, value, true);

function install(write: (assembler: Assembler) => void): number {
  const assembler = new Assembler();
  write(assembler);
  const address = allocate(assembler.position);
  bytesAt(address, assembler.position).set(assembler.toBytes());
  return address;
}

/** The general registers, and then the low halves of the xmm registers. */
const registers = allocate(2 * REGISTER_COUNT * 8);
const nextInstruction = allocate(8);
const lastStop = allocate(8);
const hostStack = allocate(8);
const HOST_REGISTERS = [Register.Rbp, ...C_CALLEE_SAVED_REGISTERS];

export const getRegister = (location: number) => readWord(registers + 8 * location);
export const setRegister = (location: number, value: bigint) => writeWord(registers + 8 * location, value);

const resumeAddress = install((assembler) => {
  for (const register of HOST_REGISTERS) assembler.push(register);
  assembler.store(Width.Qword, atAbsolute(hostStack), Register.Rsp);
  for (let register = 0; register < REGISTER_COUNT; register++) {
    assembler.load(Width.Qword, register, atAbsolute(registers + 8 * register));
    assembler.loadFloat(Width.Qword, register, atAbsolute(registers + 8 * (REGISTER_COUNT + register)));
  }
  assembler.jumpThrough(atAbsolute(nextInstruction));
});
const resumePointer = koffi.decode(Buffer.from(BigInt64Array.of(BigInt(resumeAddress)).buffer), 'void *');
const resumeType = koffi.proto('void', []);

/** The address of code that stops the run. */
export function newStop(): number {
  const address = top;
  return install((assembler) => {
    for (let register = 0; register < REGISTER_COUNT; register++) {
      assembler.store(Width.Qword, atAbsolute(registers + 8 * register), register);
      assembler.storeFloat(Width.Qword, atAbsolute(registers + 8 * (REGISTER_COUNT + register)), register);
    }
    assembler.storeImmediate(Width.Dword, atAbsolute(lastStop), address);
    assembler.load(Width.Qword, Register.Rsp, atAbsolute(hostStack));
    for (const register of [...HOST_REGISTERS].reverse()) assembler.popMemory(direct(register));
    assembler.ret();
  });
}

/** Returns the stop that was reached. */
export function runFrom(address: number): number {
  writeWord(nextInstruction, BigInt(address));
  koffi.call(resumePointer, resumeType);
  return readInt(lastStop);
}
