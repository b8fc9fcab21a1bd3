// What the baseline compiler emits: copies of stencils, and the moves, jumps and calls between them.

import { isFloatingPoint, Kind, slotCount } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { WORD_SIZE } from '../../vm/system/memory';
import { addressToInt } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int } from '../../vm/system/types';
import { methodEntryOffset } from '../interface/method-entry';
import { Arithmetic, at, atIndex, atRip, direct, type Operand } from '../x64/assembler';
import {
  alignSlots,
  ARGUMENT_REGISTERS,
  ArgumentAssigner,
  FLOAT_RESULT_REGISTER,
  FRAME_POINTER,
  incomingArgumentOffset,
  INTEGER_REGISTER_COUNT,
  METHOD_REGISTER,
  outgoingArgumentOffset,
  RESULT_REGISTER,
  SLOT_SIZE,
  slotOffset,
  STACK_POINTER,
} from '../x64/calling-convention';
import { fitsInByte } from '../x64/code-buffer';
import { NO_REGISTER, Register, Width, type FloatRegister } from '../x64/registers';
import { CodePart } from './code-part';
import { Fixups, HOLE_SIZE, hotPlace, isColdPlace, movedPlace, offsetOfPlace } from './fixups';
import {
  addressSnippet,
  argumentSnippet,
  CALL_THROUGH_METHOD,
  EPILOGUE,
  fixedSizeOf,
  JUMP,
  loadSnippet,
  operandOf,
  PROLOGUE,
  Source,
  storeSnippet,
} from './snippets';
import { NO_PLACE, type Stencil, type StencilCall } from './stencil';

/** No argument or result travels in it. */
const SCRATCH: Register = Register.R11;
const INITIAL_CAPACITY: int = 4096;

export class Emitter {
  private readonly hot: CodePart = new CodePart(INITIAL_CAPACITY);
  private readonly cold: CodePart = new CodePart(INITIAL_CAPACITY);
  private readonly fixups: Fixups = new Fixups();
  private readonly assigner: ArgumentAssigner = new ArgumentAssigner();
  /** Refilled for each access, so that none allocates. */
  private readonly memory: Operand = at(FRAME_POINTER);
  private outgoingWords: int = 0;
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
    this.hot.position = 0;
    this.cold.position = 0;
    this.fixups.clear();
    this.outgoingWords = 0;
    this.hot.emitSnippet(PROLOGUE, 0);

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
      this.storeRegister(slot, SCRATCH);
    } else if (isFloatingPoint(kind)) {
      this.hot.storeFloat(Width.Qword, this.slot(slot), register);
    } else {
      this.storeRegister(slot, register);
    }
  }

  loadResult(kind: Kind, source: Source, value: int): void {
    if (isFloatingPoint(kind)) this.loadFloat(FLOAT_RESULT_REGISTER, source, value);
    else this.load(RESULT_REGISTER, source, value);
  }

  leaveMethod(): void {
    this.hot.emitSnippet(EPILOGUE, 0);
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
      this.storeRegister(slot, RESULT_REGISTER);
    } else if (source !== Source.Slot) {
      this.store(this.slot(slot), source, value);
    } else if (value !== slot) {
      this.load(SCRATCH, source, value);
      this.storeRegister(slot, SCRATCH);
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
    this.storeRegister(slot, ARGUMENT_REGISTERS[temporary]);
  }

  /** The value of a slot must be in the scratch register already. */
  private store(target: Operand, source: Source, value: int): void {
    if (source === Source.Constant || source === Source.Zero) this.hot.storeImmediate(Width.Qword, target, value);
    else if (source === Source.FloatResult) this.hot.storeFloat(Width.Qword, target, FLOAT_RESULT_REGISTER);
    else this.hot.store(Width.Qword, target, source === Source.Result ? RESULT_REGISTER : SCRATCH);
  }

  private storeRegister(slot: int, register: Register): void {
    this.hot.emitSnippet(storeSnippet(slot, register), slotOffset(slot));
  }

  /** @inline */
  private load(target: Register, source: Source, value: int): void {
    this.hot.emitSnippet(loadSnippet(target, source, value), operandOf(source, value));
  }

  private loadFloat(target: FloatRegister, source: Source, value: int): void {
    const code = this.hot;
    if (source === Source.Slot) {
      code.loadFloat(Width.Qword, target, this.slot(value));
    } else if (source === Source.FloatResult) {
      if (target !== FLOAT_RESULT_REGISTER) code.moveFloat(target, FLOAT_RESULT_REGISTER);
    } else {
      if (source !== Source.Result) this.load(SCRATCH, source, value);
      code.moveBitsToFloat(Width.Qword, target, source === Source.Result ? RESULT_REGISTER : SCRATCH);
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

  /** Starts a list with `count` arguments that each take one stack entry and one integer register. @inline */
  beginWithWords(sources: Int32Array, values: Int32Array, first: int, count: int): void {
    this.beginArguments();
    this.assigner.integerCount = count;
    this.hot.emitArguments(sources, values, first, count);
  }

  /** The first floating-point argument overwrites the floating-point result. */
  passArgument(kind: Kind, source: Source, value: int): void {
    if (isFloatingPoint(kind) || this.assigner.integerCount >= INTEGER_REGISTER_COUNT) {
      this.passElsewhere(kind, source, value);
    } else {
      this.passWord(source, value);
    }
  }

  /** For a stencil, whose integer arguments all travel in registers. @inline */
  passWord(source: Source, value: int): void {
    this.hot.emitSnippet(argumentSnippet(this.assigner.integerCount++, source, value), operandOf(source, value));
  }

  /** The same for a constant that is not negative. @inline */
  passAddress(address: int): void {
    this.hot.emitSnippet(addressSnippet(this.assigner.integerCount++), address);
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

  /** Passes the address that lies `offset` bytes from the origin of the profile's counters. @inline */
  passSite(offset: int): void {
    this.passAddress(0);
    this.fixups.sites.addPair(this.hot.position - HOLE_SIZE, offset);
  }

  /** Calls the `JavaMethod` that the last stencil gave as its result. @inline */
  callSelectedMethod(): void {
    const offset = methodEntryOffset();
    if (fitsInByte(offset)) this.hot.emitSnippet(CALL_THROUGH_METHOD, offset);
    else this.hot.callThrough(this.memoryAt(METHOD_REGISTER, offset));
  }

  /** `label` is where the template's `takeBranch()` goes. Each of its calls must then go to `linkCall`. @inline */
  copyStencil(stencil: Stencil, label: int): void {
    this.stencilHot = this.hot.position;
    this.stencilCold = this.cold.position;
    if (stencil.branch !== NO_PLACE) this.fixups.jumps.addPair(this.placeInCopy(stencil.branch), label);
    this.hot.emitPadded(stencil.hotBytes, stencil.hotSize);
    if (stencil.coldSize > 0) this.copyColdPart(stencil);
    if (unlikely(stencil.firstObject !== null)) this.addAddresses(stencil);
  }

  /** Its objects are in the image, so they never move and their addresses fit in 32 bits. */
  private addAddresses(stencil: Stencil): void {
    for (let each = stencil.firstObject; each !== null; each = each.next) {
      const part = isColdPlace(each.hole) ? this.cold : this.hot;
      const offset = offsetOfPlace(this.placeInCopy(each.hole), 0);
      part.patchInt(offset, part.intAt(offset) + addressToInt(addressOf(each.object)));
    }
  }

  /** @unchecked */
  private copyColdPart(stencil: Stencil): void {
    this.cold.emitPadded(stencil.coldBytes, stencil.coldSize);
    const { stencilHot, stencilCold } = this;
    const places = stencil.crossings;
    const first = this.fixups.crossings.extend(places.length);
    const crossings = this.fixups.crossings.elements;
    for (let i = 0; i < places.length; i++) crossings[first + i] = movedPlace(places[i], stencilHot, stencilCold);
  }

  /** Returns the place that the call comes back to, in the last copy of a stencil. @inline */
  linkCall(call: StencilCall): int {
    const place = this.placeInCopy(call.returnPlace);
    if (call.callee !== null) this.fixups.calls.addPair(place - hotPlace(HOLE_SIZE), addressToInt(call.callee.entry));
    return place;
  }

  /** @inline */
  private placeInCopy(place: int): int {
    return movedPlace(place, this.stencilHot, this.stencilCold);
  }

  // Jumps

  jump(label: int): void {
    this.hot.emitSnippet(JUMP, 0);
    this.fixups.jumps.addPair(hotPlace(this.hot.position - HOLE_SIZE), label);
  }

  /** Jumps by the entry, of the table that must follow, whose index the last stencil gave as its result. */
  jumpThroughTable(): void {
    const code = this.hot;
    code.move(Width.Dword, RESULT_REGISTER, RESULT_REGISTER);
    code.loadAddress(Width.Qword, SCRATCH, atRip(0));
    const afterAddress = code.position;
    code.loadAddress(Width.Qword, SCRATCH, atIndex(SCRATCH, RESULT_REGISTER, 2, HOLE_SIZE));
    code.signExtend(Width.Dword, Width.Qword, RESULT_REGISTER, this.memoryAt(SCRATCH, -HOLE_SIZE));
    code.arithmetic(Arithmetic.Add, Width.Qword, RESULT_REGISTER, direct(SCRATCH));
    code.jumpThrough(direct(RESULT_REGISTER));
    code.patchInt(afterAddress - HOLE_SIZE, code.position - afterAddress);
  }

  /** Like a jump's displacement, an entry counts from its own end. */
  addTableEntry(label: int): void {
    this.fixups.jumps.addPair(hotPlace(this.hot.position), label);
    this.hot.emitInt(0);
  }

  // Finishing

  /** Joins the two parts and aims every jump. Returns the size of the frame, in slots. */
  finish(labelOffsets: Int32Array, usedSlots: int): int {
    const frameSlots = alignSlots(usedSlots + this.outgoingWords);
    this.hot.patchInt(fixedSizeOf(PROLOGUE), frameSlots * SLOT_SIZE);
    this.coldStart = this.hot.position;
    this.hot.emitPartOf(this.cold, 0, this.cold.position);
    this.fixups.aimJumps(this.hot, this.coldStart, labelOffsets);
    return frameSlots;
  }

  /** Only after `finish`. @inline */
  offsetOf(place: int): int {
    return offsetOfPlace(place, this.coldStart);
  }

  /** Completes the copy of the code at `start`. */
  relocate(start: Address, profileOrigin: Address): void {
    this.fixups.relocate(start, this.coldStart, profileOrigin);
  }
}
