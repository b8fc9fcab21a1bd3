// The optimising compiler: builds a graph, runs the passes over it, and hands it to the back end.

import { divideLong, subtractLong } from '../../vm/system/numbers';
import { HOSTED, type long } from '../../vm/system/types';
import type { MachineCode } from '../interface/machine-code';
import { BooleanFlag, monotonicNanoseconds, printOut } from '../interface/optimizer';
import { CompilationMode, CompilationRequest } from '../interface/request';
import { generateCode } from '../x64/code-generator';
import { buildGraph } from './building/graph-builder';
import type { Graph } from './ir/graph';
import { printGraph } from './ir/printer';
import { verify } from './ir/verifier';
import { OPERATION_PASSES, PASSES, type Pass } from './passes';
import { cleanUp } from './passes/clean-up';
import { vmFunctions } from './vm-functions';

export const verifyIr: BooleanFlag = new BooleanFlag('VerifyIR', false, 'check the graph after each pass');
export const timePasses: BooleanFlag = new BooleanFlag('TimePasses', false, 'print how long each pass takes');

export function compile(request: CompilationRequest): MachineCode {
  return generateCode(optimise(request), request);
}

/** The graph as the back end gets it. */
export function optimise(request: CompilationRequest): Graph {
  const graph = run(request, false, PASSES);
  if (verifyIr.value) verify(graph, 'all passes', true);
  return graph;
}

/**
 * Builds the graphs that lowering inlines. The VM's functions must have been bound.
 * @hostedOnly
 */
export function prepareLowering(): void {
  for (const operation of vmFunctions.filter((vmFunction) => vmFunction.isOperation)) {
    operation.graph = run(new CompilationRequest(operation.method, CompilationMode.Vm), true, OPERATION_PASSES);
    operation.graph.renumberNodes();
  }
}

function run(request: CompilationRequest, isOperation: boolean, passes: readonly Pass[]): Graph {
  let start = now();
  const graph = buildGraph(request, isOperation);
  cleanUp(graph);
  report(graph, 'build', start, true);
  for (const pass of passes) {
    start = now();
    const changed = pass.run(graph);
    if (changed) cleanUp(graph);
    report(graph, pass.name, start, changed || pass === passes[passes.length - 1]);
  }
  return graph;
}

function now(): long {
  if (!timePasses.value) return 0n;
  if (HOSTED) return BigInt(Math.round(performance.now() * 1e6));
  return monotonicNanoseconds();
}

function report(graph: Graph, step: string, start: long, isWorthPrinting: boolean): void {
  if (timePasses.value) {
    const microseconds = divideLong(subtractLong(now(), start), 1000n);
    printOut(`${graph.request.method.qualifiedName}: ${step} took ${microseconds} us`);
  }
  if (graph.request.printIr && isWorthPrinting) {
    printOut(`# ${graph.request.method.qualifiedName} after ${step}\n${printGraph(graph)}`);
  }
  if (verifyIr.value) verify(graph, step, false);
}
