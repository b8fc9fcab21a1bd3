// Decodes just enough of an x86-64 instruction that has a memory operand to step over it.

import { loadByte } from '../system/memory';
import type { Address, int } from '../system/types';

export const NO_REGISTER: int = -1;

const OPERAND_SIZE_PREFIX: int = 0x66;
const PREFIXES: int[] = [OPERAND_SIZE_PREFIX, 0xf0, 0xf2, 0xf3];
const REX: int = 0x40;
const REX_WIDE: int = 8;
const REX_REGISTER: int = 4;
const SHORT_VEX: int = 0xc5;
const LONG_VEX: int = 0xc4;
const VEX_MAP_BITS: int = 0x1f;
const ESCAPE: int = 0x0f;

/** The tables of opcodes, numbered as a VEX prefix does, and named after the bytes that otherwise choose them. */
enum OpcodeMap {
  Plain,
  After0F,
  After0F38,
  After0F3A,
}

// An opcode is written here with its map in the high byte.
const STRING_INSTRUCTIONS: int[] = [0xa4, 0xa5, 0xaa, 0xab];
const INTEGER_LOADS: int[] = [0x63, 0x8b, 0x1b6, 0x1b7, 0x1be, 0x1bf];
const WITH_BYTE: int[] = [0x6b, 0x80, 0x83, 0xc0, 0xc1, 0xc6, 0x170, 0x1ba, 0x1c2, 0x1c4, 0x1c6];
const WITH_WORD: int[] = [0x69, 0x81, 0xc7];
/** Of these two groups only `test`, the first member, has an immediate. */
const BYTE_GROUP: int = 0xf6;
const WORD_GROUP: int = 0xf7;

const HAS_INDEX_BYTE: int = 4;
const NO_BASE: int = 5;

/** The instruction's length. */
export function lengthOfAccess(pc: Address): int {
  return decode(pc) & 0xff;
}

/** The integer register that the instruction fills from memory, or `NO_REGISTER`. */
export function registerLoadedBy(pc: Address): int {
  return decode(pc) >> 8;
}

/** Both answers in one int, as a signal handler cannot allocate. */
function decode(pc: Address): int {
  let length = 0;
  let wordSize = 4;
  for (; isAmong(PREFIXES, byteAt(pc, length)); length++) if (byteAt(pc, length) === OPERAND_SIZE_PREFIX) wordSize = 2;
  const rex = (byteAt(pc, length) & 0xf0) === REX ? byteAt(pc, length++) : 0;
  if ((rex & REX_WIDE) !== 0) wordSize = 4;
  const map = mapAt(pc + length);
  length += escapeLength(byteAt(pc, length), map);
  const opcode = (map << 8) | byteAt(pc, length++);
  if (isAmong(STRING_INSTRUCTIONS, opcode)) return (NO_REGISTER << 8) | length;

  const register = (byteAt(pc, length) >> 3) & 7;
  length += operandLength(pc + length) + immediateLength(opcode, register, wordSize);
  const loaded = isAmong(INTEGER_LOADS, opcode) ? register + 2 * (rex & REX_REGISTER) : NO_REGISTER;
  return (loaded << 8) | length;
}

function mapAt(start: Address): int {
  const first = byteAt(start, 0);
  const second = byteAt(start, 1);
  if (first === LONG_VEX) return second & VEX_MAP_BITS;
  if (first === SHORT_VEX) return OpcodeMap.After0F;
  if (first !== ESCAPE) return OpcodeMap.Plain;
  if (second === 0x38) return OpcodeMap.After0F38;
  return second === 0x3a ? OpcodeMap.After0F3A : OpcodeMap.After0F;
}

function escapeLength(first: int, map: int): int {
  if (first === LONG_VEX) return 3;
  return first === SHORT_VEX ? 2 : Math.min(map, 2);
}

/** The ModRM byte, the index byte and the displacement. */
function operandLength(start: Address): int {
  const mode = byteAt(start, 0) >> 6;
  const indexBytes = (byteAt(start, 0) & 7) === HAS_INDEX_BYTE ? 1 : 0;
  const base = byteAt(start, indexBytes) & 7;
  if (mode === 1) return 2 + indexBytes;
  return 1 + indexBytes + (mode === 2 || base === NO_BASE ? 4 : 0);
}

function immediateLength(opcode: int, member: int, wordSize: int): int {
  if (opcode >> 8 === OpcodeMap.After0F3A || isAmong(WITH_BYTE, opcode)) return 1;
  if (isAmong(WITH_WORD, opcode) || (opcode === WORD_GROUP && member === 0)) return wordSize;
  return opcode === BYTE_GROUP && member === 0 ? 1 : 0;
}

function isAmong(values: int[], value: int): boolean {
  for (let index = 0; index < values.length; index++) if (values[index] === value) return true;
  return false;
}

function byteAt(start: Address, offset: int): int {
  return loadByte(start + offset) & 0xff;
}
