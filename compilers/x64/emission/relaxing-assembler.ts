// An assembler that gives each jump its shortest form.
//
// Jumps and padding are left out as gaps in the bytes. When all the code is there, every jump starts short and those
// that cannot reach grow, until none does. Until then no offset is known, so places in the code are marks.

import type { int, Reference } from '../../../vm/system/types';
import { Patch, PatchKind } from '../../interface/machine-code';
import { PADDING_PREFIX } from '../../interface/runtime';
import { Assembler, CONDITIONAL_JUMP_SIZE, JUMP_SIZE, SHORT_JUMP_SIZE } from '../assembler';
import { fitsInByte, Label } from '../code-buffer';
import { Operand, OperandForm } from '../operand';
import { NO_REGISTER } from '../registers';

/** In place of a `ConditionCode`. */
export const ALWAYS: int = -1;
const DISPLACEMENT_SIZE: int = 4;

export class Mark {
  /** Not counting the gaps. */
  offset: int = -1;
  gapsBefore: int = 0;
  isCold: boolean = false;
}

/** Memory whose displacement is to have the address of an immovable object added. */
export class ObjectOperand extends Operand {
  constructor(
    readonly object: Reference,
    base: int,
    index: int,
    shift: int,
    displacement: int,
  ) {
    super(OperandForm.PatchableMemory, base, index, shift, displacement);
  }
}

/** Memory at a mark. The instruction must have no immediate. */
export class MarkOperand extends Operand {
  constructor(readonly mark: Mark) {
    super(OperandForm.RipRelative, NO_REGISTER, NO_REGISTER, 0, 0);
  }
}

/** A jump to `target`, or padding to `alignment`. */
class Gap {
  size: int = 0;
  /** The size of all the gaps up to this one, itself included. */
  totalSize: int = 0;

  constructor(
    readonly offset: int,
    readonly isCold: boolean,
    readonly target: Mark | null,
    readonly condition: int,
    readonly alignment: int,
  ) {}

  get longSize(): int {
    return this.condition === ALWAYS ? JUMP_SIZE : CONDITIONAL_JUMP_SIZE;
  }
}

/** The four bytes before `end` are to hold the distance from `origin` to `target`. */
class Distance {
  constructor(
    readonly end: Mark,
    readonly origin: Mark,
    readonly target: Mark,
  ) {}
}

class MarkedPatch {
  constructor(
    readonly kind: PatchKind,
    readonly start: Mark,
    readonly target: Reference | null,
  ) {}
}

export class RelaxingAssembler extends Assembler {
  isCold: boolean = false;
  /** Outside the code: wherever a stencil's bytecode branches to. */
  readonly branchTarget: Mark = new Mark();
  private readonly gaps: Gap[] = [];
  private readonly distances: Distance[] = [];
  private readonly patches: MarkedPatch[] = [];

  /** If `partsSeparate`, the hot and cold parts may be copied to different places. */
  constructor(
    capacity: int,
    private readonly partsSeparate: boolean,
  ) {
    super(capacity);
  }

  place(mark: Mark): void {
    mark.offset = this.position;
    mark.gapsBefore = this.gaps.length;
    mark.isCold = this.isCold;
  }

  here(): Mark {
    const mark = new Mark();
    this.place(mark);
    return mark;
  }

  /** No `Label` may span this. */
  branch(condition: int, target: Mark): void {
    if (target !== this.branchTarget) {
      this.gaps.push(new Gap(this.position, this.isCold, target, condition, 0));
      return;
    }
    emitLongJump(this, condition, 0);
    this.patchLast(PatchKind.Branch, DISPLACEMENT_SIZE, null);
  }

  /** Lengthens the next instruction. */
  emitPadding(size: int): void {
    for (let count = 0; count < size; count++) this.emitByte(PADDING_PREFIX);
  }

  padTo(alignment: int): void {
    this.gaps.push(new Gap(this.position, this.isCold, null, ALWAYS, alignment));
  }

  /** Asks for the last `size` bytes to be patched. */
  patchLast(kind: PatchKind, size: int, target: Reference | null): void {
    const start = this.here();
    start.offset -= size;
    this.patches.push(new MarkedPatch(kind, start, target));
  }

  emitDistance(origin: Mark, target: Mark): void {
    this.emitInt(0);
    this.distances.push(new Distance(this.here(), origin, target));
  }

  protected override emitWideDisplacement(operand: Operand): void {
    super.emitWideDisplacement(operand);
    if (operand instanceof ObjectOperand) {
      this.patchLast(PatchKind.Address32, DISPLACEMENT_SIZE, operand.object);
    } else if (operand instanceof MarkOperand) {
      const end = this.here();
      this.distances.push(new Distance(end, end, operand.mark));
    }
  }

  /** Right only after `finish`. */
  offsetOf(mark: Mark): int {
    return mark.gapsBefore === 0 ? mark.offset : mark.offset + this.gaps[mark.gapsBefore - 1].totalSize;
  }

  /** Returns the code, and adds to `patches` what it needs. */
  finish(patches: Patch[]): Uint8Array {
    const size = this.position + this.sizeGaps();
    const output = new Assembler(size + DISPLACEMENT_SIZE);
    let copied = 0;
    for (const gap of this.gaps) {
      output.emitPartOf(this, copied, gap.offset);
      copied = gap.offset;
      this.fill(gap, output);
      if (this.crossesParts(gap))
        patches.push(new Patch(PatchKind.CrossPart, output.position - DISPLACEMENT_SIZE, null));
    }
    output.emitPartOf(this, copied, this.position);
    for (const distance of this.distances) {
      const value = this.offsetOf(distance.target) - this.offsetOf(distance.origin);
      output.patchInt(this.offsetOf(distance.end) - DISPLACEMENT_SIZE, value);
    }
    for (const patch of this.patches) patches.push(new Patch(patch.kind, this.offsetOf(patch.start), patch.target));
    return output.toBytes();
  }

  private crossesParts(gap: Gap): boolean {
    return this.partsSeparate && gap.target !== null && gap.target.isCold !== gap.isCold;
  }

  /** Returns their total size. Jumps only ever grow, so this ends. */
  private sizeGaps(): int {
    for (const gap of this.gaps) gap.size = this.crossesParts(gap) ? gap.longSize : SHORT_JUMP_SIZE;
    let total = this.addUpGaps();
    while (this.growJumps()) total = this.addUpGaps();
    return total;
  }

  private addUpGaps(): int {
    let total = 0;
    for (const gap of this.gaps) {
      if (gap.target === null) gap.size = -(gap.offset + total) & (gap.alignment - 1);
      total += gap.size;
      gap.totalSize = total;
    }
    return total;
  }

  private growJumps(): boolean {
    let hasGrown = false;
    for (const gap of this.gaps) {
      if (gap.target === null || gap.size !== SHORT_JUMP_SIZE || fitsInByte(this.displacementOf(gap))) continue;
      gap.size = gap.longSize;
      hasGrown = true;
    }
    return hasGrown;
  }

  private displacementOf(gap: Gap): int {
    const target = gap.target!;
    if (target.offset < 0) throw new Error('a jump leads to a mark that was never placed');
    return this.offsetOf(target) - (gap.offset + gap.totalSize);
  }

  private fill(gap: Gap, output: Assembler): void {
    if (gap.target === null) {
      output.noOp(gap.size);
    } else if (gap.size !== SHORT_JUMP_SIZE) {
      emitLongJump(output, gap.condition, this.displacementOf(gap));
    } else {
      const label = new Label();
      label.offset = this.offsetOf(gap.target);
      if (gap.condition === ALWAYS) output.jumpShort(label);
      else output.jumpShortIf(gap.condition, label);
    }
  }
}

function emitLongJump(assembler: Assembler, condition: int, displacement: int): void {
  if (condition === ALWAYS) assembler.jumpRelative(displacement);
  else assembler.jumpRelativeIf(condition, displacement);
}
