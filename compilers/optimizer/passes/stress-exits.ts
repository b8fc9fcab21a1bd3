// Under -XX:DeoptimiseOneIn, puts a guard that fails at random before every node from which baseline code could go on.
// It runs before any other pass, so that the frame states which it tries are ones that all the others have changed.

import { Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { deoptimiseOneIn } from '../../interface/optimizer';
import { CompilationMode } from '../../interface/request';
import { Condition } from '../ir/condition';
import { Emitter } from '../ir/emitter';
import type { Graph } from '../ir/graph';
import { Op } from '../ir/op';

export function addStressExits(graph: Graph): boolean {
  if (deoptimiseOneIn.value <= 0 || graph.request.mode !== CompilationMode.Java) return false;
  const emitter = new Emitter(graph);
  for (const block of graph.blocks) {
    const nodes = block.nodes;
    block.nodes = [];
    emitter.block = block;
    for (const node of nodes) {
      if (node.state !== null && !node.state.rethrows) {
        const fails = emitter.nullary(Op.StressFailure, Kind.Int);
        const guard = block.append(emitter.newTest(Op.Guard, Condition.Equal, fails, graph.constants.int(0)));
        guard.reason = DeoptimisationReason.Requested;
        guard.state = node.state;
      }
      block.append(node);
    }
  }
  return true;
}
