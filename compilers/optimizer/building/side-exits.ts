// Ending a path with a side exit. To every later pass it is an exit like any other, whose reason is its number.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import { SideExit, type SideExitKind } from '../../interface/scopes';
import type { TraceStep } from '../../interface/trace-tree';
import type { FrameState } from '../ir/node';
import { Op } from '../ir/op';
import type { Scope } from './scope';

/** Baseline code goes on at the block that starts at `bci`. `isExpected` says that the profile has seen it happen. */
export function exitToBlock(scope: Scope, kind: SideExitKind, bci: int, isExpected: boolean): void {
  if (scope.builder.block !== null) exitTo(scope, kind, scope.stateAt(bci, scope.frame.top, false), isExpected);
}

export function exitTo(scope: Scope, kind: SideExitKind, state: FrameState, isExpected: boolean): void {
  const builder = scope.builder;
  if (builder.block === null) return;
  const exits = builder.graph.request.sideExits;
  const number = exits.length;
  exits.push(new SideExit(kind, state.bci, stepsOf(scope)));
  builder.outline?.addExit(scope, number, kind, state.bci);
  // With a node before it, the exit stays a branch. A guard could be moved before its loop, and would fail there.
  if (isExpected) builder.nullary(Op.CompilerFence, Kind.Void);
  builder.deoptimise((DeoptimisationReason.FirstSideExit + number) as DeoptimisationReason, state);
}

function stepsOf(innermost: Scope): TraceStep[] {
  const steps: TraceStep[] = [];
  for (let scope: Scope | null = innermost; scope !== null; scope = scope.caller) {
    if (scope.step !== null) steps.push(scope.step);
  }
  steps.reverse();
  return steps;
}
