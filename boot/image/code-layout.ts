// Gives every piece of the image's code its address, and writes the pieces that the optimiser does not make.

import type { MachineCode } from '../../compilers/interface/machine-code';
import { Arithmetic, Assembler, atAbsolute, direct, Label } from '../../compilers/x64/assembler';
import { ConditionCode, Register, Width } from '../../compilers/x64/registers';
import { assembleStubs, type StubCallee } from '../../compilers/x64/stubs';
import type { JavaMethod } from '../../vm/classes/java-method';
import { STANDARD_ERROR } from '../../vm/os/libc';
import { registerImageCode } from '../../vm/runtime/code-cache';
import type { CompiledCode } from '../../vm/runtime/compiled-code';
import { OptimisedCode } from '../../vm/runtime/optimised-code';
import { FLOAT_ARGUMENTS } from '../../vm/runtime/stubs';
import { WORD_SIZE } from '../../vm/system/memory';
import { alignUp } from '../../vm/system/numbers';
import type { Address } from '../../vm/system/types';
import { CODE_START, OFFSET_TABLE_START } from '../elf/shared-library';
import type { FunctionSymbol } from '../elf/symbols';
import { DESCRIPTOR_HEADER_ADDRESS, DescriptorHeader } from './descriptor';
import type { HostedWorld } from './hosted-world';
import type { ImageMemory } from './image-memory';

const CODE_ALIGNMENT = 16;
const SystemCall = { write: 1, exitGroup: 231 };
const SYSCALL_INSTRUCTION = [0x0f, 0x05];

export class CodeLayout {
  top: Address;
  readonly imports: string[] = [];
  readonly symbols: FunctionSymbol[] = [];
  readonly initialiser: Address;

  constructor(
    private readonly base: Address,
    private readonly memory: ImageMemory,
    private readonly world: HostedWorld,
    compiled: readonly MachineCode[],
  ) {
    this.top = base + CODE_START;
    if (this.top !== DESCRIPTOR_HEADER_ADDRESS) throw new Error('the code must start where inspectors look for it');
    this.add('descriptorHeader', new Uint8Array(DescriptorHeader.size));
    this.initialiser = this.add('checkLoadAddress', loadAddressCheck(this.top));
    for (const method of world.methodsTagged('c')) method.entry = this.addImport(method.directive('c') || method.name);
    const methods = compiled.map((code) => this.addMethod(code));
    registerImageCode([...methods, ...this.addStubs()]);
  }

  private add(name: string, bytes: Uint8Array): Address {
    const address = this.top;
    this.memory.write(address, bytes);
    this.symbols.push({ name, address, size: bytes.length });
    this.top = alignUp(address + bytes.length, CODE_ALIGNMENT);
    return address;
  }

  /** A variadic C function reads from al how many floating-point registers may hold arguments. */
  private addImport(symbol: string): Address {
    if (!this.imports.includes(symbol)) this.imports.push(symbol);
    const assembler = new Assembler();
    assembler.moveImmediate(Register.Rax, FLOAT_ARGUMENTS);
    assembler.jumpThrough(atAbsolute(this.base + OFFSET_TABLE_START + WORD_SIZE * this.imports.indexOf(symbol)));
    return this.add(`import.${symbol}`, assembler.toBytes());
  }

  /** The patches are applied later, once objects can be given addresses. */
  private addMethod(machineCode: MachineCode): CompiledCode {
    const { method } = machineCode;
    const code = new OptimisedCode(machineCode);
    code.start = this.add(method.qualifiedName.replace(/^ouro\//, '').replaceAll('/', '.'), machineCode.bytes);
    method.entry = code.start;
    method.optimisedCode = code;
    return code;
  }

  private addStubs(): CompiledCode[] {
    const entryOf = ({ file, name }: StubCallee): Address => this.world.functionNamed(file, name).entry;
    const { bytes, codes } = assembleStubs(this.top, entryOf);
    this.memory.write(this.top, bytes);
    this.top = alignUp(this.top + bytes.length, CODE_ALIGNMENT);
    this.symbols.push(...codes.map(({ name, start, size }) => ({ name: `stub.${name}`, address: start, size })));
    const stubOf = (method: JavaMethod): Address => {
      const stub = codes.find((code) => code.name === method.name);
      if (stub === undefined) throw new Error(`${method.qualifiedName} is tagged @stub, but no stub has that name`);
      return stub.start;
    };
    for (const method of this.world.methodsTagged('stub')) method.entry = stubOf(method);
    return codes;
  }
}

/** Runs when the library is loaded, and ends the process unless that happened at the address it was built for. */
function loadAddressCheck(start: Address): Uint8Array {
  const message = Buffer.from('Error: Ouro cannot start, because the addresses that its image needs are taken.\n');
  const assembler = new Assembler();
  const [entry, misplaced, text] = [new Label(), new Label(), new Label()];
  const systemCall = (call: number, firstArgument: number): void => {
    assembler.moveImmediate(Register.Rax, call);
    assembler.moveImmediate(Register.Rdi, firstArgument);
    for (const byte of SYSCALL_INSTRUCTION) assembler.emitByte(byte);
  };
  assembler.bind(entry);
  assembler.loadLabelAddress(Register.Rax, entry);
  assembler.arithmeticImmediate(Arithmetic.Compare, Width.Qword, direct(Register.Rax), start);
  assembler.jumpIf(ConditionCode.NotEqual, misplaced);
  assembler.ret();
  assembler.bind(misplaced);
  assembler.loadLabelAddress(Register.Rsi, text);
  assembler.moveImmediate(Register.Rdx, message.length);
  systemCall(SystemCall.write, STANDARD_ERROR);
  systemCall(SystemCall.exitGroup, 1);
  assembler.bind(text);
  for (const byte of message) assembler.emitByte(byte);
  return assembler.toBytes();
}
