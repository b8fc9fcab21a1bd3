// Instructions for the nodes that touch memory or cross a call.

import { isFloatingPoint, isVector, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { Bailout } from '../../interface/request';
import type { Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import { ArgumentAssigner, FLOAT_RESULT_REGISTER, METHOD_REGISTER, RESULT_REGISTER } from '../calling-convention';
import { Opcode, Placement, type Input } from '../lir/instruction';
import { outgoingLocation, registerLocation, takesFloatRegister, widthOf } from '../lir/locations';
import { NO_REGISTER, Register } from '../registers';
import { arithmeticFor, isSimpleArithmetic } from './arithmetic';
import type { Selector } from './selector';

export function selectLoad(selector: Selector, node: Node): void {
  const kind = node.accessKind;
  let opcode = Opcode.ZeroExtend;
  if (takesFloatRegister(kind)) opcode = Opcode.LoadFloat;
  else if (kind === Kind.Byte || kind === Kind.Short) opcode = Opcode.SignExtend;
  selector.define(opcode, node, Placement.Any, [selector.memoryOf(node)], widthOf(kind));
}

export function selectStore(selector: Selector, node: Node): void {
  const width = widthOf(node.accessKind);
  const memory: Input = selector.memoryOf(node);
  const value = node.inputs[2];
  if (updatesInPlace(selector, node, value)) {
    const update = selector.add(Opcode.UpdateMemory, node, [memory, selector.registerOrImmediate(value.inputs[1])]);
    update.width = width;
    update.variant = arithmeticFor(value.op);
  } else {
    // The bits of a small float constant make as good an immediate as an integer's.
    const isBits = value.isConstant && value.isSmall;
    const source = isBits ? selector.anywhere(value) : selector.registerOrImmediate(untruncated(selector, value, node));
    selector.add(Opcode.Store, node, [memory, source]).width = width;
  }
}

/** A store cuts a value down to its own width for nothing. */
function untruncated(selector: Selector, value: Node, store: Node): Node {
  const isTruncation = value.op === Op.Convert && value.kind === Kind.Int && value.inputs[0].kind === Kind.Long;
  const isNarrowing = value.op === Op.Narrow && widthOf(value.accessKind) >= widthOf(store.accessKind);
  return (isTruncation || isNarrowing) && selector.canAbsorb(value, store) ? value.inputs[0] : value;
}

/** Whether the store is `memory = memory op something`. */
function updatesInPlace(selector: Selector, store: Node, value: Node): boolean {
  if (!isSimpleArithmetic(value.op) || isFloatingPoint(value.kind) || !selector.canAbsorb(value, store)) return false;
  const load = value.inputs[0];
  if (!selector.canFoldWholeLoad(load) || load.accessKind !== store.accessKind) return false;
  return load.inputs[0] === store.inputs[0] && load.inputs[1] === store.inputs[1];
}

export function selectCompareAndExchange(selector: Selector, node: Node): void {
  const inputs: Input[] = [
    selector.anywhere(node.inputs[2]),
    selector.memoryOf(node),
    selector.register(node.inputs[3]),
  ];
  selector.defineIn(Register.Rax, Opcode.CompareAndExchange, node, inputs).clobbers = 1 << Register.Rax;
}

export function selectGetAndAdd(selector: Selector, node: Node): void {
  const inputs: Input[] = [selector.anywhere(node.inputs[2]), selector.memoryOf(node)];
  selector.define(Opcode.ExchangeAndAdd, node, Placement.InPlace, inputs);
}

export function resultLocation(kind: Kind): int {
  return isFloatingPoint(kind) ? registerLocation(kind, FLOAT_RESULT_REGISTER) : RESULT_REGISTER;
}

export function selectCall(selector: Selector, node: Node): void {
  const assigner = new ArgumentAssigner();
  const inputs: Input[] = [];
  for (const argument of node.inputs) {
    if (isVector(argument.kind)) throw new Error('a function that takes a vector must be inlined');
    const input = selector.anywhere(argument);
    const isCallee = node.op === Op.CallIndirect && inputs.length === 0;
    const register: int = isCallee ? METHOD_REGISTER : assigner.next(argument.kind);
    if (register === NO_REGISTER) {
      input.destination = outgoingLocation(assigner.stackWords - 1);
    } else {
      input.destination = registerLocation(argument.kind, register);
      // Selection runs backwards, so the earliest hot call has the last word.
      if (!node.block!.isCold || argument.block === node.block) input.value.hint = input.destination;
    }
    inputs.push(input);
  }
  const procedure = selector.procedure;
  if (procedure.isStencil && assigner.stackWords > 0) throw new Bailout('a stencil cannot pass arguments on the stack');
  procedure.outgoingWords = Math.max(procedure.outgoingWords, assigner.stackWords);
  const call =
    node.kind === Kind.Void
      ? selector.add(Opcode.Call, node, inputs)
      : selector.defineIn(resultLocation(node.kind), Opcode.Call, node, inputs);
  call.variant = assigner.floatCount;
}

/** The arguments in registers are claimed first, before anything can be put on top of them. */
export function selectParameters(selector: Selector, parameters: Node[]): void {
  const assigner = new ArgumentAssigner();
  const registers: int[] = [];
  const stackIndices: int[] = [];
  for (const kind of selector.procedure.graph.parameterKinds) {
    registers.push(assigner.next(kind));
    stackIndices.push(assigner.stackWords - 1);
  }
  for (const node of parameters) {
    if (registers[node.aux] !== NO_REGISTER) continue;
    selector.define(Opcode.ReceiveFromStack, node, Placement.Any, [], stackIndices[node.aux]);
  }
  for (const node of parameters) {
    if (registers[node.aux] === NO_REGISTER) continue;
    selector.defineIn(registerLocation(node.kind, registers[node.aux]), Opcode.Receive, node, []);
  }
}
