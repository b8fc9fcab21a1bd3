// What every part of instruction selection does: add an instruction to the block in hand.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { Node } from '../../optimizer/ir/node';
import { Instruction, MemoryInput, Opcode, Placement, type Input } from '../lir/instruction';
import { widthOf } from '../lir/locations';
import { selectComparison } from './comparisons';
import { OperandSelector } from './operands';

export class Selector extends OperandSelector {
  /** Of the block being selected, last first. */
  instructions: Instruction[] = [];

  /** An instruction with no result. */
  add(opcode: Opcode, node: Node, inputs: Input[]): Instruction {
    const operandCount = inputs.length;
    for (let index = 0; index < operandCount; index++) addAddressRegisters(inputs, inputs[index]);
    const instruction = new Instruction(opcode, node, inputs);
    this.instructions.push(instruction);
    return instruction;
  }

  /** An instruction that computes the node's value, at the width of its kind. */
  define(opcode: Opcode, node: Node, placement: Placement, inputs: Input[], variant: int = 0): Instruction {
    const instruction = this.add(opcode, node, inputs);
    instruction.output = this.procedure.valueFor(node);
    instruction.placement = placement;
    instruction.width = widthOf(node.kind);
    instruction.variant = variant;
    return instruction;
  }

  defineIn(register: int, opcode: Opcode, node: Node, inputs: Input[]): Instruction {
    const instruction = this.define(opcode, node, Placement.Fixed, inputs);
    instruction.outputRegister = register;
    return instruction;
  }

  /** Gives the instruction a register of its own to work in. */
  addTemporary(instruction: Instruction): void {
    instruction.output = this.procedure.newValue(Kind.Long);
    instruction.placement = Placement.ApartFromInputs;
  }

  /** Makes the instruction begin by comparing the first two inputs of its node. */
  addComparison(instruction: Instruction): void {
    const comparison = selectComparison(this, instruction.node);
    instruction.comparison = comparison;
    instruction.inputs.push(comparison.left);
    instruction.inputs.push(comparison.right);
    addAddressRegisters(instruction.inputs, comparison.left);
    addAddressRegisters(instruction.inputs, comparison.right);
  }
}

function addAddressRegisters(inputs: Input[], operand: Input): void {
  if (!(operand instanceof MemoryInput)) return;
  if (operand.base !== null) inputs.push(operand.base);
  if (operand.index !== null) inputs.push(operand.index);
}
