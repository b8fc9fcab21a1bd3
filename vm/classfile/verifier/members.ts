// The instructions that name a field or a method, and with them the rules for constructors (JVMS 4.10.1.9).

import type { int } from '../../system/types';
import { constantIndexAt } from '../bytecode-reader';
import { ConstantTag } from '../constant-pool';
import { Opcode } from '../opcodes';
import type { Context } from './context';
import { BAD_OPERAND, NOT_A_REFERENCE, type Frame } from './frame';
import { checkProtectedAccess, superclassNamed } from './protected-access';
import { isInitialisedReference, isUninitialised, payloadOf, Sort } from './types';

const WRONG_OBJECT = 'Incompatible type for getting or setting field';
const WRONG_RECEIVER = 'Incompatible object argument for function call';
const WRONG_CONSTRUCTOR = 'Call to wrong initialization method';

/** The class that the reference of the instruction in hand names. */
function referencedType(context: Context): int {
  return context.types.classAt(context.pool.memberClassIndex(context.reader.constantIndex));
}

export function accessField(context: Context, frame: Frame): void {
  const { opcode, constantIndex } = context.reader;
  const type = context.types.descriptorAt(context.pool.memberDescriptorIndex(constantIndex));
  const isStore = opcode === Opcode.Putfield || opcode === Opcode.Putstatic;
  if (isStore) frame.pop(type, 'Bad type in putfield/putstatic');
  if (opcode === Opcode.Getfield || opcode === Opcode.Putfield) {
    const referenced = referencedType(context);
    const object = isStore ? popStoredObject(context, frame, referenced) : frame.pop(referenced, WRONG_OBJECT);
    checkProtectedAccess(context, referenced, object);
  }
  if (!isStore) frame.push(type);
}

/** A constructor may set its own class's fields before it calls another, as those of inner classes do. */
function popStoredObject(context: Context, frame: Frame, referenced: int): int {
  const { pool, holder } = context;
  const object = frame.popSlot();
  if (object === Sort.UninitialisedThis && referenced === context.types.thisType) {
    const index = context.reader.constantIndex;
    if (holder.findField(pool.memberName(index), pool.memberDescriptor(index)) !== null) return referenced;
  }
  if (!context.subtyping.isAssignable(object, referenced)) {
    const whenInferring = isInitialisedReference(object) ? WRONG_OBJECT : NOT_A_REFERENCE;
    context.rejectType(object, referenced, `${BAD_OPERAND} in putfield`, whenInferring);
  }
  return object;
}

export function callsConstructor(context: Context): boolean {
  const { pool, reader } = context;
  return (
    reader.opcode === Opcode.Invokespecial && pool.utf8Equals(pool.memberNameIndex(reader.constantIndex), '<init>')
  );
}

export function invoke(context: Context, frame: Frame): void {
  const { opcode, constantIndex } = context.reader;
  const { parameters, result } = context.types.methodTypesAt(context.pool.memberDescriptorIndex(constantIndex));
  const isConstructor = callsConstructor(context);
  if (opcode === Opcode.Invokespecial && !isConstructor && !context.infers) checkSpecialCall(context);
  for (let i = parameters.length - 1; i >= 0; i--) frame.pop(parameters[i], 'Incompatible argument to function');

  if (isConstructor) {
    construct(context, frame);
  } else if (opcode === Opcode.Invokespecial) {
    frame.pop(context.types.thisType, 'Incompatible object argument for invokespecial');
  } else if (opcode === Opcode.Invokevirtual || opcode === Opcode.Invokeinterface) {
    const referenced = referencedType(context);
    const receiver = frame.pop(referenced, WRONG_RECEIVER);
    if (opcode === Opcode.Invokevirtual) checkProtectedAccess(context, referenced, receiver);
  }
  if (result !== Sort.Void) frame.push(result);
}

/** `invokespecial` skips overriding methods, so a class may use it only on its own supertypes. */
export function checkSpecialCall(context: Context): void {
  const { holder, types } = context;
  const referenced = referencedType(context);
  if (referenced === types.thisType || isDirectSuperclass(context, referenced)) return;
  if (context.infers) {
    if (superclassNamed(context, referenced) === null) context.reject('Illegal use of nonvirtual function call');
    return;
  }
  for (const implemented of holder.interfaces) if (types.typeOf(implemented) === referenced) return;
  if (!context.subtyping.isAssignable(types.thisType, referenced)) {
    context.reject("Bad invokespecial instruction: current class isn't assignable to reference class.");
  }
  if (context.pool.tag(context.reader.constantIndex) === ConstantTag.InterfaceMethodref) {
    context.reject('Bad invokespecial instruction: interface method reference is in an indirect superinterface.');
  }
}

function isDirectSuperclass(context: Context, type: int): boolean {
  const superclasses = context.types.superclassTypes;
  return superclasses.length > 0 && superclasses[0] === type;
}

function construct(context: Context, frame: Frame): void {
  const notNew = 'Expecting to find unitialized object on stack';
  const referenced = referencedType(context);
  const object = frame.popReference(notNew);
  if (!isUninitialised(object)) context.reject('Bad operand type when invoking <init>', notNew);
  if (object === Sort.UninitialisedThis) {
    if (referenced !== context.types.thisType && !isDirectSuperclass(context, referenced)) {
      context.reject('Bad <init> method call', WRONG_CONSTRUCTOR);
    }
    frame.replace(object, context.types.thisType);
    frame.isThisUninitialised = false;
    return;
  }
  // A stack map may name a `new` that comes later, and has not been checked yet.
  const allocated = constantIndexAt(context.body.code, payloadOf(object));
  if (context.pool.tag(allocated) !== ConstantTag.Class || context.types.classAt(allocated) !== referenced) {
    context.reject('Call to wrong <init> method', WRONG_CONSTRUCTOR);
  }
  checkProtectedAccess(context, referenced, referenced);
  frame.replace(object, referenced);
}
