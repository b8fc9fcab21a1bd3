// Visits every node once, in reverse postorder. It folds, merges equal values, removes the loads whose values are
// known and the tests that earlier tests decide. Doing these together lets each one feed the others: a load that is
// reused needs no second null check, and its array no second length.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { Facts } from '../analysis/facts';
import { KnownMemory } from '../analysis/memory';
import { ValueTable } from '../analysis/value-table';
import { applyBranchHint, simplifyTest, Truth } from '../folding/comparisons';
import { lowBitsOfRemainder } from '../folding/division';
import { Condition, negateCondition } from '../ir/condition';
import { Emitter } from '../ir/emitter';
import type { Block, Graph } from '../ir/graph';
import { resolved, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { removeRedundantPhisOf } from './clean-up';

export function simplify(graph: Graph): boolean {
  const simplifier = new Simplifier(graph);
  for (const block of graph.blocks) simplifier.visit(block);
  return true;
}

class Simplifier extends Emitter {
  private readonly values: ValueTable;
  private readonly facts: Facts;
  private readonly memoryAtEnd: FixedArray<KnownMemory | null>;
  private memory: KnownMemory = new KnownMemory([]);

  constructor(graph: Graph) {
    super(graph);
    this.values = new ValueTable(graph.nodeCount);
    this.facts = new Facts(graph.nodeCount);
    this.memoryAtEnd = newFixedArray<KnownMemory | null>(graph.blocks.length);
  }

  visit(block: Block): void {
    if (block.id > 0 && !this.enter(block)) {
      block.unlinkSuccessors();
      return;
    }
    this.block = block;
    const nodes = block.nodes;
    block.nodes = [];
    for (const node of nodes) {
      node.resolveInputs();
      const result = this.emit(node);
      if (result !== node) node.replacement = result;
    }
    if (this.block !== null) this.simplifyEnd(block);
    this.memoryAtEnd[block.id] = this.memory;
  }

  /** Returns false if folded branches have cut the block off. */
  private enter(block: Block): boolean {
    let memory: KnownMemory | null = null;
    let hasSideEntrance = false;
    for (const predecessor of block.predecessors) {
      const incoming = predecessor.id < block.id ? this.memoryAtEnd[predecessor.id] : null;
      if (incoming === null) hasSideEntrance = hasSideEntrance || !block.dominates(predecessor);
      else if (memory === null) memory = incoming.copy();
      else memory.keepCommon(incoming);
    }
    if (memory === null && !hasSideEntrance) return false;
    if (memory !== null) removeRedundantPhisOf(block);
    this.memory = memory === null || hasSideEntrance ? new KnownMemory([]) : memory;
    if (block.isLoopHeader) this.memory.keepUnchangedBy(block.loop!);
    return true;
  }

  protected override place(node: Node): Node {
    const block = this.block!;
    if (node.op === Op.Guard) return this.placeGuard(block, node);
    if (node.op === Op.Compare) {
      const truth = this.facts.decide(block, node);
      if (truth !== Truth.Unknown) return this.constants.boolean(truth === Truth.True);
    }
    // An object whose class fitted an assumption once always will.
    if (node.info.isNumbered || (node.op === Op.InvalidationPoint && node.inputs.length > 0)) {
      const equal = this.values.findOrAdd(block, node);
      return equal === node ? block.append(node) : equal;
    }
    const earlier = node.op === Op.LoadField || node.op === Op.LoadElement ? this.memory.find(node) : null;
    if (earlier !== null) return this.valueLeftBy(earlier);
    this.memory.record(node);
    return block.append(node);
  }

  private valueLeftBy(access: Node): Node {
    if (access.op === Op.StoreField) return this.narrow(access.field.kind, resolved(access.inputs[1]));
    return access.op === Op.StoreElement ? this.narrow(access.accessKind, resolved(access.inputs[2])) : access;
  }

  private decide(block: Block, test: Node): Truth {
    const truth = simplifyTest(this.constants, test);
    if (test.condition <= Condition.NotEqual && test.inputs[1].isInteger(0)) {
      test.inputs[0] = lowBitsOfRemainder(this, test.inputs[0]);
    }
    return truth === Truth.Unknown ? this.facts.decide(block, test) : truth;
  }

  private placeGuard(block: Block, guard: Node): Node {
    const truth = this.decide(block, guard);
    if (truth === Truth.False) {
      block.unlinkSuccessors();
      this.deoptimise(guard.reason, guard.state!);
    } else if (truth === Truth.Unknown) {
      this.facts.add(block, guard.condition, guard.inputs[0], guard.inputs[1]);
      block.append(guard);
    }
    return guard;
  }

  private simplifyEnd(block: Block): void {
    const end = block.end;
    end.resolveInputs();
    if (end.op === Op.Branch) {
      this.simplifyBranch(block, end);
    } else if (end.op === Op.Switch && end.inputs[0].isConstant) {
      this.takeOnly(block, end.switchTable.targetOf(end.inputs[0].aux));
    }
  }

  private simplifyBranch(block: Block, branch: Node): void {
    applyBranchHint(this.constants, block);
    const truth = this.decide(block, branch);
    if (truth !== Truth.Unknown) {
      this.takeOnly(block, truth === Truth.True ? 0 : 1);
      return;
    }
    this.facts.add(block.successors[0], branch.condition, branch.inputs[0], branch.inputs[1]);
    this.facts.add(block.successors[1], negateCondition(branch.condition, false), branch.inputs[0], branch.inputs[1]);
  }

  private takeOnly(block: Block, index: int): void {
    block.successors[index].isUnlikely = false;
    this.graph.keepOnlySuccessor(block, index);
  }
}
