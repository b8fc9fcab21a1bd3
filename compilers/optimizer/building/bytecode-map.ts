// The basic blocks of a method's bytecode, in the order to parse them, and its loops.

import { OpcodeFlag, Opcode } from '../../../vm/classfile/opcodes';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { Bailout } from '../../interface/request';
import { BytecodeReader, type ExceptionHandler, type JavaMethod } from '../../interface/vm';

const UNVISITED: int = -1;
const ON_PATH: int = -2;

// Some of the optimiser's work is the size of a method times one of these. With them bounded it stays near linear, and
// a method beyond them stays in baseline code.
const DEEPEST_LOOP_NEST: int = 32;
const MOST_HANDLERS_AT_ONCE: int = 64;
/** Bytes of code times slots of the frame. */
const LARGEST_AREA: int = 8 * 1024 * 1024;
/** The most that a class file can hold, and that the tables of optimised code have room for. */
const LONGEST_CODE: int = 0xffff;

export class BytecodeBlock {
  /** The bci of each instruction. */
  readonly instructions: int[] = [];
  /** Without the handlers. */
  readonly successors: BytecodeBlock[] = [];
  readonly predecessors: BytecodeBlock[] = [];
  /** The ones that cover this block, in the order to try them. */
  readonly handlers: ExceptionHandler[] = [];
  /** The position in `BytecodeMap.order`. */
  index: int = UNVISITED;
  /** An edge may come here after the block has been parsed. */
  isLoopHeader: boolean = false;
  /** Of a loop header: non-zero for each local variable that the loop stores. Null means all of them. */
  storedLocals: Uint8Array | null = null;
  endsInThrow: boolean = false;
  /** Right only if no loop has several entries. */
  loopDepth: int = 0;
  /** Likewise. The header of the innermost loop around this block, not counting a loop that it heads itself. */
  enclosingHeader: BytecodeBlock | null = null;

  constructor(readonly start: int) {}
}

export class BytecodeMap {
  /** The blocks that can be reached, in reverse postorder. */
  readonly order: BytecodeBlock[] = [];
  hasLoops: boolean = false;
  private readonly starts: FixedArray<BytecodeBlock | null>;
  private readonly reader: BytecodeReader;

  constructor(
    readonly method: JavaMethod,
    entryBci: int,
  ) {
    const slots = method.maxLocals + method.maxStack;
    if (slots > LARGEST_AREA / method.code.length) throw new Bailout('the frame is too large for so much code');
    if (method.code.length > LONGEST_CODE) throw new Bailout('the code is too large with its subroutines inlined');
    this.reader = new BytecodeReader(method.code);
    this.starts = newFixedArray<BytecodeBlock | null>(method.code.length + 1);
    this.findStarts(entryBci);
    this.visit(this.blockAt(entryBci));
    this.order.reverse();
    for (let i = 0; i < this.order.length; i++) this.order[i].index = i;
    if (this.hasLoops) this.findStoredLocals();
  }

  blockAt(bci: int): BytecodeBlock {
    return this.starts[bci]!;
  }

  startsBlock(bci: int): boolean {
    return this.starts[bci] !== null;
  }

  private startBlock(bci: int): void {
    if (this.starts[bci] === null) this.starts[bci] = new BytecodeBlock(bci);
  }

  private findStarts(entryBci: int): void {
    const reader = this.reader;
    this.startBlock(entryBci);
    while (reader.next()) {
      const info = reader.info;
      if (reader.opcode === Opcode.Ret) throw new Bailout('subroutines are not compiled');
      if (info.has(OpcodeFlag.Branches)) {
        this.startBlock(reader.branchTarget);
        this.startBlock(reader.nextBci);
      } else if (info.has(OpcodeFlag.Switches)) {
        this.startBlock(reader.defaultTarget);
        for (let i = reader.caseCount - 1; i >= 0; i--) this.startBlock(reader.caseTarget(i));
      }
    }
    for (const handler of this.method.handlers) {
      this.startBlock(handler.startBci);
      this.startBlock(handler.endBci);
      this.startBlock(handler.handlerBci);
    }
  }

  private scan(block: BytecodeBlock): void {
    const reader = this.reader;
    reader.nextBci = block.start;
    do {
      reader.next();
      block.instructions.push(reader.bci);
    } while (!reader.info.endsBlock && !this.startsBlock(reader.nextBci));
    block.endsInThrow = reader.opcode === Opcode.Athrow;
    if (reader.info.has(OpcodeFlag.Branches)) block.successors.push(this.blockAt(reader.branchTarget));
    if (reader.info.has(OpcodeFlag.Switches)) {
      block.successors.push(this.blockAt(reader.defaultTarget));
      for (let i = reader.caseCount - 1; i >= 0; i--) block.successors.push(this.blockAt(reader.caseTarget(i)));
    }
    if (!reader.info.has(OpcodeFlag.Stops)) block.successors.push(this.blockAt(reader.nextBci));
    for (const handler of this.method.handlersNear(block.start))
      if (handler.covers(block.start)) block.handlers.push(handler);
    if (block.handlers.length > MOST_HANDLERS_AT_ONCE) throw new Bailout('handlers are nested too deeply');
  }

  private visit(block: BytecodeBlock): void {
    block.index = ON_PATH;
    this.scan(block);
    for (const handler of block.handlers) this.follow(block, this.blockAt(handler.handlerBci));
    for (const successor of block.successors) this.follow(block, successor);
    block.index = this.order.length;
    this.order.push(block);
  }

  private follow(from: BytecodeBlock, to: BytecodeBlock): void {
    to.predecessors.push(from);
    if (to.index === UNVISITED) {
      this.visit(to);
    } else if (to.index === ON_PATH) {
      to.isLoopHeader = true;
      this.hasLoops = true;
    }
  }

  private findStoredLocals(): void {
    const visitedFor = new Int32Array(this.order.length).fill(UNVISITED);
    for (const header of this.order) {
      if (header.isLoopHeader && !this.scanLoop(header, visitedFor)) {
        this.treatEveryMergeAsLoop();
        return;
      }
    }
  }

  /** Walks back from the loop's ends to its header. Returns false if it finds another way in. */
  private scanLoop(header: BytecodeBlock, visitedFor: Int32Array): boolean {
    const stored = new Uint8Array(this.method.maxLocals);
    header.storedLocals = stored;
    this.noteStores(header, stored);
    visitedFor[header.index] = header.index;
    const pending = header.predecessors.filter((predecessor) => predecessor.index >= header.index);
    while (pending.length > 0) {
      const block = pending.pop()!;
      if (block.index < header.index) return false;
      if (visitedFor[block.index] === header.index) continue;
      visitedFor[block.index] = header.index;
      if (++block.loopDepth > DEEPEST_LOOP_NEST) throw new Bailout('loops are nested too deeply');
      block.enclosingHeader = header;
      this.noteStores(block, stored);
      for (const predecessor of block.predecessors) pending.push(predecessor);
    }
    return true;
  }

  private noteStores(block: BytecodeBlock, stored: Uint8Array): void {
    const reader = this.reader;
    for (const bci of block.instructions) {
      reader.moveTo(bci);
      if (reader.opcode === Opcode.Iinc || reader.info.has(OpcodeFlag.StoresLocal)) stored[reader.localIndex] = 1;
    }
  }

  /** With a loop that has several entries, no order is sure to meet a block after all of its forward edges. */
  private treatEveryMergeAsLoop(): void {
    for (const block of this.order) {
      block.storedLocals = null;
      if (block.predecessors.length > 1) block.isLoopHeader = true;
    }
  }
}
