// How one tree calls the tree of an inner loop, and how that returns.
//
// The caller writes the live variables to a buffer, as on-stack replacement does. The inner tree runs the loop, writes
// back those that the loop changes, and returns the bci at which it ended. Both frames stand for one Java frame, which
// belongs to the inner for as long as that runs: the outer shows in no stack trace, and has no handler and no lock at
// the call. If the inner deoptimises, the baseline frame takes the place of both.

import { Kind } from '../../../vm/system/kind';
import { WORD_SIZE } from '../../../vm/system/memory';
import type { int } from '../../../vm/system/types';
import { CodePosition } from '../../interface/machine-code';
import { SideExitKind } from '../../interface/scopes';
import type { TraceTree } from '../../interface/trace-tree';
import { Condition } from '../ir/condition';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { CALL_POINTER, TREE_BUFFER, TREE_ENTRY } from '../vm-functions';
import type { Builder } from './builder';
import type { BytecodeBlock } from './bytecode-map';
import { callVm } from './calls';
import { loadWord } from './graph-builder';
import type { MethodParser } from './method-parser';
import type { Scope } from './scope';
import { exitToBlock } from './side-exits';

export function callInnerTree(parser: MethodParser, header: BytecodeBlock, inner: TraceTree): void {
  const scope = parser.scope;
  const builder = scope.builder;
  scope.current = header;
  scope.beginInstruction(header.start);
  builder.outline?.enterInnerTree(scope);
  const entry = callVm(scope, TREE_ENTRY, [builder.constants.reference(inner.link)])!;
  const present = builder.branchOff(Condition.NotEqual, entry, builder.constants.zero(Kind.Long), 1, 0);
  exitToBlock(scope, SideExitKind.NoInnerTree, header.start, true);
  builder.block = present;

  const buffer = bufferOf(scope);
  const frame = scope.frame;
  for (let local = 0; local < frame.localCount; local++) {
    if (scope.analysis.liveness.isLive(header.start, local)) storeWord(builder, buffer, local, frame.values[local]!);
  }
  if (scope.lock !== null) storeWord(builder, buffer, frame.localCount, scope.lock);
  const unused = builder.constants.zero(Kind.Long);
  const call = builder.graph.newNode(Op.Call, Kind.Long, [entry, buffer, unused, unused, unused, unused]);
  call.object = CALL_POINTER.method;
  call.position = new CodePosition(CALL_POINTER.method, 0, null);
  goOnAfterLoop(parser, header, inner.loop!.ends, builder.emit(call));
}

function goOnAfterLoop(parser: MethodParser, header: BytecodeBlock, ends: int[], endReached: Node): void {
  const scope = parser.scope;
  const builder = scope.builder;
  const before = scope.frame;
  for (let i = 0; i < ends.length; i++) {
    const bci = ends[i];
    const isLast = i === ends.length - 1;
    const others = isLast
      ? null
      : builder.branchOff(Condition.NotEqual, endReached, builder.constants.small(Kind.Long, bci), 1, 1);
    const buffer = bufferOf(scope);
    scope.frame = before.copy();
    for (const local of changedLocals(scope, header, bci)) {
      const kind = scope.analysis.liveness.kindOf(scope.analysis.map.blockAt(bci), local);
      scope.frame.values[local] = loadWord(builder, buffer, local, kind);
    }
    parser.goTo(builder.block, bci);
    builder.block = others;
  }
  builder.finishWith(Op.Unreachable);
}

/** Ends a loop's tree at `bci`: by returning if another tree called it, and otherwise in baseline code. */
export function leaveLoop(scope: Scope, tree: TraceTree, bci: int): void {
  const builder = scope.builder;
  const buffer = bufferOf(scope);
  // Baseline code brings a buffer of its own.
  const argument = builder.graph.entry.nodes[0];
  const called = builder.branchOff(Condition.Equal, argument, buffer, 1, 1);
  exitToBlock(scope, SideExitKind.LoopEnd, bci, true);
  builder.block = called;
  for (const local of changedLocals(scope, scope.analysis.map.blockAt(tree.entryBci), bci)) {
    storeWord(builder, buffer, local, scope.frame.values[local]!);
  }
  builder.finish(builder.graph.newNode(Op.Return, Kind.Void, [builder.constants.small(Kind.Long, bci)]));
}

/** The variables that a loop stores, and that are read after it has ended at `bci`. */
function changedLocals(scope: Scope, header: BytecodeBlock, bci: int): int[] {
  const locals: int[] = [];
  for (let local = 0; local < scope.frame.localCount; local++) {
    if (header.storedLocals![local] !== 0 && scope.analysis.liveness.isLive(bci, local)) locals.push(local);
  }
  return locals;
}

function bufferOf(scope: Scope): Node {
  return callVm(scope, TREE_BUFFER, [])!;
}

/** A reference goes as a raw address, which tells escape analysis to move no allocation in between the stores. */
function storeWord(builder: Builder, buffer: Node, index: int, value: Node): void {
  const bits = value.kind === Kind.Reference ? builder.unary(Op.AddressOf, Kind.Long, value) : value;
  const address = builder.withConstant(Op.Add, buffer, index * WORD_SIZE);
  builder.withAux(Op.Store, Kind.Void, [builder.constants.reference(null), address, bits], bits.kind);
}
