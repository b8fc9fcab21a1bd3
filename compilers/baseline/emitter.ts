// All the x86-64 in the baseline compiler: copying stencils, and the moves, jumps and calls between them.
//
// Slow paths collect in a cold part, which goes after the hot part. Until then a *place* names a byte of either.

import { isFloatingPoint, Kind, slotCount } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { storeInt, WORD_SIZE } from '../../vm/system/memory';
import { addressToInt } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int } from '../../vm/system/types';
import { PatchKind, type Patch } from '../interface/machine-code';
import type { JavaMethod } from '../interface/vm';
import { Arithmetic, Assembler, at, atIndex, atRip, direct, type Operand } from '../x64/assembler';
import {
  alignSlots,
  ARGUMENT_REGISTERS,
  ArgumentAssigner,
  FLOAT_RESULT_REGISTER,
  FRAME_POINTER,
  incomingArgumentOffset,
  METHOD_REGISTER,
  outgoingArgumentOffset,
  RESULT_REGISTER,
  SLOT_SIZE,
  slotOffset,
  STACK_POINTER,
} from '../x64/calling-convention';
import { fitsInByte } from '../x64/code-buffer';
import { MODE_BYTE_DISPLACEMENT, MODE_INT_DISPLACEMENT, REX_REGISTER, REX_WIDE } from '../x64/encoder';
import { methodEntryOffset } from '../interface/method-entry';
import { NO_REGISTER, Register, Width, type FloatRegister } from '../x64/registers';
import { IntList } from './int-list';
import type { Stencil } from './stencils';

/** Where a value is. An int goes with it: the number of the slot, or the constant. */
export enum Source {
  Slot,
  /** Sign-extended to 64 bits. */
  Constant,
  Result,
  FloatResult,
}

/** No argument or result travels in it. */
const SCRATCH: Register = Register.R11;
const INTEGER_REGISTERS: Uint8Array = Uint8Array.from(ARGUMENT_REGISTERS);
const DISPLACEMENT_SIZE: int = 4;
const INITIAL_CAPACITY: int = 4096;
const LOAD_OPCODE: int = 0x8b;
const STORE_OPCODE: int = 0x89;
/** With the bits of the next byte that extend it. */
const CALL_THROUGH_OPCODE: int = 0x10ff;

class CodePart extends Assembler {
  get contents(): Uint8Array {
    return this.bytes;
  }

  /** What `load` and `store` would emit. Half of all instructions are these, so they skip the general encoder. @inline */
  moveWithSlot(opcode: int, register: Register, slot: int): void {
    const offset = slotOffset(slot);
    const rex = register >= Register.R8 ? REX_WIDE | REX_REGISTER : REX_WIDE;
    const start = rex | (opcode << 8) | ((((register & 7) << 3) | FRAME_POINTER) << 16);
    if (fitsInByte(offset)) {
      this.emitInt(start | (MODE_BYTE_DISPLACEMENT << 16) | (offset << 24));
    } else {
      this.emitInt(start | (MODE_INT_DISPLACEMENT << 16));
      this.position--;
      this.emitInt(offset);
    }
  }

  /** What `callThrough` would emit, for a low register other than the stack pointer and a small offset. @inline */
  callThroughNear(base: Register, offset: int): void {
    if (!fitsInByte(offset)) return this.callThrough(at(base, offset));
    this.emitInt(CALL_THROUGH_OPCODE | ((MODE_BYTE_DISPLACEMENT | base) << 8) | (offset << 16));
    this.position--;
  }
}

/** @inline */
export function hotPlace(offset: int): int {
  return offset << 1;
}

/** @inline */
export function coldPlace(offset: int): int {
  return (offset << 1) | 1;
}

/** @inline */
export function isColdPlace(place: int): boolean {
  return (place & 1) !== 0;
}

export class Emitter {
  private readonly hot: CodePart = new CodePart(INITIAL_CAPACITY);
  private readonly cold: CodePart = new CodePart(INITIAL_CAPACITY);
  // Each list pairs the place of a displacement with what it must reach: a place, a label or an address.
  private readonly crossings: IntList = new IntList();
  private readonly jumps: IntList = new IntList();
  private readonly calls: IntList = new IntList();
  /** Pairs the offset of an immediate with its value before the origin is added. */
  private readonly sites: IntList = new IntList();

  private readonly assigner: ArgumentAssigner = new ArgumentAssigner();
  /** Refilled for each access, so that none allocates. */
  private readonly memory: Operand = at(FRAME_POINTER);
  private outgoingWords: int = 0;
  private frameSizeOffset: int = 0;
  private coldStart: int = 0;
  // Where the parts of the last stencil went.
  private stencilHot: int = 0;
  private stencilCold: int = 0;

  /** In the hot part; after `finish`, the size of all the code. */
  get position(): int {
    return this.hot.position;
  }

  get bytes(): Uint8Array {
    return this.hot.contents;
  }

  // Frames

  /** Starts a method afresh, and copies its arguments to the slots from `firstSlot` on. */
  enterMethod(argumentKinds: readonly Kind[], firstSlot: int): void {
    const code = this.hot;
    code.position = 0;
    this.cold.position = 0;
    this.crossings.clear();
    this.jumps.clear();
    this.calls.clear();
    this.sites.clear();
    this.outgoingWords = 0;

    code.push(FRAME_POINTER);
    code.move(Width.Qword, FRAME_POINTER, STACK_POINTER);
    code.arithmeticPatchable(Arithmetic.Subtract, Width.Qword, direct(STACK_POINTER), 0);
    this.frameSizeOffset = code.position - DISPLACEMENT_SIZE;

    this.beginArguments();
    let slot = firstSlot;
    for (const kind of argumentKinds) {
      this.receiveArgument(kind, slot);
      slot += slotCount(kind);
    }
  }

  private receiveArgument(kind: Kind, slot: int): void {
    const register = this.assigner.next(kind);
    if (register === NO_REGISTER) {
      const offset = incomingArgumentOffset(this.assigner.stackWords - 1);
      this.hot.load(Width.Qword, SCRATCH, this.memoryAt(FRAME_POINTER, offset));
      this.hot.store(Width.Qword, this.slot(slot), SCRATCH);
    } else if (isFloatingPoint(kind)) {
      this.hot.storeFloat(Width.Qword, this.slot(slot), register);
    } else {
      this.hot.moveWithSlot(STORE_OPCODE, register, slot);
    }
  }

  loadResult(kind: Kind, source: Source, value: int): void {
    if (isFloatingPoint(kind)) this.loadFloat(FLOAT_RESULT_REGISTER, source, value);
    else this.load(RESULT_REGISTER, source, value);
  }

  leaveMethod(): void {
    this.hot.leave();
    this.hot.ret();
  }

  /** Gives up the frame for optimised code. `slot` points to that code's argument, which follows its address. */
  leaveForOptimisedLoop(slot: int): void {
    const buffer = ARGUMENT_REGISTERS[0];
    this.load(buffer, Source.Slot, slot);
    this.hot.leave();
    this.hot.jumpThrough(this.memoryAt(buffer, -WORD_SIZE));
  }

  // Moves. Only those that say so change the result registers.

  storeSlot(slot: int, source: Source, value: int): void {
    if (source === Source.Result) {
      this.hot.moveWithSlot(STORE_OPCODE, RESULT_REGISTER, slot);
    } else if (source !== Source.Slot) {
      this.store(this.slot(slot), source, value);
    } else if (value !== slot) {
      this.hot.moveWithSlot(LOAD_OPCODE, SCRATCH, value);
      this.hot.moveWithSlot(STORE_OPCODE, SCRATCH, slot);
    }
  }

  loadWideResult(low: int, high: int): void {
    this.hot.moveImmediate64(RESULT_REGISTER, low, high);
  }

  incrementSlot(slot: int, amount: int): void {
    this.hot.arithmeticImmediate(Arithmetic.Add, Width.Dword, this.slot(slot), amount);
  }

  /** A few temporaries, for shuffling the stack. */
  loadTemporary(temporary: int, source: Source, value: int): void {
    this.load(ARGUMENT_REGISTERS[temporary], source, value);
  }

  storeTemporary(slot: int, temporary: int): void {
    this.hot.store(Width.Qword, this.slot(slot), ARGUMENT_REGISTERS[temporary]);
  }

  /** The value of a slot must be in the scratch register already. */
  private store(target: Operand, source: Source, value: int): void {
    if (source === Source.Constant) this.hot.storeImmediate(Width.Qword, target, value);
    else if (source === Source.FloatResult) this.hot.storeFloat(Width.Qword, target, FLOAT_RESULT_REGISTER);
    else this.hot.store(Width.Qword, target, source === Source.Result ? RESULT_REGISTER : SCRATCH);
  }

  /** @inline */
  private load(target: Register, source: Source, value: int): void {
    const code = this.hot;
    if (source === Source.Slot) code.moveWithSlot(LOAD_OPCODE, target, value);
    else if (source === Source.FloatResult) code.moveBitsFromFloat(Width.Qword, target, FLOAT_RESULT_REGISTER);
    else if (source === Source.Constant) this.loadConstant(target, value);
    else if (target !== RESULT_REGISTER) code.move(Width.Qword, target, RESULT_REGISTER);
  }

  private loadConstant(target: Register, value: int): void {
    if (value === 0) this.hot.clear(target);
    else if (value > 0) this.hot.moveImmediate(target, value);
    else this.hot.storeImmediate(Width.Qword, direct(target), value);
  }

  private loadFloat(target: FloatRegister, source: Source, value: int): void {
    const code = this.hot;
    if (source === Source.Slot) {
      code.loadFloat(Width.Qword, target, this.slot(value));
    } else if (source === Source.FloatResult) {
      if (target !== FLOAT_RESULT_REGISTER) code.moveFloat(target, FLOAT_RESULT_REGISTER);
    } else {
      if (source === Source.Constant) this.loadConstant(SCRATCH, value);
      code.moveBitsToFloat(Width.Qword, target, source === Source.Constant ? SCRATCH : RESULT_REGISTER);
    }
  }

  private slot(slot: int): Operand {
    return this.memoryAt(FRAME_POINTER, slotOffset(slot));
  }

  private memoryAt(base: Register, displacement: int): Operand {
    this.memory.base = base;
    this.memory.displacement = displacement;
    return this.memory;
  }

  // Calls and stencils

  /** @inline */
  beginArguments(): void {
    this.assigner.integerCount = 0;
    this.assigner.floatCount = 0;
    this.assigner.stackWords = 0;
  }

  /** The first floating-point argument overwrites the floating-point result. */
  passArgument(kind: Kind, source: Source, value: int): void {
    const assigner = this.assigner;
    if (unlikely(isFloatingPoint(kind)) || unlikely(assigner.integerCount >= INTEGER_REGISTERS.length))
      this.passElsewhere(kind, source, value);
    else this.load(INTEGER_REGISTERS[assigner.integerCount++], source, value);
  }

  /** @neverInline */
  private passElsewhere(kind: Kind, source: Source, value: int): void {
    const register = this.assigner.next(kind);
    if (register === NO_REGISTER) {
      const words = this.assigner.stackWords;
      if (words > this.outgoingWords) this.outgoingWords = words;
      if (source === Source.Slot) this.load(SCRATCH, source, value);
      this.store(this.memoryAt(STACK_POINTER, outgoingArgumentOffset(words - 1)), source, value);
    } else {
      this.loadFloat(register, source, value);
    }
  }

  /** Passes the address that lies `offset` bytes from the origin of the profile's counters. */
  passSite(offset: int): void {
    this.hot.moveImmediate(this.assigner.next(Kind.Long), offset);
    this.sites.addPair(this.hot.position - DISPLACEMENT_SIZE, offset);
  }

  /** Calls the `JavaMethod` that the last stencil gave as its result. */
  callSelectedMethod(): void {
    this.hot.callThroughNear(METHOD_REGISTER, methodEntryOffset());
  }

  /** `label` is where the template's `takeBranch()` goes. */
  copyStencil(stencil: Stencil, label: int): void {
    this.stencilHot = this.hot.position;
    this.stencilCold = this.cold.position;
    this.hot.emitPadded(stencil.hotBytes, stencil.hotSize);
    if (stencil.coldSize > 0) this.cold.emitPadded(stencil.coldBytes, stencil.coldSize);
    for (const patch of stencil.patches) this.applyPatch(stencil, patch, label);
  }

  /** Where an offset in the last stencil went. The end of its hot part is also the start of its cold part. @inline */
  placeInStencil(stencil: Stencil, offset: int, isCold: boolean): int {
    return isCold ? coldPlace(this.stencilCold + offset - stencil.hotSize) : hotPlace(this.stencilHot + offset);
  }

  /** @inline */
  private applyPatch(stencil: Stencil, patch: Patch, label: int): void {
    const isCold = patch.offset >= stencil.hotSize;
    const place = this.placeInStencil(stencil, patch.offset, isCold);
    const part = isCold ? this.cold : this.hot;
    const offset = place >> 1;
    switch (patch.kind) {
      case PatchKind.Call:
        this.calls.addPair(place, addressToInt((patch.target as JavaMethod).entry));
        break;
      case PatchKind.Branch:
        this.jumps.addPair(place, label);
        break;
      case PatchKind.CrossPart: {
        const target = patch.offset + DISPLACEMENT_SIZE + part.intAt(offset);
        this.crossings.addPair(place, this.placeInStencil(stencil, target, !isCold));
        break;
      }
      default:
        // A stencil's objects are in the image, so they never move and their addresses fit in 32 bits.
        part.patchInt(offset, part.intAt(offset) + addressToInt(addressOf(patch.target)));
    }
  }

  // Jumps

  jump(label: int): void {
    this.hot.jumpRelative(0);
    this.jumps.addPair(hotPlace(this.hot.position - DISPLACEMENT_SIZE), label);
  }

  /** Jumps by the entry, of the table that must follow, whose index the last stencil gave as its result. */
  jumpThroughTable(): void {
    const code = this.hot;
    code.move(Width.Dword, RESULT_REGISTER, RESULT_REGISTER);
    code.loadAddress(Width.Qword, SCRATCH, atRip(0));
    const afterAddress = code.position;
    code.loadAddress(Width.Qword, SCRATCH, atIndex(SCRATCH, RESULT_REGISTER, 2, DISPLACEMENT_SIZE));
    code.signExtend(Width.Dword, Width.Qword, RESULT_REGISTER, this.memoryAt(SCRATCH, -DISPLACEMENT_SIZE));
    code.arithmetic(Arithmetic.Add, Width.Qword, RESULT_REGISTER, direct(SCRATCH));
    code.jumpThrough(direct(RESULT_REGISTER));
    code.patchInt(afterAddress - DISPLACEMENT_SIZE, code.position - afterAddress);
  }

  /** Like a jump's displacement, an entry counts from its own end. */
  addTableEntry(label: int): void {
    this.jumps.addPair(hotPlace(this.hot.position), label);
    this.hot.emitInt(0);
  }

  // Finishing

  /** Joins the two parts and aims every jump. Returns the size of the frame, in slots. */
  finish(labelOffsets: Int32Array, usedSlots: int): int {
    const frameSlots = alignSlots(usedSlots + this.outgoingWords);
    this.hot.patchInt(this.frameSizeOffset, frameSlots * SLOT_SIZE);
    this.coldStart = this.hot.position;
    this.hot.emitPartOf(this.cold, 0, this.cold.position);
    const crossings = this.crossings.elements;
    for (let i = 0; i < this.crossings.length; i += 2) this.aim(crossings[i], this.offsetOf(crossings[i + 1]));
    const jumps = this.jumps.elements;
    for (let i = 0; i < this.jumps.length; i += 2) this.aim(jumps[i], labelOffsets[jumps[i + 1]]);
    return frameSlots;
  }

  /** Only after `finish`. */
  offsetOf(place: int): int {
    return isColdPlace(place) ? this.coldStart + (place >> 1) : place >> 1;
  }

  /** Aims the calls to the VM and the uses of the profile, in the copy of the code at `start`. */
  relocate(start: Address, profileOrigin: Address): void {
    const sites = this.sites.elements;
    for (let i = 0; i < this.sites.length; i += 2)
      storeInt(start + sites[i], addressToInt(profileOrigin + sites[i + 1]));
    const calls = this.calls.elements;
    for (let i = 0; i < this.calls.length; i += 2) {
      const displacement = start + this.offsetOf(calls[i]);
      storeInt(displacement, calls[i + 1] - addressToInt(displacement + DISPLACEMENT_SIZE));
    }
  }

  private aim(place: int, target: int): void {
    const offset = this.offsetOf(place);
    this.hot.patchInt(offset, target - (offset + DISPLACEMENT_SIZE));
  }
}
