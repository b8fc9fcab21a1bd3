import { Decoder, DecoderOptions, FlowControl, Formatter, FormatterSyntax, MemorySizeOptions } from 'iced-x86';
import { OpKind, Register, type Instruction } from 'iced-x86';
import type { Address } from '../../vm/system/types';

const BITNESS = 64;
const WIDE_IMMEDIATES = [OpKind.Immediate32, OpKind.Immediate32to64, OpKind.Immediate64];

export interface MachineInstruction {
  readonly address: Address;
  readonly end: Address;
  readonly text: string;
  readonly flow: 'call' | 'jump' | 'branch' | 'other';
  /** Of a direct call, jump or branch. Otherwise zero. */
  readonly target: Address;
  /** It goes through the `JavaMethod` in rax, as every call of a Java method does. */
  readonly callsMethod: boolean;
  /** An immediate or an absolute address, which may be that of an object. Otherwise zero. */
  readonly constant: Address;
}

const FLOWS: Partial<Record<FlowControl, MachineInstruction['flow']>> = {
  [FlowControl.Call]: 'call',
  [FlowControl.IndirectCall]: 'call',
  [FlowControl.UnconditionalBranch]: 'jump',
  [FlowControl.ConditionalBranch]: 'branch',
};

const formatter = new Formatter(FormatterSyntax.Intel);
Object.assign(formatter, {
  hexPrefix: '0x',
  hexSuffix: '',
  uppercaseHex: false,
  branchLeadingZeros: false,
  showBranchSize: false,
  spaceAfterOperandSeparator: true,
  memorySizeOptions: MemorySizeOptions.Default,
});

/** An instruction starts at each of `boundaries`, which gets the decoder past the jump tables between them. */
export function disassemble(bytes: Uint8Array, start: Address, boundaries: Address[]): MachineInstruction[] {
  const ends = [...boundaries.filter((address) => address > start), start + bytes.length];
  const decoder = new Decoder(BITNESS, bytes, DecoderOptions.None);
  const instructions: MachineInstruction[] = [];
  let address = start;
  for (const end of ends) {
    while (address < end) {
      [decoder.position, decoder.ip] = [address - start, BigInt(address)];
      const decoded = decoder.decode();
      const isData = decoded.isInvalid || address + decoded.length > end;
      instructions.push(isData ? dataAt(address) : describe(decoded, address));
      address += isData ? 1 : decoded.length;
      decoded.free();
    }
  }
  decoder.free();
  return instructions;
}

function dataAt(address: Address): MachineInstruction {
  return { address, end: address + 1, text: '(data)', flow: 'other', target: 0, callsMethod: false, constant: 0 };
}

function describe(decoded: Instruction, address: Address): MachineInstruction {
  return {
    address,
    end: address + decoded.length,
    text: formatter.format(decoded),
    flow: FLOWS[decoded.flowControl as FlowControl] ?? 'other',
    target: Number(decoded.nearBranchTarget),
    callsMethod: decoded.flowControl === FlowControl.IndirectCall && decoded.memoryBase === Register.RAX,
    constant: constantIn(decoded),
  };
}

function constantIn(decoded: Instruction): Address {
  for (let operand = 0; operand < decoded.opCount; operand++) {
    const kind = decoded.opKind(operand) as OpKind;
    if (WIDE_IMMEDIATES.includes(kind)) return Number(decoded.immediate(operand));
    if (kind === OpKind.Memory && decoded.memoryBase === Register.None) return Number(decoded.memoryDisplacement);
  }
  return 0;
}
