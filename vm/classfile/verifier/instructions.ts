// What each instruction asks of a frame and does to it (JVMS 4.10.1.9). Type checking and type inference share this,
// and differ in what they do where control jumps. The operands have passed the static constraints.

import { Kind } from '../../system/kind';
import type { int } from '../../system/types';
import { ConstantTag } from '../constant-pool';
import { Opcode, OpcodeFlag } from '../opcodes';
import { accessElement, takeArrayLength } from './arrays';
import type { Context } from './context';
import { BAD_OPERAND, type Frame } from './frame';
import { accessField, invoke } from './members';
import { CLASS, METHOD_HANDLE, METHOD_TYPE, OBJECT, STRING, THROWABLE } from './type-table';
import { arrayType, isReference, isTwoSlots, makeType, primitiveArrayType, primitiveType, Sort, sortOf } from './types';

const WRONG_RESULT = 'Wrong return type in function';

/** Not for `jsr` and `ret`. */
export function execute(context: Context, frame: Frame): void {
  const { info, opcode } = context.reader;
  if (info.has(OpcodeFlag.LoadsLocal)) frame.push(readLocal(context, frame, info.pushes[0]));
  else if (info.has(OpcodeFlag.StoresLocal)) store(context, frame, info.pops[0]);
  else if (info.has(OpcodeFlag.Invokes)) invoke(context, frame);
  else if (info.has(OpcodeFlag.AccessesField)) accessField(context, frame);
  else if (info.has(OpcodeFlag.Returns)) leave(context, frame);
  else if (opcode >= Opcode.Iaload && opcode <= Opcode.Sastore) accessElement(context, frame);
  else if (opcode >= Opcode.Pop && opcode <= Opcode.Swap) shuffle(context, frame);
  else executeOther(context, frame);
}

function executeOther(context: Context, frame: Frame): void {
  const reader = context.reader;
  switch (reader.opcode) {
    case Opcode.AconstNull:
      return frame.push(Sort.Null);
    case Opcode.Ldc:
    case Opcode.LdcW:
    case Opcode.Ldc2W:
      return frame.push(constantType(context, reader.constantIndex));
    case Opcode.Iinc:
      readLocal(context, frame, Kind.Int);
      return;
    case Opcode.New:
      return allocate(context, frame);
    case Opcode.Newarray:
      return allocateArray(frame, 1, primitiveArrayType(reader.arrayKind));
    case Opcode.Anewarray:
      return allocateArray(frame, 1, arrayType(context.types.classAt(reader.constantIndex)));
    case Opcode.Multianewarray:
      return allocateArray(frame, reader.dimensions, context.types.classAt(reader.constantIndex));
    case Opcode.Arraylength:
      return takeArrayLength(context, frame);
    case Opcode.Athrow:
      frame.pop(THROWABLE, 'Can only throw Throwable objects');
      return;
    case Opcode.Checkcast:
    case Opcode.Instanceof:
      frame.pop(OBJECT);
      return frame.push(reader.opcode === Opcode.Checkcast ? context.types.classAt(reader.constantIndex) : Sort.Int);
    default:
      return followOpcodeTable(context, frame);
  }
}

/** Constants, arithmetic, branches and monitors. */
function followOpcodeTable(context: Context, frame: Frame): void {
  const { info, opcode } = context.reader;
  for (let i = info.pops.length - 1; i >= 0; i--) {
    const kind = info.pops[i];
    if (kind !== Kind.Reference) frame.pop(primitiveType(kind));
    else if (opcode === Opcode.Ifnull || opcode === Opcode.Ifnonnull) frame.popReference();
    else popObject(context, frame);
  }
  if (info.pushedSlots > 0) frame.push(primitiveType(info.pushes[0]));
}

/** Only type checking lets an uninitialised object be locked or compared. */
function popObject(context: Context, frame: Frame): int {
  return context.infers ? frame.pop(OBJECT) : frame.popReference();
}

function constantType(context: Context, index: int): int {
  switch (context.pool.tag(index)) {
    case ConstantTag.Integer:
      return Sort.Int;
    case ConstantTag.Float:
      return Sort.Float;
    case ConstantTag.Long:
      return Sort.Long;
    case ConstantTag.Double:
      return Sort.Double;
    case ConstantTag.String:
      return STRING;
    case ConstantTag.Class:
      return CLASS;
    case ConstantTag.MethodHandle:
      return METHOD_HANDLE;
    case ConstantTag.MethodType:
      return METHOD_TYPE;
    default:
      return context.types.descriptorAt(context.pool.memberDescriptorIndex(index));
  }
}

function readLocal(context: Context, frame: Frame, kind: Kind): int {
  const index = context.reader.localIndex;
  const type = frame.local(index);
  const matches = kind === Kind.Reference ? isReference(type) : type === primitiveType(kind);
  if (!matches || (isTwoSlots(type) && frame.local(index + 1) !== Sort.SecondHalf)) {
    rejectLocal(context, frame, kind === Kind.Reference ? OBJECT : primitiveType(kind));
  }
  return type;
}

export function rejectLocal(context: Context, frame: Frame, expected: int): never {
  const index = context.reader.localIndex;
  const actual = frame.local(index);
  const last = isTwoSlots(expected) ? index + 1 : index;
  const register = last === index ? `${index}` : `pair ${index}/${last}`;
  let whenInferring = `Register ${register} contains wrong type`;
  if (last >= frame.localCount) whenInferring = `Accessing value from uninitialized register ${register}`;
  else if (last === index && sortOf(actual) === Sort.ReturnAddress) {
    whenInferring = `Cannot load return address from register ${index}`;
  }
  let whenChecking = 'Bad local variable type';
  if (last !== index && last >= frame.localCount) whenChecking = 'get long/double overflows locals';
  else if (index >= context.maxLocals) whenChecking = 'Local variable table overflow';
  return context.rejectType(actual, expected, whenChecking, whenInferring);
}

function store(context: Context, frame: Frame, kind: Kind): void {
  const index = context.reader.localIndex;
  if (kind !== Kind.Reference) return frame.setLocal(index, frame.pop(primitiveType(kind)));
  const isReturnAddress = frame.depth > 0 && sortOf(frame.stack[frame.depth - 1]) === Sort.ReturnAddress;
  frame.setLocal(index, isReturnAddress ? frame.popSlot() : frame.popReference());
}

function leave(context: Context, frame: Frame): void {
  const pops = context.reader.info.pops;
  const expected = context.signature.result;
  if (pops.length === 0) {
    if (expected !== Sort.Void) context.reject('Method expects a return value', WRONG_RESULT);
    if (frame.isThisUninitialised) {
      const problem = 'Constructor must call super() or this()';
      context.reject(`${problem} before return`, problem);
    }
    return;
  }
  const actual = pops[0] === Kind.Reference ? popObject(context, frame) : frame.pop(primitiveType(pops[0]));
  if (expected === Sort.Void) context.reject('Method does not expect a return value', WRONG_RESULT);
  if (!context.subtyping.isAssignable(actual, expected)) {
    context.rejectType(actual, expected, 'Bad return type', WRONG_RESULT);
  }
}

/** `pop`, `swap` and the forms of `dup`. */
function shuffle(context: Context, frame: Frame): void {
  const { info, opcode } = context.reader;
  const upperSlots = opcode === Opcode.Swap ? 1 : Math.abs(info.pushedSlots - info.poppedSlots);
  const top = frame.depth;
  popWholeValues(context, frame, upperSlots);
  popWholeValues(context, frame, info.poppedSlots - upperSlots);
  if (info.pushedSlots === 0) return;

  // Every `dup` puts a copy of the upper values under the lower ones. So does `swap`, without keeping the original.
  const stack = frame.stack;
  const base = frame.depth;
  const first = stack[top - upperSlots];
  const last = stack[top - 1];
  frame.depth = top;
  while (frame.depth < base + info.pushedSlots) frame.pushSlot(Sort.Top);
  for (let i = frame.depth - 1; i >= base + upperSlots; i--) stack[i] = stack[i - upperSlots];
  stack[base] = first;
  stack[base + upperSlots - 1] = last;
}

function popWholeValues(context: Context, frame: Frame, slots: int): void {
  for (let remaining = slots; remaining > 0; remaining--) {
    const type = frame.popSlot();
    if ((type === Sort.SecondHalf && remaining === 1) || (type === Sort.Top && !context.infers)) {
      context.reject(BAD_OPERAND, 'Attempt to split long or double on the stack');
    }
  }
}

/**
 * An object that an earlier run of the same instruction made must not pass for this one. A stack map cannot have one
 * here, since it must also fit the path that arrives first.
 */
function allocate(context: Context, frame: Frame): void {
  const type = makeType(Sort.Uninitialised, 0, context.reader.bci);
  if (context.infers) {
    for (let i = 0; i < frame.depth; i++) {
      if (frame.stack[i] === type) context.reject('Uninitialized object on stack at creating point');
    }
    frame.replace(type, Sort.Top);
  }
  frame.push(type);
}

function allocateArray(frame: Frame, lengthCount: int, type: int): void {
  for (let i = 0; i < lengthCount; i++) frame.pop(Sort.Int);
  frame.push(type);
}
