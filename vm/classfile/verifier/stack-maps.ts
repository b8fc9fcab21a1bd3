// Reads the StackMapTable attribute (JVMS 4.7.4), in which each frame is told as a change to the one before.

import type { int } from '../../system/types';
import { ABSENT, attributeLength } from '../attributes';
import { ConstantTag } from '../constant-pool';
import { throwFormatError } from '../format-error';
import { Opcode } from '../opcodes';
import type { Context } from './context';
import { SavedFrame, type Frame } from './frame';
import { isTwoSlots, makeType, Sort } from './types';

/** The first tag of each range. */
enum FrameTag {
  Same = 0,
  OneStackItem = 64,
  Reserved = 128,
  OneStackItemExtended = 247,
  Chop = 248,
  SameExtended = 251,
  Append = 252,
  Full = 255,
}

const NO_TYPES: Int32Array = new Int32Array(0);
const MALFORMED = 'StackMapTable format error';
const BAD_SIZE = `${MALFORMED}: bad type array size`;

export class StackMaps {
  /** Ascending. */
  readonly bcis: int[] = [];
  readonly frames: SavedFrame[] = [];

  /** Takes any number. */
  find(bci: int): SavedFrame | null {
    let low = 0;
    let high = this.bcis.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bcis[middle] === bci) return this.frames[middle];
      if (this.bcis[middle] < bci) low = middle + 1;
      else high = middle;
    }
    return null;
  }
}

const NO_STACK_MAPS: StackMaps = new StackMaps();

export function readStackMaps(context: Context, entry: Frame): StackMaps {
  const start = context.codeAttributes.find('StackMapTable');
  if (start === ABSENT || attributeLength(context.pool, start) === 0) return NO_STACK_MAPS;
  return new StackMapReader(context, start).read(entry.save());
}

class StackMapReader {
  private readonly end: int;
  /** Whether the types that were last read have `UninitialisedThis` among them. */
  private sawUninitialisedThis: boolean = false;
  /** An `Uninitialised` type names no `new`. The rest of its frame is still read, and may hold a graver error. */
  private sawBadAllocation: boolean = false;

  constructor(
    private readonly context: Context,
    private position: int,
  ) {
    this.end = position + attributeLength(context.pool, position);
  }

  read(entry: SavedFrame): StackMaps {
    const maps = new StackMaps();
    let frame = entry;
    let bci = -1;
    for (let remaining = this.u2(); remaining > 0; remaining--) {
      const tag = this.u1();
      bci += 1 + (tag < FrameTag.Reserved ? tag % FrameTag.OneStackItem : this.u2());
      frame = this.readFrame(tag, frame);
      if (this.sawBadAllocation) this.context.rejectFormat(`${MALFORMED}: bad offset for Uninitialized`);
      if (!this.context.isInstruction(bci)) this.context.reject('StackMapTable error: bad offset');
      maps.bcis.push(bci);
      maps.frames.push(frame);
    }
    if (this.position !== this.end) this.fail('wrong attribute size');
    return maps;
  }

  private readFrame(tag: int, previous: SavedFrame): SavedFrame {
    const { maxLocals, maxStack } = this.context;
    let locals = previous.locals;
    let stack = NO_TYPES;
    this.sawUninitialisedThis = previous.isThisUninitialised;
    if (tag === FrameTag.Full) {
      this.sawUninitialisedThis = false;
      locals = this.readTypes(NO_TYPES, this.u2(), maxLocals);
      stack = this.readTypes(NO_TYPES, this.u2(), maxStack);
    } else if (tag >= FrameTag.Append) {
      locals = this.readTypes(locals, tag - FrameTag.SameExtended, maxLocals);
    } else if (tag >= FrameTag.Chop) {
      if (tag !== FrameTag.SameExtended) locals = this.chop(locals, FrameTag.SameExtended - tag);
    } else if (tag >= FrameTag.Reserved && tag !== FrameTag.OneStackItemExtended) {
      this.fail('reserved frame type');
    } else if (tag >= FrameTag.OneStackItem) {
      stack = this.readTypes(NO_TYPES, 1, maxStack);
    }
    return new SavedFrame(locals, stack, this.sawUninitialisedThis);
  }

  private chop(locals: Int32Array, count: int): Int32Array {
    let length = locals.length;
    for (let i = 0; i < count; i++) {
      if (length === 0) this.context.rejectFormat(BAD_SIZE);
      length -= locals[length - 1] === Sort.SecondHalf ? 2 : 1;
    }
    this.sawUninitialisedThis = false;
    for (let i = 0; i < length; i++) if (locals[i] === Sort.UninitialisedThis) this.sawUninitialisedThis = true;
    return locals.slice(0, length);
  }

  /** Returns the earlier types followed by `count` more. */
  private readTypes(earlier: Int32Array, count: int, slotLimit: int): Int32Array {
    const types = new Int32Array(earlier.length + 2 * count);
    let length = 0;
    for (const type of earlier) types[length++] = type;
    for (let i = 0; i < count; i++) {
      const type = this.readType();
      types[length++] = type;
      if (isTwoSlots(type)) types[length++] = Sort.SecondHalf;
    }
    if (length > slotLimit) this.context.rejectFormat(BAD_SIZE);
    return types.slice(0, length);
  }

  private readType(): int {
    const context = this.context;
    const sort: Sort = this.u1();
    if (sort === Sort.UninitialisedThis) this.sawUninitialisedThis = true;
    if (sort <= Sort.UninitialisedThis) return sort;
    if (sort > Sort.Uninitialised) this.fail('bad verification type');
    const operand = this.u2();
    if (sort === Sort.Named) {
      if (context.pool.tag(operand) !== ConstantTag.Class) this.fail('bad class index');
      return context.types.classAt(operand);
    }
    if (!context.isInstruction(operand) || context.body.code[operand] !== Opcode.New) this.sawBadAllocation = true;
    return makeType(sort, 0, operand);
  }

  private u1(): int {
    if (this.position === this.end) this.fail('access beyond the end of attribute');
    return this.context.pool.bytes[this.position++];
  }

  private u2(): int {
    const high = this.u1();
    return (high << 8) | this.u1();
  }

  /** These errors allow no second chance by inference. */
  private fail(problem: string): never {
    return throwFormatError(`${MALFORMED}: ${problem}`);
  }
}
