// The message of a NullPointerException: what the instruction tried to do, and which expression was null.
// Programs and their tests match these texts, so they are HotSpot's to the letter.

import { BytecodeReader } from '../classfile/bytecode-reader';
import { describeType, parameterDescriptors, toExternalName } from '../classfile/descriptors';
import { Opcode, OpcodeFlag } from '../classfile/opcodes';
import type { JavaMethod } from '../classes/java-method';
import { slotCount } from '../system/kind';
import type { int } from '../system/types';
import { poppedWords, SEVERAL_SOURCES, SourceAnalysis, type OperandSources } from './operand-sources';

/** How many fields and array accesses of an expression are shown. */
const MOST_DETAIL: int = 5;

/** In the order of the array loads, and of the array stores. */
const ARRAY_NAMES: string[] = ['int', 'long', 'float', 'double', 'object', 'byte/boolean', 'char', 'short'];

/** Null if the instruction cannot fail that way: the program made the exception itself. */
export function describeNullPointer(method: JavaMethod, bci: int): string | null {
  const reader = readerAt(method, bci);
  const action = describeAction(method, reader);
  if (action === null) return null;
  // Whatever the instruction, the reference that it needs is the deepest of its operands.
  return `Cannot ${action}${new Expressions(method, bci).describeCause(bci, poppedWords(method, reader) - 1)}`;
}

function readerAt(method: JavaMethod, bci: int): BytecodeReader {
  const reader = new BytecodeReader(method.code);
  reader.moveTo(bci);
  return reader;
}

function describeAction(method: JavaMethod, reader: BytecodeReader): string | null {
  const opcode = reader.opcode;
  if (opcode >= Opcode.Iaload && opcode <= Opcode.Saload)
    return `load from ${ARRAY_NAMES[opcode - Opcode.Iaload]} array`;
  if (opcode >= Opcode.Iastore && opcode <= Opcode.Sastore)
    return `store to ${ARRAY_NAMES[opcode - Opcode.Iastore]} array`;
  switch (opcode) {
    case Opcode.Arraylength:
      return 'read the array length';
    case Opcode.Athrow:
      return 'throw exception';
    case Opcode.Monitorenter:
      return 'enter synchronized block';
    case Opcode.Monitorexit:
      return 'exit synchronized block';
    case Opcode.Getfield:
      return `read field "${memberName(method, reader)}"`;
    case Opcode.Putfield:
      return `assign field "${memberName(method, reader)}"`;
    case Opcode.Invokevirtual:
    case Opcode.Invokespecial:
    case Opcode.Invokeinterface:
      return memberName(method, reader) === '<init>' ? null : `invoke "${describeCallee(method, reader)}"`;
    default:
      return null;
  }
}

function memberName(method: JavaMethod, reader: BytecodeReader): string {
  return method.constantPool.memberName(reader.constantIndex);
}

function qualifiedMemberName(method: JavaMethod, reader: BytecodeReader): string {
  const holder = toExternalName(method.constantPool.memberClassName(reader.constantIndex));
  const isFamiliar = holder === 'java.lang.Object' || holder === 'java.lang.String';
  return `${isFamiliar ? shorten(holder) : holder}.${memberName(method, reader)}`;
}

function describeCallee(method: JavaMethod, reader: BytecodeReader): string {
  const descriptor = method.constantPool.memberDescriptor(reader.constantIndex);
  const parameters = parameterDescriptors(descriptor).map((parameter) => shorten(describeType(parameter)));
  return `${qualifiedMemberName(method, reader)}(${parameters.join(', ')})`;
}

function shorten(type: string): string {
  const isFamiliar = type.startsWith('java.lang.Object') || type.startsWith('java.lang.String');
  return isFamiliar ? type.slice('java.lang.'.length) : type;
}

function isCall(opcode: Opcode): boolean {
  return opcode >= Opcode.Invokevirtual && opcode <= Opcode.Invokeinterface;
}

/** Turns operands back into source text. An operand is named by the bci that uses it and its depth in the stack. */
class Expressions {
  private readonly analysis: SourceAnalysis;

  constructor(
    private readonly method: JavaMethod,
    goal: int,
  ) {
    this.analysis = new SourceAnalysis(method, goal);
  }

  describeCause(bci: int, depth: int): string {
    const expression = this.describe(bci, depth, MOST_DETAIL);
    if (expression === null) return '';
    const source = readerAt(this.method, this.sourceOf(bci, depth));
    return ` because ${isCall(source.opcode) ? 'the return value of ' : ''}"${expression}" is null`;
  }

  private sourceOf(bci: int, depth: int): int {
    const state = this.analysis.states[bci];
    return state === null ? SEVERAL_SOURCES : state.sourceAt(depth);
  }

  private describe(bci: int, depth: int, detail: int): string | null {
    const source = this.sourceOf(bci, depth);
    if (detail <= 0 || source === SEVERAL_SOURCES) return null;
    const reader = readerAt(this.method, source);
    const opcode = reader.opcode;
    if (reader.info.has(OpcodeFlag.LoadsLocal)) return this.describeLocal(reader, bci);
    if (opcode === Opcode.AconstNull) return 'null';
    if (opcode >= Opcode.IconstM1 && opcode <= Opcode.Iconst5) return `${reader.immediate}`;
    if (opcode === Opcode.Bipush || opcode === Opcode.Sipush) return `${reader.immediate}`;
    if (opcode === Opcode.Iaload || opcode === Opcode.Aaload) {
      return `${this.describe(source, 1, detail - 1) ?? '...'}[${this.describe(source, 0, detail) ?? '...'}]`;
    }
    if (opcode === Opcode.Getstatic) return qualifiedMemberName(this.method, reader);
    if (opcode === Opcode.Getfield) {
      const object = this.describe(source, 0, detail - 1);
      return object === null ? memberName(this.method, reader) : `${object}.${memberName(this.method, reader)}`;
    }
    return isCall(opcode) ? describeCallee(this.method, reader) : null;
  }

  private describeLocal(load: BytecodeReader, userBci: int): string {
    const index = load.localIndex;
    const variable = this.method.localVariableAt(index, load.bci);
    if (variable !== null) return variable.name;
    const state = this.analysis.states[userBci] as OperandSources;
    if (index >= this.method.argumentSlots || state.writtenLocals.includes(index)) return `<local${index}>`;
    if (index === 0 && !this.method.isStatic) return 'this';
    return `<parameter${this.parameterNumber(index)}>`;
  }

  /** Counting from 1, without the receiver. */
  private parameterNumber(localIndex: int): int {
    let count = this.method.isStatic ? 0 : -1;
    let slot = 0;
    for (const kind of this.method.argumentKinds) {
      if (slot <= localIndex) count++;
      slot += slotCount(kind);
    }
    return count;
  }
}
