// Finds out whether a subroutine can still come to its `ret`. If not, the code has left it for good.

import type { int } from '../system/types';
import { BytecodeReader } from './bytecode-reader';
import type { MethodBody } from './code';
import { Opcode, OpcodeFlag } from './opcodes';

export const NO_LOCAL: int = -1;

const BCI_BITS: int = 16;

export class ReturnSearch {
  private readonly reader: BytecodeReader;
  private readonly answers: Map<int, boolean> = new Map();
  /** By bci, the number of the last search that came there. */
  private readonly visits: Int32Array;
  private searchCount: int = 0;
  private queue: int[] = [];

  constructor(
    private readonly body: MethodBody,
    /** Not zero where an instruction starts. */
    private readonly starts: Uint8Array,
    /** For each `ret`, the start of the subroutine that it leaves. Null if the code is not verified. */
    private readonly leftSubroutines: Int32Array | null,
  ) {
    this.reader = new BytecodeReader(body.code);
    this.visits = new Int32Array(body.code.length);
  }

  /** For the subroutine at `entry`, which keeps its return address in `local`. When in doubt, it is true. */
  mayReturn(entry: int, local: int, from: int): boolean {
    const question = (entry << BCI_BITS) | from;
    const answer = this.answers.get(question) ?? this.search(entry, local, from);
    this.answers.set(question, answer);
    return answer;
  }

  private search(entry: int, local: int, from: int): boolean {
    this.searchCount++;
    this.queue = [];
    this.visit(from);
    for (let next = 0; next < this.queue.length; next++) {
      this.reader.moveTo(this.queue[next]);
      if (this.reader.opcode === Opcode.Ret && this.mayLeave(entry, local)) return true;
      if (!this.overwrites(local)) this.visitSuccessors(entry);
    }
    return false;
  }

  /** Nothing can load a return address, so that is the end of it. */
  private overwrites(local: int): boolean {
    return this.reader.info.has(OpcodeFlag.StoresLocal) && this.reader.localIndex === local;
  }

  private mayLeave(entry: int, local: int): boolean {
    if (this.leftSubroutines !== null) return this.leftSubroutines[this.reader.bci] === entry;
    return local === NO_LOCAL || local === this.reader.localIndex;
  }

  private visitSuccessors(entry: int): void {
    const { bci, opcode, info } = this.reader;
    const isCall = opcode === Opcode.Jsr || opcode === Opcode.JsrW;
    for (const handler of this.body.handlersNear(bci)) if (handler.covers(bci)) this.visit(handler.handlerBci);
    if (isCall || !info.has(OpcodeFlag.Stops)) this.visit(this.reader.nextBci);
    if (info.has(OpcodeFlag.Switches)) {
      this.visit(this.reader.defaultTarget);
      for (let i = 0; i < this.reader.caseCount; i++) this.visit(this.reader.caseTarget(i));
    } else if (info.has(OpcodeFlag.Branches)) {
      // A `ret` beyond another call of the same subroutine would end that call instead.
      if (!isCall || this.reader.branchTarget !== entry) this.visit(this.reader.branchTarget);
    }
  }

  private visit(bci: int): void {
    if (bci < 0 || bci >= this.starts.length || this.starts[bci] === 0 || this.visits[bci] === this.searchCount) return;
    this.visits[bci] = this.searchCount;
    this.queue.push(bci);
  }
}
