import { encodeText } from '../../vm/os/c-strings';
import { monotonicNanoseconds } from '../../vm/os/clock';
import { STANDARD_OUTPUT } from '../../vm/os/libc';
import { MEGABYTE } from '../../vm/os/virtual-memory';
import { logEvent, writeAll } from '../../vm/runtime/log';
import { verboseGc } from '../../vm/runtime/options';
import { storeByte } from '../../vm/system/memory';
import { addressToLong, divideAddress, longToInt } from '../../vm/system/numbers';
import type { Address, int, long } from '../../vm/system/types';
import { larger } from './heap-limits';
import { SideTable } from './side-table';

const LONGEST_LINE: int = 1024;
const DIGIT_ZERO: int = 48;

/** Counts and times collections, and prints the lines of `-verbose:gc`. Nothing here allocates. */
export class CollectionLog {
  /** Of all collections, and of the full ones among them. */
  count: long = 0n;
  nanoseconds: long = 0n;
  fullCount: long = 0n;
  fullNanoseconds: long = 0n;
  fullEndTime: long = 0n;
  peakUsed: Address = 0;

  /** Of the latest collection. */
  wasFull: boolean = false;
  cause: string = '';
  startTime: long = 0n;
  endTime: long = 0n;
  usedBefore: Address = 0;
  usedAfter: Address = 0;

  private readonly line: SideTable = new SideTable();
  private lineEnd: Address = 0;

  begin(isFull: boolean, used: Address): void {
    logEvent(isFull ? 'full collection begins' : 'nursery collection begins', null, null, used);
    this.wasFull = isFull;
    this.usedBefore = used;
    this.peakUsed = larger(this.peakUsed, used);
    this.startTime = monotonicNanoseconds();
  }

  end(cause: string, used: Address, committed: Address): void {
    this.endTime = monotonicNanoseconds();
    this.usedAfter = used;
    this.cause = cause;
    logEvent('collection ends', null, null, used);
    if (verboseGc.value) this.print(cause, committed);
    const pause = this.endTime - this.startTime;
    this.count += 1n;
    this.nanoseconds += pause;
    if (!this.wasFull) return;
    this.fullCount += 1n;
    this.fullNanoseconds += pause;
    this.fullEndTime = this.endTime;
  }

  /** `[gc] GC(3) Pause Young (Allocation Failure) 9M->2M(72M) 1.234ms` */
  private print(cause: string, committed: Address): void {
    const microseconds = (this.endTime - this.startTime) / 1000n;
    this.line.ensure(LONGEST_LINE);
    this.lineEnd = this.line.start;
    this.put('[gc] GC(').putDecimal(this.count, 1);
    this.put(this.wasFull ? ') Pause Full (' : ') Pause Young (').put(cause);
    this.put(') ').putMegabytes(this.usedBefore);
    this.put('->').putMegabytes(this.usedAfter);
    this.put('(').putMegabytes(committed);
    this.put(') ').putDecimal(microseconds / 1000n, 1);
    this.put('.').putDecimal(microseconds % 1000n, 3);
    this.put('ms\n');
    writeAll(STANDARD_OUTPUT, this.line.start, this.lineEnd);
  }

  private put(text: string): CollectionLog {
    this.lineEnd = encodeText(text, this.lineEnd);
    return this;
  }

  private putDecimal(value: long, digits: int): void {
    if (value >= 10n || digits > 1) this.putDecimal(value / 10n, digits - 1);
    storeByte(this.lineEnd, DIGIT_ZERO + longToInt(value % 10n));
    this.lineEnd += 1;
  }

  private putMegabytes(size: Address): void {
    this.putDecimal(addressToLong(divideAddress(size, MEGABYTE)), 1);
    this.put('M');
  }
}
