// A call is in two steps. A stencil links the site and selects the callee, while the arguments are still on the
// operand stack, where the collector sees them. Then they go to their registers, and the callee's `entry` is called.

import { Opcode } from '../../vm/classfile/opcodes';
import type { int } from '../../vm/system/types';
import { CALL_COUNTERS } from '../interface/profile-sites';
import { CallKind, callKindAt, callShape, callSiteCellAt } from '../interface/vm';
import type { Compilation } from './compilation';
import { Source } from './snippets';
import { Helper, helperStencil, stencilFor } from './stencils';

/** The code ends with the call instruction. */
export function compileInvoke(compilation: Compilation): void {
  const reader = compilation.reader;
  const signature = callShape(compilation.method.constantPool, reader.constantIndex, reader.opcode);
  const depth = compilation.state.depth;
  const base = depth - signature.argumentSlots;
  const callKind = callKindAt(compilation.method, reader.bci);
  const appendixSlot = compilation.layout.stackSlot(depth);

  if (callKind === CallKind.Ordinary) selectOrdinary(compilation, reader.opcode, base);
  else if (callKind === CallKind.CallSite) selectFromCallSite(compilation, appendixSlot);
  else selectFromArguments(compilation, callKind, base, depth - 1);
  if (callKind === CallKind.Ordinary) compilation.instrumentation?.beforeCall(compilation, base);

  compilation.passEntries(signature, base);
  if (callKind === CallKind.CallSite) compilation.passSlot(appendixSlot);
  compilation.callSelectedMethod(base);
  compilation.pushResult(base, signature.resultKind);
  compilation.state.replace(signature.argumentSlots, signature.resultKind);
}

function selectOrdinary(compilation: Compilation, opcode: Opcode, receiver: int): void {
  compilation.begin(stencilFor(opcode));
  if (opcode !== Opcode.Invokestatic) compilation.passEntry(receiver);
  if (opcode === Opcode.Invokevirtual || opcode === Opcode.Invokeinterface) compilation.passReceiverCounters().copy();
  else compilation.passCounters(CALL_COUNTERS).copy();
}

/** No reference map has the appendix's slot, so the second stencil must not call anything. */
function selectFromCallSite(compilation: Compilation, appendixSlot: int): void {
  const cell = callSiteCellAt(compilation.method, compilation.reader.bci);
  compilation.begin(helperStencil(Helper.CallSiteAppendix)).passPinned(cell).passCounters(CALL_COUNTERS).copy();
  compilation.emitter.storeSlot(appendixSlot, Source.Result, 0);
  compilation.begin(helperStencil(Helper.CallSiteTarget)).passPinned(cell).copy();
}

/** For `invokeBasic`, and for the `linkTo` calls, whose last argument is a `MemberName` that the callee ignores. */
function selectFromArguments(compilation: Compilation, callKind: CallKind, first: int, last: int): void {
  compilation.begin(helperStencil(helperFor(callKind)));
  if (callKind !== CallKind.LinkToStatic) compilation.passEntry(first);
  if (callKind !== CallKind.InvokeBasic) compilation.passEntry(last);
  compilation.passCounters(CALL_COUNTERS).copy();
}

function helperFor(callKind: CallKind): Helper {
  switch (callKind) {
    case CallKind.InvokeBasic:
      return Helper.InvokeBasic;
    case CallKind.LinkToStatic:
      return Helper.LinkToStatic;
    case CallKind.LinkToSpecial:
      return Helper.LinkToSpecial;
    case CallKind.LinkToVirtual:
      return Helper.LinkToVirtual;
    default:
      return Helper.LinkToInterface;
  }
}
