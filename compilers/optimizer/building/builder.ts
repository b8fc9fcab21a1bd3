// What all the methods that are parsed into one graph share.

import { HOSTED, type int } from '../../../vm/system/types';
import type { JavaMethod } from '../../interface/vm';
import { Emitter } from '../ir/emitter';
import type { Graph } from '../ir/graph';
import { BytecodeMap } from './bytecode-map';
import { Liveness } from './liveness';
import type { Outline } from './outline';

/** What is worked out about a method's bytecode before it is parsed. */
export class MethodAnalysis {
  readonly map: BytecodeMap;
  private knownLiveness: Liveness | null = null;

  constructor(method: JavaMethod, entryBci: int) {
    this.map = new BytecodeMap(method, entryBci);
  }

  /** Only loops and frame states need it. */
  get liveness(): Liveness {
    const liveness = this.knownLiveness ?? new Liveness(this.map);
    this.knownLiveness = liveness;
    return liveness;
  }
}

/**
 * An image build inlines the same methods thousands of times. Natively, keeping analyses would only cost memory.
 * @hostedOnly
 */
const analysesOnNode = new WeakMap<JavaMethod, MethodAnalysis>();

export class Builder extends Emitter {
  /** Only for the dump of a region or a tree. */
  outline: Outline | null = null;
  /** The nodes that only lead into a loop nest from its middle. They take nothing from its budget for inlining. */
  peeledNodeCount: int = 0;
  private readonly analyses: Map<JavaMethod, MethodAnalysis> = new Map<JavaMethod, MethodAnalysis>();

  constructor(
    graph: Graph,
    /** The graph is for lowering to inline. */
    readonly isOperation: boolean,
  ) {
    super(graph);
  }

  analysisOf(method: JavaMethod): MethodAnalysis {
    if (HOSTED) {
      if (!analysesOnNode.has(method)) analysesOnNode.set(method, new MethodAnalysis(method, 0));
      return analysesOnNode.get(method)!;
    }
    const analysis = this.analyses.get(method) ?? new MethodAnalysis(method, 0);
    this.analyses.set(method, analysis);
    return analysis;
  }
}
