// Works out which instruction pushed each word of the operand stack, for the messages of NullPointerExceptions.

import { BytecodeReader } from '../classfile/bytecode-reader';
import { kindOfDescriptor, signatureOf } from '../classfile/descriptors';
import { Opcode, OpcodeFlag } from '../classfile/opcodes';
import type { JavaMethod } from '../classes/java-method';
import { slotCount } from '../system/kind';
import { newFixedArray, type FixedArray, type int } from '../system/types';

/** Where paths that pushed the word at different instructions meet. */
export const SEVERAL_SOURCES: int = -1;

/** For each instruction from `dup` to `swap`: the popped words that it pushes, in order. Word 0 is the deepest. */
const SHUFFLES: string[] = ['00', '101', '2012', '0101', '12012', '230123', '10'];
const DIGIT_ZERO: int = 48;

/** The state before one instruction. */
export class OperandSources {
  constructor(
    /** The bci that pushed each word, deepest first. */
    readonly stack: int[],
    /** The local variables that have been stored to, and so no longer hold an argument. */
    readonly writtenLocals: int[],
  ) {}

  /** `depth` counts words from the top. */
  sourceAt(depth: int): int {
    return depth < this.stack.length ? this.stack[this.stack.length - 1 - depth] : SEVERAL_SOURCES;
  }

  copy(): OperandSources {
    return new OperandSources(this.stack.slice(), this.writtenLocals.slice());
  }
}

export class SourceAnalysis {
  /** By bci. Null where the analysis has not been. */
  readonly states: FixedArray<OperandSources | null>;
  private reachedMore: boolean = true;

  /** Goes through the code in order, as often as it takes to reach `goal`. */
  constructor(
    private readonly method: JavaMethod,
    goal: int,
  ) {
    this.states = newFixedArray<OperandSources | null>(method.code.length + 1);
    this.states[0] = new OperandSources([], []);
    for (const handler of method.handlers)
      this.states[handler.handlerBci] = new OperandSources([handler.handlerBci], []);
    while (this.reachedMore) {
      this.reachedMore = false;
      const reader = new BytecodeReader(method.code);
      while (reader.next()) {
        const state = this.states[reader.bci];
        if (state === null) continue;
        if (reader.bci === goal) return;
        this.step(reader, state.copy());
      }
    }
  }

  private step(reader: BytecodeReader, state: OperandSources): void {
    const info = reader.info;
    if (reader.opcode >= Opcode.Dup && reader.opcode <= Opcode.Swap) shuffle(state.stack, reader);
    else if (reader.opcode !== Opcode.Checkcast) this.popAndPush(state.stack, reader);
    if (info.has(OpcodeFlag.StoresLocal)) {
      for (let slot = 0; slot < info.poppedSlots; slot++) {
        if (!state.writtenLocals.includes(reader.localIndex + slot)) state.writtenLocals.push(reader.localIndex + slot);
      }
    }
    if (!info.has(OpcodeFlag.Stops)) this.flowTo(reader.nextBci, state);
    if (info.has(OpcodeFlag.Branches)) this.flowTo(reader.branchTarget, state);
    if (info.has(OpcodeFlag.Switches)) {
      this.flowTo(reader.defaultTarget, state);
      for (let index = 0; index < reader.caseCount; index++) this.flowTo(reader.caseTarget(index), state);
    }
  }

  private popAndPush(stack: int[], reader: BytecodeReader): void {
    for (let count = poppedWords(this.method, reader); count > 0; count--) stack.pop();
    for (let count = pushedWords(this.method, reader); count > 0; count--) stack.push(reader.bci);
  }

  private flowTo(bci: int, state: OperandSources): void {
    const merged = state.copy();
    const known = this.states[bci];
    if (known === null) {
      this.reachedMore = true;
    } else {
      for (let index = 0; index < Math.min(merged.stack.length, known.stack.length); index++) {
        if (merged.stack[index] !== known.stack[index]) merged.stack[index] = SEVERAL_SOURCES;
      }
    }
    this.states[bci] = merged;
  }
}

function shuffle(stack: int[], reader: BytecodeReader): void {
  const popped = stack.slice(stack.length - reader.info.poppedSlots);
  for (let count = popped.length; count > 0; count--) stack.pop();
  const order = SHUFFLES[reader.opcode - Opcode.Dup];
  for (let index = 0; index < order.length; index++) stack.push(popped[order.charCodeAt(index) - DIGIT_ZERO]);
}

export function poppedWords(method: JavaMethod, reader: BytecodeReader): int {
  const opcode = reader.opcode;
  if (opcode === Opcode.Multianewarray) return reader.dimensions;
  if (opcode === Opcode.Getstatic) return 0;
  if (opcode === Opcode.Getfield) return 1;
  if (!reader.info.has(OpcodeFlag.Invokes | OpcodeFlag.AccessesField)) return reader.info.poppedSlots;
  const descriptor = method.constantPool.memberDescriptor(reader.constantIndex);
  if (opcode === Opcode.Putstatic) return slotCount(kindOfDescriptor(descriptor));
  if (opcode === Opcode.Putfield) return 1 + slotCount(kindOfDescriptor(descriptor));
  return signatureOf(descriptor, opcode !== Opcode.Invokestatic && opcode !== Opcode.Invokedynamic).argumentSlots;
}

function pushedWords(method: JavaMethod, reader: BytecodeReader): int {
  const opcode = reader.opcode;
  if (opcode === Opcode.Multianewarray) return 1;
  if (opcode === Opcode.Putstatic || opcode === Opcode.Putfield) return 0;
  if (!reader.info.has(OpcodeFlag.Invokes | OpcodeFlag.AccessesField)) return reader.info.pushedSlots;
  const descriptor = method.constantPool.memberDescriptor(reader.constantIndex);
  const isCall = reader.info.has(OpcodeFlag.Invokes);
  return slotCount(isCall ? signatureOf(descriptor, false).resultKind : kindOfDescriptor(descriptor));
}
