// A first quick look at a method's code. A processor cannot guess the next opcode, so the loop never branches on one:
// it does the same for every instruction, and tables make that harmless where it is not wanted.

import { Opcode, OpcodeFlag, opcodeTable, Operands, VARIABLE, type OpcodeInfo } from '../../vm/classfile/opcodes';
import { unlikely } from '../../vm/system/machine';
import type { int } from '../../vm/system/types';
import type { BytecodeReader, ConstantPool } from '../interface/vm';
import type { IntList } from './int-list';

const LENGTHS: Int8Array = Int8Array.from(opcodeTable, (info) => info.length);
const NOTABLE_COUNTS: Int8Array = Int8Array.from(opcodeTable, (info) => (isNotable(info) ? 1 : 0));
const CONSTANT_MASKS: Int8Array = Int8Array.from(opcodeTable, (info) => (namesConstant(info) ? -1 : 0));

/** @hostedOnly */
function isNotable(info: OpcodeInfo): boolean {
  if (info.opcode === Opcode.Wide || info.opcode === Opcode.Ret) return true;
  if (info.opcode === Opcode.Monitorenter || info.opcode === Opcode.Monitorexit) return true;
  if (info.has(OpcodeFlag.Branches | OpcodeFlag.Switches)) return true;
  return info.has(OpcodeFlag.StoresLocal) && (info.length > 1 || info.implicitOperand === 0);
}

/** @hostedOnly */
function namesConstant(info: OpcodeInfo): boolean {
  return info.operands === Operands.Constant || info.operands === Operands.PaddedConstant;
}

/**
 * Lists the instructions that may jump, lock or store to variable 0, and starts to fetch the constants that the others name.
 * Returns the number of instructions.
 */
export function survey(reader: BytecodeReader, pool: ConstantPool, notable: IntList): int {
  const code = reader.code;
  const last = code.length - 1;
  const bcis = notable.atLeast(code.length + 1);
  let notableCount = 0;
  let count = 0;
  for (let bci = 0; bci <= last; count++) {
    const opcode = code[bci];
    bcis[notableCount] = bci;
    notableCount += NOTABLE_COUNTS[opcode];
    pool.prefetch(bytesAfter(code, bci, last) & CONSTANT_MASKS[opcode]);
    bci = unlikely(LENGTHS[opcode] === VARIABLE) ? endOfLongForm(reader, bci) : bci + LENGTHS[opcode];
  }
  notable.length = notableCount;
  return count;
}

/** The two after `bci`, whether or not they are its operand. @inline @unchecked */
function bytesAfter(code: Uint8Array, bci: int, last: int): int {
  return (code[Math.min(bci + 1, last)] << 8) | code[Math.min(bci + 2, last)];
}

/** @neverInline */
function endOfLongForm(reader: BytecodeReader, bci: int): int {
  reader.moveTo(bci);
  return reader.nextBci;
}
