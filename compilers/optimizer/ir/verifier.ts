// Checks what every pass may rely on:
// - Blocks are numbered by position, each ends in a terminator, and edges are recorded at both of their ends.
// - No edge is critical, and only a merge has phis, with an input for each predecessor.
// - A landing pad is the second successor of CallEdges, which directly follows what can throw.
// - Each node has the number and the kinds of inputs that its operation takes, and none has been replaced.
// - A value is defined before each use, frame states included, on every path.
// And, of the graph for the back end: it is low-level, calls have positions, and only exits have states.

import { Kind, stackKind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { Block, Graph } from './graph';
import type { Node } from './node';
import { ANY_ARITY, isCall, isHighLevel, isTerminator, Op } from './op';
import { hasCondition, printGraph } from './printer';

export function verify(graph: Graph, step: string, isFinal: boolean): void {
  new Verifier(graph, step, isFinal).run();
}

class Verifier {
  /** By id, the nodes met so far. A block's dominators precede it. */
  private readonly defined: FixedArray<Node | null>;
  private block: Block;
  private node: Node;

  constructor(
    private readonly graph: Graph,
    private readonly step: string,
    private readonly isFinal: boolean,
  ) {
    this.defined = newFixedArray<Node | null>(graph.nodeCount);
    this.block = graph.entry;
    this.node = graph.entry.end;
  }

  run(): void {
    for (const block of this.graph.blocks) {
      this.block = block;
      this.node = block.end;
      this.checkEdges(block);
      for (const phi of block.phis) this.define(phi);
      for (const node of block.nodes) this.checkNode(node);
      this.checkNode(block.end);
      for (const successor of block.successors) this.checkPhiInputs(block, successor);
    }
  }

  private require(holds: boolean, problem: string): void {
    if (holds) return;
    const where = `${this.graph.request.method.qualifiedName} after ${this.step}`;
    throw new Error(`${where}: ${this.node.info.name} in b${this.block.id} ${problem}\n${printGraph(this.graph)}`);
  }

  private checkEdges(block: Block): void {
    this.require(this.graph.blocks[block.id] === block, 'is in a misnumbered block');
    this.require((block.id === 0) === (block.predecessors.length === 0), 'is in a block that cannot be reached');
    this.require(block.phis.length === 0 || block.predecessors.length > 1, 'follows a phi that merges nothing');
    const count = block.successors.length;
    const op = block.end.op;
    const expected: int = op === Op.Jump ? 1 : op === Op.Branch || op === Op.CallEdges ? 2 : 0;
    this.require(op === Op.Switch ? count > 1 : count === expected, 'has the wrong number of successors');
    this.require(block.weights.length === count, 'has the wrong number of weights');
    for (const source of block.predecessors) {
      this.require(
        source.successors.includes(block) && this.graph.blocks[source.id] === source,
        'has a stray predecessor',
      );
    }
    for (const successor of block.successors) {
      this.require(successor.predecessors.includes(block), 'is unknown to a successor');
      this.require(count === 1 || successor.predecessors.length === 1, 'has a critical edge');
      this.require(
        successor.isLandingPad === (op === Op.CallEdges && successor === block.successors[1]),
        'misplaces a landing pad',
      );
    }
    if (op !== Op.CallEdges) return;
    this.require(block.nodes.length > 0, 'follows nothing');
    const last = block.nodes[block.nodes.length - 1];
    this.require(
      block.end.inputs.length === 0 ? isCall(last.op) : last === block.end.inputs[0],
      'does not follow a call',
    );
  }

  private define(node: Node): void {
    this.node = node;
    this.require(node.block === this.block, 'names another block');
    this.require(this.defined[node.id] === null, 'appears twice');
    this.defined[node.id] = node;
  }

  private checkNode(node: Node): void {
    this.node = node;
    this.require(isTerminator(node.op) === (node === this.block.end), 'is at the wrong place in its block');
    this.require(
      node.info.arity === ANY_ARITY || node.info.arity === node.inputs.length,
      'has the wrong number of inputs',
    );
    for (const input of node.inputs) this.checkUse(input);
    for (let state = node.state; state !== null; state = state.caller) {
      for (const value of state.values) if (value !== null) this.checkUse(value);
    }
    this.require(hasRightKinds(node), 'has inputs of the wrong kind');
    if (this.isFinal) this.checkLowLevel(node);
    this.define(node);
  }

  private checkUse(value: Node): void {
    this.require(value.replacement === null, 'uses a node that was replaced');
    this.require(value.kind !== Kind.Void, 'uses a node that has no value');
    if (value.isConstant) return;
    this.require(
      this.defined[value.id] === value && value.block!.dominates(this.block),
      'uses a value that may be undefined',
    );
  }

  private checkPhiInputs(block: Block, successor: Block): void {
    const index = successor.predecessors.indexOf(block);
    for (const phi of successor.phis) {
      this.node = phi;
      this.require(phi.inputs.length === successor.predecessors.length, 'has the wrong number of inputs');
      this.require(phi.inputs[index].kind === phi.kind, 'has inputs of the wrong kind');
      this.checkUse(phi.inputs[index]);
    }
  }

  private checkLowLevel(node: Node): void {
    const op = node.op;
    this.require(!isHighLevel(op), 'has not been lowered');
    this.require(!isCall(op) || node.position !== null, 'has no position');
    const isExit = op === Op.Guard || op === Op.Deoptimise || op === Op.InvalidationPoint;
    this.require(isExit === (node.state !== null), isExit ? 'has no frame state' : 'has a frame state');
  }
}

function hasRightKinds(node: Node): boolean {
  const op = node.op;
  const inputs = node.inputs;
  if (op >= Op.Add && op <= Op.Xor) return inputs.every((input) => input.kind === node.kind);
  if (op >= Op.ShiftLeft && op <= Op.RotateLeft) return inputs[0].kind === node.kind && inputs[1].kind === Kind.Int;
  if (op === Op.Select && inputs[2].kind !== inputs[3].kind) return false;
  if (hasCondition(op)) return inputs[0].kind === inputs[1].kind;
  if (op === Op.Store && inputs[2].kind !== stackKind(node.accessKind)) return false;
  if (op >= Op.Load && op <= Op.GetAndAdd) return inputs[0].kind === Kind.Reference && inputs[1].kind === Kind.Long;
  if (op !== Op.Call) return true;
  const kinds = node.method.argumentKinds;
  for (let i = 0; i < kinds.length; i++) if (i >= inputs.length || inputs[i].kind !== stackKind(kinds[i])) return false;
  return true;
}
