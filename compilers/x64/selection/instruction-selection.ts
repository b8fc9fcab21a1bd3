// Turns a lowered graph into low-level instructions.
//
// It runs backwards, so that every use of a node is seen before the node. A node that all its users folded into
// their own instructions is then known to be unwanted, and gets no instruction.

import { isVector, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { CompilationMode } from '../../interface/request';
import type { Graph } from '../../optimizer/ir/graph';
import type { FrameState, Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import { EXCEPTION_REGISTER, STACK_POINTER, THREAD_REGISTER } from '../calling-convention';
import { Demand, Input, Opcode, Placement } from '../lir/instruction';
import { widthOf } from '../lir/locations';
import { Phi, Procedure, type LirBlock } from '../lir/procedure';
import type { Value } from '../lir/value';
import { Width } from '../registers';
import {
  isFloatExtreme,
  selectFloatExtreme,
  selectArithmetic,
  selectConversion,
  selectCopy,
  selectExtension,
} from './arithmetic';
import {
  resultLocation,
  selectCall,
  selectCompareAndExchange,
  selectGetAndAdd,
  selectLoad,
  selectParameters,
  selectStore,
} from './effects';
import { Selector } from './selector';
import { selectVector } from './vectors';

export function selectInstructions(graph: Graph, mode: CompilationMode): Procedure {
  const procedure = new Procedure(graph, mode);
  const selector = new Selector(procedure);
  const stateMark = graph.newVisitMark();
  for (const block of procedure.blocks) addPhis(procedure, block);
  for (let index = procedure.blocks.length - 1; index >= 0; index--) {
    selectBlock(selector, procedure.blocks[index], stateMark);
  }
  return procedure;
}

function addPhis(procedure: Procedure, block: LirBlock): void {
  for (const node of block.source.phis) {
    const phi = procedure.valueFor(node);
    const inputs: Value[] = [];
    for (const input of node.inputs) {
      const value = procedure.valueFor(input);
      value.needsClearUpperHalf = true;
      // The last phi wins, which for a loop variable is the one that it feeds within the loop.
      if (value !== phi && (value.phi === null || !block.source.isCold)) value.phi = phi;
      inputs.push(value);
    }
    block.phis.push(new Phi(phi, inputs));
  }
}

function selectBlock(selector: Selector, block: LirBlock, stateMark: int): void {
  const procedure = selector.procedure;
  const nodes = block.source.nodes;
  const parameters: Node[] = [];
  selector.instructions = block.instructions;
  selector.nodes = nodes;
  selector.current = nodes.length;
  wantState(procedure, block.source.end.state, stateMark);
  selectTerminator(selector, block.source.end);
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    if (node.op === Op.Parameter) {
      if (procedure.isWanted(node)) parameters.push(node);
    } else if (!node.info.isRemovable || procedure.isWanted(node)) {
      selector.current = index;
      wantState(procedure, node.state, stateMark);
      selectNode(selector, node);
    }
  }
  if (parameters.length > 0) selectParameters(selector, parameters);
  block.instructions.reverse();
}

function wantState(procedure: Procedure, innermost: FrameState | null, mark: int): void {
  for (let state = innermost; state !== null && state.visitMark !== mark; state = state.caller) {
    state.visitMark = mark;
    for (const node of state.values) if (node !== null) procedure.valueFor(node);
  }
}

function selectNode(selector: Selector, node: Node): void {
  switch (node.op) {
    case Op.Convert:
      return selectConversion(selector, node);
    case Op.ZeroExtend:
      return selectExtension(selector, node, false, Width.Dword);
    case Op.Narrow:
      return selectExtension(selector, node, isSigned(node.accessKind), widthOf(node.accessKind));
    case Op.Reinterpret:
    case Op.AddressOf:
    case Op.ReferenceAt:
      return selectCopy(selector, node);
    case Op.Compare:
      return selector.addComparison(selector.define(Opcode.SetIf, node, Placement.Any, []));
    case Op.Select:
      return selectConditionalMove(selector, node);
    case Op.Vector:
      return selectVector(selector, node);
    case Op.Load:
      return selectLoad(selector, node);
    case Op.Store:
      return selectStore(selector, node);
    case Op.Prefetch:
      selector.add(Opcode.Prefetch, node, [selector.memoryOf(node)]);
      return;
    case Op.CompareAndExchange:
      return selectCompareAndExchange(selector, node);
    case Op.GetAndAdd:
      return selectGetAndAdd(selector, node);
    case Op.Call:
    case Op.CallIndirect:
      return selectCall(selector, node);
    case Op.Guard:
      return selector.addComparison(selector.add(Opcode.Guard, node, []));
    case Op.StackPointer:
      return selectReservedRegister(selector, node, STACK_POINTER);
    case Op.ThreadRegister:
      return selectReservedRegister(selector, node, THREAD_REGISTER);
    case Op.SetThreadRegister:
      selector.add(Opcode.SetThread, node, [selector.anywhere(node.inputs[0])]);
      return;
    case Op.CaughtException:
      selector.defineIn(EXCEPTION_REGISTER, Opcode.Receive, node, []);
      return;
    case Op.InvalidationPoint:
      selector.add(Opcode.InvalidationPoint, node, []);
      return;
    case Op.FullFence:
      selector.add(Opcode.Fence, node, []);
      return;
    case Op.SpinPause:
      selector.add(Opcode.Pause, node, []);
      return;
    case Op.KeepAlive:
      selector.add(Opcode.KeepAlive, node, [selector.registerOrSlot(node.inputs[0])]);
      return;
    case Op.CompilerFence:
      return;
    default:
      return selectArithmetic(selector, node);
  }
}

function isSigned(kind: Kind): boolean {
  return kind === Kind.Byte || kind === Kind.Short;
}

function selectConditionalMove(selector: Selector, node: Node): void {
  if (isFloatExtreme(node)) return selectFloatExtreme(selector, node);
  const inputs = [selector.anywhere(node.inputs[3]), selector.registerOrSlot(node.inputs[2])];
  selector.addComparison(selector.define(Opcode.Select, node, Placement.InPlace, inputs));
}

function selectReservedRegister(selector: Selector, node: Node, register: int): void {
  const source = new Input(selector.procedure.reservedValue(node.kind, register), Demand.Anywhere);
  selector.define(Opcode.Copy, node, Placement.Any, [source]);
}

function selectTerminator(selector: Selector, node: Node): void {
  switch (node.op) {
    case Op.Branch:
      return selector.addComparison(selector.add(Opcode.Branch, node, []));
    case Op.Switch:
      return selector.addTemporary(selector.add(Opcode.Switch, node, [selector.register(node.inputs[0])]));
    case Op.Return:
      return selectReturn(selector, node);
    default:
      selector.add(plainTerminator(node), node, []);
  }
}

function selectReturn(selector: Selector, node: Node): void {
  const inputs: Input[] = [];
  for (const result of node.inputs) {
    if (isVector(result.kind)) throw new Error('a function that returns a vector must be inlined');
    const input = selector.anywhere(result);
    input.destination = resultLocation(result.kind);
    input.value.hint = input.destination;
    inputs.push(input);
  }
  selector.add(Opcode.Return, node, inputs);
}

function plainTerminator(node: Node): Opcode {
  // The unwinder takes the other edge of a call.
  if (node.op === Op.Jump || node.op === Op.CallEdges) return Opcode.Jump;
  if (node.op === Op.Deoptimise) return Opcode.Deoptimise;
  if (node.op === Op.TakeBranch) return Opcode.TakeBranch;
  if (node.op === Op.Unreachable) return Opcode.Trap;
  throw new Error(`${node.info.name} cannot end a block`);
}
