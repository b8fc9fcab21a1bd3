// The text form of a graph, which `parser.ts` reads back.
//
//   b0:
//     v0 = Parameter.Int 0
//     v1 = Add.Int v0 #1
//     Branch < v1 #10 -> b1 b2
//
// Values are numbered in order of appearance. Constants are written in place: #1, #1L, #1.5F, #null.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { floatValue } from '../folding/evaluation';
import { CONDITION_NAMES } from './condition';
import { VirtualObject } from '../../interface/virtual-object';
import type { Block, Graph } from './graph';
import type { FrameState, Node } from './node';
import { Op } from './op';
import { laneOf, VECTOR_OP_NAMES, vectorOpOf } from './vectors';

export const KIND_NAMES: string[] = [
  'Boolean',
  'Byte',
  'Char',
  'Short',
  'Int',
  'Float',
  'Long',
  'Double',
  'Reference',
  'Void',
  'Vector128',
  'Vector256',
];

export function hasCondition(op: Op): boolean {
  return op === Op.Compare || op === Op.Select || op === Op.Guard || op === Op.Branch;
}

export function hasAccessKind(op: Op): boolean {
  return op === Op.Narrow || op === Op.Load || op === Op.Store || (op >= Op.LoadElement && op <= Op.ElementOffset);
}

export function printGraph(graph: Graph): string {
  return new Printer(graph).print();
}

class Printer {
  /** By node id. */
  private readonly numbers: Int32Array;

  constructor(private readonly graph: Graph) {
    this.numbers = new Int32Array(graph.nodeCount).fill(-1);
    let count: int = 0;
    for (const block of graph.blocks) {
      for (const phi of block.phis) this.numbers[phi.id] = count++;
      for (const node of block.nodes) if (node.kind !== Kind.Void) this.numbers[node.id] = count++;
    }
  }

  print(): string {
    const lines: string[] = [];
    for (const block of this.graph.blocks) {
      const sources = block.phis.length > 0 ? ` <- ${namesOf(block.predecessors)}` : '';
      lines.push(`b${block.id}:${block.isUnlikely ? ' unlikely' : ''}${sources}`);
      for (const phi of block.phis) lines.push(this.line(phi));
      for (const node of block.nodes) lines.push(this.line(node));
      lines.push(this.line(block.end) + (block.successors.length > 0 ? ` -> ${namesOf(block.successors)}` : ''));
    }
    return lines.join('\n');
  }

  private line(node: Node): string {
    const name = node.info.name;
    const words = [node.kind === Kind.Void ? name : `${this.nameOf(node)} = ${name}.${KIND_NAMES[node.kind]}`];
    const operand = operandOf(node);
    if (operand !== '') words.push(operand);
    for (const input of node.inputs) words.push(this.nameOf(input));
    for (let state = node.state; state !== null; state = state.caller) words.push(this.describe(state));
    return `  ${words.join(' ')}`;
  }

  private describe(state: FrameState): string {
    const words = [`${state.method.name}@${state.bci}${state.rethrows ? '!' : ''}`];
    for (const value of state.values) words.push(value === null ? '_' : this.nameOf(value));
    return `[${words.join(' ')}]`;
  }

  private nameOf(node: Node): string {
    if (!node.isConstant) return `v${this.numbers[node.id]}`;
    if (node.isNull) return '#null';
    if (node.object instanceof VirtualObject) return `#virtual${node.object.id}:${node.object.javaClass.name}`;
    if (node.kind === Kind.Reference) return node.type === null ? '#object' : `#${node.type.name}`;
    if (isFloatingPoint(node.kind)) return `#${floatValue(node)}${node.kind === Kind.Float ? 'F' : 'D'}`;
    return node.kind === Kind.Long ? `#${node.bits}L` : `#${node.aux}`;
  }
}

function namesOf(blocks: Block[]): string {
  return blocks.map((block) => `b${block.id}`).join(' ');
}

function operandOf(node: Node): string {
  if (hasCondition(node.op)) return CONDITION_NAMES[node.condition];
  if (hasAccessKind(node.op)) return KIND_NAMES[node.accessKind];
  switch (node.op) {
    case Op.Parameter:
    case Op.CompareThreeWay:
      return `${node.aux}`;
    case Op.Vector:
      return `${VECTOR_OP_NAMES[vectorOpOf(node)]}:${KIND_NAMES[laneOf(node)]}`;
    case Op.LoadField:
    case Op.StoreField:
      return node.field.qualifiedName;
    case Op.Call:
    case Op.SelectMethod:
      return node.method.qualifiedName;
    case Op.IsInstance:
    case Op.NewInstance:
    case Op.NewArray:
    case Op.Box:
      return node.javaClass.name;
    case Op.Switch: {
      const table = node.switchTable;
      const cases: string[] = [];
      for (let i = 0; i < table.keys.length; i++) cases.push(`${table.keys[i]}:${table.targets[i]}`);
      cases.push(`else:${table.defaultTarget}`);
      return cases.join(',');
    }
    default:
      return '';
  }
}
