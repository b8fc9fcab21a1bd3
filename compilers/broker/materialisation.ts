// Allocating the objects that escape analysis kept virtual, since baseline code needs real ones.

import { Kind } from '../../vm/system/kind';
import { longToAddress, longToInt } from '../../vm/system/numbers';
import { referenceAt } from '../../vm/system/object-memory';
import {
  newFixedArray,
  type Address,
  type FixedArray,
  type int,
  type long,
  type Reference,
} from '../../vm/system/types';
import { elementOffset, enterMonitor, newArray, newInstance } from '../interface/baseline';
import { writeByte, writeInt, writeLong, writeReference, writeShort } from '../interface/baseline';
import type { ValueLocation } from '../interface/machine-code';
import { boxCacheOf, type BoxCache } from '../interface/optimizer';
import { VIRTUAL_HEADER_SIZE, type VirtualObject } from '../interface/virtual-object';

export interface ValueSource {
  /** A reference comes as its address. */
  read(location: ValueLocation): long;
}

export class MaterialisedObjects {
  private readonly virtual: VirtualObject[] = [];
  private readonly real: FixedArray<Reference | null>;
  /** Null for an object that is no box. */
  private readonly caches: (BoxCache | null)[] = [];

  /** Allocates and locks the objects, and leaves them empty. */
  constructor(private readonly descriptions: readonly ValueLocation[]) {
    this.real = newFixedArray<Reference | null>(descriptions.length);
    let start = 0;
    while (start < descriptions.length) {
      const object = descriptions[start].object as VirtualObject;
      const hub = object.javaClass.hub;
      const real = hub.isArray ? newArray(hub, object.slotCount) : newInstance(hub);
      for (let depth = longToInt(descriptions[start + 1].bits); depth > 0; depth--) enterMonitor(real);
      this.real[this.virtual.length] = real;
      this.virtual.push(object);
      this.caches.push(object.isBox ? boxCacheOf(object.javaClass) : null);
      start += VIRTUAL_HEADER_SIZE + object.slotCount;
    }
  }

  /** The real object for a virtual one. Any other constant stands for itself. */
  realOf(constant: Reference | null): Reference | null {
    for (let index = 0; index < this.virtual.length; index++)
      if (this.virtual[index] === constant) return this.real[index];
    return constant;
  }

  fill(source: ValueSource): void {
    this.useCachedBoxes(source);
    let next = 0;
    for (let index = 0; index < this.virtual.length; index++) {
      const object = this.virtual[index];
      next += VIRTUAL_HEADER_SIZE;
      for (let slot = 0; slot < object.slotCount; slot++) {
        const bits = source.read(this.descriptions[next++]);
        writeBits(this.real[index]!, offsetOfSlot(object, slot), object.kindOfSlot(slot), bits);
      }
    }
  }

  /** Filling a cached box does no harm, since it has that value already. */
  private useCachedBoxes(source: ValueSource): void {
    let next = 0;
    for (let index = 0; index < this.virtual.length; index++) {
      next += VIRTUAL_HEADER_SIZE;
      const cached = this.caches[index]?.find(source.read(this.descriptions[next])) ?? null;
      if (cached !== null) this.real[index] = cached;
      next += this.virtual[index].slotCount;
    }
  }
}

function offsetOfSlot(object: VirtualObject, slot: int): Address {
  return object.javaClass.isArray ? elementOffset(object.kindOfSlot(slot), slot) : object.fields[slot].offset;
}

function writeBits(object: Reference, offset: Address, kind: Kind, bits: long): void {
  if (kind <= Kind.Byte) writeByte(object, offset, longToInt(bits));
  else if (kind <= Kind.Short) writeShort(object, offset, longToInt(bits));
  else if (kind <= Kind.Float) writeInt(object, offset, longToInt(bits));
  else if (kind <= Kind.Double) writeLong(object, offset, bits);
  else writeReference(object, offset, referenceAt(longToAddress(bits)));
}
