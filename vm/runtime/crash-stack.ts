// The stack in a crash report. Unlike other walks, this one may start at any instruction and checks each step.

import type { JavaMethod } from '../classes/java-method';
import { loadAddress, WORD_SIZE } from '../system/memory';
import type { Address, int } from '../system/types';
import { codeAt } from './code-cache';
import { NO_POSITION, type CompiledCode } from './compiled-code';
import { put, putDecimal, putHex, putLibraryName, putMethod, putSourceFile } from './crash-output';
import { callerFrame, returnAddress } from './frames';
import { TrampolineCode } from './stub-code';
import { ThreadState, type VmThread } from './thread';

const MAX_FRAMES: int = 100;
/** How far to look up the stack of a thread whose bounds are not known. */
const UNKNOWN_STACK_SPAN: int = 64 * 1024;

/** From the registers of a signal. */
export function printStackAtSignal(thread: VmThread | null, pc: Address, fp: Address, sp: Address): void {
  const top = thread === null ? sp + UNKNOWN_STACK_SPAN : thread.stackTop;
  const code = codeAt(pc);
  if (code !== null) {
    printFrame(code, fp, pc, true);
    printCallers(code.linkFrom(fp), top);
    return;
  }
  put('  ');
  putHex(pc, 1);
  put(' in ');
  putLibraryName(pc);
  put('\n');
  if (thread !== null && thread.state === ThreadState.Native && thread.anchor !== 0) printCallers(thread.anchor, top);
  else printFromFirstReturnAddress(fp, sp, top);
}

/** After a wild jump or inside C, the VM's innermost frame has to be searched for. */
function printFromFirstReturnAddress(fp: Address, sp: Address, top: Address): void {
  let slot = sp;
  while (slot < top && codeAt(loadAddress(slot) - 1) === null) slot = slot + WORD_SIZE;
  if (slot >= top) return;
  let frame = fp;
  if (frame <= slot || !looksLikeFrame(frame, top)) {
    frame = slot + WORD_SIZE;
    while (frame < top && !looksLikeFrame(frame, top)) frame = frame + WORD_SIZE;
  }
  put('  (the frames below were found by searching the stack)\n');
  const pc = loadAddress(slot);
  const code = codeAt(pc - 1) as CompiledCode;
  printFrame(code, frame, pc, false);
  if (frame < top) printCallers(code.linkFrom(frame), top);
}

export function looksLikeFrame(fp: Address, top: Address): boolean {
  if (fp % WORD_SIZE !== 0 || fp + 2 * WORD_SIZE > top) return false;
  return callerFrame(fp) > fp && callerFrame(fp) < top && codeAt(returnAddress(fp) - 1) !== null;
}

/** From the caller of the frame `innermost`. `top` is zero if it is not known. */
export function printCallers(innermost: Address, top: Address, limit: int = MAX_FRAMES): void {
  let callee = innermost;
  for (let count = 0; callee !== 0; count++) {
    if (count === limit) return put('  (more frames)\n');
    if (top !== 0 && callee >= top) return put('  (a frame pointer is outside the stack)\n');
    const pc = returnAddress(callee);
    const fp = callerFrame(callee);
    const code = codeAt(pc - 1);
    if (code === null) {
      put('  (the return address ');
      putHex(pc, 1);
      return put(' is in no known code)\n');
    }
    printFrame(code, fp, pc, false);
    callee = code.linkFrom(fp);
  }
}

/** Only calls have positions, so that of a faulting instruction is a guess from the calls around it. */
function printFrame(code: CompiledCode, fp: Address, pc: Address, isApproximate: boolean): void {
  let position = code.positionAt(pc);
  put(isApproximate && position !== NO_POSITION ? '  near ' : '  at ');
  if (code instanceof TrampolineCode) {
    putMethod(code.methodOfFrame(fp));
    put(' ');
  }
  if (position === NO_POSITION && code.method !== null) {
    putMethod(code.method);
    put(' ');
  }
  while (position !== NO_POSITION) {
    printPosition(code.methodAt(position), code.bciAt(position));
    position = code.callerOf(position);
    if (position !== NO_POSITION) put('[inlined]\n  at ');
  }
  put('[');
  putHex(pc, 1);
  put(' ');
  put(code.description);
  put('+');
  putHex(pc - code.start, 1);
  put(', fp ');
  putHex(fp, 1);
  put(']\n');
}

function printPosition(method: JavaMethod, bci: int): void {
  putMethod(method);
  put(' (');
  putSourceFile(method.holder);
  put(':');
  putDecimal(method.lineAt(Math.max(bci, 0)));
  if (!method.isVmCode) {
    put(', bci ');
    putDecimal(bci);
  }
  put(') ');
}
