// Which method a receiver's class supplies for a method of an interface (JVMS 5.4.6), and the errors if none will do.

import { Access } from '../classfile/access-flags';
import { describeMethod } from '../classfile/descriptors';
import { Opcode } from '../classfile/opcodes';
import { throwJava } from '../runtime/exceptions';
import { NATIVE_BCI, walkJavaFrames } from '../runtime/frames';
import { restoreReserve, useReserve } from '../runtime/out-of-memory';
import { HeapReserve } from '../runtime/thread';
import { HOSTED } from '../system/types';
import { interfaceSlot, isSubtype } from './dispatch';
import { illegalAccess, incompatibleChange, type LinkageProblem } from './failures';
import type { Hub } from './hub';
import type { JavaClass } from './java-class';
import { NO_INDEX, type JavaMethod } from './java-method';
import { maximallySpecificMethods, soleDefaultMethod } from './lookup';

/** What a virtual or interface call would reach, or null if it would fail. */
export function trySelect(hub: Hub, method: JavaMethod): JavaMethod | null {
  if (!isSubtype(hub, method.holder.hub)) return null;
  if (method.interfaceIndex === NO_INDEX) {
    const isVirtual = method.virtualIndex !== NO_INDEX && !hub.javaClass.isInterface;
    const target = isVirtual ? hub.virtualMethods[method.virtualIndex] : method;
    return target.isAbstract ? null : target;
  }
  const declared = findInClasses(hub.javaClass, method);
  if (declared !== null) return declared.isPublic && !declared.isAbstract ? declared : null;
  return soleDefaultMethod(maximallySpecificMethods(hub.javaClass, method.name, method.descriptor));
}

function findInClasses(receiverClass: JavaClass, method: JavaMethod): JavaMethod | null {
  for (let holder: JavaClass | null = receiverClass; holder !== null; holder = holder.superclass) {
    const declared = holder.findMethod(method.name, method.descriptor);
    if (declared !== null && !declared.hasAccess(Access.Static | Access.Private)) return declared;
  }
  return null;
}

/**
 * Fills in an entry of an interface table, on the first call through it.
 * @neverInline
 */
export function linkInterfaceMethod(hub: Hub, method: JavaMethod): JavaMethod {
  const previous = useReserve(HeapReserve.Linking);
  try {
    const selected = trySelect(hub, method);
    if (selected === null) return throwSelectionError(hub.javaClass, method);
    const start = hub.interfaceStarts[interfaceSlot(hub, method.holder.hub)];
    hub.interfaceMethods[start + method.interfaceIndex] = selected;
    return selected;
  } finally {
    restoreReserve(previous);
  }
}

function throwSelectionError(receiverClass: JavaClass, method: JavaMethod): never {
  const receiverName = receiverClass.externalName;
  if (!receiverClass.isSubtypeOf(method.holder)) throwNotImplemented(receiverClass.hub, method.holder.hub);
  const declared = findInClasses(receiverClass, method);
  if (declared === null) {
    // For invokeinterface HotSpot reports a conflict as a missing method.
    if (!isInInvokeinterface()) conflictProblem(receiverClass, method.name, method.descriptor)?.raise();
  } else if (!declared.isPublic) {
    return illegalAccess(`'${describeMethod(`${receiverName}.${method.name}`, method.descriptor)}'`).raise();
  }
  return throwAbstractMethodError(method, receiverClass);
}

function isInInvokeinterface(): boolean {
  if (HOSTED) return false;
  const frames = walkJavaFrames();
  return frames.next() && frames.bci !== NATIVE_BCI && frames.method.code[frames.bci] === Opcode.Invokeinterface;
}

/** @neverInline */
export function throwNotImplemented(receiver: Hub, required: Hub): never {
  const interfaceName = required.javaClass.externalName;
  const message = `Class ${receiver.javaClass.externalName} does not implement the requested interface ${interfaceName}`;
  return incompatibleChange(message).raise();
}

export function conflictProblem(javaClass: JavaClass, name: string, descriptor: string): LinkageProblem | null {
  const defaults = maximallySpecificMethods(javaClass, name, descriptor).filter((method) => !method.isAbstract);
  if (defaults.length < 2) return null;
  const names = defaults.map((method) => method.qualifiedName);
  return incompatibleChange(`Conflicting default methods: ${names.join(' ')}`);
}

export function throwAbstractMethodError(method: JavaMethod, receiverClass: JavaClass | null): never {
  if (receiverClass === null) return throwJava('java/lang/AbstractMethodError', `'${method.externalName}'`);
  const holder = method.holder;
  const declaration = `${method.isAbstract ? 'abstract ' : ''}${describeMethod(method.name, method.descriptor)}`;
  return throwJava(
    'java/lang/AbstractMethodError',
    `Receiver class ${receiverClass.externalName} does not define or inherit an implementation of the resolved method ` +
      `'${declaration}' of ${describeKind(holder)} ${holder.externalName}.`,
  );
}

function describeKind(javaClass: JavaClass): string {
  if (javaClass.isInterface) return 'interface';
  return javaClass.isAbstract ? 'abstract class' : 'class';
}
