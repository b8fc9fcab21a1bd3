// The optimiser's back end: from a lowered graph to x86-64 code.

import { MachineCode } from '../interface/machine-code';
import { BooleanFlag } from '../interface/optimizer';
import type { CompilationRequest } from '../interface/request';
import type { Graph } from '../optimizer/ir/graph';
import { checkAllocation } from './allocation/checker';
import { allocateRegisters } from './allocation/linear-scan';
import { analyseLiveness } from './allocation/liveness';
import { finishMoves } from './allocation/moves';
import { assignSpillSlots } from './allocation/spill-slots';
import { emitProcedure } from './emission/emission';
import type { Procedure } from './lir/procedure';
import { selectInstructions } from './selection/instruction-selection';

export const verifyAllocation: BooleanFlag = new BooleanFlag(
  'VerifyAllocation',
  false,
  'check each register allocation',
);

export function generateCode(graph: Graph, request: CompilationRequest): MachineCode {
  const procedure = allocate(graph, request);
  if (verifyAllocation.value) checkAllocation(procedure);
  const code = new MachineCode(request.method);
  emitProcedure(procedure, code);
  for (const assumption of graph.assumptions) code.assumptions.push(assumption);
  return code;
}

/** Chooses the instructions, and the register or slot of every operand. */
export function allocate(graph: Graph, request: CompilationRequest): Procedure {
  const procedure = selectInstructions(graph, request.mode);
  analyseLiveness(procedure);
  allocateRegisters(procedure);
  assignSpillSlots(procedure);
  finishMoves(procedure);
  return procedure;
}
