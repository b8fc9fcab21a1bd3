// A stencil is the machine code of a template, made by the optimiser when the image is built.
//
// The `@template` directive says what the function stands for: an opcode (`iadd`), an opcode and the kind of its
// field (`getfield Int`), or a `Helper`. Commas separate several.

import { Opcode, opcodeNamed } from '../../vm/classfile/opcodes';
import { Kind } from '../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../vm/system/types';
import { PatchKind, type MachineCode, type Patch } from '../interface/machine-code';
import type { JavaMethod } from '../interface/vm';
import './templates/arrays';
import './templates/control';
import './templates/conversions';
import './templates/fields';
import './templates/floating-point';
import './templates/integers';
import './templates/invokes';
import './templates/objects';
import './templates/recording';

/** The templates that are not a whole bytecode. They are numbered on from the opcodes. */
export enum Helper {
  MethodEntry = 202,
  LoopHeader,
  ClassMirror,
  NarrowToBoolean,
  CheckNotNull,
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
  End,
}

/** How many slots a stencil may spill to: a reference map has a bit for each. */
export const MOST_SPILL_SLOTS: int = 10;

const KIND_COUNT: int = Kind.Void;
const FIELD_OPCODE_COUNT: int = 4;

export class Stencil {
  constructor(
    readonly bytes: Uint8Array,
    readonly hotSize: int,
    readonly argumentKinds: readonly Kind[],
    readonly resultKind: Kind,
    readonly patches: readonly Patch[],
    /** For each call: its return offset, and then a bit for each spill slot that holds a reference. */
    readonly calls: Int32Array,
  ) {}

  /** The method that a stencil with one call calls. */
  get callee(): JavaMethod {
    for (const patch of this.patches) if (patch.kind === PatchKind.Call) return patch.target as JavaMethod;
    throw new Error('the stencil calls nothing');
  }
}

const stencils: FixedArray<Stencil> = newFixedArray<Stencil>(Helper.End + FIELD_OPCODE_COUNT * KIND_COUNT);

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

function fieldStencilIndex(opcode: Opcode, kind: Kind): int {
  return Helper.End + (opcode - Opcode.Getstatic) * KIND_COUNT + kind;
}

/**
 * The image builder calls this for every `@template` method.
 * @hostedOnly
 */
export function installStencil(method: JavaMethod, code: MachineCode): void {
  if (code.frameSlots > MOST_SPILL_SLOTS) {
    throw new Error(`the template ${method.qualifiedName} spills too much: move part of it to a @neverInline function`);
  }
  const calls = code.callSites.flatMap((call) => [
    call.returnOffset,
    call.referenceSlots.reduce((mask, slot) => mask | (1 << slot), 0),
  ]);
  const { argumentKinds, resultKind } = method;
  const stencil = new Stencil(
    code.bytes,
    code.hotSize,
    argumentKinds,
    resultKind,
    code.patches,
    Int32Array.from(calls),
  );
  for (const name of (method.directive('template') ?? '').split(',')) stencils[indexOfName(name.trim())] = stencil;
  spillSlots = Math.max(spillSlots, code.frameSlots);
}

/** @hostedOnly */
function indexOfName(name: string): int {
  const [first, kind] = name.split(' ');
  const opcode = opcodeNamed(first)?.opcode;
  if (opcode === undefined && first in Helper) return Helper[first as keyof typeof Helper];
  if (opcode !== undefined && kind === undefined) return opcode;
  if (opcode !== undefined && kind in Kind) return fieldStencilIndex(opcode, Kind[kind as keyof typeof Kind]);
  throw new Error(`@template ${name} names neither a bytecode nor a helper`);
}
