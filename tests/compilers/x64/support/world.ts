// The little world that test programs live in: a few objects, a few callees, and a log of all that can be observed.
// Every value is a bigint: an integer, the bits of a float, or the address at which an object began.

import type { JavaMethod } from '../../../../compilers/interface/vm';
import { Kind } from '../../../../vm/system/kind';
import { bitsToDouble, bitsToFloat, doubleToBits, floatToBits } from '../../../../vm/system/numbers';
import { allocate, newStop, writeWord } from './processor';

export const OBJECT_SIZE = 128;
/** An object holds integers first, and then doubles and floats, so that the bits of a NaN are never looked at. */
export const DOUBLES_OFFSET = 96;
export const FLOATS_OFFSET = 112;
export const MOVABLE_COUNT = 3;
export const ENTRY_OFFSET = 24;

export interface TestObject {
  readonly address: number;
  readonly isMovable: boolean;
}

export const HEAP_SIZE = (MOVABLE_COUNT + 2) * OBJECT_SIZE;
export const HEAP = allocate(HEAP_SIZE);
export const OBJECTS: TestObject[] = Array.from({ length: MOVABLE_COUNT + 2 }, (_, index) => ({
  address: HEAP + index * OBJECT_SIZE,
  isMovable: index < MOVABLE_COUNT,
}));
export const THREAD = OBJECTS[MOVABLE_COUNT];

export const CALLEE_STOP = newStop();
/** Stands for a JavaMethod. */
export const CALLEE = { address: allocate(64), isMovable: false, isNative: false, requiredFeatures: 0 } as TestObject &
  JavaMethod;
writeWord(CALLEE.address + ENTRY_OFFSET, BigInt(CALLEE_STOP));

export function initialHeap(): Uint8Array {
  return Uint8Array.from({ length: HEAP_SIZE }, (_, index) => Math.imul(index + 1, 0x9e3779b1) >>> 24);
}

export function toNumber(kind: Kind, bits: bigint): number {
  return kind === Kind.Float ? bitsToFloat(Number(bits)) : bitsToDouble(bits);
}

export function toBits(kind: Kind, value: number): bigint {
  return kind === Kind.Float ? BigInt(floatToBits(Math.fround(value))) : doubleToBits(value);
}

export function wrap(kind: Kind, bits: bigint): bigint {
  return BigInt.asIntN(kind === Kind.Int || kind === Kind.Float ? 32 : 64, bits);
}

/** One spelling for each value, and for all NaNs. */
export function show(kind: Kind, bits: bigint): string {
  const isFloat = kind === Kind.Float || kind === Kind.Double;
  return `${Kind[kind]} ${isFloat && Number.isNaN(toNumber(kind, wrap(kind, bits))) ? 'NaN' : wrap(kind, bits)}`;
}

export function showHeap(heap: Uint8Array): string {
  const view = new DataView(heap.slice().buffer);
  const parts: string[] = [];
  for (let offset = 0; offset < HEAP_SIZE; offset += offset % OBJECT_SIZE < FLOATS_OFFSET ? 8 : 4) {
    const within = offset % OBJECT_SIZE;
    if (within >= FLOATS_OFFSET) parts.push(show(Kind.Float, BigInt(view.getInt32(offset, true))));
    else parts.push(show(within >= DOUBLES_OFFSET ? Kind.Double : Kind.Long, view.getBigInt64(offset, true)));
  }
  return parts.join();
}

export interface CallOutcome {
  readonly throws: boolean;
  readonly result: bigint;
}

/** What the callee does depends only on how much has happened so far. */
export function callOutcome(log: string[], resultKind: Kind, hasHandler: boolean): CallOutcome {
  const hash = Math.imul(log.length, 0x9e3779b1) >> 8;
  const throws = hasHandler && (hash & 3) === 0;
  if (throws || resultKind === Kind.Reference)
    return { throws, result: BigInt(OBJECTS[Math.abs(hash) % OBJECTS.length].address) };
  const isFloat = resultKind === Kind.Float || resultKind === Kind.Double;
  return { throws, result: isFloat ? toBits(resultKind, hash / 64) : BigInt(hash) };
}
