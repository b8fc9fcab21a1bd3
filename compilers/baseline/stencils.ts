// The stencil for each bytecode.
//
// The `@template` directive says what the function stands for: an opcode (`iadd`), an opcode and the kind of its
// field (`getfield Int`), or a `Helper`, perhaps with a kind too. Commas separate several.

import { Opcode, opcodeNamed } from '../../vm/classfile/opcodes';
import { Kind } from '../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../vm/system/types';
import type { MachineCode } from '../interface/machine-code';
import type { JavaMethod } from '../interface/vm';
import { cutStencil, type Stencil } from './stencil';
import './templates/arrays';
import './templates/control';
import './templates/conversions';
import './templates/fields';
import './templates/floating-point';
import './templates/integers';
import './templates/invokes';
import './templates/known-fields';
import './templates/objects';
import './templates/recording';

/** The templates that are not a whole bytecode. They are numbered on from the opcodes. */
export enum Helper {
  MethodEntry = 202,
  LoopHeader,
  ClassMirror,
  NarrowToBoolean,
  CheckNotNull,
  CheckedLock,
  CheckedUnlock,
  ReleaseLocks,
  PrimitiveConstant,
  CallSiteAppendix,
  CallSiteTarget,
  InvokeBasic,
  LinkToStatic,
  LinkToSpecial,
  LinkToVirtual,
  LinkToInterface,
  RecordBlock,
  RecordCall,
  RecordReturn,
  GetKnownField,
  PutKnownField,
  End,
}

const KIND_COUNT: int = Kind.Void;
/** The four opcodes, and then the two helpers. */
const FIELD_OPCODE_COUNT: int = 4;
const FIELD_ACCESS_COUNT: int = FIELD_OPCODE_COUNT + 2;

const stencils: FixedArray<Stencil> = newFixedArray<Stencil>(Helper.End + FIELD_ACCESS_COUNT * KIND_COUNT);

/**
 * The most that any stencil uses. Every baseline frame starts with this many.
 * @fold
 */
export let spillSlots: int = 0;

/** @inline */
export function stencilFor(opcode: Opcode): Stencil {
  return stencils[opcode];
}

/** @inline */
export function helperStencil(helper: Helper): Stencil {
  return stencils[helper];
}

export function fieldStencil(opcode: Opcode, kind: Kind): Stencil {
  return stencils[fieldStencilIndex(opcode, kind)];
}

export function knownFieldStencil(isStore: boolean, kind: Kind): Stencil {
  return stencils[fieldStencilIndex(isStore ? Helper.PutKnownField : Helper.GetKnownField, kind)];
}

/** @inline */
function fieldStencilIndex(access: int, kind: Kind): int {
  const row =
    access <= Opcode.Putfield ? access - Opcode.Getstatic : access - Helper.GetKnownField + FIELD_OPCODE_COUNT;
  return Helper.End + row * KIND_COUNT + kind;
}

/**
 * The image builder calls this for every `@template` method.
 * @hostedOnly
 */
export function installStencil(method: JavaMethod, code: MachineCode): void {
  const stencil = cutStencil(method, code);
  for (const name of (method.directive('template') ?? '').split(',')) stencils[indexOfName(name.trim())] = stencil;
  spillSlots = Math.max(spillSlots, code.frameSlots);
}

/** @hostedOnly */
function indexOfName(name: string): int {
  const [first, kind] = name.split(' ');
  const index: int | undefined = opcodeNamed(first)?.opcode ?? Helper[first as keyof typeof Helper];
  if (index !== undefined && kind === undefined) return index;
  if (index !== undefined && kind in Kind) return fieldStencilIndex(index, Kind[kind as keyof typeof Kind]);
  throw new Error(`@template ${name} names neither a bytecode nor a helper`);
}
