// Turns a method's bytecode into a graph in SSA form, inlining and folding on the way.

import { Kind, slotCount, stackKind } from '../../../vm/system/kind';
import { WORD_SIZE } from '../../../vm/system/memory';
import type { int } from '../../../vm/system/types';
import { METHOD_ENTRY, type CompilationRequest } from '../../interface/request';
import { CompileScope } from '../../interface/scopes';
import type { JavaMethod } from '../../interface/vm';
import { Graph } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { Builder, MethodAnalysis } from './builder';
import { declareParameterTypes } from './declared-types';
import { throwOutOfGraph } from './exceptions';
import { MethodParser } from './method-parser';
import { lockMethod, unlockMethod } from './objects';
import { Outline } from './outline';
import { Scope } from './scope';
import { TraceParser } from './trace-parser';

/** In bytes of bytecode. Peeling can double the graph. */
const LARGEST_PEELED: int = 8000;

export function buildGraph(request: CompilationRequest, isOperation: boolean): Graph {
  const graph = new Graph(request);
  const builder = new Builder(graph, isOperation);
  builder.block = graph.newBlock();
  if (request.dump !== null && request.scope !== CompileScope.Method) builder.outline = new Outline();
  const scope = rootScope(builder, request);
  if (request.entryBci !== METHOD_ENTRY) enterFromBuffer(scope);
  else enterFromCall(scope);
  parse(scope);
  const exception = finishUnwinding(scope);
  if (exception !== null) throwOutOfGraph(scope, exception);
  if (builder.outline !== null) request.dump!.write(builder.outline.toRecord());
  return graph;
}

/** A tree has the blocks and loops that its recorder saw, which are those of the whole method. */
function rootScope(builder: Builder, request: CompilationRequest): Scope {
  const { method, entryBci, tree } = request;
  const isWhole = entryBci === METHOD_ENTRY || tree !== null;
  const scope = new Scope(
    builder,
    method,
    isWhole ? builder.analysisOf(method) : new MethodAnalysis(method, rootOfLoopEntry(builder, method, entryBci)),
    null,
  );
  if (tree !== null) {
    scope.step = tree.root;
    startAt(scope, tree.root.bci);
  } else if (!isWhole) {
    startAt(scope, entryBci);
  }
  return scope;
}

function startAt(scope: Scope, bci: int): void {
  scope.current = scope.analysis.map.blockAt(bci);
  scope.beginInstruction(bci);
}

/**
 * Seen from the header of an inner loop, the loops around it are just more ways back to that header, and it is no longer
 * a counted loop. So the blocks are ordered from the enclosing header, and the parser peels off the way there.
 */
function rootOfLoopEntry(builder: Builder, method: JavaMethod, entryBci: int): int {
  if (method.codeSize > LARGEST_PEELED) return entryBci;
  const entry = builder.analysisOf(method).map.blockAt(entryBci);
  const enclosing = entry.storedLocals === null ? null : entry.enclosingHeader;
  return enclosing === null ? entryBci : enclosing.start;
}

function parse(scope: Scope): void {
  const parser: MethodParser = scope.step === null ? new MethodParser(scope) : new TraceParser(scope);
  parser.parse();
}

function addParameter(builder: Builder, kind: Kind): Node {
  const kinds = builder.graph.parameterKinds;
  kinds.push(kind);
  return builder.withAux(Op.Parameter, kind, [], kinds.length - 1);
}

function enterFromCall(scope: Scope): void {
  const method = scope.method;
  const parameters: Node[] = [];
  for (const kind of method.argumentKinds) parameters.push(addParameter(scope.builder, stackKind(kind)));
  if (!method.isStatic) {
    parameters[0].isNonNull = true;
    parameters[0].type = method.holder;
  }
  if (!scope.isTrusted) {
    declareParameterTypes(parameters, method);
    scope.builder.emit(scope.newNodeHere(Op.CheckStack, Kind.Void, []));
  }
  enter(scope, parameters);
}

/** The buffer is no root for the collector, so nothing here may reach a safepoint. */
function enterFromBuffer(scope: Scope): void {
  const buffer = addParameter(scope.builder, Kind.Long);
  const liveness = scope.analysis.liveness;
  const localCount = scope.frame.localCount;
  for (let local = 0; local < localCount; local++) {
    if (!liveness.isLive(scope.bci, local)) continue;
    scope.frame.values[local] = loadWord(scope.builder, buffer, local, liveness.kindOf(scope.current, local));
  }
  if (scope.method.isSynchronized) scope.lock = loadWord(scope.builder, buffer, localCount, Kind.Reference);
}

export function loadWord(builder: Builder, buffer: Node, index: int, kind: Kind): Node {
  const address = builder.withConstant(Op.Add, buffer, index * WORD_SIZE);
  return builder.withAux(Op.Load, kind, [builder.constants.reference(null), address], kind);
}

function enter(scope: Scope, argumentNodes: Node[]): void {
  let slot = 0;
  const kinds = scope.method.argumentKinds;
  for (let i = 0; i < kinds.length; i++) {
    scope.frame.values[slot] = argumentNodes[i];
    slot += slotCount(kinds[i]);
  }
  if (scope.method.isSynchronized) lockMethod(scope);
}

/** Moves the builder to where the exceptions that leave the method meet, with the method unlocked. */
export function finishUnwinding(scope: Scope): Node | null {
  const exception = scope.unwinds.finish();
  if (exception !== null) unlockMethod(scope);
  return exception;
}

/** Parses an inlined method. Its returns and its exceptions are left in the scope. */
export function parseInlined(scope: Scope, argumentNodes: Node[]): void {
  enter(scope, argumentNodes);
  parse(scope);
}
