// A whole method in the low-level representation. Its blocks match those of the graph, one for one.

import { includesFeatures } from '../../../vm/system/features';
import { Kind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { CompilationMode } from '../../interface/request';
import type { Block, Graph } from '../../optimizer/ir/graph';
import type { Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import type { RegisterSnapshot } from '../allocation/register-snapshot';
import { FRAME_POINTER, THREAD_REGISTER } from '../calling-convention';
import type { Instruction } from './instruction';
import { NOWHERE } from './locations';
import { Value } from './value';

export class Phi {
  /** Where it is when its block starts. */
  location: int = NOWHERE;
  isUsed: boolean = true;

  constructor(
    readonly value: Value,
    /** In the order of the block's predecessors. */
    readonly inputs: Value[],
  ) {}
}

export class LirBlock {
  readonly phis: Phi[] = [];
  /** The last is the terminator. */
  readonly instructions: Instruction[] = [];
  /** The position of its phis, just before that of its first instruction. */
  start: int = 0;
  /** The position of its terminator. */
  end: int = 0;
  /** Without its phis. */
  readonly liveIn: Value[] = [];
  /** The most values that are live at once. */
  generalPressure: int = 0;
  floatPressure: int = 0;
  /** What the registers hold. Only a block that is reached by jumps has an `entry` of its own. */
  entry: RegisterSnapshot | null = null;
  exit: RegisterSnapshot | null = null;

  constructor(readonly source: Block) {}

  get terminator(): Instruction {
    return this.instructions[this.instructions.length - 1];
  }

  /** Whether each predecessor ends in a jump to it, and so has room for moves. */
  get isJoin(): boolean {
    const predecessors = this.source.predecessors;
    return predecessors.length > 1 || this.phis.length > 0;
  }

  /** The index of a predecessor, and so of its input to each phi. */
  edgeFrom(predecessor: LirBlock): int {
    return this.source.predecessors.indexOf(predecessor.source);
  }

  defines(value: Value): boolean {
    return value.definitionPosition >= this.start && value.definitionPosition <= this.end;
  }
}

export class Procedure {
  readonly blocks: LirBlock[] = [];
  readonly values: Value[] = [];
  spillSlots: int = 0;
  /** The most stack words that any of its calls passes. */
  outgoingWords: int = 0;
  hasWideVectors: boolean = false;
  readonly isStencil: boolean;
  readonly features: int;
  private readonly valueOfNode: FixedArray<Value | null>;

  constructor(
    readonly graph: Graph,
    readonly mode: CompilationMode,
  ) {
    this.isStencil = mode === CompilationMode.Stencil;
    this.features = graph.request.features;
    this.valueOfNode = newFixedArray<Value | null>(graph.nodeCount);
    for (const block of graph.blocks) this.blocks.push(new LirBlock(block));
  }

  /** Whether its code may use these features of the processor. */
  has(features: int): boolean {
    return includesFeatures(this.features, features);
  }

  blockOf(block: Block): LirBlock {
    return this.blocks[block.id];
  }

  /** The join that the block jumps to, if it does. */
  joinAfter(block: LirBlock): LirBlock | null {
    const successors = block.source.successors;
    if (successors.length !== 1) return null;
    const successor = this.blockOf(successors[0]);
    return successor.isJoin ? successor : null;
  }

  newValue(kind: Kind): Value {
    const value = new Value(this.values.length, kind);
    this.values.push(value);
    if (kind === Kind.Vector256) this.hasWideVectors = true;
    return value;
  }

  /** Whether some instruction, phi or frame state has asked for the node's value and must be given it. */
  isWanted(node: Node): boolean {
    const value = this.valueOfNode[node.id];
    return value !== null && value.isTracked;
  }

  valueFor(node: Node): Value {
    const existing = this.valueOfNode[node.id];
    if (existing !== null) return existing;
    const value = this.newValue(node.kind);
    value.constant = constantBehind(node);
    value.register = this.reservedRegisterOf(node);
    value.isTracked = value.constant === null && value.register === NOWHERE;
    this.valueOfNode[node.id] = value;
    return value;
  }

  /** What a register that is never allocated holds at the moment of use. */
  reservedValue(kind: Kind, register: int): Value {
    const value = this.newValue(kind);
    value.register = register;
    value.isTracked = false;
    return value;
  }

  private reservedRegisterOf(node: Node): int {
    if (node.op === Op.FramePointer) return FRAME_POINTER;
    return node.op === Op.ThreadRegister && !this.graph.setsThreadRegister ? THREAD_REGISTER : NOWHERE;
  }
}

/** The constant that has the same bits as `node`, if there is one. An immovable object's address is such a constant. */
export function constantBehind(node: Node): Node | null {
  if (node.op === Op.Constant) return node;
  const address = node.op === Op.Convert && isIntegerKind(node.kind) ? node.inputs[0] : node;
  if (address.op !== Op.AddressOf) return null;
  const object = address.inputs[0];
  return object.isConstant && object.isSmall ? object : null;
}

function isIntegerKind(kind: Kind): boolean {
  return kind === Kind.Int || kind === Kind.Long;
}
