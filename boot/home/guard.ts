// The guard is a tiny library that the launcher loads in the VM's place. It checks the seals of the VM's files, loads
// the VM, and passes the launcher's calls on. The VM cannot do this for itself: the dynamic loader would crash on a
// truncated libjvm.so before any of its code ran.

import { Arithmetic, Assembler, at, atIndex, direct, Label, Shift, type Operand } from '../../compilers/x64/assembler';
import { ConditionCode, Register, Width } from '../../compilers/x64/registers';
import { CODE_START, OFFSET_TABLE_START, PAGE_SIZE, writeSharedLibrary } from '../elf/shared-library';
import type { FunctionSymbol } from '../elf/symbols';
import { Checksum, SEAL_SIZE, SealTime } from './seal';

const FORWARDED = ['JNI_CreateJavaVM', 'JNI_GetDefaultJavaVMInitArgs', 'JNI_GetCreatedJavaVMs'];
const ADVICE = 'Build the image again with `ouro image`.';

const WORD_SIZE = 8;
const READ_ONLY = 0;
const STANDARD_ERROR = 2;
const NOW_AND_GLOBAL = 0x102;
/** Before glibc 2.33 there is no function of this name. */
const FSTAT = 5;
const Status = { size: 48, modified: 88 };

/** The addresses of the forwarded functions, from the library's start. */
const TARGETS = CODE_START + PAGE_SIZE;

// The frame holds a path and a buffer.
const PATH_SIZE = 4096;
const BUFFER_SIZE = 32768;
const PATH = at(Register.Rsp, 0);
const inBuffer = (offset: number = 0): Operand => at(Register.Rsp, PATH_SIZE + offset);

const ARGUMENT_REGISTERS = [Register.Rdi, Register.Rsi, Register.Rdx, Register.Rcx, Register.R8];
const [CODE, LIBRARY_FOLDER, FILE, CHECKSUM, VM] = [
  Register.Rbx,
  Register.R12,
  Register.R13,
  Register.R14,
  Register.R15,
];
const SAVED_REGISTERS = [CODE, LIBRARY_FOLDER, FILE, CHECKSUM, VM];

/** A whole number, a C string, what an operand holds, or its address. */
type Argument = number | string | { value: Operand } | { address: Operand };

const valueOf = (register: Register): Argument => ({ value: direct(register) });

/** The files are named from `lib`, in a subfolder of which the guard must lie. Only the VM's library has to exist. */
export function guardLibrary(vmLibrary: string, otherFiles: readonly string[]): Uint8Array {
  return new GuardWriter().write(vmLibrary, otherFiles);
}

class GuardWriter {
  private readonly code = new Assembler();
  private readonly start = new Label();
  private readonly imports: string[] = [];
  private readonly texts = new Map<string, Label>();

  write(vmLibrary: string, otherFiles: readonly string[]): Uint8Array {
    const { code } = this;
    code.bind(this.start);
    for (const register of SAVED_REGISTERS) code.push(register);
    code.arithmeticImmediate(Arithmetic.Subtract, Width.Qword, direct(Register.Rsp), PATH_SIZE + BUFFER_SIZE);
    code.loadLabelAddress(CODE, this.start);
    this.findLibraryFolder();
    for (const name of [...otherFiles, vmLibrary]) this.checkFile(name);
    this.loadVm();
    code.arithmeticImmediate(Arithmetic.Add, Width.Qword, direct(Register.Rsp), PATH_SIZE + BUFFER_SIZE);
    for (const register of SAVED_REGISTERS.toReversed()) code.pop(register);
    code.ret();

    const exports = FORWARDED.map((name, index) => this.forward(name, index));
    for (const [text, label] of this.texts) {
      code.bind(label);
      for (const byte of Buffer.from(`${text}\0`)) code.emitByte(byte);
    }
    return writeSharedLibrary({
      name: 'libouro-guard.so',
      version: 'SUNWprivate_1.1',
      needs: ['libc.so.6', 'libdl.so.2'],
      base: 0,
      imports: this.imports,
      exports,
      functions: exports,
      initialiser: CODE_START,
      code: code.toBytes(),
      heapAddress: TARGETS,
      heap: new Uint8Array(WORD_SIZE * FORWARDED.length),
    });
  }

  /** The first word of a `Dl_info` is the library's path. */
  private findLibraryFolder(): void {
    this.call('dladdr', valueOf(CODE), { address: inBuffer() });
    this.call('strdup', { value: inBuffer() });
    this.call('dirname', valueOf(Register.Rax));
    this.call('dirname', valueOf(Register.Rax));
    this.code.move(Width.Qword, LIBRARY_FOLDER, Register.Rax);
  }

  /** Leaves the file's path in the frame. */
  private checkFile(name: string): void {
    const { code } = this;
    const [good, absent] = [new Label(), new Label()];
    this.call('snprintf', { address: PATH }, PATH_SIZE, `%s/${name}`, valueOf(LIBRARY_FOLDER));
    this.call('open', { address: PATH }, READ_ONLY);
    code.move(Width.Dword, FILE, Register.Rax);
    code.test(Width.Dword, direct(FILE), FILE);
    code.jumpIf(ConditionCode.Sign, absent);
    this.compareTimeWithSeal();
    code.jumpIf(ConditionCode.Equal, good);
    this.computeChecksum();
    code.test(Width.Dword, direct(CHECKSUM), CHECKSUM);
    code.jumpIf(ConditionCode.Equal, good);
    this.fail('%s is damaged.', { address: PATH });
    code.bind(good);
    this.call('close', valueOf(FILE));
    code.bind(absent);
  }

  private compareTimeWithSeal(): void {
    const { code } = this;
    this.call('syscall', FSTAT, valueOf(FILE), { address: inBuffer() });
    code.load(Width.Qword, Register.Rax, inBuffer(Status.size));
    this.call('pread', valueOf(FILE), { address: inBuffer() }, SEAL_SIZE, { address: at(Register.Rax, -SEAL_SIZE) });
    code.load(Width.Dword, Register.Rax, inBuffer());
    code.shiftImmediate(Shift.RightUnsigned, Width.Dword, direct(Register.Rax), SealTime.shift);
    code.arithmeticImmediate(Arithmetic.Add, Width.Dword, direct(Register.Rax), SealTime.earliest);
    code.arithmetic(Arithmetic.Compare, Width.Qword, Register.Rax, inBuffer(Status.modified));
  }

  private computeChecksum(): void {
    const { code } = this;
    const [nextBuffer, nextWord, done] = [new Label(), new Label(), new Label()];
    const [length, offset] = [Register.Rax, Register.Rcx];
    code.moveImmediate(CHECKSUM, Checksum.start);
    code.bind(nextBuffer);
    this.call('read', valueOf(FILE), { address: inBuffer() }, BUFFER_SIZE);
    code.test(Width.Qword, direct(length), length);
    code.jumpIf(ConditionCode.LessOrEqual, done);
    code.clear(offset);
    code.bind(nextWord);
    code.arithmetic(Arithmetic.Xor, Width.Dword, CHECKSUM, atIndex(Register.Rsp, offset, 0, PATH_SIZE));
    code.multiplyImmediate(Width.Dword, CHECKSUM, direct(CHECKSUM), Checksum.multiplier);
    code.shiftImmediate(Shift.RotateLeft, Width.Dword, direct(CHECKSUM), Checksum.rotation);
    code.arithmeticImmediate(Arithmetic.Add, Width.Qword, direct(offset), SEAL_SIZE);
    code.arithmetic(Arithmetic.Compare, Width.Qword, offset, direct(length));
    code.jumpIf(ConditionCode.Less, nextWord);
    code.jump(nextBuffer);
    code.bind(done);
  }

  private loadVm(): void {
    const { code } = this;
    const loaded = new Label();
    this.call('dlopen', { address: PATH }, NOW_AND_GLOBAL);
    code.move(Width.Qword, VM, Register.Rax);
    code.test(Width.Qword, direct(VM), VM);
    code.jumpIf(ConditionCode.NotEqual, loaded);
    this.call('dlerror');
    this.fail('%s.', valueOf(Register.Rax));
    code.bind(loaded);
    FORWARDED.forEach((name, index) => {
      this.call('dlsym', valueOf(VM), name);
      code.store(Width.Qword, wordOfTable(CODE, TARGETS, index), Register.Rax);
    });
  }

  private forward(name: string, index: number): FunctionSymbol {
    const { code } = this;
    const start = code.position;
    code.loadLabelAddress(Register.Rax, this.start);
    code.jumpThrough(wordOfTable(Register.Rax, TARGETS, index));
    return { name, address: CODE_START + start, size: code.position - start };
  }

  private fail(format: string, argument: Argument): void {
    this.call('dprintf', STANDARD_ERROR, `Error: ${format} ${ADVICE}\n`, argument);
    this.call('_exit', 1);
  }

  /** A variadic function reads from rax that there are no floating-point arguments. */
  private call(name: string, ...values: Argument[]): void {
    values.forEach((value, index) => this.pass(ARGUMENT_REGISTERS[index], value));
    if (!this.imports.includes(name)) this.imports.push(name);
    this.code.clear(Register.Rax);
    this.code.callThrough(wordOfTable(CODE, OFFSET_TABLE_START, this.imports.indexOf(name)));
  }

  private pass(register: Register, argument: Argument): void {
    if (typeof argument === 'number') {
      this.code.moveImmediate(register, argument);
    } else if (typeof argument === 'string') {
      if (!this.texts.has(argument)) this.texts.set(argument, new Label());
      this.code.loadLabelAddress(register, this.texts.get(argument) as Label);
    } else if ('value' in argument) {
      this.code.load(Width.Qword, register, argument.value);
    } else {
      this.code.loadAddress(Width.Qword, register, argument.address);
    }
  }
}

/** The guard may be loaded anywhere, so it finds its tables from a register that holds the start of its code. */
function wordOfTable(codeStart: Register, table: number, index: number): Operand {
  return at(codeStart, table - CODE_START + WORD_SIZE * index);
}
