// A stencil is the machine code of a template, made by the optimiser when the image is built.

import type { int, Reference } from '../../vm/system/types';
import { PatchKind, type MachineCode } from '../interface/machine-code';
import type { JavaMethod, Signature } from '../interface/vm';
import { padded } from './code-part';
import { coldPlace, HOLE_SIZE, hotPlace } from './fixups';
import { MOST_SPILL_SLOTS } from './safepoints';

export const NO_PLACE: int = -1;

export class StencilCall {
  constructor(
    /** Where it comes back to. */
    readonly returnPlace: int,
    /** The method whose displacement ends the instruction. Null for an indirect call. */
    readonly callee: JavaMethod | null,
    /** A bit for each spill slot that holds a reference. */
    readonly spills: int,
    readonly next: StencilCall | null,
  ) {}
}

/** A hole to which the address of an object in the image is added. */
export class StencilObject {
  constructor(
    readonly hole: int,
    readonly object: Reference,
    readonly next: StencilObject | null,
  ) {}
}

/** Its holes are sorted by kind, so that copying one has nothing to decide. Places count from the start of each part. */
export class Stencil {
  constructor(
    /** Each part is padded as `CodePart.emitPadded` needs. */
    readonly hotBytes: Uint8Array,
    readonly hotSize: int,
    readonly coldBytes: Uint8Array,
    readonly coldSize: int,
    readonly signature: Signature,
    /** The hole of the jump for `takeBranch()`, or `NO_PLACE`. */
    readonly branch: int,
    /** For each jump from one part to the other: its hole, and then its target. */
    readonly crossings: Int32Array,
    readonly firstCall: StencilCall | null,
    readonly firstObject: StencilObject | null,
  ) {}

  /** The method that a stencil with one call calls. */
  get callee(): JavaMethod {
    return (this.firstCall as StencilCall).callee as JavaMethod;
  }
}

/** @hostedOnly */
export function cutStencil(template: JavaMethod, code: MachineCode): Stencil {
  const problem = findProblem(code);
  if (problem !== null) {
    throw new Error(`the template ${template.qualifiedName} ${problem}: move part of it to a @neverInline function`);
  }
  const [branch] = holesOf(code, PatchKind.Branch);
  return new Stencil(
    padded(code.bytes.slice(0, code.hotSize)),
    code.hotSize,
    padded(code.bytes.slice(code.hotSize)),
    code.bytes.length - code.hotSize,
    template.signature,
    branch === undefined ? NO_PLACE : placeIn(code, branch),
    Int32Array.from(holesOf(code, PatchKind.CrossPart).flatMap((hole) => crossingAt(code, hole))),
    callsOf(code),
    objectsOf(code),
  );
}

/** @hostedOnly */
function findProblem(code: MachineCode): string | null {
  if (code.frameSlots > MOST_SPILL_SLOTS) return 'spills too much';
  if (holesOf(code, PatchKind.Branch).length > 1) return 'takes its branch in two places';
  return null;
}

/** @hostedOnly */
function holesOf(code: MachineCode, kind: PatchKind): int[] {
  return code.patches.filter((patch) => patch.kind === kind).map((patch) => patch.offset);
}

/** @hostedOnly */
function placeIn(code: MachineCode, offset: int): int {
  return offset < code.hotSize ? hotPlace(offset) : coldPlace(offset - code.hotSize);
}

/**
 * The end of the hot part has the same offset as the start of the cold part, so the jump's direction must decide.
 * @hostedOnly
 */
function crossingAt(code: MachineCode, hole: int): int[] {
  const target = hole + HOLE_SIZE + new DataView(code.bytes.buffer, code.bytes.byteOffset).getInt32(hole, true);
  return [placeIn(code, hole), hole < code.hotSize ? coldPlace(target - code.hotSize) : hotPlace(target)];
}

/** @hostedOnly */
function callsOf(code: MachineCode): StencilCall | null {
  return code.callSites.reduceRight<StencilCall | null>((next, { returnOffset, referenceSlots }) => {
    const hole = returnOffset - HOLE_SIZE;
    const patch = code.patches.find(({ kind, offset }) => kind === PatchKind.Call && offset === hole);
    const returnPlace = returnOffset > code.hotSize ? coldPlace(returnOffset - code.hotSize) : hotPlace(returnOffset);
    const spills = referenceSlots.reduce((bits, slot) => bits | (1 << slot), 0);
    return new StencilCall(returnPlace, (patch?.target ?? null) as JavaMethod | null, spills, next);
  }, null);
}

/** @hostedOnly */
function objectsOf(code: MachineCode): StencilObject | null {
  return code.patches
    .filter((patch) => patch.kind === PatchKind.Address32)
    .reduce<StencilObject | null>(
      (next, patch) => new StencilObject(placeIn(code, patch.offset), patch.target as Reference, next),
      null,
    );
}
