import type { Kind } from '../system/kind';
import { unlikely } from '../system/machine';
import type { int } from '../system/types';
import { readS1, readS2, readS4, readU1, readU2 } from './bytes';
import {
  ARRAY_TYPE_KINDS,
  FIRST_ARRAY_TYPE,
  Opcode,
  opcodeInfo,
  opcodeTable,
  Operands,
  VARIABLE,
  type OpcodeInfo,
} from './opcodes';

/** Every step waits for one of these, so they lie close together. */
const LENGTHS: Int8Array = Int8Array.from(opcodeTable, (info) => info.length);

/** A cursor over a method's instructions: `while (reader.next()) ...`. A `wide` prefix is part of its instruction. */
export class BytecodeReader {
  bci: int = 0;
  nextBci: int = 0;
  opcode: Opcode = Opcode.Nop;
  isWide: boolean = false;

  constructor(readonly code: Uint8Array) {}

  /** Moves to the next instruction, which at first is the one at 0. False at the end of the code. @inline */
  next(): boolean {
    if (this.nextBci >= this.code.length) return false;
    this.moveTo(this.nextBci);
    return true;
  }

  /** @inline */
  moveTo(bci: int): void {
    const opcode: Opcode = readU1(this.code, bci);
    const length = LENGTHS[opcode];
    this.bci = bci;
    this.isWide = false;
    this.opcode = opcode;
    this.nextBci = bci + length;
    if (unlikely(length === VARIABLE)) this.readLongForm();
  }

  private readLongForm(): void {
    this.isWide = this.opcode === Opcode.Wide;
    if (this.isWide) this.opcode = readU1(this.code, this.bci + 1);
    this.nextBci = this.info.length === VARIABLE ? this.switchEnd() : this.bci + 2 * this.info.length;
  }

  /** @inline */
  get info(): OpcodeInfo {
    return opcodeInfo(this.opcode);
  }

  /** Of any load, store, `iinc` or `ret`, the short forms included. @inline */
  get localIndex(): int {
    if (this.info.operands === Operands.None) return this.info.implicitOperand;
    return this.isWide ? readU2(this.code, this.bci + 2) : readU1(this.code, this.bci + 1);
  }

  get increment(): int {
    return this.isWide ? readS2(this.code, this.bci + 4) : readS1(this.code, this.bci + 2);
  }

  /** What `bipush`, `sipush` or a numeric `const` instruction pushes. */
  get immediate(): int {
    if (this.info.operands === Operands.None) return this.info.implicitOperand;
    return this.info.operands === Operands.Byte ? readS1(this.code, this.bci + 1) : readS2(this.code, this.bci + 1);
  }

  get constantIndex(): int {
    return constantIndexAt(this.code, this.bci);
  }

  get dimensions(): int {
    return readU1(this.code, this.bci + 3);
  }

  /** The element kind of `newarray`. */
  get arrayKind(): Kind {
    return ARRAY_TYPE_KINDS[readU1(this.code, this.bci + 1) - FIRST_ARRAY_TYPE];
  }

  get branchTarget(): int {
    const isLong = this.info.operands === Operands.WideBranch;
    return this.bci + (isLong ? readS4(this.code, this.bci + 1) : readS2(this.code, this.bci + 1));
  }

  get defaultTarget(): int {
    return this.bci + this.switchWord(0);
  }

  get caseCount(): int {
    return this.opcode === Opcode.Tableswitch ? this.switchWord(2) - this.switchWord(1) + 1 : this.switchWord(1);
  }

  /** Keys ascend, in both kinds of switch. */
  caseKey(index: int): int {
    return this.opcode === Opcode.Tableswitch ? this.switchWord(1) + index : this.switchWord(2 + 2 * index);
  }

  caseTarget(index: int): int {
    return this.bci + this.switchWord(this.opcode === Opcode.Tableswitch ? 3 + index : 3 + 2 * index);
  }

  private switchWord(index: int): int {
    return readS4(this.code, switchTableStart(this.bci) + 4 * index);
  }

  private switchEnd(): int {
    const words = this.opcode === Opcode.Tableswitch ? 3 + this.caseCount : 2 + 2 * this.caseCount;
    return switchTableStart(this.bci) + 4 * words;
  }
}

/** The table of a switch is aligned to four bytes. */
export function switchTableStart(bci: int): int {
  return (bci + 4) & ~3;
}

export function constantIndexAt(code: Uint8Array, bci: int): int {
  return readU1(code, bci) === Opcode.Ldc ? readU1(code, bci + 1) : readU2(code, bci + 1);
}
