// A method's baseline code, as the collector, the unwinder and deoptimisation see it.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { loadPointer, storePointer } from '../../vm/system/memory';
import { addressToInt, trailingZeros } from '../../vm/system/numbers';
import type { Address, int, Reference } from '../../vm/system/types';
import { exitMonitor, isInstance, releaseFrameLocks } from '../interface/baseline';
import {
  CompiledCode,
  fatal,
  HeapReserve,
  restoreReserve,
  resumeAt,
  toJavaThrowable,
  unoptimisedEntry,
  useReserve,
  type Eviction,
} from '../interface/runtime';
import type { MethodProfile } from '../interface/profile';
import { CATCH_ANY, classCell, type ExceptionHandler } from '../interface/vm';
import { SLOT_SIZE } from '../x64/calling-convention';
import type { Instrumentation } from './compilation';
import { slotAddress, type FrameLayout } from './frame-layout';
import { BITS_PER_WORD } from './frame-state';
import {
  BCI_SHIFT,
  FIRST_REFERENCES_COLUMN,
  HAS_LOCK_OBJECT,
  HEADER_COLUMN,
  OUTSIDE_BODY,
  SPILL_BITS,
} from './safepoints';

/** @pinned */
export class BaselineCode extends CompiledCode {
  instrumentation: Instrumentation | null = null;

  constructor(
    readonly profile: MethodProfile,
    readonly layout: FrameLayout,
    readonly frameSlots: int,
    /** Laid out as safepoints.ts says. There is always one row, for the stack check. */
    readonly safepoints: Int32Array,
    readonly rowSize: int,
    /** For each row of the method's exception table. */
    private readonly handlerOffsets: Int32Array,
  ) {
    super(profile.method);
  }

  get description(): string {
    return 'baseline';
  }

  positionAt(pc: Address): int {
    return this.safepoints[this.rowNear(pc) + HEADER_COLUMN] >> BCI_SHIFT;
  }

  visitFrame(fp: Address, pc: Address, visitor: SlotVisitor): void {
    const row = this.rowAt(pc);
    const header = this.safepoints[row + HEADER_COLUMN];
    visitSlots(fp, 0, header & SPILL_BITS, visitor);
    if ((header & HAS_LOCK_OBJECT) !== 0) visitor.visitSlot(slotAddress(fp, this.layout.lockSlot));
    let firstSlot = this.layout.firstLocalSlot;
    for (let column = FIRST_REFERENCES_COLUMN; column < this.rowSize; column++) {
      visitSlots(fp, firstSlot, this.safepoints[row + column], visitor);
      firstSlot += BITS_PER_WORD;
    }
  }

  unwind(fp: Address, pc: Address, exception: Reference): Reference {
    const header = this.safepoints[this.rowAt(pc) + HEADER_COLUMN];
    if ((header & OUTSIDE_BODY) !== 0) return exception;
    const bci = header >> BCI_SHIFT;
    const handlers = this.profile.method.handlers;
    this.record(bci, false);
    let thrown = exception;
    for (let index = 0; index < handlers.length; index++) {
      if (!handlers[index].covers(bci)) continue;
      let isCaught = false;
      try {
        isCaught = this.catches(handlers[index], thrown);
      } catch (failure) {
        // The handler's class cannot be resolved, and the remaining handlers are asked about that error instead.
        thrown = toJavaThrowable(failure as Reference);
      }
      if (isCaught) this.enterHandler(fp, index, thrown);
    }
    const own = (header & HAS_LOCK_OBJECT) !== 0 ? loadPointer(slotAddress(fp, this.layout.lockSlot)) : null;
    return this.unlock(fp, own, thrown);
  }

  /**
   * A return address at which an exception counts as thrown by the bytecode at `bci`, or by the nearest before it that
   * can throw: optimised code gathers the exceptions of a whole block at its end.
   */
  throwingPcOf(bci: int): Address {
    let nearestBci = -1;
    let offset = 0;
    for (let row = 0; row < this.safepoints.length; row += this.rowSize) {
      const header = this.safepoints[row + HEADER_COLUMN];
      const rowBci = header >> BCI_SHIFT;
      if (rowBci > bci || rowBci <= nearestBci || (header & OUTSIDE_BODY) !== 0) continue;
      nearestBci = rowBci;
      offset = this.safepoints[row];
    }
    if (nearestBci < 0) fatal(`nothing up to ${bci} in ${this.profile.method.qualifiedName} can throw`);
    return this.start + offset;
  }

  isReferenceLocal(pc: Address, local: int): boolean {
    return (this.safepoints[this.rowAt(pc) + FIRST_REFERENCES_COLUMN + (local >> 5)] & (1 << local)) !== 0;
  }

  /** It survives if deoptimisation is about to give it a frame. Then the method may come to have two. */
  override evict(eviction: Eviction): void {
    const method = this.profile.method;
    if (method.baselineCode === this) method.baselineCode = null;
    this.instrumentation?.forgetCode(this.profile);
  }

  /** Only a full collection withdraws it, once nothing but the method's entry leads here. */
  override withdraw(): void {
    const method = this.profile.method;
    if (method.entry === this.start) method.entry = unoptimisedEntry(method);
  }

  private catches(handler: ExceptionHandler, exception: Reference): boolean {
    if (handler.catchTypeIndex === CATCH_ANY) return true;
    const holder = this.profile.method.holder;
    // The exception may be an `OutOfMemoryError`, and the cell may not exist yet.
    const previous = useReserve(HeapReserve.Linking);
    try {
      return isInstance(exception, classCell(holder, handler.catchTypeIndex).resolve().hub);
    } finally {
      restoreReserve(previous);
    }
  }

  private enterHandler(fp: Address, index: int, exception: Reference): void {
    this.record(this.profile.method.handlers[index].handlerBci, true);
    storePointer(slotAddress(fp, this.layout.stackSlot(0)), exception);
    resumeAt(fp - this.frameSlots * SLOT_SIZE, fp, this.start + this.handlerOffsets[index], exception);
  }

  private record(bci: int, isHandler: boolean): void {
    try {
      if (isHandler) this.profile.recordHandlerEntered(bci);
      else this.profile.recordThrow(bci);
    } catch {
      // The profile is only a hint, and the exception in flight must still arrive.
    }
  }

  private unlock(fp: Address, own: Reference | null, exception: Reference): Reference {
    try {
      if (this.profile.method.checksLocking) releaseFrameLocks(own, fp);
      else if (own !== null) exitMonitor(own);
      return exception;
    } catch (notOwner) {
      return toJavaThrowable(notOwner as Reference);
    }
  }

  private rowAt(pc: Address): int {
    const row = this.rowNear(pc);
    if (this.start + this.safepoints[row] !== pc) fatal('a baseline frame is not waiting in a call');
    return row;
  }

  /** The first call that returns at or after `pc`, or else the last. */
  private rowNear(pc: Address): int {
    const offset = addressToInt(pc - this.start);
    let low = 0;
    let high = ((this.safepoints.length / this.rowSize) | 0) - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.safepoints[middle * this.rowSize] < offset) low = middle + 1;
      else high = middle;
    }
    return low * this.rowSize;
  }
}

function visitSlots(fp: Address, firstSlot: int, bits: int, visitor: SlotVisitor): void {
  for (let remaining = bits; remaining !== 0; remaining &= (remaining - 1) | 0) {
    visitor.visitSlot(slotAddress(fp, firstSlot + trailingZeros(remaining)));
  }
}
