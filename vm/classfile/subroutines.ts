// Rewrites `jsr` and `ret` away, so that no compiler needs to know them. Each call of a subroutine gets its own copy
// of the code that it can reach. `jsr` becomes a null, standing for the return address, and a jump; `ret` a jump back.

import { throwJava } from '../runtime/exceptions';
import type { int } from '../system/types';
import { BytecodeReader, switchTableStart } from './bytecode-reader';
import { ExceptionHandler, MethodBody } from './code';
import { checkedLengthAt } from './instruction-length';
import { Opcode, OpcodeFlag, Operands } from './opcodes';
import { NO_LOCAL, ReturnSearch } from './return-search';

const GOTO_W_LENGTH: int = 5;
const LONGEST_SHORT_BRANCH: int = 0x7fff;
const MAXIMUM_COPIES: int = 4096;
/** Of all the copies together, counting each as the whole method. */
const MAXIMUM_COPIED_BYTES: int = 1 << 23;
/** Baseline code keeps a bci in 19 bits. */
const MAXIMUM_LENGTH: int = 1 << 19;

/**
 * Returns the body itself if it has no subroutines. The code need not be verified; if it is, `leftSubroutines` gives
 * for each `ret` the start of the subroutine that it leaves.
 */
export function inlineSubroutines(body: MethodBody, leftSubroutines: Int32Array | null = null): MethodBody {
  const code = body.code;
  const starts = new Uint8Array(code.length);
  let hasCalls = false;
  for (let bci = 0; bci < code.length;) {
    const length = checkedLengthAt(code, bci);
    if (length < 0) refuse('Bad instruction');
    if (isCall(code[bci])) hasCalls = true;
    starts[bci] = 1;
    bci += length;
  }
  return hasCalls ? new SubroutineInliner(body, starts, leftSubroutines).run() : body;
}

export function isCall(opcode: Opcode): boolean {
  return opcode === Opcode.Jsr || opcode === Opcode.JsrW;
}

function refuse(problem: string): never {
  return throwJava('java/lang/VerifyError', problem);
}

/** The code that runs under one chain of subroutine calls. */
class Copy {
  readonly reached: Uint8Array;
  /** For every old position, the new one of the first copied instruction at or after it. */
  readonly newBcis: Int32Array;

  constructor(
    readonly caller: Copy | null,
    readonly entryBci: int,
    readonly returnBci: int,
    /** Where the subroutine keeps its return address. */
    readonly returnLocal: int,
    codeLength: int,
  ) {
    this.reached = new Uint8Array(codeLength);
    this.newBcis = new Int32Array(codeLength + 1);
  }
}

class SubroutineInliner {
  private readonly reader: BytecodeReader;
  private readonly returns: ReturnSearch;
  private readonly copies: Copy[] = [];
  private readonly pendingCopies: Copy[] = [];
  private readonly pendingBcis: int[] = [];
  private code: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly body: MethodBody,
    private readonly starts: Uint8Array,
    private readonly leftSubroutines: Int32Array | null,
  ) {
    this.reader = new BytecodeReader(body.code);
    this.returns = new ReturnSearch(body, starts, leftSubroutines);
  }

  run(): MethodBody {
    this.copies.push(new Copy(null, -1, -1, NO_LOCAL, this.body.code.length));
    this.reach(this.copies[0], 0);
    while (this.pendingBcis.length > 0) this.follow(this.pendingCopies.pop() as Copy, this.pendingBcis.pop() ?? 0);

    let length = 0;
    for (const copy of this.copies) length = this.place(copy, length);
    if (length > MAXIMUM_LENGTH) refuse('Method is too long to inline its subroutines');
    this.code = new Uint8Array(length);
    const originalBcis = new Int32Array(length);
    const handlers: ExceptionHandler[] = [];
    for (const copy of this.copies) {
      for (let bci = 0; bci < copy.reached.length; bci++) {
        if (copy.reached[bci] !== 0) this.emit(copy, bci);
        for (let at = copy.newBcis[bci]; at < copy.newBcis[bci + 1]; at++) originalBcis[at] = bci;
      }
      this.copyHandlers(copy, handlers);
    }
    return new MethodBody(this.code, handlers, originalBcis);
  }

  private isInstruction(bci: int): boolean {
    return bci >= 0 && bci < this.starts.length && this.starts[bci] !== 0;
  }

  private reach(copy: Copy, bci: int): void {
    if (!this.isInstruction(bci)) refuse('Illegal target of jump or branch');
    if (copy.reached[bci] !== 0) return;
    copy.reached[bci] = 1;
    this.pendingCopies.push(copy);
    this.pendingBcis.push(bci);
  }

  private follow(copy: Copy, bci: int): void {
    const reader = this.reader;
    reader.moveTo(bci);
    for (const handler of this.body.handlersNear(bci)) {
      if (handler.covers(bci)) this.reach(this.stillRunning(copy, handler.handlerBci), handler.handlerBci);
    }
    if (isCall(reader.opcode)) {
      this.reach(this.callee(copy), reader.branchTarget);
    } else if (reader.opcode === Opcode.Ret) {
      const left = this.returningCopy(copy);
      this.reach(left.caller as Copy, left.returnBci);
    } else if (reader.info.has(OpcodeFlag.Switches)) {
      this.reach(copy, reader.defaultTarget);
      for (let i = 0; i < reader.caseCount; i++) this.reach(copy, reader.caseTarget(i));
    } else {
      if (reader.info.has(OpcodeFlag.Branches)) this.reach(copy, reader.branchTarget);
      if (!reader.info.has(OpcodeFlag.Stops)) this.reach(copy, reader.nextBci);
    }
  }

  /** The copy that the `jsr` under the reader enters. */
  private callee(from: Copy): Copy {
    const entry = this.reader.branchTarget;
    const returnBci = this.reader.nextBci;
    // Subroutines are never recursive, so an earlier call of this one must have been left.
    let caller = from;
    for (let active = from; active.caller !== null; active = active.caller) {
      if (active.entryBci === entry) caller = active.caller;
    }
    caller = this.stillRunning(caller, this.reader.bci);
    for (const copy of this.copies) if (copy.caller === caller && copy.returnBci === returnBci) return copy;
    if (this.copies.length === MAXIMUM_COPIES || this.copies.length * this.starts.length > MAXIMUM_COPIED_BYTES) {
      refuse('Subroutines are nested too deeply to inline');
    }
    if (!this.isInstruction(entry)) refuse('Illegal target of jump or branch');

    const first = new BytecodeReader(this.body.code);
    first.moveTo(entry);
    const local = first.info.has(OpcodeFlag.StoresLocal) ? first.localIndex : NO_LOCAL;
    const added = new Copy(caller, entry, returnBci, local, this.body.code.length);
    this.copies.push(added);
    return added;
  }

  /**
   * The innermost copy whose subroutine has not been left, by a jump or an exception, when control comes to `bci`.
   * If the code went on in copies that have been left, each `finally` in a row would double their number.
   */
  private stillRunning(from: Copy, bci: int): Copy {
    let copy = from;
    while (copy.caller !== null && !this.returns.mayReturn(copy.entryBci, copy.returnLocal, bci)) copy = copy.caller;
    return copy;
  }

  /** The copy that the `ret` under the reader leaves, which need not be the innermost. */
  private returningCopy(from: Copy): Copy {
    const known = this.leftSubroutines;
    for (let active = from; active.caller !== null; active = active.caller) {
      if (known === null ? active.returnLocal === this.reader.localIndex : active.entryBci === known[this.reader.bci])
        return active;
    }
    if (from.caller === null || known !== null) refuse('ret outside a subroutine');
    return from;
  }

  private place(copy: Copy, start: int): int {
    let position = start;
    for (let bci = 0; bci < copy.reached.length; bci++) {
      copy.newBcis[bci] = position;
      if (copy.reached[bci] !== 0) position = this.newEnd(bci, position);
    }
    copy.newBcis[copy.reached.length] = position;
    return position;
  }

  private newEnd(bci: int, position: int): int {
    const reader = this.reader;
    reader.moveTo(bci);
    if (isCall(reader.opcode)) return position + 1 + GOTO_W_LENGTH;
    if (reader.opcode === Opcode.Ret) return position + GOTO_W_LENGTH;
    if (reader.info.has(OpcodeFlag.Switches))
      return switchTableStart(position) + reader.nextBci - switchTableStart(bci);
    return position + reader.nextBci - bci;
  }

  private emit(copy: Copy, bci: int): void {
    const reader = this.reader;
    const position = copy.newBcis[bci];
    reader.moveTo(bci);
    if (isCall(reader.opcode)) {
      this.code[position] = Opcode.AconstNull;
      this.emitJump(position + 1, this.callee(copy).newBcis[reader.branchTarget]);
    } else if (reader.opcode === Opcode.Ret) {
      const left = this.returningCopy(copy);
      this.emitJump(position, (left.caller as Copy).newBcis[left.returnBci]);
    } else if (reader.opcode === Opcode.GotoW) {
      this.emitJump(position, copy.newBcis[reader.branchTarget]);
    } else if (reader.info.has(OpcodeFlag.Switches)) {
      this.emitSwitch(copy, position);
    } else {
      this.copyBytes(bci, reader.nextBci, position);
      if (reader.info.operands === Operands.Branch) {
        const distance = copy.newBcis[reader.branchTarget] - position;
        if (Math.abs(distance) > LONGEST_SHORT_BRANCH) refuse('Method is too long to inline its subroutines');
        this.put(position + 1, 2, distance);
      }
    }
  }

  private emitJump(position: int, target: int): void {
    this.code[position] = Opcode.GotoW;
    this.put(position + 1, 4, target - position);
  }

  private emitSwitch(copy: Copy, position: int): void {
    const reader = this.reader;
    const table = switchTableStart(position);
    const stride = reader.opcode === Opcode.Tableswitch ? 4 : 8;
    this.code[position] = reader.opcode;
    this.copyBytes(switchTableStart(reader.bci), reader.nextBci, table);
    this.put(table, 4, copy.newBcis[reader.defaultTarget] - position);
    for (let i = 0; i < reader.caseCount; i++) {
      this.put(table + 12 + stride * i, 4, copy.newBcis[reader.caseTarget(i)] - position);
    }
  }

  private copyHandlers(copy: Copy, handlers: ExceptionHandler[]): void {
    for (const handler of this.body.handlers) {
      const start = copy.newBcis[handler.startBci];
      const end = copy.newBcis[handler.endBci];
      if (start >= end) continue;
      const target = this.stillRunning(copy, handler.handlerBci).newBcis[handler.handlerBci];
      handlers.push(new ExceptionHandler(start, end, target, handler.catchTypeIndex));
    }
  }

  private copyBytes(start: int, end: int, position: int): void {
    for (let bci = start; bci < end; bci++) this.code[position + bci - start] = this.body.code[bci];
  }

  private put(position: int, size: int, value: int): void {
    for (let i = 0; i < size; i++) this.code[position + i] = (value >> (8 * (size - 1 - i))) & 0xff;
  }
}
