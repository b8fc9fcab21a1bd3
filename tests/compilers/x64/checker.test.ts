// The checker is only worth running if it notices mistakes.

import { expect, test } from 'vitest';
import { Op } from '../../../compilers/optimizer/ir/op';
import { checkAllocation } from '../../../compilers/x64/allocation/checker';
import { Opcode, type Instruction } from '../../../compilers/x64/lir/instruction';
import { allocate } from '../../../compilers/x64/code-generator';
import { Register } from '../../../compilers/x64/registers';
import { Kind } from '../../../vm/system/kind';
import { GraphWriter } from './support/graph-writer';

/** Checks a method that keeps a reference across a call, after `spoil` has had its way with the call and the return. */
function checkAfter(spoil: (call: Instruction, end: Instruction) => void): () => void {
  const writer = new GraphWriter([Kind.Reference]);
  writer.call(Kind.Void, []);
  writer.end(Op.Return, writer.parameters);
  const graph = writer.finish();
  const procedure = allocate(graph, graph.request);
  const block = procedure.blocks[0];
  spoil(
    block.instructions.find((instruction) => instruction.opcode === Opcode.Call)!,
    block.terminator,
  );
  return () => checkAllocation(procedure);
}

test('accepts a right allocation', () => {
  expect(checkAfter(() => {})).not.toThrow();
});

test('notices a missing spill', () => {
  expect(checkAfter((call) => (call.moves = null))).toThrow('slot 0 is not a reference');
});

test('notices a reference that is missing from a map', () => {
  expect(checkAfter((call) => (call.liveReferences = []))).toThrow('is not in location');
});

test('notices a register that is trusted across a call', () => {
  expect(checkAfter((_, end) => (end.inputs[0].location = Register.Rdi))).toThrow('is not in location');
});
