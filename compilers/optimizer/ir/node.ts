// A node is one operation and, in SSA form, the value that it defines.
//
// Nodes keep no list of their uses. A pass replaces a node by pointing its `replacement` at another, and the uses
// follow when they are next visited. No such pointer is left in a graph between passes.

import { Kind } from '../../../vm/system/kind';
import type { int, long, Reference } from '../../../vm/system/types';
import { DeoptimisationReason, type CodePosition } from '../../interface/machine-code';
import type { JavaClass, JavaField, JavaMethod } from '../../interface/vm';
import type { Condition } from './condition';
import type { Block } from './graph';
import { infoOf, Op, type OpInfo } from './op';

export class Node {
  /** Null for a constant. */
  block: Block | null = null;
  /** A small operand: a condition, a kind, a number, or the low 32 bits of a constant. */
  aux: int = 0;
  /** A primitive constant's bits, with those of an Int or a Float sign-extended. */
  bits: long = 0n;
  /** A reference constant, or the method, field, class or table that the operation names. */
  object: Reference | null = null;
  /** Of a constant: a Long that fits a signed 32-bit immediate, an Int, a Float, null, or an immovable object. */
  isSmall: boolean = false;
  reason: DeoptimisationReason = DeoptimisationReason.Requested;
  /**
   * After lowering only exits have one: Guard, InvalidationPoint and Deoptimise. Before, a jump into a loop has the
   * state at the loop's header, and a node that can throw has one if baseline code is to handle its exceptions.
   */
  state: FrameState | null = null;
  position: CodePosition | null = null;
  replacement: Node | null = null;
  /** How many inputs and frame state entries name this node. Right only in the graph that the back end gets. */
  useCount: int = 0;
  /** Lets a walk tell the nodes that it has met. */
  visitMark: int = 0;

  // What is known about a reference.
  type: JavaClass | null = null;
  isExact: boolean = false;
  isNonNull: boolean = false;
  /** Of a constant array: how many of its dimensions have elements that change at most once, from zero. */
  stableDepth: int = 0;
  /**
   * Of a node that reads an object: every test that makes it safe is in the graph. VM code has no such tests.
   * Of a Store: it is Java's, through `Unsafe` or to a string, so an address without an object lies outside the heap.
   */
  isChecked: boolean = false;

  constructor(
    /** Below `Graph.nodeCount`, so side tables can be arrays. */
    public id: int,
    public op: Op,
    public kind: Kind,
    public inputs: Node[],
  ) {}

  /** @inline */
  get info(): OpInfo {
    return infoOf(this.op);
  }

  /** @inline */
  get isConstant(): boolean {
    return this.op === Op.Constant;
  }

  get isNull(): boolean {
    return this.op === Op.Constant && this.kind === Kind.Reference && this.object === null;
  }

  /** Whether this is an Int or Long constant of that value. */
  isInteger(value: int): boolean {
    return this.isSmallInteger && this.aux === value;
  }

  /** Whether this is an Int or Long constant whose whole value is `aux`. */
  get isSmallInteger(): boolean {
    return this.op === Op.Constant && this.isSmall && (this.kind === Kind.Int || this.kind === Kind.Long);
  }

  /** Copies everything but the inputs and the place in a graph. */
  copyOperandsOf(other: Node): void {
    this.aux = other.aux;
    this.object = other.object;
    this.reason = other.reason;
    this.type = other.type;
    this.isExact = other.isExact;
    this.isNonNull = other.isNonNull;
  }

  resolveInputs(): void {
    const inputs = this.inputs;
    for (let i = 0; i < inputs.length; i++) if (inputs[i].replacement !== null) inputs[i] = resolved(inputs[i]);
  }

  get condition(): Condition {
    return this.aux as Condition;
  }

  get accessKind(): Kind {
    return this.aux as Kind;
  }

  get method(): JavaMethod {
    return this.object as JavaMethod;
  }

  get field(): JavaField {
    return this.object as JavaField;
  }

  get javaClass(): JavaClass {
    return this.object as JavaClass;
  }

  get switchTable(): SwitchTable {
    return this.object as SwitchTable;
  }
}

/** The node that now stands for `node`. @inline */
export function resolved(node: Node): Node {
  let current = node;
  while (current.replacement !== null) current = current.replacement;
  return current;
}

/** The value itself, without what tests have proved about it. */
export function unrefined(node: Node): Node {
  let current = resolved(node);
  while (current.op === Op.Refine) current = resolved(current.inputs[0]);
  return current;
}

/** `keys` ascend. `targets[i]` and `defaultTarget` are indices into the block's successors, which are distinct. */
export class SwitchTable {
  constructor(
    readonly keys: int[],
    readonly targets: int[],
    readonly defaultTarget: int,
  ) {}

  targetOf(key: int): int {
    for (let i = 0; i < this.keys.length; i++) if (this.keys[i] === key) return this.targets[i];
    return this.defaultTarget;
  }
}

/**
 * The baseline frame that an exit rebuilds: a `FrameDescription` with nodes for locations. Exits share states, and
 * the states of one inlined method share their `caller`. Null is a dead entry, or the second half of a wide value.
 */
export class FrameState {
  /** Lets a walk over all states visit a shared one once. */
  visitMark: int = 0;

  constructor(
    readonly method: JavaMethod,
    readonly bci: int,
    /** The local variables, then the operand stack, then the locked object if `hasLock`; see also `frameSize`. */
    readonly values: (Node | null)[],
    readonly localCount: int,
    readonly hasLock: boolean,
    readonly rethrows: boolean,
    readonly caller: FrameState | null,
    /** In an innermost state, the values from here on describe the virtual objects of all its frames. */
    readonly frameSize: int = values.length,
  ) {}

  get stackSize(): int {
    return this.frameSize - this.localCount - (this.hasLock ? 1 : 0);
  }

  /** Whether an exception thrown in this state does more than pop its frames. */
  get catchesOrUnlocks(): boolean {
    if (this.hasLock) return true;
    for (const handler of this.method.handlers) if (handler.covers(this.bci)) return true;
    return this.caller !== null && this.caller.catchesOrUnlocks;
  }
}
