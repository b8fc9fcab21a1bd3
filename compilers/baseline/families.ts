// Sorts the opcodes by the function that compiles them, so that one jump finds it.

import { Opcode, OpcodeFlag, opcodeTable, type OpcodeInfo } from '../../vm/classfile/opcodes';
import { isShuffle } from './frame-state';

export enum Family {
  Load,
  Store,
  Immediate,
  Shuffle,
  FieldAccess,
  Invoke,
  Branch,
  Switch,
  Return,
  Other,
}

const FAMILIES: Uint8Array = Uint8Array.from(opcodeTable, classify);

/** @hostedOnly */
function classify(info: OpcodeInfo): Family {
  if (info.has(OpcodeFlag.LoadsLocal)) return Family.Load;
  if (info.has(OpcodeFlag.StoresLocal)) return Family.Store;
  if (info.opcode >= Opcode.AconstNull && info.opcode <= Opcode.Sipush) return Family.Immediate;
  if (isShuffle(info.opcode)) return Family.Shuffle;
  if (info.has(OpcodeFlag.AccessesField)) return Family.FieldAccess;
  if (info.has(OpcodeFlag.Invokes)) return Family.Invoke;
  if (info.has(OpcodeFlag.Branches)) return Family.Branch;
  if (info.has(OpcodeFlag.Switches)) return Family.Switch;
  return info.has(OpcodeFlag.Returns) ? Family.Return : Family.Other;
}

/** @inline @unchecked */
export function familyOf(opcode: Opcode): Family {
  return FAMILIES[opcode];
}
