// Which local variables may still be read, before each instruction. A long or a double counts by its first half.

import { Opcode, OpcodeFlag } from '../../../vm/classfile/opcodes';
import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { BytecodeReader } from '../../interface/vm';
import type { BytecodeBlock, BytecodeMap } from './bytecode-map';

export class Liveness {
  private readonly wordCount: int;
  /** A set of `wordCount` words for each bci. */
  private readonly sets: Int32Array;
  private readonly reader: BytecodeReader;

  constructor(private readonly map: BytecodeMap) {
    this.wordCount = (map.method.maxLocals + 31) >> 5;
    this.sets = new Int32Array(map.method.code.length * this.wordCount);
    this.reader = new BytecodeReader(map.method.code);
    // The words are independent problems.
    for (let word = 0; word < this.wordCount; word++) {
      let changed = true;
      while (changed) {
        changed = false;
        for (let i = map.order.length - 1; i >= 0; i--) if (this.update(map.order[i], word)) changed = map.hasLoops;
      }
    }
  }

  isLive(bci: int, local: int): boolean {
    return (this.wordAt(bci, local >> 5) & (1 << (local & 31))) !== 0;
  }

  private wordAt(bci: int, word: int): int {
    return this.sets[bci * this.wordCount + word];
  }

  /** Returns whether the set at the start of the block has changed. */
  private update(block: BytecodeBlock, word: int): boolean {
    const before = this.wordAt(block.start, word);
    const reader = this.reader;
    let caught = 0;
    for (const handler of block.handlers) caught |= this.wordAt(handler.handlerBci, word);
    let live = caught;
    for (const successor of block.successors) live |= this.wordAt(successor.start, word);
    for (let i = block.instructions.length - 1; i >= 0; i--) {
      reader.moveTo(block.instructions[i]);
      const reads = this.readsLocal();
      if ((reads || reader.info.has(OpcodeFlag.StoresLocal)) && reader.localIndex >> 5 === word) {
        const bit = 1 << (reader.localIndex & 31);
        live = reads ? live | bit : (live & ~bit) | caught;
      }
      this.sets[reader.bci * this.wordCount + word] = live;
    }
    return live !== before;
  }

  private readsLocal(): boolean {
    return this.reader.opcode === Opcode.Iinc || this.reader.info.has(OpcodeFlag.LoadsLocal);
  }

  /** The kind of a variable that is live at the start of a block: that of any read which its value reaches. */
  kindOf(start: BytecodeBlock, local: int): Kind {
    const reader = this.reader;
    const reached = [start];
    for (let i = 0; i < reached.length; i++) {
      const block = reached[i];
      for (const handler of block.handlers) this.reach(reached, this.map.blockAt(handler.handlerBci), local);
      let survives = true;
      for (let j = 0; survives && j < block.instructions.length; j++) {
        reader.moveTo(block.instructions[j]);
        if (this.readsLocal() && reader.localIndex === local) {
          return reader.opcode === Opcode.Iinc ? Kind.Int : reader.info.pushes[0];
        }
        survives = !reader.info.has(OpcodeFlag.StoresLocal) || reader.localIndex !== local;
      }
      if (survives) for (const successor of block.successors) this.reach(reached, successor, local);
    }
    throw new Error(`local variable ${local} is never read`);
  }

  private reach(reached: BytecodeBlock[], block: BytecodeBlock, local: int): void {
    if (this.isLive(block.start, local) && !reached.includes(block)) reached.push(block);
  }
}
