// Says what a lowered graph means, by interpreting it. It shares no code with the back end.

import { Condition } from '../../../../compilers/optimizer/ir/condition';
import type { Block, Graph } from '../../../../compilers/optimizer/ir/graph';
import type { FrameState, Node } from '../../../../compilers/optimizer/ir/node';
import { Op } from '../../../../compilers/optimizer/ir/op';
import { isFloatingPoint, Kind } from '../../../../vm/system/kind';
import { doubleToInt, doubleToLong, longToFloat } from '../../../../vm/system/numbers';
import {
  callOutcome,
  HEAP,
  initialHeap,
  show,
  showHeap,
  THREAD,
  toBits,
  toNumber,
  wrap,
  type TestObject,
} from './world';

const ACCESS_BITS = [8, 8, 16, 16, 32, 32, 64, 64, 64];

/** The log of a run. */
export function evaluate(graph: Graph, argumentValues: bigint[]): string[] {
  return new Evaluator(argumentValues).run(graph);
}

class Evaluator {
  private readonly values = new Map<Node, bigint>();
  private readonly heap = initialHeap();
  private readonly log: string[] = [];
  private exception: bigint | null = null;

  constructor(private readonly argumentValues: bigint[]) {}

  run(graph: Graph): string[] {
    for (let block: Block | null = graph.entry; block !== null;) block = this.runBlock(block);
    return [...this.log, showHeap(this.heap)];
  }

  private get(node: Node): bigint {
    if (!node.isConstant) return this.values.get(node)!;
    return node.object === null ? node.bits : BigInt((node.object as TestObject).address);
  }

  private runBlock(block: Block): Block | null {
    for (const node of block.nodes) {
      if (node.op === Op.Guard && !this.holds(node)) return this.exit(node);
      if (node.op === Op.InvalidationPoint) this.exit(node);
      else this.values.set(node, wrap(node.kind, this.execute(node)));
    }
    const next = this.successor(block, block.end);
    if (next === null) return null;
    const edge = next.predecessors.indexOf(block);
    const arriving = next.phis.map((phi) => this.get(phi.inputs[edge]));
    next.phis.forEach((phi, index) => this.values.set(phi, arriving[index]));
    return next;
  }

  private successor(block: Block, end: Node): Block | null {
    if (end.op === Op.Jump) return block.successors[0];
    if (end.op === Op.Branch) return block.successors[this.holds(end) ? 0 : 1];
    if (end.op === Op.Switch) return block.successors[end.switchTable.targetOf(Number(this.get(end.inputs[0])))];
    if (end.op === Op.CallEdges) return block.successors[this.exception === null ? 0 : 1];
    if (end.op === Op.Deoptimise) return this.exit(end);
    this.log.push(end.op === Op.TakeBranch ? 'branch' : `return ${this.showAll(end.inputs)}`);
    return null;
  }

  private showAll(nodes: (Node | null)[]): string {
    return nodes.map((node) => (node === null ? 'dead' : show(node.kind, this.get(node)))).join();
  }

  private exit(node: Node): null {
    const frames: string[] = [];
    for (let state: FrameState | null = node.state; state !== null; state = state.caller) {
      frames.push(`${state.bci}: ${this.showAll(state.values)}`);
    }
    this.log.push(`exit ${frames.join(' in ')}`);
    return null;
  }

  private holds(node: Node): boolean {
    const kind = node.inputs[0].kind;
    const isUnsigned = node.condition >= Condition.Below;
    const [left, right] = node.inputs.slice(0, 2).map((input) => {
      const bits = this.get(input);
      if (isFloatingPoint(kind)) return toNumber(kind, bits);
      return isUnsigned ? BigInt.asUintN(64, bits) : bits;
    });
    if (isUnsigned && (Number.isNaN(left) || Number.isNaN(right))) return true;
    const outcomes = [left === right, left !== right, left < right, left >= right, left > right, left <= right];
    return outcomes[isUnsigned ? node.condition - (Condition.Below - Condition.Less) : node.condition];
  }

  private execute(node: Node): bigint {
    const [first, second, third, fourth] = node.inputs.map((input) => this.get(input));
    switch (node.op) {
      case Op.Parameter:
        return this.argumentValues[node.aux];
      case Op.ThreadRegister:
        return BigInt(THREAD.address);
      case Op.Guard:
      case Op.FullFence:
      case Op.SpinPause:
        return 0n;
      case Op.Compare:
        return this.holds(node) ? 1n : 0n;
      case Op.Select:
        return this.holds(node) ? third : fourth;
      case Op.Load:
        return extend(node.accessKind, this.read(first + second, node.accessKind));
      case Op.Store:
        return this.exchange(first + second, node.accessKind, () => third);
      case Op.GetAndAdd:
        return this.exchange(first + second, node.kind, (old) => old + third);
      case Op.CompareAndExchange:
        return this.exchange(first + second, node.kind, (old) => (old === third ? fourth : old));
      case Op.Call:
      case Op.CallIndirect:
        return this.call(node);
      case Op.CaughtException:
        return this.exception!;
      case Op.Reinterpret:
      case Op.AddressOf:
      case Op.ReferenceAt:
        return first;
      case Op.Convert:
        return convert(node.inputs[0].kind, node.kind, first);
      default:
        if (!isFloatingPoint(node.kind)) return integerResult(node, first, second);
        return toBits(node.kind, floatResult(node.op, toNumber(node.kind, first), toNumber(node.kind, second ?? 0n)));
    }
  }

  private call(node: Node): bigint {
    this.log.push(`call ${this.showAll(node.inputs.slice(node.op === Op.CallIndirect ? 1 : 0))}`);
    const block = node.block!;
    const outcome = callOutcome(this.log, node.kind, block.end.op === Op.CallEdges && block.nodes.at(-1) === node);
    this.exception = outcome.throws ? outcome.result : null;
    return outcome.result;
  }

  private read(address: bigint, kind: Kind): bigint {
    let bits = 0n;
    for (let index = ACCESS_BITS[kind] / 8 - 1; index >= 0; index--) {
      bits = (bits << 8n) | BigInt(this.heap[Number(address) - HEAP + index]);
    }
    return BigInt.asIntN(ACCESS_BITS[kind], bits);
  }

  private exchange(address: bigint, kind: Kind, update: (old: bigint) => bigint): bigint {
    const old = this.read(address, kind);
    const bits = update(old);
    for (let index = 0; index < ACCESS_BITS[kind] / 8; index++) {
      this.heap[Number(address) - HEAP + index] = Number((bits >> BigInt(8 * index)) & 0xffn);
    }
    return old;
  }
}

function extend(kind: Kind, bits: bigint): bigint {
  const isUnsigned = kind === Kind.Boolean || kind === Kind.Char;
  return isUnsigned ? BigInt.asUintN(ACCESS_BITS[kind], bits) : BigInt.asIntN(ACCESS_BITS[kind], bits);
}

function convert(from: Kind, to: Kind, bits: bigint): bigint {
  if (!isFloatingPoint(from)) {
    if (!isFloatingPoint(to)) return bits;
    return toBits(to, to === Kind.Float ? longToFloat(bits) : Number(bits));
  }
  const value = toNumber(from, bits);
  if (isFloatingPoint(to)) return toBits(to, value);
  return to === Kind.Int ? BigInt(doubleToInt(value)) : doubleToLong(value);
}

function integerResult(node: Node, left: bigint, right: bigint): bigint {
  const size = ACCESS_BITS[node.inputs[0].kind];
  const unsigned = BigInt.asUintN(size, left);
  const digits = unsigned.toString(2).padStart(size, '0');
  const count = (right ?? 0n) & BigInt(size - 1);
  const results: Partial<Record<Op, () => bigint | number>> = {
    [Op.Add]: () => left + right,
    [Op.Subtract]: () => left - right,
    [Op.Multiply]: () => left * right,
    [Op.MultiplyHigh]: () => (left * right) >> 64n,
    [Op.Divide]: () => left / right,
    [Op.Remainder]: () => left % right,
    [Op.Negate]: () => -left,
    [Op.And]: () => left & right,
    [Op.Or]: () => left | right,
    [Op.Xor]: () => left ^ right,
    [Op.ShiftLeft]: () => left << count,
    [Op.ShiftRight]: () => left >> count,
    [Op.ShiftRightUnsigned]: () => unsigned >> count,
    [Op.RotateLeft]: () => (unsigned << count) | (unsigned >> (BigInt(size) - count)),
    [Op.ZeroExtend]: () => unsigned,
    [Op.Narrow]: () => extend(node.accessKind, left),
    [Op.LeadingZeros]: () => /^0*/.exec(digits)![0].length,
    [Op.TrailingZeros]: () => /0*$/.exec(digits)![0].length,
    [Op.BitCount]: () => digits.replaceAll('0', '').length,
    [Op.ReverseBytes]: () => BigInt(`0b${digits.match(/.{8}/g)!.reverse().join('')}`),
  };
  return BigInt(results[node.op]!());
}

function floatResult(op: Op, left: number, right: number): number {
  const results: Partial<Record<Op, number>> = {
    [Op.Add]: left + right,
    [Op.Subtract]: left - right,
    [Op.Multiply]: left * right,
    [Op.Divide]: left / right,
    [Op.Negate]: -left,
    [Op.Absolute]: Math.abs(left),
    [Op.SquareRoot]: Math.sqrt(left),
    [Op.Floor]: Math.floor(left),
    [Op.Ceiling]: Math.ceil(left),
  };
  return results[op]!;
}
