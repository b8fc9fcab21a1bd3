// Replaces each high-level node by the VM's own code for it. That code may hold high-level nodes too, such as loads of
// a hub's fields, and they are lowered in their turn as they are emitted.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { Condition } from '../ir/condition';
import { Emitter } from '../ir/emitter';
import { Block, type Graph } from '../ir/graph';
import { Join } from '../ir/join';
import { FrameState, type Node } from '../ir/node';
import { isCall, isHighLevel, Op } from '../ir/op';
import {
  ARRAY_LENGTH,
  CAN_STORE,
  CHECK_STACK,
  ELEMENT_OFFSET,
  ELEMENT_READERS,
  ELEMENT_WRITERS,
  ENTER_MONITOR,
  EXIT_MONITOR,
  FIELD_READERS,
  FIELD_WRITERS,
  FLOAT_REMAINDER,
  HUB_OF,
  INITIALISE_REFERENCE,
  IS_SUBTYPE,
  NEW_ARRAY,
  NEW_INSTANCE,
  POLL,
  SELECT_INTERFACE,
  SELECT_VIRTUAL,
  STRESS_FAILURE,
  type VmFunction,
} from '../vm-functions';
import { expandBox } from './boxes';
import { ElementIndices } from './element-indices';
import { expandExtreme } from './extremes';
import { GraphCopier } from './graph-copier';

export function lower(graph: Graph): boolean {
  const lowerer = new Lowerer(graph);
  const count = graph.blocks.length;
  for (let i = 0; i < count; i++) lowerer.visit(graph.blocks[i]);
  return true;
}

function needsLowering(node: Node): boolean {
  return isHighLevel(node.op) || (node.op === Op.Remainder && isFloatingPoint(node.kind));
}

function mayReachSafepoint(node: Node): boolean {
  return isCall(node.op) || (needsLowering(node) && !isPlainAccess(node.op));
}

function isPlainAccess(op: Op): boolean {
  if (op === Op.LoadField || op === Op.StoreField || op === Op.LoadElement || op === Op.StoreElement) return true;
  return op === Op.ArrayLength || op === Op.LoadHub || op === Op.Refine;
}

class Lowerer extends Emitter {
  /** The node of the graph that is being lowered, whose position and state the calls that come of it take. */
  private origin!: Node;
  /** The exceptions of those calls, if the origin has an exception edge. */
  private thrown: Join | null = null;
  /** Holds a block's terminator and edges while its nodes, which may branch, are emitted. */
  private readonly tail: Block = new Block(0);
  /** The instance that this block has allocated, while no safepoint can have come since. */
  private newest: Node | null = null;
  private readonly indices: ElementIndices = new ElementIndices(this);

  visit(block: Block): void {
    this.newest = null;
    this.indices.forget();
    const end = block.end;
    if (end.op === Op.Jump) end.state = null;
    const nodes = block.nodes;
    if (nodes.length === 0) return;
    block.nodes = [];
    block.passEndTo(this.tail);
    this.block = block;
    const thrower = end.op === Op.CallEdges && end.inputs.length > 0 ? end.inputs[0] : null;
    for (const node of nodes) {
      this.thrown = node === thrower ? new Join(this) : null;
      if (this.block !== null) this.visitNode(node);
    }
    const last = this.block as Block | null;
    if (thrower !== null) this.redirectLandingPad(this.tail.successors[1]);
    if (last === null) this.tail.unlinkSuccessors();
    else this.tail.passEndTo(last);
  }

  private visitNode(node: Node): void {
    node.resolveInputs();
    this.origin = node;
    if (node.op === Op.InvalidationPoint) node.inputs = [];
    if (node.op === Op.Poll && node.state !== null) this.addWayOutOfLoop(node);
    if (node.op === Op.Guard && node.inputs[0].op === Op.Phi && node.inputs[0].block === this.block) {
      this.guardByBranching(node);
      return;
    }
    if (mayReachSafepoint(node)) this.newest = null;
    const result = this.place(node);
    if (node.op === Op.NewInstance) this.newest = result;
    if (result !== node) node.replacement = result;
    if (isCall(node.op)) node.state = null;
  }

  /** Lets an inspector move a frame to baseline code even if it loops for ever. */
  private addWayOutOfLoop(poll: Node): void {
    this.block!.append(this.graph.newNode(Op.InvalidationPoint, Kind.Void, [])).state = poll.state;
    poll.state = null;
  }

  /** A guard on the result of an operation that has several paths. As a branch, it can be threaded. */
  private guardByBranching(guard: Node): void {
    const passed = this.branchOff(guard.condition, guard.inputs[0], guard.inputs[1], 1, 0);
    this.deoptimise(guard.reason, guard.state!);
    this.block = passed;
  }

  /** Makes the pad of a high-level node into a merge of the pads of the calls that have replaced it. */
  private redirectLandingPad(pad: Block): void {
    this.graph.keepOnlySuccessor(this.tail, 0);
    const exception = this.thrown === null ? null : this.thrown.finish();
    if (exception === null) return;
    pad.nodes.shift()!.replacement = exception;
    this.graph.jump(this.block!, pad);
  }

  override emit(node: Node): Node {
    const access = this.origin;
    const isElement = access.op >= Op.LoadElement && access.op <= Op.ElementOffset;
    if (!isElement || node.op !== Op.ZeroExtend || node.inputs[0] !== access.inputs[1]) return super.emit(node);
    return this.indices.widen(node) ?? super.emit(node);
  }

  protected override place(node: Node): Node {
    if (needsLowering(node)) return this.expand(node) ?? node;
    this.block!.append(node);
    if (isCall(node.op)) this.completeCall(node);
    return node;
  }

  private completeCall(call: Node): void {
    call.position = this.origin.position;
    const state = this.origin.state;
    const thrown = this.thrown;
    if (thrown === null && (state === null || !state.catchesOrUnlocks)) return;
    const pad = this.addLandingPad([]);
    if (thrown !== null) {
      thrown.add(pad, pad.nodes[0]);
      return;
    }
    const next = this.block;
    this.block = pad;
    this.deoptimise(DeoptimisationReason.Exception, rethrowing(state!, pad.nodes[0]));
    this.block = next;
  }

  private expand(node: Node): Node | null {
    const inputs = node.inputs;
    switch (node.op) {
      case Op.Refine:
      case Op.Unlikely:
        return inputs[0];
      case Op.CompareThreeWay:
        return this.expandThreeWay(node);
      case Op.Minimum:
      case Op.Maximum:
        return expandExtreme(this, node);
      case Op.Remainder:
        return this.expandFloatRemainder(node);
      case Op.LoadField:
        return this.inline(FIELD_READERS[node.field.kind], [inputs[0], this.offsetOf(node)]);
      case Op.StoreField:
        return this.inline(this.writerFor(node), [inputs[0], this.offsetOf(node), inputs[1]]);
      case Op.ArrayLength:
        return this.inline(ARRAY_LENGTH, inputs);
      case Op.LoadElement:
        return this.inline(ELEMENT_READERS[node.accessKind], inputs);
      case Op.StoreElement:
        return this.inline(ELEMENT_WRITERS[node.accessKind], inputs);
      case Op.ElementOffset:
        return this.inline(ELEMENT_OFFSET, [this.constants.int(node.accessKind), inputs[1]]);
      case Op.LoadHub:
        return this.inline(HUB_OF, inputs);
      case Op.IsInstance:
        return this.inline(IS_SUBTYPE, [this.inline(HUB_OF, inputs)!, this.hubNamedBy(node)]);
      case Op.CanStore:
        return this.inline(CAN_STORE, inputs);
      case Op.NewInstance:
        return this.inline(NEW_INSTANCE, [this.hubNamedBy(node)]);
      case Op.NewArray:
        return this.inline(NEW_ARRAY, [this.hubNamedBy(node), inputs[0]]);
      case Op.Box:
        return expandBox(this, node);
      case Op.SelectMethod: {
        const select = node.method.holder.isInterface ? SELECT_INTERFACE : SELECT_VIRTUAL;
        return this.inline(select, [inputs[0], this.constants.reference(node.method)]);
      }
      case Op.MonitorEnter:
        return this.inline(ENTER_MONITOR, inputs);
      case Op.MonitorExit:
        return this.inline(EXIT_MONITOR, inputs);
      case Op.CheckStack:
        return this.inline(CHECK_STACK, inputs);
      case Op.Poll:
        return this.inline(POLL, inputs);
      case Op.StressFailure:
        return this.inline(STRESS_FAILURE, inputs);
      default:
        throw new Error(`no lowering for ${node.info.name}`);
    }
  }

  private writerFor(store: Node): VmFunction {
    const kind = store.field.kind;
    return kind === Kind.Reference && store.inputs[0] === this.newest ? INITIALISE_REFERENCE : FIELD_WRITERS[kind];
  }

  private offsetOf(access: Node): Node {
    return this.constants.small(Kind.Long, access.field.offset);
  }

  private hubNamedBy(node: Node): Node {
    return this.constants.reference(node.javaClass.hub);
  }

  private inline(operation: VmFunction, argumentNodes: Node[]): Node | null {
    const source = operation.graph;
    if (source === null) throw new Error(`${operation.name} has not been prepared for lowering`);
    const state = this.origin.state;
    return new GraphCopier(this, source, argumentNodes, state === null || state.rethrows ? null : state).copy();
  }

  private expandThreeWay(node: Node): Node {
    const left = node.inputs[0];
    const right = node.inputs[1];
    const unordered = isFloatingPoint(left.kind) ? node.aux : 0;
    const greater = this.compare(unordered > 0 ? Condition.Above : Condition.Greater, left, right);
    const less = this.compare(unordered < 0 ? Condition.Below : Condition.Less, left, right);
    return this.binary(Op.Subtract, greater, less);
  }

  /** A remainder is exact, so that of two floats can be found among doubles. */
  private expandFloatRemainder(node: Node): Node {
    const isFloat = node.kind === Kind.Float;
    const operands = node.inputs.map((input) => (isFloat ? this.unary(Op.Convert, Kind.Double, input) : input));
    const result = this.withObject(Op.Call, Kind.Double, operands, FLOAT_REMAINDER.method);
    return isFloat ? this.unary(Op.Convert, Kind.Float, result) : result;
  }
}

function rethrowing(state: FrameState, exception: Node): FrameState {
  const { method, bci, localCount, hasLock, caller } = state;
  const values = state.values.slice(0, localCount);
  values.push(exception);
  for (let index = localCount + state.stackSize; index < state.values.length; index++) values.push(state.values[index]);
  return new FrameState(method, bci, values, localCount, hasLock, true, caller, state.frameSize - state.stackSize + 1);
}
