// Most objects die young, so most collections copy only the nursery's few survivors. Those that keep surviving move to
// the old space, which a full collection marks and compacts.
//
//     | old space ->          <- large objects | nursery |

import { monotonicNanoseconds } from '../../vm/os/clock';
import { KILOBYTE } from '../../vm/os/virtual-memory';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, long, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { references } from '../reference/reference';
import { HEAP_START, HUGE_PAGE_SIZE } from './address-space';
import { addressOfElement, bytesTakenFor } from './basic-heap';
import { dirtyCard, dirtyCards, isCardDirty, resetCards, startCardTable, wasCardWritten } from './card-table';
import { CollectedHeap, Effort } from './collected-heap';
import { Compactor } from './compactor';
import { roomToCopy } from './copier';
import { GenerationSizes } from './generation-sizes';
import { NO_ROOM, type HeapSpace } from './heap';
import { larger, smaller } from './heap-limits';
import { isPermanent } from './immovable-objects';
import { LargeObjectSpace } from './large-object-space';
import { MarkBitmap } from './mark-bitmap';
import { Marker } from './marker';
import { Nursery, nurseryStart } from './nursery';
import { OldSpace } from './old-space';
import { Scavenger } from './scavenger';

const SMALLEST_LARGE_OBJECT: int = 128 * KILOBYTE;

export class GenerationalHeap extends CollectedHeap {
  private readonly nursery: Nursery = new Nursery();
  private readonly old: OldSpace = new OldSpace();
  private readonly large: LargeObjectSpace = new LargeObjectSpace(SMALLEST_LARGE_OBJECT);
  private readonly sizes: GenerationSizes = new GenerationSizes();

  private readonly scavenger: Scavenger = new Scavenger(this.nursery, this.old, this.large);
  private readonly marks: MarkBitmap = new MarkBitmap();
  private readonly marker: Marker = new Marker(this.marks, this.large);
  private readonly compactor: Compactor = new Compactor(this.marks, this.old, this.large);
  private startTime: long = 0n;

  constructor() {
    super('generational', true);
  }

  override prepare(): void {
    startCardTable();
  }

  protected placeSpaces(): void {
    this.old.placeAt(HEAP_START);
    this.large.placeBelow(nurseryStart());
    this.nursery.place();
    this.startTime = monotonicNanoseconds();
  }

  protected largestMaximum(): Address {
    return nurseryStart() - HEAP_START - 2 * HUGE_PAGE_SIZE;
  }

  protected setAllowances(): void {
    this.sizes.sizeOld(this.oldBytes(), this.initial, this.maximum);
    this.sizeEden();
  }

  /** Gaps among the large objects can leave the old space short of addresses before the maximum is reached. */
  private sizeEden(): void {
    const addresses = this.large.mappedStart - this.old.top - roomToCopy(this.nursery.survivors.used) - HUGE_PAGE_SIZE;
    this.sizes.sizeEden(smaller(this.maximum - this.usedBytes(), addresses));
  }

  protected take(size: Address, overdraft: Address): Address {
    if (!this.mayTake(size, overdraft)) return NO_ROOM;
    if (size >= SMALLEST_LARGE_OBJECT) return this.takeLarge(this.large, size, this.oldSpaceReach());
    return this.takeFrom(this.nursery.eden, size, this.sizes.eden + overdraft);
  }

  protected hasRoom(size: Address): boolean {
    if (!this.mayTake(size, 0)) return false;
    if (size >= SMALLEST_LARGE_OBJECT) return this.large.hasGap(size, this.oldSpaceReach());
    return bytesTakenFor(size) <= this.sizes.eden;
  }

  /** New large objects bring on a nursery collection too, when they come to more than eden's size. */
  private mayTake(size: Address, overdraft: Address): boolean {
    if (this.usedBytes() + size > this.maximum + overdraft) return false;
    const newBytes = this.large.newBytes;
    return size < SMALLEST_LARGE_OBJECT || newBytes === 0 || newBytes + size <= this.sizes.eden + overdraft;
  }

  /** The old space must be able to take in the whole nursery, so that a nursery collection cannot fail. */
  private oldSpaceReach(): Address {
    const copies = roomToCopy(this.nursery.survivors.used + this.sizes.eden);
    return larger(this.old.mappedEnd, this.old.top + copies + HUGE_PAGE_SIZE);
  }

  protected override leastEffort(): Effort {
    return this.oldBytes() > this.sizes.old ? Effort.Full : Effort.Nursery;
  }

  protected reclaim(effort: Effort): void {
    if (effort === Effort.Nursery) this.collectNursery();
    else this.collectAll(effort === Effort.ClearingSoftReferences);
    this.nursery.trim(this.sizes.eden, this.sizes.survivors);
  }

  /** The log's times are zero until there has been such a collection. */
  private periodStart(lastEndTime: long): long {
    return lastEndTime === 0n ? this.startTime : lastEndTime;
  }

  private collectNursery(): void {
    this.scavenger.scavenge(this.sizes.ageing, this.sizes.survivors);
    const now = monotonicNanoseconds();
    this.sizes.noteNurseryPause(now - this.log.startTime, now - this.periodStart(this.log.endTime), this.oldBytes());
    this.sizeEden();
  }

  /** With the nursery emptied first, there is one space to compact, and no card of it stays dirty. */
  private collectAll(clearSoftReferences: boolean): void {
    if (this.leastEffort() === Effort.Nursery) this.sizes.shrinkEden();
    this.scavenger.scavenge(0, 0);
    this.marker.markAll(this.old.top, clearSoftReferences);
    this.large.sweep();
    resetCards(this.old.start, this.old.top);
    this.compactor.compact();
    const now = monotonicNanoseconds();
    this.sizes.noteFullPause(now - this.log.startTime, now - this.periodStart(this.log.fullEndTime));
    this.sizes.sizeOld(this.oldBytes(), this.initial, this.maximum);
    // In the last resort, neither space keeps addresses that the other may need.
    const room: Address = clearSoftReferences ? 0 : this.sizes.old - this.oldBytes();
    this.old.trim(this.old.used + room);
    this.large.trim(room);
    this.sizeEden();
  }

  /** @inline */
  override writeReference(object: Reference | null, offset: Address, value: Reference | null): void {
    references.write(object, offset, value);
    dirtyCard(addressOf(object) + offset);
  }

  /** Every object is born young, and only the cards of old ones matter. @inline */
  override initialiseReference(object: Reference, offset: Address, value: Reference | null): void {
    references.write(object, offset, value);
  }

  /** @inline */
  override compareAndExchangeReference(
    object: Reference | null,
    offset: Address,
    expected: Reference | null,
    value: Reference | null,
  ): Reference | null {
    dirtyCard(addressOf(object) + offset);
    return references.compareAndExchange(object, offset, expected, value);
  }

  /** @inline */
  override copyReferences(source: Reference, from: int, target: Reference, to: int, length: int): void {
    super.copyReferences(source, from, target, to, length);
    if (layout.cellOf(target) >= nurseryStart()) return;
    dirtyCards(addressOfElement(target, to), addressOfElement(target, to + length));
  }

  override isRemembered(holder: Reference, offset: Address, value: Reference): boolean {
    const field = addressOf(holder) + offset;
    if (this.isYoung(value)) return this.isYoung(holder) || isCardDirty(field);
    return isPermanent(value) || !isPermanent(holder) || wasCardWritten(field);
  }

  private isYoung(object: Reference): boolean {
    const cell = layout.cellOf(object);
    return cell >= nurseryStart() || (cell >= this.large.bottom && !this.large.isMarked(cell));
  }

  private oldBytes(): Address {
    return this.old.used + this.large.used - this.large.newBytes;
  }

  usedBytes(): Address {
    return this.old.used + this.large.used + this.nursery.used;
  }

  committedBytes(): Address {
    const allowed = this.sizes.old + this.sizes.eden + this.sizes.survivors;
    return larger(smaller(larger(allowed, this.initial), this.maximum), this.usedBytes());
  }

  spaces(): HeapSpace[] {
    return [
      this.nursery.eden.describe('eden', this.sizes.eden),
      this.nursery.survivors.describe('survivors', this.sizes.survivors),
      this.old.describe('old', this.sizes.old - this.large.used),
      this.large.describe(),
    ];
  }

  isFree(address: Address): boolean {
    return !this.nursery.contains(address) && !this.old.contains(address) && !this.large.contains(address);
  }
}
