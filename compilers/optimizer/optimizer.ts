// The optimising compiler: builds a graph, runs the passes over it, and hands it to the back end.

import { divideLong, longToInt, subtractLong } from '../../vm/system/numbers';
import { HOSTED, type long } from '../../vm/system/types';
import type { MachineCode } from '../interface/machine-code';
import { BooleanFlag, monotonicNanoseconds, printOut, StringFlag } from '../interface/optimizer';
import { CompilationMode, CompilationRequest } from '../interface/request';
import { generateCode } from '../x64/code-generator';
import { buildGraph } from './building/graph-builder';
import { dumpDispatchedCalls, dumpPass } from './dumping';
import type { Graph } from './ir/graph';
import { printGraph } from './ir/printer';
import { verify } from './ir/verifier';
import { OPERATION_PASSES, PASSES, type Pass } from './passes';
import { cleanUp } from './passes/clean-up';
import { vmFunctions } from './vm-functions';

export const verifyIr: BooleanFlag = new BooleanFlag('VerifyIR', false, 'check the graph after each pass');
const timePasses: BooleanFlag = new BooleanFlag('TimePasses', false, 'print how long each pass takes');
const skipPasses: StringFlag = new StringFlag(
  'SkipPasses',
  '',
  'leave out the passes with these comma-separated names',
);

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
  let start = now(request);
  const graph = buildGraph(request, isOperation);
  cleanUp(graph);
  report(graph, 'build', start, true);
  if (request.dump !== null) dumpDispatchedCalls(request.dump, graph);
  for (const pass of passes) {
    if (skipPasses.isSet && skipPasses.value.split(',').includes(pass.name)) continue;
    start = now(request);
    const changed = pass.run(graph);
    if (changed) pass.cleanUp(graph);
    report(graph, pass.name, start, changed || pass === passes[passes.length - 1]);
  }
  return graph;
}

function now(request: CompilationRequest): long {
  if (!timePasses.value && request.dump === null) return 0n;
  if (HOSTED) return BigInt(Math.round(performance.now() * 1e6));
  return monotonicNanoseconds();
}

function report(graph: Graph, step: string, start: long, isWorthPrinting: boolean): void {
  const dump = graph.request.dump;
  if (timePasses.value || dump !== null) {
    const microseconds = longToInt(divideLong(subtractLong(now(graph.request), start), 1000n));
    if (timePasses.value) printOut(`${graph.request.method.qualifiedName}: ${step} took ${microseconds} us`);
    if (dump !== null) dumpPass(dump, graph, step, microseconds);
  }
  if (graph.request.printIr && isWorthPrinting) {
    printOut(`# ${graph.request.method.qualifiedName} after ${step}\n${printGraph(graph)}`);
  }
  if (verifyIr.value) verify(graph, step, false);
}
