// Functions that stand for one instruction: `@bytecode`, and `@alias`, whose instruction is a call to Java.

import { prefixOf, splitDescriptor } from './code';
import { checkcast } from './conversions';
import { reject } from './errors';
import type { Routine } from './members';
import { OBJECT_DESCRIPTOR } from './simple-types';
import { descriptorOf, upperBound, type ArrayType } from './types';
import { computed, type Value } from './values';

const ALIAS = /^(static|virtual|interface|special|new) ([^.\s]+)\.([^(\s]+)(\(\S*\)\S+)$/;

export function bytecodeCall(routine: Routine, operands: readonly Value[]): Value {
  const mnemonic = routine.directive('bytecode')!;
  const isAllocation = mnemonic.endsWith('newarray');
  return computed(routine.result, isAllocation ? operands.slice(-1) : operands, (code) => {
    if (isAllocation) code.newArray((upperBound(routine.result) as ArrayType).elementDescriptor);
    else if (mnemonic !== 'nop') code.op(mnemonic);
  });
}

/** An int stands for a byte, a short or a char, and any reference for any other. */
function requireSameKind(routine: Routine, ours: string, theirs: string): void {
  if (prefixOf(ours) === prefixOf(theirs) && (ours === 'V') === (theirs === 'V')) return;
  reject(`the @alias has ${theirs} where this function has ${ours}; make the two agree`, routine.node);
}

function castIfNeeded(value: Value, from: string, to: string): Value {
  return to.length === 1 || to === from || to === OBJECT_DESCRIPTOR ? value : checkcast(value, value.type, to);
}

export function aliasCall(routine: Routine, operands: readonly Value[]): Value {
  const parts = ALIAS.exec(routine.directive('alias')!);
  if (parts === null)
    reject("write '@alias static|virtual|interface|new java/lang/Class.method(descriptor)', on one line", routine.node);
  const [, how, owner, name, descriptor] = parts;
  const java = splitDescriptor(descriptor);
  const parameters = how === 'static' || how === 'new' ? java.parameters : [`L${owner};`, ...java.parameters];
  if (parameters.length !== operands.length)
    reject(`the @alias takes ${parameters.length} arguments, counting any receiver; make the two agree`, routine.node);
  const converted = operands.map((operand, index) => {
    requireSameKind(routine, descriptorOf(operand.type), parameters[index]);
    return castIfNeeded(operand, descriptorOf(operand.type), parameters[index]);
  });
  const theirs = how === 'new' ? `L${owner};` : java.result;
  const ours = descriptorOf(routine.result);
  if (ours !== 'V') requireSameKind(routine, ours, theirs);
  const call = computed(routine.result, how === 'new' ? [] : converted, (code) => {
    if (how === 'new') code.construct(owner, descriptor, () => converted.forEach((operand) => operand.emit(code)));
    else code.invoke(how, { owner, name, descriptor });
    if (ours === 'V') code.pop(theirs);
    if (routine.result.kind === 'never') code.unreachable();
  });
  return castIfNeeded(call, theirs, ours);
}
