// What must hold of the code whatever the types are (JVMS 4.9.1), and of the tables that point into it.

import type { int } from '../../system/types';
import { switchTableStart } from '../bytecode-reader';
import { Version } from '../class-file';
import { CATCH_ANY, type ExceptionHandler } from '../code';
import { ConstantTag } from '../constant-pool';
import { Letter } from '../descriptors';
import { checkedLengthAt, TRUNCATED_INSTRUCTION } from '../instruction-length';
import { MAXIMUM_DIMENSIONS } from '../names';
import { ARRAY_TYPE_KINDS, FIRST_ARRAY_TYPE, Opcode, OpcodeFlag, Operands } from '../opcodes';
import type { Context } from './context';
import { THROWABLE } from './type-table';
import { dimensionsOf, isArray, isTwoSlots } from './types';

/** Fills in `context.starts`. */
export function findInstructions(context: Context): void {
  const code = context.body.code;
  let bci = 0;
  while (bci < code.length) {
    const length = checkedLengthAt(code, bci);
    if (length < 0) rejectInstruction(context, bci, length === TRUNCATED_INSTRUCTION);
    context.starts[bci] = 1;
    bci += length;
  }
  context.starts[bci] = 1;
}

function rejectInstruction(context: Context, bci: int, isTruncated: boolean): never {
  const problem = isTruncated ? 'Code stops in the middle of instruction  starting' : 'Illegal instruction found';
  return context.reject('Bad instruction', `${problem} at offset ${bci}`, `The instruction at ${bci} is malformed`);
}

export function caughtType(context: Context, handler: ExceptionHandler): int {
  return handler.catchTypeIndex === CATCH_ANY ? THROWABLE : context.types.classAt(handler.catchTypeIndex);
}

/** Format checking has seen to it that every position is within the code. */
export function checkHandlers(context: Context): void {
  const badRange = 'Illegal exception table range';
  for (const handler of context.body.handlers) {
    const { startBci, endBci, handlerBci } = handler;
    if (context.starts[startBci] === 0) context.rejectFormat(`Illegal exception table start_pc ${startBci}`, badRange);
    if (context.starts[endBci] === 0) context.rejectFormat(`Illegal exception table end_pc ${endBci}`, badRange);
    if (context.starts[handlerBci] === 0 || (context.infers && handlerBci === 0)) {
      context.rejectFormat(`Illegal exception table handler_pc ${handlerBci}`, 'Illegal exception table handler');
    }
    const caught = caughtType(context, handler);
    if (!context.subtyping.isAssignable(caught, THROWABLE)) {
      const problem = `Catch type is not a subclass of Throwable in exception handler ${handlerBci}`;
      context.reader.moveTo(handlerBci);
      context.rejectType(caught, THROWABLE, problem, 'catch_type not a subclass of Throwable');
    }
  }
}

/** Checks the operands of the instruction in hand, except for jump targets and local variables. */
export function checkOperands(context: Context): void {
  const { info, opcode } = context.reader;
  if (info.operands === Operands.None) return;
  if (info.has(OpcodeFlag.Invokes)) checkCall(context);
  else if (info.has(OpcodeFlag.AccessesField)) checkField(context);
  else if (opcode >= Opcode.Ldc && opcode <= Opcode.Ldc2W) checkLoadedConstant(context);
  else if (info.has(OpcodeFlag.Switches)) checkSwitch(context);
  else if (opcode === Opcode.Newarray) checkArrayType(context);
  else if (info.operands === Operands.Constant || info.operands === Operands.Dimensions) checkClassOperand(context);
}

function constantTag(context: Context): ConstantTag {
  return context.pool.tag(context.reader.constantIndex);
}

function rejectConstant(context: Context): never {
  const index = context.reader.constantIndex;
  const where = `${index} in class ${context.holder.externalName}`;
  if (index === 0 || index >= context.pool.length) {
    context.reject(`Illegal constant pool index ${where}`, 'Illegal constant pool index');
  }
  return context.reject(`Illegal type at constant pool entry ${where}`, 'Illegal type in constant pool');
}

function checkLoadedConstant(context: Context): void {
  const tag = constantTag(context);
  const wantsTwoSlots = context.reader.opcode === Opcode.Ldc2W;
  if (tag === ConstantTag.Dynamic) {
    const type = context.types.descriptorAt(context.pool.memberDescriptorIndex(context.reader.constantIndex));
    if (isTwoSlots(type) !== wantsTwoSlots) rejectConstant(context);
  } else if (wantsTwoSlots) {
    if (tag !== ConstantTag.Long && tag !== ConstantTag.Double) rejectConstant(context);
  } else if (tag === ConstantTag.Class) {
    if (context.holder.majorVersion < Version.Java5) rejectConstant(context);
  } else if (tag !== ConstantTag.Integer && tag !== ConstantTag.Float && tag !== ConstantTag.String) {
    if (tag !== ConstantTag.MethodHandle && tag !== ConstantTag.MethodType) rejectConstant(context);
  }
}

function checkField(context: Context): void {
  if (constantTag(context) !== ConstantTag.Fieldref) rejectConstant(context);
  const { opcode, constantIndex: index } = context.reader;
  if (context.infers || opcode === Opcode.Getstatic || opcode === Opcode.Putstatic) return;
  if (isArray(context.types.classAt(context.pool.memberClassIndex(index)))) {
    const holder = context.holder.externalName;
    context.reject(`Expecting reference to class in class ${holder} at constant pool index ${index}`);
  }
}

function mayCall(opcode: Opcode, tag: ConstantTag, majorVersion: int): boolean {
  if (opcode === Opcode.Invokedynamic) return tag === ConstantTag.InvokeDynamic;
  if (opcode === Opcode.Invokeinterface) return tag === ConstantTag.InterfaceMethodref;
  if (tag === ConstantTag.Methodref) return true;
  return tag === ConstantTag.InterfaceMethodref && opcode !== Opcode.Invokevirtual && majorVersion >= Version.Java8;
}

function checkCall(context: Context): void {
  const { pool, reader } = context;
  if (reader.opcode === Opcode.Invokedynamic && context.infers) {
    context.reject('invokedynamic bytecode is not supported in this class file version');
  }
  if (!mayCall(reader.opcode, constantTag(context), context.holder.majorVersion)) rejectConstant(context);
  if (reader.info.operands === Operands.PaddedConstant) checkCallPadding(context);
  const name = pool.memberNameIndex(reader.constantIndex);
  if (pool.bytes[pool.utf8Start(name)] !== Letter.LessThan) return;
  const problem = 'Illegal call to internal method';
  if (!pool.utf8Equals(name, '<init>')) context.reject(problem);
  if (reader.opcode !== Opcode.Invokespecial) context.reject(problem, 'Must call initializers using invokespecial');
}

function checkCallPadding(context: Context): void {
  const { pool, reader } = context;
  const third = reader.code[reader.bci + 3];
  const fourth = reader.code[reader.bci + 4];
  if (reader.opcode === Opcode.Invokedynamic) {
    if (third !== 0 || fourth !== 0) context.reject('Third and fourth operand bytes of invokedynamic must be zero');
    return;
  }
  if (third !== pool.signatureOfDescriptor(pool.memberDescriptorIndex(reader.constantIndex), true).argumentSlots) {
    context.reject('Inconsistent args count operand in invokeinterface', 'Inconsistent args_size for invokeinterface');
  }
  if (fourth !== 0) context.reject('Fourth operand byte of invokeinterface must be zero');
}

function checkSwitch(context: Context): void {
  const reader = context.reader;
  if (context.holder.majorVersion < Version.Java7) {
    for (let position = reader.bci + 1; position < switchTableStart(reader.bci); position++) {
      if (reader.code[position] === 0) continue;
      context.reject('Nonzero padding byte in lookupswitch or tableswitch', 'Non zero padding bytes in switch');
    }
  }
  for (let i = 1; i < reader.caseCount; i++) {
    if (reader.caseKey(i - 1) < reader.caseKey(i)) continue;
    context.reject('Bad lookupswitch instruction', 'Unsorted lookup switch');
  }
}

function checkArrayType(context: Context): void {
  const position = context.reader.code[context.reader.bci + 1] - FIRST_ARRAY_TYPE;
  if (position < 0 || position >= ARRAY_TYPE_KINDS.length) {
    context.reject('Illegal newarray instruction', 'Bad type passed to newarray');
  }
}

function checkClassOperand(context: Context): void {
  const reader = context.reader;
  if (constantTag(context) !== ConstantTag.Class) rejectConstant(context);
  const dimensions = dimensionsOf(context.types.classAt(reader.constantIndex));
  if (reader.opcode === Opcode.New && dimensions > 0) {
    context.reject('Illegal new instruction', 'Illegal creation of multi-dimensional array');
  }
  if (reader.opcode === Opcode.Anewarray && dimensions === MAXIMUM_DIMENSIONS) {
    const problem = `Illegal anewarray instruction, array has more than ${MAXIMUM_DIMENSIONS} dimensions`;
    context.reject(problem, 'Array with too many dimensions');
  }
  if (reader.opcode === Opcode.Multianewarray && (reader.dimensions === 0 || reader.dimensions > dimensions)) {
    const problem =
      dimensions === 0
        ? 'Illegal constant pool index in multianewarray instruction'
        : `Illegal dimension in multianewarray instruction: ${reader.dimensions}`;
    context.reject(problem, 'Illegal dimension argument');
  }
}
