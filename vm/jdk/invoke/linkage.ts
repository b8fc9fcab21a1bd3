// Links what java.lang.invoke gives a meaning to: invokedynamic, signature-polymorphic calls, and method type,
// method handle and dynamic constants (JVMS 5.4.3.5, 5.4.3.6). The VM resolves the operands and the JDK does the rest.
// These functions run Java code and remember nothing: threads may race, and the link cell keeps the first result.

import { isJavaError } from '../../classes/failures';
import { ConstantTag, ReferenceKind } from '../../classfile/constant-pool';
import { parameterDescriptors, resultDescriptor } from '../../classfile/descriptors';
import type { JavaClass } from '../../classes/java-class';
import type { JavaMethod } from '../../classes/java-method';
import { classCell, constantCell, constantKind } from '../../classes/link-cells';
import { loadType } from '../../classes/loading';
import { checkClassAccess } from '../../classes/resolution';
import { throwException, throwJava } from '../../runtime/exceptions';
import { checkStackAndPoll, hubOf } from '../../runtime/operations';
import { intToLong } from '../../system/numbers';
import { nativeOnly, newFixedArray, type FixedArray, type int, type Reference } from '../../system/types';
import type { JavaMirror, JavaString } from '../aliases';
import { mirrorArrayOf, mirrorOf } from '../mirrors';
import { box } from '../reflect/boxing';
import { internString } from '../strings';
import { newThrowable } from '../throwables';
import { handleConstantProblem } from './member-resolution';
import { memberTarget } from './targets';

/** A static call of `method`, with `appendix` as an extra last argument. */
export interface LinkedCall {
  readonly method: JavaMethod;
  readonly appendix: Reference | null;
}

/** @alias static java/lang/invoke/MethodHandleNatives.findMethodHandleType(Ljava/lang/Class;[Ljava/lang/Class;)Ljava/lang/invoke/MethodType; */
function findMethodHandleType(result: JavaMirror, parameters: FixedArray<JavaMirror>): Reference {
  return nativeOnly();
}

/** @alias static java/lang/invoke/MethodHandleNatives.linkMethodHandleConstant(Ljava/lang/Class;ILjava/lang/Class;Ljava/lang/String;Ljava/lang/Object;)Ljava/lang/invoke/MethodHandle; */
function linkMethodHandleConstant(
  caller: JavaMirror,
  kind: int,
  holder: JavaMirror,
  name: JavaString,
  type: Reference,
): Reference {
  return nativeOnly();
}

/** @alias static java/lang/invoke/MethodHandleNatives.linkMethod(Ljava/lang/Class;ILjava/lang/Class;Ljava/lang/String;Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/invoke/MemberName; */
function linkMethod(
  caller: JavaMirror,
  kind: int,
  holder: JavaMirror,
  name: JavaString,
  type: Reference,
  appendix: FixedArray<Reference | null>,
): Reference {
  return nativeOnly();
}

/** @alias static java/lang/invoke/MethodHandleNatives.linkCallSite(Ljava/lang/Object;ILjava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/invoke/MemberName; */
function linkCallSite(
  caller: JavaMirror,
  poolIndex: int,
  bootstrapHandle: Reference | null,
  name: JavaString,
  type: Reference,
  staticArguments: Reference | null,
  appendix: FixedArray<Reference | null>,
): Reference {
  return nativeOnly();
}

/** @alias static java/lang/invoke/MethodHandleNatives.linkDynamicConstant(Ljava/lang/Object;ILjava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object; */
function linkDynamicConstant(
  caller: JavaMirror,
  poolIndex: int,
  bootstrapHandle: Reference | null,
  name: JavaString,
  type: Reference,
  staticArguments: Reference | null,
): Reference | null {
  return nativeOnly();
}

function resolveType(caller: JavaClass, descriptor: string): JavaClass {
  const type = loadType(caller.loader, descriptor);
  checkClassAccess(caller, type);
  return type;
}

export function resolveMethodType(caller: JavaClass, descriptor: string): Reference {
  const parameters = parameterDescriptors(descriptor).map((parameter) => resolveType(caller, parameter));
  return findMethodHandleType(mirrorOf(resolveType(caller, resultDescriptor(descriptor))), mirrorArrayOf(parameters));
}

/**
 * The `MethodType` or the `Class` that the descriptor of a member reference or a dynamic entry stands for. The type of a
 * field need not be accessible.
 */
function resolveTypeOfEntry(caller: JavaClass, index: int): Reference {
  const descriptor = caller.constantPool.memberDescriptor(index);
  if (descriptor.startsWith('(')) return resolveMethodType(caller, descriptor);
  const isField = caller.constantPool.tag(index) === ConstantTag.Fieldref;
  return mirrorOf(isField ? loadType(caller.loader, descriptor) : resolveType(caller, descriptor));
}

export function resolveMethodHandle(caller: JavaClass, poolIndex: int): Reference {
  const pool = caller.constantPool;
  const member = pool.methodHandleMemberIndex(poolIndex);
  const holder = classCell(caller, pool.memberClassIndex(member)).resolve();
  const tag = pool.tag(member);
  if (tag !== ConstantTag.Fieldref && holder.isInterface !== (tag === ConstantTag.InterfaceMethodref)) {
    const mismatch = holder.isInterface
      ? `interface ${holder.externalName}, but class`
      : `class ${holder.externalName}, but interface`;
    throwJava('java/lang/IncompatibleClassChangeError', `Found ${mismatch} was expected`);
  }
  const kind = pool.methodHandleKind(poolIndex);
  const problem = handleConstantProblem(caller, kind, holder, pool.memberName(member), pool.memberDescriptor(member));
  if (problem !== null) problem.raise();
  const name = internString(pool.memberName(member));
  const type = resolveTypeOfEntry(caller, member);
  return linkMethodHandleConstant(mirrorOf(caller), kind, mirrorOf(holder), name, type);
}

function boxedConstant(caller: JavaClass, index: int): Reference | null {
  const pool = caller.constantPool;
  switch (pool.tag(index)) {
    case ConstantTag.Integer:
    case ConstantTag.Float:
      return box(constantKind(pool, index), intToLong(pool.intAt(index)));
    case ConstantTag.Long:
    case ConstantTag.Double:
      return box(constantKind(pool, index), pool.longAt(index));
    default:
      return constantCell(caller, index).resolve();
  }
}

/** As the JDK wants them: null for none, a lone argument as itself where that is unambiguous, or else an array. */
function resolveStaticArguments(caller: JavaClass, indices: int[]): Reference | null {
  if (indices.length === 0) return null;
  const values = newFixedArray<Reference | null>(indices.length);
  for (let i = 0; i < indices.length; i++) values[i] = boxedConstant(caller, indices[i]);
  const first = values[0];
  if (values.length === 1 && first !== null && !hubOf(first).isArray) return first;
  return values;
}

/** The resolved operands of a Dynamic or an InvokeDynamic entry. */
class Bootstrap {
  readonly handle: Reference | null;
  readonly name: JavaString;
  readonly type: Reference;
  readonly staticArguments: Reference | null;

  constructor(caller: JavaClass, poolIndex: int) {
    const pool = caller.constantPool;
    const specifier = caller.attributes.bootstrapMethod(pool.bootstrapIndex(poolIndex));
    this.handle = constantCell(caller, specifier.methodHandleIndex).resolve();
    this.name = internString(pool.memberName(poolIndex));
    this.type = resolveTypeOfEntry(caller, poolIndex);
    this.staticArguments = resolveStaticArguments(caller, specifier.argumentIndices);
  }
}

/** Resolving may run a class loader, which may throw anything. */
function resolveBootstrap(caller: JavaClass, poolIndex: int): Bootstrap {
  try {
    return new Bootstrap(caller, poolIndex);
  } catch (thrown) {
    if (thrown instanceof Error || isJavaError(thrown as Reference)) throw thrown;
    return throwException(newThrowable('java/lang/BootstrapMethodError', null, thrown as Reference));
  }
}

/** A primitive comes boxed. */
export function resolveDynamicConstant(caller: JavaClass, poolIndex: int): Reference | null {
  // A constant among its own arguments recurses through VM code alone, and must end in a StackOverflowError.
  checkStackAndPoll();
  const bootstrap = resolveBootstrap(caller, poolIndex);
  return linkDynamicConstant(
    mirrorOf(caller),
    poolIndex,
    bootstrap.handle,
    bootstrap.name,
    bootstrap.type,
    bootstrap.staticArguments,
  );
}

export function linkInvokeDynamic(caller: JavaClass, poolIndex: int): LinkedCall {
  const bootstrap = resolveBootstrap(caller, poolIndex);
  const appendix = newFixedArray<Reference | null>(1);
  const invoker = linkCallSite(
    mirrorOf(caller),
    poolIndex,
    bootstrap.handle,
    bootstrap.name,
    bootstrap.type,
    bootstrap.staticArguments,
    appendix,
  );
  return { method: memberTarget(invoker), appendix: appendix[0] };
}

/** For `MethodHandle.invoke`, `invokeExact` and the access modes of `VarHandle`. The descriptor is the call's. */
export function linkSignaturePolymorphic(
  caller: JavaClass,
  holder: JavaClass,
  name: string,
  descriptor: string,
): LinkedCall {
  const type = resolveMethodType(caller, descriptor);
  const appendix = newFixedArray<Reference | null>(1);
  const invoker = linkMethod(
    mirrorOf(caller),
    ReferenceKind.InvokeVirtual,
    mirrorOf(holder),
    internString(name),
    type,
    appendix,
  );
  return { method: memberTarget(invoker), appendix: appendix[0] };
}
