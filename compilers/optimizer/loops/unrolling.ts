// Unrolling: a round is several copies of the body. Beside the tests and jumps that this saves, it shortens two kinds
// of chain from one iteration to the next. What was stored last time is kept in a register instead of being loaded,
// and `h = h * k + x` is regrouped so that only one multiplication in a round waits for `h`.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { CountedLoop } from '../analysis/counted-loop';
import { constantPart, stepOf, variablePart } from '../analysis/induction';
import { isRepeatable, isSameKindOfPlace } from '../analysis/memory';
import { asReduction } from '../analysis/reductions';
import { conditionToStay, isExit, iterationOf } from '../analysis/straight-loop';
import type { Graph, Loop } from '../ir/graph';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { MainLoop } from './main-loop';
import { sizeOfNodes } from './node-copies';

const LARGEST_ROUND: int = 80;
const MOST_COPIES: int = 4;
/** With fewer, too much of the work would be left over. */
const LEAST_ROUNDS: number = 5;

export function unroll(graph: Graph, counted: CountedLoop): boolean {
  const nodes = iterationOf(counted.loop);
  if (!nodes.every((node) => isCheap(node)) || storesBeforeBranch(nodes)) return false;
  const size = sizeOfNodes(nodes);
  const trips = counted.expectedTrips;
  let copies = MOST_COPIES;
  while (copies > 1 && (copies * size > LARGEST_ROUND || trips < copies * LEAST_ROUNDS)) copies >>= 1;
  if (copies === 1) return false;
  new Unroller(graph, counted, copies, nodes).build(trips);
  return true;
}

function storesBeforeBranch(nodes: Node[]): boolean {
  const first = nodes.findIndex(
    (node) => node.op === Op.StoreElement || node.op === Op.StoreField || node.op === Op.Store,
  );
  return first >= 0 && nodes.slice(first).some((node) => node.op === Op.Branch);
}

/** Whether it becomes a few instructions that do not branch, other than to an exit. */
function isCheap(node: Node): boolean {
  switch (node.op) {
    case Op.StoreElement:
      return node.accessKind !== Kind.Reference;
    case Op.StoreField:
      return node.field.kind !== Kind.Reference && isRepeatable(node);
    case Op.LoadField:
      return isRepeatable(node);
    case Op.LoadElement:
    case Op.ArrayLength:
    case Op.LoadHub:
    case Op.Refine:
    case Op.Load:
    case Op.Store:
    case Op.KeepAlive:
    case Op.Guard:
    case Op.Branch:
      return true;
    default:
      return node.info.isMovable || (node.op === Op.Divide && node.kind !== Kind.Int && node.kind !== Kind.Long);
  }
}

/** A load of what a store of the iteration before has left. */
class Carry {
  constructor(
    readonly load: Node,
    readonly store: Node,
  ) {}
}

function findCarries(loop: Loop, nodes: Node[]): Carry[] {
  const stores = nodes.filter((node) => node.op === Op.StoreElement || node.op === Op.StoreField);
  const carries: Carry[] = [];
  if (nodes.some((node) => node.op === Op.Store)) return carries;
  for (const node of nodes) {
    // The first value is loaded before the loop, where no test of the body protects it.
    if (isExit(node)) break;
    if (node.op !== Op.LoadElement && node.op !== Op.LoadField) continue;
    const rivals = stores.filter((store) => isSameKindOfPlace(node, store));
    if (rivals.length === 0 || nodes.indexOf(rivals[0]) < nodes.indexOf(node)) continue;
    const last = rivals[rivals.length - 1];
    if (readsWhatWasStored(loop, node, last)) carries.push(new Carry(node, last));
  }
  return carries;
}

function readsWhatWasStored(loop: Loop, load: Node, store: Node): boolean {
  const object = unrefined(load.inputs[0]);
  if (!loop.isInvariant(object) || object !== unrefined(store.inputs[0])) return false;
  if (load.op === Op.LoadField) return true;
  const index = load.inputs[1];
  const step = stepOf(loop, index);
  if (step === 0) return loop.isInvariant(index) && index === store.inputs[1];
  const distance = (constantPart(store.inputs[1]) - constantPart(index)) | 0;
  return variablePart(index) === variablePart(store.inputs[1]) && distance === step;
}

/** A phi whose next value is `phi * factor + term`. */
class Polynomial {
  /** The terms of this round so far, combined as if the phi had started at zero. */
  sum: Node | null = null;

  constructor(
    readonly index: int,
    readonly factor: Node,
    readonly term: Node,
  ) {}
}

class Unroller extends MainLoop {
  private readonly carries: Carry[];
  private readonly polynomials: Polynomial[] = [];

  constructor(
    graph: Graph,
    counted: CountedLoop,
    copies: int,
    private readonly nodes: Node[],
  ) {
    super(graph, counted, copies);
    this.carries = findCarries(counted.loop, nodes);
    for (let i = 0; i < this.phis.length; i++) {
      const reduction = asReduction(counted, this.phis[i], nodes);
      if (reduction === null || reduction.factor === null) continue;
      this.polynomials.push(new Polynomial(i, reduction.factor, reduction.term!));
    }
  }

  protected override prepare(starts: Node[]): Node[] {
    const values = starts.slice();
    for (const carry of this.carries) {
      const inputs = carry.load.inputs.map((input) => this.evaluate(unrefined(input)));
      const load = this.graph.newNode(carry.load.op, carry.load.kind, inputs);
      load.copyOperandsOf(carry.load);
      values.push(this.emit(load));
    }
    return values;
  }

  protected override emitRound(values: Node[]): Node[] {
    const firstCopies: Node[] = [];
    let current = values;
    for (let copy = 0; copy < this.iterations; copy++) current = this.emitIteration(current, copy, firstCopies);
    for (const polynomial of this.polynomials) {
      let power = polynomial.factor;
      for (let copy = 1; copy < this.iterations; copy++) power = this.binary(Op.Multiply, power, polynomial.factor);
      current[polynomial.index] = this.binary(
        Op.Add,
        this.binary(Op.Multiply, values[polynomial.index], power),
        polynomial.sum!,
      );
    }
    return current;
  }

  private emitIteration(values: Node[], copy: int, firstCopies: Node[]): Node[] {
    this.copies.bindPhis(values);
    for (let i = 0; i < this.nodes.length; i++) {
      const node = this.nodes[i];
      if (node.op === Op.Branch) {
        const inputs = node.inputs.map((input) => this.copies.of(input));
        this.leaveUnless(conditionToStay(this.loop, node), inputs[0], inputs[1], values, copy);
      } else {
        this.copies.bind(node, this.emitCopy(node, values, copy, copy === 0 ? node : firstCopies[i]));
      }
      if (copy === 0) firstCopies.push(node.kind === Kind.Void ? node : this.copies.of(node));
    }
    for (const polynomial of this.polynomials) {
      const term = this.copies.of(polynomial.term);
      const sum = polynomial.sum;
      polynomial.sum =
        sum === null ? term : this.binary(Op.Add, this.binary(Op.Multiply, sum, polynomial.factor), term);
    }
    const nexts = this.phis.map((phi) => this.copies.of(this.counted.nextOf(phi)));
    for (const carry of this.carries) nexts.push(this.valueLeftBy(carry.store));
    return nexts;
  }

  /** `first` is the node's copy in the round's first iteration. */
  private emitCopy(node: Node, values: Node[], copy: int, first: Node): Node {
    const carried = this.carries.findIndex((carry) => carry.load === node);
    if (carried >= 0) return values[this.phis.length + carried];
    // As a constant distance from the first copy, an index costs only a displacement.
    const step = copy > 0 && node.kind === Kind.Int ? stepOf(this.loop, node) : 0;
    return step === 0 ? this.emit(this.copies.clone(node)) : this.withConstant(Op.Add, first, copy * step);
  }

  protected override finishWithValues(_starts: Node[], values: Node[]): Node[] {
    return values;
  }

  private valueLeftBy(store: Node): Node {
    const value = this.copies.of(store.inputs[store.inputs.length - 1]);
    return this.narrow(store.op === Op.StoreField ? store.field.kind : store.accessKind, value);
  }
}
