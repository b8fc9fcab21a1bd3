// The bytecode of one method. It tracks the depth of the stack, and drops instructions that cannot be reached.

import type ts from 'typescript';
import {
  ARRAY_TYPE_KINDS,
  FIRST_ARRAY_TYPE,
  opcodeTable,
  OpcodeFlag,
  type OpcodeInfo,
} from '../../vm/classfile/opcodes';
import { Kind } from '../../vm/system/kind';
import { u2, u4, type ConstantPool, type MemberReference } from './class-writer';
import { reject } from './errors';

const INSTRUCTIONS = new Map(opcodeTable.map((info) => [info.name, info]));
const PREFIXES: Record<string, string> = { I: 'i', Z: 'i', B: 'i', C: 'i', S: 'i', J: 'l', F: 'f', D: 'd' };
const ELEMENT_KINDS: Record<string, Kind> = {
  B: Kind.Byte,
  C: Kind.Char,
  S: Kind.Short,
  I: Kind.Int,
  J: Kind.Long,
  F: Kind.Float,
  D: Kind.Double,
};
const MAX_CODE_SIZE = 0x7fff;

function instruction(mnemonic: string): OpcodeInfo {
  return INSTRUCTIONS.get(mnemonic) ?? reject(`there is no bytecode '${mnemonic}'`);
}

/** The letter that the mnemonics for a value of this descriptor start with. */
export function prefixOf(descriptor: string): string {
  return PREFIXES[descriptor] ?? 'a';
}

function sizeOf(descriptor: string): number {
  return descriptor === 'V' ? 0 : descriptor === 'J' || descriptor === 'D' ? 2 : 1;
}

export function splitDescriptor(descriptor: string): { parameters: string[]; result: string } {
  const parts = [...descriptor.match(/\[*(?:L[^;]*;|[A-Z])/g)!];
  return { parameters: parts.slice(0, -1), result: parts.at(-1)! };
}

export class Label {
  position = -1;
  /** The depth of the stack, once something jumps here. */
  depth = -1;
  readonly uses: { origin: number; at: number; size: number }[] = [];
}

export class Code {
  readonly bytes: number[] = [];
  /** Each is a position and a line. */
  readonly lines: number[][] = [];
  /** Each is a start, an end, a handler and the class caught. */
  readonly handlers: number[][] = [];
  maxStack = 0;
  maxLocals = 0;
  /** Set it back to free the slots allocated since. */
  nextSlot = 0;
  isReachable = true;
  private depth = 0;
  private readonly slots = new Map<object, number>();

  constructor(
    private readonly pool: ConstantPool,
    /** Any node of the file whose module holds this code's string constants. */
    readonly source: ts.Node | undefined,
  ) {}

  allocate(holder: object, descriptor: string): number {
    const slot = this.nextSlot;
    this.slots.set(holder, slot);
    this.nextSlot += sizeOf(descriptor);
    this.maxLocals = Math.max(this.maxLocals, this.nextSlot);
    return slot;
  }

  share(holder: object, slot: number): void {
    this.slots.set(holder, slot);
  }

  slotOf(holder: object): number {
    return (
      this.slots.get(holder) ?? reject("a variable is used before it is declared; move it up, and use 'let' or 'const'")
    );
  }

  line(line: number | undefined): void {
    if (line === undefined || !this.isReachable) return;
    if (this.lines.at(-1)?.[0] === this.bytes.length) this.lines.pop();
    if (this.lines.at(-1)?.[1] !== line) this.lines.push([this.bytes.length, line]);
  }

  op(mnemonic: string, operands: readonly number[] = [], stackChange?: number): void {
    if (!this.isReachable) return;
    const info = instruction(mnemonic);
    this.bytes.push(info.opcode, ...operands);
    this.depth += stackChange ?? info.pushedSlots - info.poppedSlots;
    this.maxStack = Math.max(this.maxStack, this.depth);
    if (info.flags & OpcodeFlag.Stops) this.isReachable = false;
    if (this.bytes.length > MAX_CODE_SIZE) reject('this function is too long for a class file; split it');
  }

  private local(mnemonic: string, slot: number): void {
    if (slot < 4) return this.op(`${mnemonic}_${slot}`);
    if (slot > 0xff) this.op('wide', [], 0);
    this.op(mnemonic, slot > 0xff ? u2(slot) : [slot]);
  }

  load(descriptor: string, slot: number): void {
    this.local(`${prefixOf(descriptor)}load`, slot);
  }

  store(descriptor: string, slot: number): void {
    this.local(`${prefixOf(descriptor)}store`, slot);
  }

  increment(slot: number, amount: number): void {
    if (slot <= 0xff && amount >= -128 && amount < 128) return this.op('iinc', [slot, amount & 0xff]);
    this.load('I', slot);
    this.number('I', amount);
    this.op('iadd');
    this.store('I', slot);
  }

  pop(descriptor: string): void {
    if (descriptor !== 'V') this.op(sizeOf(descriptor) === 2 ? 'pop2' : 'pop');
  }

  return(descriptor: string): void {
    this.op(descriptor === 'V' ? 'return' : `${prefixOf(descriptor)}return`);
  }

  /** Ends a path that never runs, in a way that verifies. */
  unreachable(): void {
    this.op('aconst_null');
    this.op('athrow');
  }

  number(descriptor: string, value: number | bigint): void {
    const prefix = prefixOf(descriptor);
    const small = Number(value);
    const shortForm = `${prefix}const_${small === -1 ? 'm1' : small}`;
    if (INSTRUCTIONS.has(shortForm) && (prefix === 'i' || !Object.is(value, -0))) return this.op(shortForm);
    if (prefix === 'i' && small >= -0x80 && small < 0x80) return this.op('bipush', [small & 0xff]);
    if (prefix === 'i' && small >= -0x8000 && small < 0x8000) return this.op('sipush', u2(small));
    const index = this.pool.number(prefix === 'i' ? 'I' : descriptor, value);
    if (sizeOf(descriptor) === 2) this.op('ldc2_w', u2(index), 2);
    else if (index <= 0xff) this.op('ldc', [index], 1);
    else this.op('ldc_w', u2(index), 1);
  }

  field(mnemonic: 'getfield' | 'putfield' | 'getstatic' | 'putstatic', field: MemberReference): void {
    const change =
      (mnemonic.startsWith('get') ? 1 : -1) * sizeOf(field.descriptor) - (mnemonic.endsWith('field') ? 1 : 0);
    this.op(mnemonic, u2(this.pool.member(field, false)), change);
  }

  invoke(how: string, method: MemberReference): void {
    const { parameters, result } = splitDescriptor(method.descriptor);
    const taken = parameters.reduce((total, parameter) => total + sizeOf(parameter), how === 'static' ? 0 : 1);
    const index = u2(this.pool.member(method, how === 'interface'));
    this.op(`invoke${how}`, how === 'interface' ? [...index, taken, 0] : index, sizeOf(result) - taken);
  }

  typeOperation(mnemonic: 'new' | 'anewarray' | 'checkcast' | 'instanceof', descriptor: string): void {
    this.op(mnemonic, u2(this.pool.class(descriptor.startsWith('L') ? descriptor.slice(1, -1) : descriptor)));
  }

  construct(owner: string, descriptor: string, emitArguments: () => void): void {
    this.typeOperation('new', `L${owner};`);
    this.op('dup');
    emitArguments();
    this.invoke('special', { owner, name: '<init>', descriptor });
  }

  newArray(elementDescriptor: string): void {
    if (elementDescriptor.length > 1) this.typeOperation('anewarray', elementDescriptor);
    else this.op('newarray', [FIRST_ARRAY_TYPE + ARRAY_TYPE_KINDS.indexOf(ELEMENT_KINDS[elementDescriptor])]);
  }

  accessElement(elementDescriptor: string, access: 'load' | 'store'): void {
    this.op(
      `${'BCS'.includes(elementDescriptor) ? elementDescriptor.toLowerCase() : prefixOf(elementDescriptor)}a${access}`,
    );
  }

  private refer(label: Label, origin: number, size: number): void {
    label.depth = this.depth;
    label.uses.push({ origin, at: this.bytes.length, size });
    this.bytes.push(...u4(0).slice(0, size));
    if (label.position >= 0) this.patch(label);
  }

  private patch(label: Label): void {
    for (const { origin, at, size } of label.uses.splice(0)) {
      u4(label.position - origin)
        .slice(-size)
        .forEach((byte, index) => (this.bytes[at + index] = byte));
    }
  }

  jump(mnemonic: string, target: Label): void {
    if (!this.isReachable) return;
    this.op(mnemonic);
    this.refer(target, this.bytes.length - 1, 2);
  }

  bind(label: Label): void {
    label.position = this.bytes.length;
    this.patch(label);
    if (label.depth < 0) return;
    this.depth = label.depth;
    this.isReachable = true;
  }

  switch(cases: ReadonlyMap<number, Label>, otherwise: Label): void {
    if (!this.isReachable) return;
    const keys = [...cases.keys()].sort((left, right) => left - right);
    const isDense = keys.length > 2 && keys.at(-1)! - keys[0] < 4 * keys.length;
    const origin = this.bytes.length;
    this.op(isDense ? 'tableswitch' : 'lookupswitch', u4(0).slice(0, 3 - (origin % 4)));
    this.refer(otherwise, origin, 4);
    if (isDense) {
      this.bytes.push(...u4(keys[0]), ...u4(keys.at(-1)!));
      for (let key = keys[0]; key <= keys.at(-1)!; key++) this.refer(cases.get(key) ?? otherwise, origin, 4);
      return;
    }
    this.bytes.push(...u4(keys.length));
    for (const key of keys) {
      this.bytes.push(...u4(key));
      this.refer(cases.get(key)!, origin, 4);
    }
  }

  /** Starts the code that catches whatever is thrown in `ranges`, with the exception on the stack. */
  startHandler(ranges: readonly (readonly [number, number])[]): void {
    for (const [start, end] of ranges) this.handlers.push([start, end, this.bytes.length, 0]);
    this.isReachable = ranges.length > 0;
    this.depth = 1;
    this.maxStack = Math.max(this.maxStack, 1);
  }
}
