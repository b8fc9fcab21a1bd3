// The functions of the VM that optimised code is made to call, or has inlined into it.

import { Kind } from '../../vm/system/kind';
import type { JavaMethod } from '../interface/vm';
import type { Graph } from './ir/graph';

export class VmFunction {
  /** @fold */
  method!: JavaMethod;
  /** Of an operation that lowering inlines, once it has been prepared. */
  graph: Graph | null = null;

  constructor(
    readonly path: string,
    readonly name: string,
    readonly isOperation: boolean,
  ) {}
}

export const vmFunctions: VmFunction[] = [];

/** @hostedOnly */
export function bindVmFunctions(find: (path: string, name: string) => JavaMethod): void {
  for (const vmFunction of vmFunctions) {
    vmFunction.method = find(vmFunction.path, vmFunction.name);
    vmFunction.graph = null;
  }
}

/** @hostedOnly */
function declare(path: string, name: string, isOperation: boolean): VmFunction {
  const vmFunction = new VmFunction(`vm/${path}.ts`, name, isOperation);
  vmFunctions.push(vmFunction);
  return vmFunction;
}

/** @hostedOnly */
function operation(path: string, name: string): VmFunction {
  return declare(path, name, true);
}

/** @hostedOnly */
function routine(path: string, name: string): VmFunction {
  return declare(path, name, false);
}

/**
 * One function for each primitive kind, by kind. Booleans share that of bytes.
 * @hostedOnly
 */
function forPrimitives(functionFor: (kindName: string) => VmFunction): VmFunction[] {
  const functions = ['Byte', 'Char', 'Short', 'Int', 'Float', 'Long', 'Double'].map(functionFor);
  functions.splice(Kind.Boolean, 0, functions[0]);
  return functions;
}

/**
 * One operation for each kind, by kind.
 * @hostedOnly
 */
function accessors(verb: string, suffix: string): VmFunction[] {
  const accessor = (name: string): VmFunction => operation('runtime/operations-access', `${verb}${name}${suffix}`);
  return [...forPrimitives(accessor), accessor('Reference')];
}

export const FIELD_READERS: VmFunction[] = accessors('read', '');
export const FIELD_WRITERS: VmFunction[] = accessors('write', '');
export const INITIALISE_REFERENCE: VmFunction = operation('runtime/operations-access', 'initialiseReference');
export const ELEMENT_READERS: VmFunction[] = accessors('read', 'Element');
export const ELEMENT_WRITERS: VmFunction[] = accessors('write', 'Element');
export const ELEMENT_OFFSET: VmFunction = operation('runtime/operations-bulk', 'elementOffset');

export const NEW_INSTANCE: VmFunction = operation('runtime/operations', 'newInstance');
export const NEW_ARRAY: VmFunction = operation('runtime/operations', 'newArray');
export const HUB_OF: VmFunction = operation('runtime/operations', 'hubOf');
export const ARRAY_LENGTH: VmFunction = operation('runtime/operations', 'arrayLength');
export const CAN_STORE: VmFunction = operation('runtime/operations', 'canStoreInArray');
export const ENTER_MONITOR: VmFunction = operation('runtime/operations', 'enterMonitor');
export const EXIT_MONITOR: VmFunction = operation('runtime/operations', 'exitMonitor');
export const IS_SUBTYPE: VmFunction = operation('classes/dispatch', 'isSubtype');
export const SELECT_VIRTUAL: VmFunction = operation('classes/dispatch', 'selectVirtual');
export const SELECT_INTERFACE: VmFunction = operation('classes/dispatch', 'selectInterface');
export const CHECK_STACK: VmFunction = operation('runtime/safepoint', 'checkStackAndPoll');
export const POLL: VmFunction = operation('runtime/safepoint', 'pollSafepoint');
export const STRESS_FAILURE: VmFunction = operation('runtime/stress', 'isStressFailure');

export const NEW_PINNED_INSTANCE: VmFunction = routine('runtime/operations', 'newPinnedInstance');
export const COPY_ALL_ELEMENTS: VmFunction = routine('runtime/operations-bulk', 'copyAllElements');
export const PRIMITIVE_COPIERS: VmFunction[] = forPrimitives((name) =>
  routine('runtime/primitive-copies', `copy${name}s`),
);
export const NEW_MULTI_ARRAY: VmFunction = routine('runtime/optimiser-routines', 'newMultiArray');
export const ENSURE_INITIALISED: VmFunction = routine('classes/initialisation', 'ensureInitialised');
export const MIRROR_OF: VmFunction = routine('jdk/mirrors', 'mirrorOf');
export const FLOAT_REMAINDER: VmFunction = routine('runtime/optimiser-routines', 'floatingRemainder');

export const TREE_ENTRY: VmFunction = routine('runtime/tree-calls', 'treeEntry');
export const TREE_BUFFER: VmFunction = routine('runtime/tree-calls', 'treeBuffer');
export const CALL_POINTER: VmFunction = routine('runtime/stubs', 'callPointer');

export const THROW: VmFunction = routine('runtime/unwinder', 'throwException');
export const THROW_NULL_POINTER: VmFunction = routine('runtime/exceptions', 'throwNullPointer');
export const THROW_OUT_OF_BOUNDS: VmFunction = routine('runtime/exceptions', 'throwIndexOutOfBounds');
export const THROW_VM_OUT_OF_BOUNDS: VmFunction = routine('runtime/exceptions', 'throwVmIndexOutOfBounds');
export const THROW_CLASS_CAST: VmFunction = routine('runtime/exceptions', 'throwClassCast');
export const THROW_ARRAY_STORE: VmFunction = routine('runtime/exceptions', 'throwArrayStore');
export const THROW_NEGATIVE_SIZE: VmFunction = routine('runtime/exceptions', 'throwNegativeArraySize');
export const THROW_NOT_IMPLEMENTED: VmFunction = routine('classes/selection', 'throwNotImplemented');
export const THROW_DIVISION_BY_ZERO: VmFunction = routine('runtime/exceptions', 'throwDivisionByZero');

export const INVOKE_BASIC_TARGET: VmFunction = routine('jdk/invoke/targets', 'invokeBasicTarget');
export const MEMBER_TARGET: VmFunction = routine('jdk/invoke/targets', 'memberTarget');
export const VIRTUAL_MEMBER_TARGET: VmFunction = routine('jdk/invoke/targets', 'virtualMemberTarget');
export const INTERFACE_MEMBER_TARGET: VmFunction = routine('jdk/invoke/targets', 'interfaceMemberTarget');
