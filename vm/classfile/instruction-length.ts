// Measures an instruction in code that may be malformed. A `BytecodeReader` can be trusted with what passes.

import { intToLong, longToInt } from '../system/numbers';
import type { int } from '../system/types';
import { switchTableStart } from './bytecode-reader';
import { readS4 } from './bytes';
import { Opcode, opcodeInfo, opcodeTable, Operands, VARIABLE } from './opcodes';

const ILLEGAL_INSTRUCTION: int = -1;
export const TRUNCATED_INSTRUCTION: int = -2;

/** A length in bytes, or one of the two negative constants. */
export function checkedLengthAt(code: Uint8Array, bci: int): int {
  if (code[bci] >= opcodeTable.length) return ILLEGAL_INSTRUCTION;
  let length = opcodeInfo(code[bci]).length;
  if (length === VARIABLE) length = code[bci] === Opcode.Wide ? wideLength(code, bci) : switchLength(code, bci);
  return length > code.length - bci ? TRUNCATED_INSTRUCTION : length;
}

function wideLength(code: Uint8Array, bci: int): int {
  if (bci + 1 === code.length || code[bci + 1] >= opcodeTable.length) return ILLEGAL_INSTRUCTION;
  const info = opcodeInfo(code[bci + 1]);
  const namesLocal = info.operands === Operands.Local || info.operands === Operands.Increment;
  return namesLocal ? 2 * info.length : ILLEGAL_INSTRUCTION;
}

function switchLength(code: Uint8Array, bci: int): int {
  const isTable = code[bci] === Opcode.Tableswitch;
  const table = switchTableStart(bci);
  const cases = table + (isTable ? 12 : 8);
  if (cases > code.length) return ILLEGAL_INSTRUCTION;
  const second = intToLong(readS4(code, table + 4));
  const count = isTable ? intToLong(readS4(code, table + 8)) - second + 1n : second;
  if (count < (isTable ? 1n : 0n) || count > intToLong(code.length)) return ILLEGAL_INSTRUCTION;
  return cases - bci + longToInt(count) * (isTable ? 4 : 8);
}
