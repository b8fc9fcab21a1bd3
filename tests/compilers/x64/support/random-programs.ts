// Random programs that always end: many live variables, nested and irreducible loops, switches, calls on hot and cold
// paths, handlers and exits.

import { CompilationMode } from '../../../../compilers/interface/request';
import { Condition } from '../../../../compilers/optimizer/ir/condition';
import type { Block, Graph } from '../../../../compilers/optimizer/ir/graph';
import { FrameState, SwitchTable, type Node } from '../../../../compilers/optimizer/ir/node';
import { Op } from '../../../../compilers/optimizer/ir/op';
import { Kind, stackKind } from '../../../../vm/system/kind';
import { GraphWriter } from './graph-writer';
import { NARROW_KINDS, NUMERIC_KINDS, Random, RandomExpressions, SIMPLE_OPS, VALUE_KINDS } from './random-expressions';
import { CALLEE } from './world';

const STENCIL_ARGUMENT_LIMIT = 6;
const ARGUMENT_LIMIT = 24;

/** Where one path has got to. */
interface Path {
  readonly block: Block;
  readonly variables: Node[];
}

export function randomProgram(random: Random, mode: CompilationMode): Graph {
  const argumentLimit = mode === CompilationMode.Stencil ? STENCIL_ARGUMENT_LIMIT : ARGUMENT_LIMIT;
  const kinds = Array.from({ length: random.below(argumentLimit + 1) }, () => random.pick(VALUE_KINDS));
  return new RandomProgram(random, new GraphWriter(kinds, mode), argumentLimit).write();
}

class RandomProgram extends RandomExpressions {
  private readonly isStencil = this.writer.graph.request.mode === CompilationMode.Stencil;
  private readonly resultKind = this.random.pick([...VALUE_KINDS, Kind.Void]);
  private readonly makesHotCalls = this.random.oneIn(2);
  private lastState: FrameState | null = null;

  constructor(
    random: Random,
    writer: GraphWriter,
    private readonly argumentLimit: number,
  ) {
    super(random, writer);
  }

  write(): Graph {
    this.variables = [...this.writer.parameters];
    const count = this.random.pick([3, 8, 20, 50]);
    while (this.variables.length < count)
      this.variables.push(this.expression(this.random.pick([...VALUE_KINDS, Kind.Int]), 1));
    this.statements(3, 8);
    for (let start = 0; start < this.variables.length; start += STENCIL_ARGUMENT_LIMIT) {
      this.writer.call(Kind.Void, this.variables.slice(start, start + STENCIL_ARGUMENT_LIMIT));
    }
    this.leave();
    return this.writer.finish();
  }

  private statements(depth: number, most: number = 4): void {
    for (let count = this.random.below(most + 1); count > 0; count--) this.statement(depth);
  }

  private statement(depth: number): void {
    const assign = () => this.assign((kind) => this.expression(kind));
    const choices = [assign, assign, assign, () => this.shuffle(), () => this.store(), () => this.coldCall()];
    if (this.makesHotCalls) choices.push(() => this.assign((kind) => this.call(kind)));
    if (!this.isStencil) choices.push(() => this.exitPoint());
    if (depth > 0) {
      const nested = [this.ifElse, this.ifElse, this.loop, this.loop, this.switch, this.tryCatch, this.earlyExit];
      choices.push(...nested.map((write) => () => write.call(this, depth - 1)));
    }
    this.random.pick(choices)();
  }

  private assign(compute: (kind: Kind) => Node): void {
    const index = this.random.below(this.variables.length);
    this.variables[index] = compute(this.variables[index].kind);
  }

  /** Rotates some variables, which makes cycles of moves. */
  private shuffle(): void {
    const kind = this.random.pick(this.variables).kind;
    const indices = [...this.variables.keys()].filter(
      (index) => this.variables[index].kind === kind && this.random.oneIn(2),
    );
    const values = indices.map((index) => this.variables[index]);
    indices.forEach((index, position) => (this.variables[index] = values[(position + 1) % values.length]));
  }

  private store(): void {
    const { random, writer } = this;
    const accessKind = random.pick([...NUMERIC_KINDS, Kind.Int, random.pick(NARROW_KINDS)]);
    const kind = stackKind(accessKind);
    let value = this.expression(kind, 1);
    const address = this.address(accessKind);
    if ((kind === Kind.Int || kind === Kind.Long) && random.oneIn(2)) {
      value = writer.add(random.pick(SIMPLE_OPS), kind, [writer.add(Op.Load, kind, [...address], accessKind), value]);
    }
    writer.add(Op.Store, Kind.Void, [...address, value], accessKind);
    if (random.oneIn(10)) writer.add(random.pick([Op.FullFence, Op.SpinPause]), Kind.Void, []);
  }

  private call(kind: Kind): Node {
    const random = this.random;
    const count = random.below(random.oneIn(3) ? this.argumentLimit + 1 : 4);
    const inputs = Array.from({ length: count }, () => this.expression(random.pick(VALUE_KINDS), random.below(2)));
    return this.writer.call(kind, inputs, random.oneIn(3));
  }

  // Exits

  /** Shares the last state, or has it as a caller, if that was made in this block. */
  private state(): FrameState {
    const { random, lastState } = this;
    const shared = lastState !== null && lastState.bci === this.writer.block.id ? lastState : null;
    if (shared !== null && random.oneIn(3)) return shared;
    const values = this.variables.filter(() => random.oneIn(2)).map((value) => (random.oneIn(8) ? null : value));
    const locals = random.below(values.length + 1);
    const hasLock = random.oneIn(4);
    if (hasLock) values.push(this.leaf(Kind.Reference));
    this.lastState = new FrameState(CALLEE, this.writer.block.id, values, locals, hasLock, false, shared);
    return this.lastState;
  }

  private exitPoint(): void {
    const node = this.random.oneIn(2) ? this.writer.add(Op.InvalidationPoint, Kind.Void, []) : this.guard();
    node.state = this.state();
  }

  /** Most guards pass, so that most programs get far. */
  private guard(): Node {
    const isWild = this.random.oneIn(8);
    const { condition, left, right } = this.test(isWild ? VALUE_KINDS : NUMERIC_KINDS);
    const inputs = isWild ? [left, right] : [left, this.writer.constant(left.kind, 0x12345)];
    return this.writer.add(Op.Guard, Kind.Void, inputs, isWild ? condition : Condition.NotEqual);
  }

  private leave(): void {
    this.writer.end(Op.Return, this.resultKind === Kind.Void ? [] : [this.expression(this.resultKind, 1)]);
  }

  private earlyExit(): void {
    const { random, writer } = this;
    const [out, on] = writer.branch(Condition.Equal, this.index(), writer.constant(Kind.Int, 5), [random.below(2), 3]);
    writer.block = out;
    if (random.oneIn(2)) this.leave();
    else writer.end(this.isStencil ? Op.TakeBranch : Op.Deoptimise, []);
    if (out.end.op === Op.Deoptimise) out.end.state = this.state();
    writer.block = on;
  }

  // Control flow

  private resume(path: Path): void {
    this.writer.block = path.block;
    this.variables = [...path.variables];
  }

  /** Starts a block that has a phi for each variable, and no predecessor yet. */
  private newJoin(): Path {
    const graph = this.writer.graph;
    const block = graph.newBlock();
    return { block, variables: this.variables.map((variable) => graph.newPhi(block, variable.kind, [])) };
  }

  private jumpTo(join: Path): void {
    this.writer.graph.jump(this.writer.block, join.block);
    join.variables.forEach((phi, index) => phi.inputs.push(this.variables[index]));
  }

  private alternatives(blocks: Block[], write: (index: number) => void): void {
    const variables = [...this.variables];
    const join = this.newJoin();
    blocks.forEach((block, index) => {
      this.resume({ block, variables });
      write(index);
      this.jumpTo(join);
    });
    this.resume(join);
  }

  private branch(weights: number[]): Block[] {
    const { condition, left, right } = this.test(VALUE_KINDS);
    return this.writer.branch(condition, left, right, weights);
  }

  private ifElse(depth: number): void {
    this.alternatives(
      this.branch(
        this.random.pick([
          [1, 1],
          [1, 9],
          [9, 1],
          [0, 1],
        ]),
      ),
      () => this.statements(depth),
    );
  }

  private coldCall(): void {
    this.alternatives(this.branch([1, 0]), (index) => index === 1 && this.assign((kind) => this.call(kind)));
  }

  private switch(depth: number): void {
    const { random, writer } = this;
    const first = random.pick([0, -3, 1000, -(2 ** 31), 2 ** 31 - 400]);
    const step = random.pick([1, 1, 2, 13]);
    const keys = Array.from({ length: 1 + random.below(14) }, (_, index) => first + index * step).filter(
      (key) => key === first || !random.oneIn(6),
    );
    const offset = writer.add(Op.And, Kind.Int, [this.leaf(Kind.Int), writer.constant(Kind.Int, 15)]);
    const scaled = writer.add(Op.Multiply, Kind.Int, [offset, writer.constant(Kind.Int, step)]);
    const key = writer.add(Op.Add, Kind.Int, [scaled, writer.constant(Kind.Int, (first - step) | 0)]);
    const successors = writer.end(Op.Switch, [key], [1, 1, 1, random.below(2)]);
    writer.block.end.object = new SwitchTable(
      keys,
      keys.map(() => random.below(3)),
      3,
    );
    this.alternatives(successors, () => this.statements(depth, 2));
  }

  private tryCatch(depth: number): void {
    const writer = this.writer;
    const index = this.random.below(this.variables.length);
    const result = this.call(this.variables[index].kind);
    this.alternatives(writer.end(Op.CallEdges, [], [1, 0]), (edge) => {
      const arrival = edge === 0 ? result : writer.add(Op.CaughtException, Kind.Reference, []);
      if (arrival.kind === result.kind) this.variables[index] = arrival;
      this.statements(depth, 2);
    });
  }

  /** The test may be anywhere in the body, and the loop may be entered there as well as at its top. */
  private loop(depth: number): void {
    const { random, writer } = this;
    const counters: Node[] = [];
    const [top, middle] = [this.newJoin(), this.newJoin()];
    for (const join of [top, middle]) counters.push(writer.graph.newPhi(join.block, Kind.Int, []));
    const arrive = (join: Path, counter: Node) => {
      this.jumpTo(join);
      counters[join === top ? 0 : 1].inputs.push(counter);
    };
    const variables = [...this.variables];
    for (const [index, block] of (random.oneIn(6) ? this.branch([1, 1]) : [writer.block]).entries()) {
      this.resume({ block, variables });
      arrive(index === 0 ? top : middle, writer.constant(Kind.Int, 0));
    }
    this.resume(top);
    if (random.oneIn(2)) this.statements(depth);
    arrive(middle, counters[0]);
    this.resume(middle);
    const [again, out] = writer.branch(Condition.Less, counters[1], writer.constant(Kind.Int, 1 + random.below(3)));
    writer.block = again;
    if (!random.oneIn(4)) this.statements(depth, 6);
    arrive(top, writer.add(Op.Add, Kind.Int, [counters[1], writer.constant(Kind.Int, 1)]));
    this.resume({ block: out, variables: middle.variables });
  }
}
