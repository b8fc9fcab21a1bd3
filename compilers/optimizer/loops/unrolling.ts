// Unrolling: a round is several copies of the body. Beside the tests and jumps that this saves, it shortens two kinds
// of chain from one iteration to the next. What was stored last time is kept in a register instead of being loaded,
// and `h = h * k + x` is regrouped so that only one multiplication in a round waits for `h`.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { CountedLoop } from '../analysis/counted-loop';
import { constantPart, incrementOf, stepOf, variablePart } from '../analysis/induction';
import { isRepeatable, isSameKindOfPlace } from '../analysis/memory';
import type { Graph, Loop } from '../ir/graph';
import { FrameState, unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { iterationOf, MainLoop } from './main-loop';

/** The most nodes in a round. A guard counts for more, since it needs an exit. */
const LARGEST_ROUND: int = 80;
const GUARD_SIZE: int = 3;
const MOST_COPIES: int = 4;
/** With fewer, too much of the work would be left over. */
const LEAST_ROUNDS: number = 5;

export function unroll(graph: Graph, counted: CountedLoop): boolean {
  const nodes = iterationOf(counted);
  if (!nodes.every((node) => isCheap(node))) return false;
  let size = 0;
  for (const node of nodes) size += node.op === Op.Guard ? GUARD_SIZE : 1;
  const trips = counted.expectedTrips;
  let copies = MOST_COPIES;
  while (copies > 1 && (copies * size > LARGEST_ROUND || trips < copies * LEAST_ROUNDS)) copies >>= 1;
  if (copies === 1) return false;
  new Unroller(graph, counted, copies, nodes).build(trips);
  return true;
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
    case Op.Guard:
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
  for (const node of nodes) {
    // The first value is loaded before the loop, where no guard of the body protects it.
    if (node.op === Op.Guard) break;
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
    for (let i = 0; i < this.phis.length; i++) this.findPolynomial(i);
  }

  private findPolynomial(index: int): void {
    const phi = this.phis[index];
    const next = this.nextOf(phi);
    // If the values in between are needed too, regrouping only adds work.
    if (next.op !== Op.Add || (phi.kind !== Kind.Int && phi.kind !== Kind.Long) || this.usesOf(phi) !== 1) return;
    if (this.usesOf(next) !== 0 || this.nodes.some((node) => node.op === Op.Guard)) return;
    for (let side = 0; side < 2; side++) {
      const product = next.inputs[side];
      if (product.op !== Op.Multiply || product.inputs[0] !== phi || !product.inputs[1].isConstant) continue;
      if (product.useCount === 1)
        this.polynomials.push(new Polynomial(index, product.inputs[1], next.inputs[1 - side]));
    }
  }

  private usesOf(value: Node): int {
    return this.nodes.filter((node) => node.inputs.includes(value)).length;
  }

  protected override prepare(starts: Node[]): Node[] {
    const values = starts.slice();
    for (const carry of this.carries) {
      const inputs = carry.load.inputs.map((input) => this.evaluate(unrefined(input)));
      values.push(this.emit(this.cloneWith(carry.load, inputs)));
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
    for (let i = 0; i < this.phis.length; i++) {
      if (incrementOf(this.loop, this.phis[i]) !== null) current[i] = this.advance(this.phis[i], values[i]);
    }
    return current;
  }

  private emitIteration(values: Node[], copy: int, firstCopies: Node[]): Node[] {
    this.bindPhis(values);
    for (let i = 0; i < this.nodes.length; i++) {
      const node = this.nodes[i];
      const carried = this.carries.findIndex((carry) => carry.load === node);
      // As a constant distance from the first copy, an index costs only a displacement.
      const step = copy > 0 && node.kind === Kind.Int ? stepOf(this.loop, node) : 0;
      if (carried >= 0) this.copies[node.id] = values[this.phis.length + carried];
      else if (step !== 0) this.copies[node.id] = this.withConstant(Op.Add, firstCopies[i], copy * step);
      else this.copies[node.id] = this.emitCopy(node);
      if (copy === 0) firstCopies.push(this.copyOf(node));
    }
    for (const polynomial of this.polynomials) {
      const term = this.copyOf(polynomial.term);
      const sum = polynomial.sum;
      polynomial.sum =
        sum === null ? term : this.binary(Op.Add, this.binary(Op.Multiply, sum, polynomial.factor), term);
    }
    const nexts = this.phis.map((phi) => this.copyOf(this.nextOf(phi)));
    for (const carry of this.carries) nexts.push(this.valueLeftBy(carry.store));
    return nexts;
  }

  protected override finishWithValues(_starts: Node[], values: Node[]): Node[] {
    return values;
  }

  private valueLeftBy(store: Node): Node {
    const value = this.copyOf(store.inputs[store.inputs.length - 1]);
    return this.narrow(store.op === Op.StoreField ? store.field.kind : store.accessKind, value);
  }

  private copyOf(node: Node): Node {
    return this.loop.isInvariant(node) ? node : this.copies[node.id]!;
  }

  private emitCopy(node: Node): Node {
    const inputs = node.inputs.map((input) => this.copyOf(input));
    const copy = this.cloneWith(node, inputs);
    copy.state = this.copyState(node.state);
    return this.emit(copy);
  }

  private cloneWith(node: Node, inputs: Node[]): Node {
    const clone = this.graph.newNode(node.op, node.kind, inputs);
    clone.copyOperandsOf(node);
    clone.position = node.position;
    clone.isChecked = node.isChecked;
    return clone;
  }

  private copyState(state: FrameState | null): FrameState | null {
    if (state === null) return null;
    const { method, bci, localCount, hasLock, rethrows } = state;
    const values = state.values.map((value) => (value === null ? null : this.copyOf(value)));
    return new FrameState(
      method,
      bci,
      values,
      localCount,
      hasLock,
      rethrows,
      this.copyState(state.caller),
      state.frameSize,
    );
  }
}
