// Writes lowered graphs by hand.

import { CodePosition } from '../../../../compilers/interface/machine-code';
import { CompilationMode, CompilationRequest } from '../../../../compilers/interface/request';
import { Condition } from '../../../../compilers/optimizer/ir/condition';
import { Graph, type Block } from '../../../../compilers/optimizer/ir/graph';
import type { Node } from '../../../../compilers/optimizer/ir/node';
import { Op } from '../../../../compilers/optimizer/ir/op';
import { cleanUp } from '../../../../compilers/optimizer/passes/clean-up';
import { layOutBlocks } from '../../../../compilers/optimizer/passes/lay-out';
import { Kind } from '../../../../vm/system/kind';
import { CALLEE, type TestObject } from './world';

export class GraphWriter {
  readonly graph: Graph;
  readonly parameters: Node[];
  block: Block;
  private readonly objects = new Map<TestObject, Node>();

  constructor(parameterKinds: Kind[], mode: CompilationMode = CompilationMode.Java) {
    this.graph = new Graph(new CompilationRequest(CALLEE, mode));
    this.graph.parameterKinds.push(...parameterKinds);
    this.block = this.graph.newBlock();
    this.parameters = parameterKinds.map((kind, index) => this.add(Op.Parameter, kind, [], index));
  }

  add(op: Op, kind: Kind, inputs: Node[], aux: number = 0): Node {
    const node = this.block.append(this.graph.newNode(op, kind, inputs));
    node.aux = aux;
    return node;
  }

  constant(kind: Kind, bits: bigint | number): Node {
    return this.graph.constants.ofBits(kind, BigInt(bits));
  }

  /** A test object has no class, so its node is an unused constant made over. */
  object(object: TestObject): Node {
    if (!this.objects.has(object)) {
      const node = this.graph.constants.ofBits(Kind.Double, 0x7ff1000000000000n + BigInt(object.address));
      Object.assign(node, { kind: Kind.Reference, object, aux: 0, bits: 0n, isSmall: !object.isMovable });
      this.objects.set(object, node);
    }
    return this.objects.get(object)!;
  }

  call(kind: Kind, inputs: Node[], isIndirect: boolean = false): Node {
    const node = isIndirect
      ? this.add(Op.CallIndirect, kind, [this.object(CALLEE), ...inputs])
      : this.add(Op.Call, kind, inputs);
    node.object = CALLEE;
    node.position = new CodePosition(CALLEE, node.id, null);
    return node;
  }

  /** Ends the block, with a new successor for each weight. */
  end(op: Op, inputs: Node[], weights: number[] = []): Block[] {
    this.block.terminate(this.graph.newNode(op, Kind.Void, inputs));
    return weights.map((weight) => {
      const successor = this.graph.newBlock();
      successor.isUnlikely = weight === 0;
      this.block.linkTo(successor, weight);
      return successor;
    });
  }

  branch(condition: Condition, left: Node, right: Node, weights: number[] = [1, 1]): Block[] {
    const successors = this.end(Op.Branch, [left, right], weights);
    this.block.end.aux = condition;
    return successors;
  }

  /** Of an element of an array of ints. */
  elementOffset(index: Node, headerSize: number): Node {
    const wide = this.add(Op.ZeroExtend, Kind.Long, [index]);
    const scaled = this.add(Op.ShiftLeft, Kind.Long, [wide, this.constant(Kind.Int, 2)]);
    return this.add(Op.Add, Kind.Long, [scaled, this.constant(Kind.Long, headerSize)]);
  }

  /** A cold call, made if a byte of the thread is set, which in the test world it is. */
  poll(): void {
    const thread = this.add(Op.ThreadRegister, Kind.Reference, []);
    const flag = this.add(Op.Load, Kind.Int, [thread, this.constant(Kind.Long, 8)], Kind.Boolean);
    const [fast, slow] = this.branch(Condition.Equal, flag, this.constant(Kind.Int, 0), [1, 0]);
    this.block = slow;
    this.call(Kind.Void, []);
    this.block = this.graph.newBlock();
    for (const block of [fast, slow]) this.graph.jump(block, this.block);
  }

  finish(): Graph {
    cleanUp(this.graph);
    layOutBlocks(this.graph);
    return this.graph;
  }
}
