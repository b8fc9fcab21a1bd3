// Instructions for the operations on vectors.

import { Feature, featureNames } from '../../../vm/system/features';
import { isVector, Kind } from '../../../vm/system/kind';
import type { Node } from '../../optimizer/ir/node';
import { laneOf, VECTOR_OP_NAMES, VectorOp, vectorOpOf } from '../../optimizer/ir/vectors';
import { Opcode, Placement, type Input } from '../lir/instruction';
import { registerLocation } from '../lir/locations';
import { FloatRegister, Width } from '../registers';
import { Shape, vectorInstructionFor, type VectorInstruction } from '../vector-instructions';
import type { Selector } from './selector';

export function selectVector(selector: Selector, node: Node): void {
  const row = checkedRow(selector, node);
  const isInPlace = worksInPlace(row.shape, selector.procedure.has(Feature.Avx));
  const inputs = selectOperands(selector, node, row, isInPlace);
  const instruction = selector.define(Opcode.Vector, node, isInPlace ? Placement.InPlace : Placement.Any, inputs);
  instruction.width = takesYmm(node) ? Width.Ymm : Width.Xmm;
}

function checkedRow(selector: Selector, node: Node): VectorInstruction {
  const row = vectorInstructionFor(vectorOpOf(node), laneOf(node));
  if (row === null) throw new Error(`no instruction does ${VECTOR_OP_NAMES[vectorOpOf(node)]} to such lanes`);
  if (!selector.procedure.has(row.features)) throw new Error(`${row.mnemonic} requires ${featureNames(row.features)}`);
  if ((row.hasImmediate || row.opcode === 0) && !node.inputs[node.inputs.length - 1].isSmallInteger) {
    throw new Error(`the last operand of ${row.mnemonic} must be a constant`);
  }
  return row;
}

function worksInPlace(shape: Shape, hasThreeOperands: boolean): boolean {
  if (shape === Shape.Binary || shape === Shape.Shift) return !hasThreeOperands;
  return shape === Shape.Legacy || shape === Shape.Accumulate || shape === Shape.General;
}

function takesYmm(node: Node): boolean {
  if (node.kind === Kind.Vector256) return true;
  const op = vectorOpOf(node);
  const narrows = op === VectorOp.SignBits || op === VectorOp.UpperHalf || op === VectorOp.ToFloat;
  return narrows && node.inputs[0].kind === Kind.Vector256;
}

function selectOperands(selector: Selector, node: Node, row: VectorInstruction, isInPlace: boolean): Input[] {
  const operands = node.inputs;
  if (row.shape === Shape.Clear) return [];
  if (row.shape === Shape.Widening) return [selector.registerOrMemory(operands[0])];
  if (row.shape === Shape.Unary && isVector(node.kind)) return [source(selector, operands[0])];
  if (row.shape === Shape.Unary || row.shape === Shape.Reversed) return [selector.register(operands[0])];
  const first = isInPlace ? selector.anywhere(operands[0]) : selector.register(operands[0]);
  if (row.shape === Shape.Binary) return [first, source(selector, operands[1])];
  if (row.shape === Shape.Shift) return [first, selector.registerOrImmediate(operands[1])];
  if (row.shape === Shape.General) return [first, selector.registerOrMemory(operands[1])];
  const second = selector.register(operands[1]);
  if (row.shape === Shape.Accumulate) return [first, second, selector.registerOrMemory(operands[2])];
  if (row.hasImmediate || operands.length === 2) return [first, second];
  return [first, second, selector.fixed(operands[2], registerLocation(node.kind, FloatRegister.Xmm0))];
}

/** Before AVX, a vector that an operation reads from memory had to be aligned. */
function source(selector: Selector, operand: Node): Input {
  const mayBeInMemory = isVector(operand.kind) && selector.procedure.has(Feature.Avx);
  return mayBeInMemory ? selector.registerOrMemory(operand) : selector.register(operand);
}
