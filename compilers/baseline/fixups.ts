// The four-byte holes in baseline code that cannot be filled until all of it has been emitted, or installed.
//
// Slow paths collect in a cold part, which goes after the hot part. Until then a *place* names a byte of either.

import { storeInt } from '../../vm/system/memory';
import { addressToInt } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import type { CodePart } from './code-part';
import { IntList } from './int-list';

export const HOLE_SIZE: int = 4;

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

/** Where a place of a stencil goes, if its parts are copied to these offsets. @inline */
export function movedPlace(place: int, hotOffset: int, coldOffset: int): int {
  return place + ((isColdPlace(place) ? coldOffset : hotOffset) << 1);
}

/** @inline */
export function offsetOfPlace(place: int, coldStart: int): int {
  return (place >> 1) + (place & 1) * coldStart;
}

export class Fixups {
  // Each list pairs the place of a displacement with what it must reach: a place, a label or an address.
  readonly crossings: IntList = new IntList();
  readonly jumps: IntList = new IntList();
  readonly calls: IntList = new IntList();
  /** Pairs the offset of an immediate with its value before the profile's origin is added. */
  readonly sites: IntList = new IntList();

  clear(): void {
    this.crossings.clear();
    this.jumps.clear();
    this.calls.clear();
    this.sites.clear();
  }

  /** Once the cold part has been appended to `code`. @unchecked */
  aimJumps(code: CodePart, coldStart: int, labelOffsets: Int32Array): void {
    const crossings = this.crossings.elements;
    for (let i = 0, end = this.crossings.length; i < end; i += 2) {
      aim(code, offsetOfPlace(crossings[i], coldStart), offsetOfPlace(crossings[i + 1], coldStart));
    }
    const jumps = this.jumps.elements;
    for (let i = 0, end = this.jumps.length; i < end; i += 2) {
      aim(code, offsetOfPlace(jumps[i], coldStart), labelOffsets[jumps[i + 1]]);
    }
  }

  /** Aims the calls to the VM and the uses of the profile, in the copy of the code at `start`. @unchecked */
  relocate(start: Address, coldStart: int, profileOrigin: Address): void {
    const sites = this.sites.elements;
    for (let i = 0, end = this.sites.length; i < end; i += 2) {
      storeInt(start + sites[i], addressToInt(profileOrigin + sites[i + 1]));
    }
    const calls = this.calls.elements;
    for (let i = 0, end = this.calls.length; i < end; i += 2) {
      const hole = start + offsetOfPlace(calls[i], coldStart);
      storeInt(hole, calls[i + 1] - addressToInt(hole + HOLE_SIZE));
    }
  }
}

/** @inline */
function aim(code: CodePart, hole: int, target: int): void {
  code.patchInt(hole, target - (hole + HOLE_SIZE));
}
