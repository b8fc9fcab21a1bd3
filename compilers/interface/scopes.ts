// What goes into a compilation, and the ways out to everything else. docs/scopes.md explains the scopes.

import type { int } from '../../vm/system/types';
import type { TraceStep } from './trace-tree';

export enum CompileScope {
  Method,
  Region,
  Trace,
  /** Never that of a compilation: it picks one of the others for each. */
  Mixed,
}

export const SCOPE_NAMES: readonly string[] = ['method', 'region', 'trace', 'mixed'];

export enum SideExitKind {
  /** To a block that the region or the tree does not have. */
  Branch,
  /** Before a call on an object of a class that no trace has met there. */
  Receiver,
  /** At the header of an inner loop whose tree has no code. */
  NoInnerTree,
  /** From the end of a loop whose tree baseline code entered. */
  LoopEnd,
}

/** A way back to baseline code that is counted, and that leaves the optimised code in use. */
export class SideExit {
  constructor(
    readonly kind: SideExitKind,
    /** Where the innermost frame goes on. */
    readonly bci: int,
    /** In a tree: the step that each frame has reached, outermost first. */
    readonly steps: TraceStep[],
  ) {}
}
