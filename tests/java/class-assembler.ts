// A small assembler for the class files that javac cannot write.

import { Access } from '../../vm/classfile/access-flags';
import { ConstantTag, type ReferenceKind } from '../../vm/classfile/constant-pool';
import { Opcode, OpcodeFlag, opcodeNamed, Operands } from '../../vm/classfile/opcodes';

const MAGIC = 0xcafebabe;
const MAX_STACK = 12;
const MAX_LOCALS = 310;

function bigEndian(value: number | bigint, size: number): number[] {
  if (typeof value === 'bigint')
    return [value >> 32n, value].flatMap((half) => bigEndian(Number(half & 0xffffffffn), 4));
  return [value >> 24, value >> 16, value >> 8, value].slice(4 - size).map((byte) => byte & 0xff);
}

export function u2(...values: number[]): number[] {
  return values.flatMap((value) => bigEndian(value, 2));
}

export function table(entries: number[][]): number[] {
  return [...u2(entries.length), ...entries.flat()];
}

/** The operands of a switch are its four-byte words, as they stand in the code. */
function encodeInstruction(text: string, position: number, distanceTo: (label: string) => number): number[] {
  const isWide = text.startsWith('wide ');
  const [name, ...operands] = text.split(' ').slice(isWide ? 1 : 0);
  if (name === 'bytes') return operands.map(Number);
  const info = opcodeNamed(name);
  if (info === null) throw new Error(`there is no instruction ${name}`);
  if (info.operands === Operands.PaddedConstant) return [info.opcode, ...u2(Number(operands[0]), 0)];
  const values = operands.map((operand) => (/^-?\d+$/.test(operand) ? Number(operand) : distanceTo(operand)));
  if (info.has(OpcodeFlag.Switches)) {
    return [info.opcode, ...bigEndian(0, 3 - (position % 4)), ...values.flatMap((value) => bigEndian(value, 4))];
  }
  const size = isWide ? 2 : (info.length - 1) / operands.length;
  return [...(isWide ? [Opcode.Wide] : []), info.opcode, ...values.flatMap((value) => bigEndian(value, size))];
}

/** Commas or line ends part the instructions, `name:` is a label, and `bytes 1 2` stands for itself. */
function encodeCode(listing: string, labels: Map<string, number>): number[] {
  const items = listing.split(/[,\n]|(?<=:)/).map((item) => item.trim());
  const encode = (): number[] => {
    const code: number[] = [];
    for (const item of items) {
      if (item.endsWith(':')) labels.set(item.slice(0, -1), code.length);
      else if (item !== '')
        code.push(...encodeInstruction(item, code.length, (label) => (labels.get(label) ?? 0) - code.length));
    }
    return code;
  };
  encode(); // The first pass only places the labels.
  return encode();
}

/** By default a method is public and static, and has room to spare. */
export interface MethodDetails {
  access?: number;
  maxStack?: number;
  maxLocals?: number;
  /** Those besides Code. */
  attributes?: number[][];
  /** The entries of the exception table, given where the labels are. */
  handlers?: (labels: Map<string, number>) => number[][];
  codeAttributes?: (labels: Map<string, number>) => number[][];
}

/** The methods that add a constant return its index, to be written into a listing. */
export class ClassAssembler {
  access: number = Access.Public | Access.Super;
  superclass = 'java/lang/Object';
  interfaces: string[] = [];
  readonly attributes: number[][] = [];
  private readonly fields: number[][] = [];
  private readonly constants: number[][] = [[]];
  private readonly methods: number[][] = [];
  private readonly bootstrapMethods: number[][] = [];

  constructor(
    readonly name: string,
    private readonly majorVersion: number,
  ) {}

  method(name: string, descriptor: string, listing: string, details: MethodDetails = {}): void {
    const { access = Access.Public | Access.Static, maxStack = MAX_STACK, maxLocals = MAX_LOCALS } = details;
    const labels = new Map<string, number>();
    const code = encodeCode(listing, labels);
    const tables = [details.handlers, details.codeAttributes].flatMap((entries) => table(entries?.(labels) ?? []));
    const body = [...u2(maxStack, maxLocals), ...bigEndian(code.length, 4), ...code, ...tables];
    const header = u2(access, this.utf8(name), this.utf8(descriptor));
    this.methods.push([...header, ...table([this.attribute('Code', body), ...(details.attributes ?? [])])]);
  }

  abstractMethod(name: string, descriptor: string, access: number): void {
    this.methods.push([...u2(access | Access.Abstract, this.utf8(name), this.utf8(descriptor)), ...table([])]);
  }

  field(name: string, descriptor: string, access: number): void {
    this.fields.push([...u2(access, this.utf8(name), this.utf8(descriptor)), ...table([])]);
  }

  integer(value: number): number {
    return this.constant(ConstantTag.Integer, bigEndian(value, 4));
  }

  long(value: bigint): number {
    return this.twoSlots(this.constant(ConstantTag.Long, bigEndian(value, 8)));
  }

  float(bits: number): number {
    return this.constant(ConstantTag.Float, bigEndian(bits, 4));
  }

  double(bits: bigint): number {
    return this.twoSlots(this.constant(ConstantTag.Double, bigEndian(bits, 8)));
  }

  string(text: string): number {
    return this.constant(ConstantTag.String, u2(this.utf8(text)));
  }

  class(name: string): number {
    return this.constant(ConstantTag.Class, u2(this.utf8(name)));
  }

  member(holder: string, name: string, descriptor: string): number {
    const tag = descriptor.startsWith('(') ? ConstantTag.Methodref : ConstantTag.Fieldref;
    return this.constant(tag, u2(this.class(holder), this.nameAndType(name, descriptor)));
  }

  interfaceMethod(holder: string, name: string, descriptor: string): number {
    return this.constant(ConstantTag.InterfaceMethodref, u2(this.class(holder), this.nameAndType(name, descriptor)));
  }

  methodType(descriptor: string): number {
    return this.constant(ConstantTag.MethodType, u2(this.utf8(descriptor)));
  }

  methodHandle(kind: ReferenceKind, holder: string, name: string, descriptor: string): number {
    return this.constant(ConstantTag.MethodHandle, [kind, ...u2(this.member(holder, name, descriptor))]);
  }

  /** A call site if the descriptor is a method's, otherwise a constant. */
  dynamic(bootstrap: number, name: string, descriptor: string, staticArguments: number[] = []): number {
    const index = this.bootstrapMethods.push(u2(bootstrap, staticArguments.length, ...staticArguments)) - 1;
    const tag = descriptor.startsWith('(') ? ConstantTag.InvokeDynamic : ConstantTag.Dynamic;
    return this.constant(tag, u2(index, this.nameAndType(name, descriptor)));
  }

  toBytes(): Uint8Array {
    const header = u2(this.access, this.class(this.name), this.class(this.superclass));
    const interfaces = this.interfaces.map((name) => u2(this.class(name)));
    const attributes = [...this.attributes];
    if (this.bootstrapMethods.length > 0)
      attributes.push(this.attribute('BootstrapMethods', table(this.bootstrapMethods)));
    const members = [table(interfaces), table(this.fields), table(this.methods), table(attributes)].flat();
    const version = u2(0, this.majorVersion);
    return Uint8Array.from([...bigEndian(MAGIC, 4), ...version, ...table(this.constants), ...header, ...members]);
  }

  attribute(name: string, contents: number[]): number[] {
    return [...u2(this.utf8(name)), ...bigEndian(contents.length, 4), ...contents];
  }

  nameAndType(name: string, descriptor: string): number {
    return this.constant(ConstantTag.NameAndType, u2(this.utf8(name), this.utf8(descriptor)));
  }

  utf8(text: string): number {
    return this.constant(ConstantTag.Utf8, [...u2(Buffer.byteLength(text)), ...Buffer.from(text)]);
  }

  private constant(tag: ConstantTag, contents: number[]): number {
    return this.constants.push([tag, ...contents]) - 1;
  }

  private twoSlots(index: number): number {
    this.constants.push([]);
    return index;
  }
}
