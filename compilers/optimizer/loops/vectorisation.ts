// Vectorisation: a round does the work of several iterations with one instruction for each node.

import { Kind, primitiveSize, vectorSize } from '../../../vm/system/kind';
import { newFixedArray, type int } from '../../../vm/system/types';
import { widestVector } from '../../x64/vector-instructions';
import type { CountedLoop } from '../analysis/counted-loop';
import { incrementOf, slopeOf } from '../analysis/induction';
import type { Reduction } from '../analysis/reductions';
import { conditionToStay, isExit } from '../analysis/straight-loop';
import { Condition } from '../ir/condition';
import type { Graph } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { VectorOp } from '../ir/vectors';
import { Accumulator } from './accumulator';
import { hasMask, Lanes } from './lanes';
import { MainLoop } from './main-loop';
import { VectorBody } from './vector-body';
import { arrayOf, VectorPlan, type Hazard } from './vector-plan';

const LARGEST_BODY: int = 100;
/** The most nodes of the original that a round repeats, when it has several vectors. */
const LARGEST_ROUND: int = 48;
const MOST_VECTORS: int = 4;
/** Fewer rounds do not repay what comes before and after them. */
const LEAST_ROUNDS: number = 2;
const LEAST_ROUNDS_TO_REDUCE: number = 3;
/** If more iterations than this could be left over, narrower vectors do some of them. */
const LONGEST_TAIL: int = 8;

export function vectorise(graph: Graph, counted: CountedLoop): boolean {
  const plan = new VectorPlan(counted);
  if (plan.nodes.length > LARGEST_BODY || !plan.make()) return false;
  const trips = counted.expectedTrips;
  const leastRounds = plan.reductions.length > 0 ? LEAST_ROUNDS_TO_REDUCE : LEAST_ROUNDS;
  const widest = widestLane(plan);
  for (let intSize = Math.min(widest, primitiveSize(Kind.Int)); intSize <= primitiveSize(Kind.Int); intSize *= 2) {
    const laneSize = Math.max(widest, intSize);
    for (let size = vectorSize(widestVector(graph.request)); size >= vectorSize(Kind.Vector128); size >>= 1) {
      const lanes = (size / laneSize) | 0;
      if (lanes > plan.mostLanes || trips < lanes * leastRounds) continue;
      if (buildLoops(graph, plan, integerOfSize(intSize), lanes, trips)) return true;
    }
  }
  return false;
}

/** In bytes. Ints count only as elements and in reductions, since others may fit narrower lanes. */
function widestLane(plan: VectorPlan): int {
  let size = 1;
  for (const reduction of plan.reductions) size = Math.max(size, primitiveSize(reduction.phi.kind));
  for (const access of plan.accesses) size = Math.max(size, primitiveSize(access.accessKind));
  for (const node of plan.nodes) {
    const isData = (node.kind !== Kind.Void || isExit(node)) && slopeOf(plan.counted.loop, node) === null;
    if (!isData) continue;
    for (const value of node.inputs.concat([node])) {
      if (value.kind > Kind.Int && value.kind < Kind.Reference) size = Math.max(size, primitiveSize(value.kind));
    }
  }
  return size;
}

function integerOfSize(size: int): Kind {
  if (size === primitiveSize(Kind.Byte)) return Kind.Byte;
  return size === primitiveSize(Kind.Short) ? Kind.Short : Kind.Int;
}

/** Up to three loops in a row, each with shorter rounds, so that little is left for the original. */
function buildLoops(graph: Graph, plan: VectorPlan, intLane: Kind, lanes: int, trips: number): boolean {
  const single = new VectorLoop(graph, plan, intLane, lanes, 1);
  if (!single.isPossible()) return false;
  let vectors = MOST_VECTORS;
  while (vectors * plan.nodes.length > LARGEST_ROUND || trips < vectors * lanes * LEAST_ROUNDS) vectors >>= 1;
  if (vectors > 1) new VectorLoop(graph, plan, intLane, lanes, vectors).build(trips);
  single.build(vectors > 1 ? (vectors * lanes) / 2 : trips);
  if (lanes <= LONGEST_TAIL) return true;
  const tail = new VectorLoop(graph, plan, intLane, LONGEST_TAIL, 1);
  if (tail.isPossible()) tail.build(lanes / 2);
  return true;
}

class VectorLoop extends MainLoop {
  private readonly lanes: Lanes;
  private readonly body: VectorBody;
  private readonly accumulators: Accumulator[];

  constructor(
    graph: Graph,
    private readonly plan: VectorPlan,
    private readonly intLane: Kind,
    laneCount: int,
    private readonly vectorsInRound: int,
  ) {
    super(graph, plan.counted, laneCount * vectorsInRound);
    this.lanes = new Lanes(this, laneCount);
    this.body = new VectorBody(this, this.loop, this.lanes, intLane, newFixedArray<Node | null>(graph.nodeCount));
    this.accumulators = plan.reductions.map((each: Reduction) => new Accumulator(this, this.lanes, this.body, each));
  }

  /** Finds out by emitting a round where it goes nowhere. */
  isPossible(): boolean {
    this.block = null;
    const starts = this.startValues;
    this.copies.bindPhis(starts);
    this.emitRound(this.prepare(starts));
    return this.lanes.isPossible;
  }

  protected override prepare(starts: Node[]): Node[] {
    for (const hazard of this.plan.hazards) this.skipIfReal(hazard);
    this.body.setup = this.block;
    const firsts = starts.slice();
    for (const each of this.accumulators) firsts[this.indexOf(each)] = each.start(starts[this.indexOf(each)]);
    return firsts;
  }

  /** How far apart two indices are stays the same, so the first iteration tells. */
  private skipIfReal(hazard: Hazard): void {
    const isStationary = this.plan.isStationary(hazard.earlier) || this.plan.isStationary(hazard.later);
    const isSwapped = this.plan.isStationary(hazard.earlier);
    const first = isSwapped ? hazard.later : hazard.earlier;
    const second = isSwapped ? hazard.earlier : hazard.later;
    const gap = this.binary(Op.Subtract, this.evaluate(second.inputs[1]), this.evaluate(first.inputs[1]));
    const ahead = this.plan.step > 0 ? gap : this.unary(Op.Negate, Kind.Int, gap);
    const ifDistinct = this.constants.int(-1);
    const distance = this.select(Condition.Equal, arrayOf(first), arrayOf(second), ahead, ifDistinct);
    if (isStationary) this.skipUnless(Condition.Less, distance, this.constants.int(0));
    else
      this.skipUnless(
        Condition.AboveOrEqual,
        this.withConstant(Op.Add, distance, -1),
        this.constants.int(this.lanes.count - 1),
      );
  }

  protected override emitRound(values: Node[]): Node[] {
    this.copies.bindPhis(values);
    const nexts = values.slice();
    for (let vector = 0; vector < this.vectorsInRound; vector++) {
      for (const node of this.plan.nodes) this.body.vectors[node.id] = null;
      for (let i = 0; i < this.phis.length; i++) this.bindVector(this.phis[i], nexts[i], vector);
      for (const node of this.plan.nodes) {
        if (isExit(node)) this.emitExit(node, values, vector);
        else if (this.plan.accesses.includes(node)) this.emitAccess(node, vector);
      }
      for (const each of this.accumulators) nexts[this.indexOf(each)] = each.next(this.counted.nextOf(each.phi));
    }
    return nexts;
  }

  /** Most counters are only indices, and their vectors are then dead code. */
  private bindVector(phi: Node, value: Node, vector: int): void {
    const increment = incrementOf(this.loop, phi);
    if (increment === null) {
      this.body.vectors[phi.id] = value;
    } else if (phi.kind === Kind.Int && this.intLane === Kind.Int) {
      const builder = this.lanes.builderFor(Kind.Int);
      const offsets = this.body.beforeLoop(() => this.offsetsOfLanes(increment, vector));
      this.body.vectors[phi.id] = builder.binary(VectorOp.Add, Kind.Int, builder.broadcast(Kind.Int, value), offsets);
    }
  }

  /** What a counter has gained in each lane since the round began. */
  private offsetsOfLanes(increment: Node, vector: int): Node {
    const builder = this.lanes.builderFor(Kind.Int);
    const lowest = builder.broadcast(Kind.Int, this.constants.int(this.iterationOfLowestLane(vector)));
    const op = this.plan.step > 0 ? VectorOp.Add : VectorOp.Subtract;
    const iterations = builder.binary(op, Kind.Int, lowest, builder.indices());
    if (increment.isInteger(1)) return iterations;
    return builder.binary(VectorOp.Multiply, Kind.Int, iterations, builder.broadcast(Kind.Int, increment));
  }

  /** Counting from the round's first. Lanes are in the order of memory, whichever way the loop goes. */
  private iterationOfLowestLane(vector: int): int {
    return vector * this.lanes.count + (this.plan.step > 0 ? 0 : this.lanes.count - 1);
  }

  /** Leaves if the iteration of any lane would. */
  private emitExit(exit: Node, values: Node[], vector: int): void {
    const [left, right] = exit.inputs;
    const condition = conditionToStay(this.loop, exit);
    const lane = this.body.laneOf(left);
    const bits = this.lanes.bitsOf(lane, this.body.maskOf(condition, left, right));
    const expected = this.constants.int(hasMask(condition, left.kind) ? this.lanes.allBits(lane) : 0);
    this.leaveUnless(Condition.Equal, bits, expected, values, vector * this.lanes.count);
  }

  private emitAccess(access: Node, vector: int): void {
    const element = access.accessKind;
    const array = arrayOf(access);
    const body = this.body;
    if (this.plan.isStationary(access)) {
      const value = body.beforeLoop(() =>
        this.withAux(Op.LoadElement, access.kind, [array, access.inputs[1]], element),
      );
      body.vectors[access.id] = body.spread(body.laneOf(access), value);
      return;
    }
    const first = this.withAux(Op.ElementOffset, Kind.Long, [array, this.evaluate(access.inputs[1])], element);
    const distance = this.iterationOfLowestLane(vector) * this.plan.step * primitiveSize(element);
    const offset = this.withConstant(Op.Add, first, distance);
    if (access.op === Op.LoadElement)
      body.vectors[access.id] = this.lanes.load(element, body.laneOf(access), array, offset);
    else this.lanes.store(element, array, offset, body.storedForm(access.inputs[2], element));
  }

  protected override finishWithValues(starts: Node[], values: Node[]): Node[] {
    const results = values.slice();
    for (const each of this.accumulators) {
      const index = this.indexOf(each);
      results[index] = each.finish(starts[index], values[index]);
    }
    return results;
  }

  private indexOf(accumulator: Accumulator): int {
    return this.phis.indexOf(accumulator.phi);
  }
}
