// Turns nodes into the operands of instructions, folding in what x86 can do for nothing: constants, address
// arithmetic and loads.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import { Demand, Input, MemoryInput } from '../lir/instruction';
import { constantBehind, type Procedure } from '../lir/procedure';

const MAXIMUM_SHIFT: int = 3;
/** Sums of displacements this small cannot overflow, even with the address of an object added. */
const DISPLACEMENT_LIMIT: int = 1 << 24;
/** How far back to look for a load to fold. */
const FOLDING_WINDOW: int = 12;

export class OperandSelector {
  /** The nodes of the block being selected, and the index of the one whose operands are wanted. */
  nodes: Node[] = [];
  current: int = 0;

  constructor(readonly procedure: Procedure) {}

  register(node: Node): Input {
    return new Input(this.procedure.valueFor(node), Demand.Register);
  }

  anywhere(node: Node): Input {
    return new Input(this.procedure.valueFor(node), Demand.Anywhere);
  }

  fixed(node: Node, register: int): Input {
    const input = new Input(this.procedure.valueFor(node), Demand.Fixed);
    input.destination = register;
    input.value.hint = register;
    return input;
  }

  registerOrImmediate(node: Node): Input {
    return isImmediate(node) ? this.anywhere(node) : this.register(node);
  }

  registerOrSlot(node: Node): Input {
    // Floating-point constants are read from the end of the code, which a stencil does not have.
    if (node.isConstant && isFloatingPoint(node.kind) && !this.procedure.isStencil) return this.anywhere(node);
    return new Input(this.procedure.valueFor(node), Demand.RegisterOrMemory);
  }

  registerOrMemory(node: Node): Input {
    return this.canFoldWholeLoad(node) ? this.memoryOf(node) : this.registerOrSlot(node);
  }

  registerMemoryOrImmediate(node: Node): Input {
    return isImmediate(node) ? this.anywhere(node) : this.registerOrMemory(node);
  }

  /** Whether the node is a load that can wait until now: it has no other use, and passes no other access. */
  canFoldLoad(node: Node): boolean {
    // Its one user may have been folded into an address as well, and then the load must not happen twice.
    if (node.op !== Op.Load || node.useCount !== 1 || this.procedure.isWanted(node)) return false;
    const limit = Math.max(0, this.current - FOLDING_WINDOW);
    for (let index = this.current - 1; index >= limit; index--) {
      const earlier = this.nodes[index];
      if (earlier === node) return true;
      if (earlier.op === Op.Load || (earlier.info.killsMemory && earlier.op !== Op.CompilerFence)) return false;
    }
    return false;
  }

  /** Likewise, and it needs no extension. */
  canFoldWholeLoad(node: Node): boolean {
    return node.op === Op.Load && node.accessKind >= Kind.Int && this.canFoldLoad(node);
  }

  /** Whether the node has no other use and is in this block, so that its user may do its work instead. */
  canAbsorb(node: Node, user: Node): boolean {
    return node.useCount === 1 && node.block === user.block;
  }

  /** The memory that an access names with its first two inputs. */
  memoryOf(access: Node): MemoryInput {
    const memory = new MemoryInput();
    const object = access.inputs[0];
    if (object.isConstant && object.isSmall) memory.object = object.object;
    else memory.base = this.register(object);
    this.addTerm(memory, access.inputs[1], memory.base === null);
    return memory;
  }

  /** The sum as an address, for lea. */
  sumOf(left: Node, right: Node): MemoryInput {
    const memory = new MemoryInput();
    this.addTerm(memory, left, false);
    this.addTerm(memory, right, false);
    return memory;
  }

  /** Adds a term to an address that has room for one more register, or for two if `maySplit`. */
  private addTerm(memory: MemoryInput, term: Node, maySplit: boolean): void {
    if (this.addConstant(memory, term)) return;
    if (term.op === Op.Add && this.addConstant(memory, term.inputs[1])) {
      this.addTerm(memory, term.inputs[0], maySplit);
    } else if (term.op === Op.Add && maySplit && term.useCount === 1) {
      this.addTerm(memory, term.inputs[0], false);
      this.addTerm(memory, term.inputs[1], false);
    } else if (memory.index === null && isScaledIndex(term)) {
      memory.index = this.addressRegister(term.inputs[0]);
      memory.shift = term.inputs[1].aux;
    } else if (memory.base === null) {
      memory.base = this.addressRegister(term);
    } else {
      memory.index = this.addressRegister(term);
    }
  }

  private addConstant(memory: MemoryInput, term: Node): boolean {
    const constant = constantBehind(term);
    if (constant === null || !constant.isSmall || !isModest(memory.displacement)) return false;
    if (constant.object !== null) {
      if (memory.object !== null) return false;
      memory.object = constant.object;
    } else {
      if (!isModest(constant.aux) && (memory.object !== null || memory.displacement !== 0)) return false;
      memory.displacement += constant.aux;
    }
    return true;
  }

  private addressRegister(term: Node): Input {
    if (term.op !== Op.ZeroExtend || term.inputs[0].isConstant) return this.register(term);
    const input = this.register(term.inputs[0]);
    input.value.needsClearUpperHalf = true;
    return input;
  }
}

/** Whether an instruction can hold the node in four bytes. */
export function isImmediate(node: Node): boolean {
  const constant = constantBehind(node);
  return constant !== null && constant.isSmall && !isFloatingPoint(node.kind);
}

export function isScaledIndex(node: Node): boolean {
  if (node.op !== Op.ShiftLeft) return false;
  const count = node.inputs[1];
  return count.isSmallInteger && count.aux >= 0 && count.aux <= MAXIMUM_SHIFT;
}

function isModest(displacement: int): boolean {
  return displacement > -DISPLACEMENT_LIMIT && displacement < DISPLACEMENT_LIMIT;
}
