// Entering and leaving a method, and the bytecodes that jump. The label of a bytecode is its bci.

import { Opcode, OpcodeFlag } from '../../vm/classfile/opcodes';
import { Kind, slotCount } from '../../vm/system/kind';
import type { int } from '../../vm/system/types';
import { BRANCH_COUNTERS } from '../interface/profile-sites';
import { METHOD_ENTRY } from '../interface/request';
import type { JavaMethod } from '../interface/vm';
import type { Compilation } from './compilation';
import { HAS_LOCK_OBJECT, OUTSIDE_BODY } from './safepoints';
import { Source } from './snippets';
import type { Stencil } from './stencil';
import { Helper, helperStencil, stencilFor } from './stencils';

export function compileEntry(compilation: Compilation): void {
  const { method, layout, emitter } = compilation;
  if (!compilation.flow.usesMonitors) method.noteNoMonitorInstructions();
  emitter.enterMethod(method.argumentKinds, layout.localSlot(0));
  compilation.safepointFlags = OUTSIDE_BODY;
  compilation.begin(helperStencil(Helper.MethodEntry)).passPinned(compilation.profile).copy();
  if (method.isSynchronized) lockOnEntry(compilation);
  compilation.safepointFlags &= ~OUTSIDE_BODY;
}

/** The object gets a slot of its own, since the code may overwrite local variable 0. */
function lockOnEntry(compilation: Compilation): void {
  const { method, layout, emitter } = compilation;
  if (method.isStatic) {
    compilation.begin(helperStencil(Helper.ClassMirror)).passPinned(method.holder).copy();
    emitter.storeSlot(layout.lockSlot, Source.Result, 0);
  } else {
    emitter.storeSlot(layout.lockSlot, Source.Slot, layout.localSlot(0));
  }
  compilation.safepointFlags |= HAS_LOCK_OBJECT;
  compilation.begin(lockingStencil(method, Opcode.Monitorenter)).passSlot(layout.lockSlot).copy();
}

/** For `monitorenter` or `monitorexit`. */
export function lockingStencil(method: JavaMethod, opcode: Opcode): Stencil {
  if (!method.takesLocks) return helperStencil(Helper.CheckNotNull);
  if (!method.checksLocking) return stencilFor(opcode);
  return helperStencil(opcode === Opcode.Monitorenter ? Helper.CheckedLock : Helper.CheckedUnlock);
}

function unlockOnReturn(compilation: Compilation): void {
  const { method, layout } = compilation;
  compilation.safepointFlags |= OUTSIDE_BODY;
  compilation.begin(method.checksLocking ? helperStencil(Helper.ReleaseLocks) : stencilFor(Opcode.Monitorexit));
  if (method.isSynchronized) compilation.passSlot(layout.lockSlot).copy();
  else compilation.passInt(0).copy();
  compilation.safepointFlags &= ~OUTSIDE_BODY;
}

export function compileReturn(compilation: Compilation): void {
  const { method, stack, emitter } = compilation;
  compilation.instrumentation?.beforeReturn(compilation);
  const kind = method.resultKind;
  const entry = compilation.state.depth - slotCount(kind);
  if (kind < Kind.Int) compilation.beginPopping(narrowingStencil(kind), 1).finish();
  if (method.isSynchronized || method.checksLocking) unlockOnReturn(compilation);
  if (kind !== Kind.Void) emitter.loadResult(kind, stack.sources[entry], stack.values[entry]);
  emitter.leaveMethod();
  compilation.state.replace(slotCount(kind), Kind.Void);
}

function narrowingStencil(kind: Kind): Stencil {
  if (kind === Kind.Boolean) return helperStencil(Helper.NarrowToBoolean);
  if (kind === Kind.Byte) return stencilFor(Opcode.I2b);
  return stencilFor(kind === Kind.Char ? Opcode.I2c : Opcode.I2s);
}

/** Only a loop that starts with an empty stack can be left for optimised code, by way of `exitLabel`. */
export function compileLoopHeader(compilation: Compilation, exitLabel: int): void {
  // Instrumented code goes back to the first version at a loop's header.
  if (compilation.instrumentation !== null) return;
  const entryBci = compilation.state.depth === 0 ? compilation.reader.bci : METHOD_ENTRY;
  compilation.begin(helperStencil(Helper.LoopHeader)).passPinned(compilation.profile).passInt(entryBci);
  compilation.copy(exitLabel);
}

export function compileBranch(compilation: Compilation): void {
  const { reader, state } = compilation;
  const { info, branchTarget } = reader;
  compilation.stack.flush(0, state.depth - info.poppedSlots);
  if (info.has(OpcodeFlag.Stops)) {
    compilation.emitter.jump(branchTarget);
  } else {
    compilation.beginPopping(stencilFor(info.opcode), info.poppedSlots);
    // A branch with one operand compares it with zero or null.
    if (info.poppedSlots === 1) compilation.emitter.passWord(Source.Zero, 0);
    compilation.passCounters(BRANCH_COUNTERS).copy(branchTarget);
    state.replace(info.poppedSlots, Kind.Void);
  }
  compilation.flow.flowTo(branchTarget);
}

/** The stencil turns the key into the number of a case, and the jump goes through a table of them. */
export function compileSwitch(compilation: Compilation): void {
  const { reader, emitter } = compilation;
  const caseCount = reader.caseCount;
  compilation.stack.flush(0, compilation.state.depth - 1);
  compilation.beginPopping(stencilFor(reader.opcode), 1);
  compilation.passInt(reader.opcode === Opcode.Tableswitch ? reader.caseKey(0) : reader.bci).passInt(caseCount);
  compilation.passCounters(caseCount + 1);
  if (reader.opcode === Opcode.Lookupswitch) compilation.passPinned(compilation.profile);
  compilation.copy();
  emitter.jumpThroughTable();
  for (let i = 0; i < caseCount; i++) emitter.addTableEntry(reader.caseTarget(i));
  emitter.addTableEntry(reader.defaultTarget);
  compilation.state.replace(1, Kind.Void);
  compilation.flow.flowToCases();
}
