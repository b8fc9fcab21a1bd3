// What the layouts share: the hub, an array's length and the members lie at fixed offsets from a reference.

import type { Hub } from '../../vm/classes/hub';
import { Kind, primitiveSize } from '../../vm/system/kind';
import { addressToInt, alignUp, unsignedWord } from '../../vm/system/numbers';
import { addressOf, getInt, putInt, referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { references } from '../reference/reference';
import { OBJECT_ALIGNMENT, type FieldVisitor, type Layout } from './layout';

export interface HeaderOffsets {
  /** The cell's first byte. */
  readonly cell: int;
  /** The lock word, the identity hash and the forwarding address, in whatever way the layout shares them out. */
  readonly status: int;
  /** Hubs lie below 2 GiB, so 32 bits hold one. */
  readonly hub: int;
  readonly length: int;
  readonly fields: int;
  readonly elements: int;
}

export abstract class FixedOffsetLayout implements Layout {
  readonly firstFieldOffset: int;
  readonly lockWordOffset: int;

  constructor(
    readonly name: string,
    protected readonly offsets: HeaderOffsets,
    readonly addressLimit: Address,
  ) {
    this.firstFieldOffset = offsets.fields;
    this.lockWordOffset = offsets.status;
  }

  /** @inline */
  sizeOfKind(kind: Kind): int {
    return kind === Kind.Reference ? references.size : primitiveSize(kind);
  }

  instanceSize(endOffset: int): int {
    return addressToInt(alignUp(endOffset - this.offsets.cell, OBJECT_ALIGNMENT));
  }

  /** @inline */
  arraySize(elementKind: Kind, length: int): Address {
    return alignUp(this.elementOffset(elementKind, length) - this.offsets.cell, OBJECT_ALIGNMENT);
  }

  /** @inline */
  elementOffset(elementKind: Kind, index: int): Address {
    return unsignedWord(index) * this.sizeOfKind(elementKind) + this.offsets.elements;
  }

  /** @inline */
  initialiseInstance(cell: Address, hub: Hub): Reference {
    return this.writeHub(cell, hub);
  }

  /** @inline */
  private writeHub(cell: Address, hub: Hub): Reference {
    const object = this.objectIn(cell);
    putInt(object, this.offsets.hub, addressToInt(addressOf(hub)));
    return object;
  }

  /** @inline */
  initialiseArray(cell: Address, hub: Hub, length: int): Reference {
    const array = this.writeHub(cell, hub);
    putInt(array, this.offsets.length, length);
    return array;
  }

  /** @inline */
  cellOf(object: Reference): Address {
    return addressOf(object) + this.offsets.cell;
  }

  /** @inline */
  objectIn(cell: Address): Reference {
    return referenceAt(cell - this.offsets.cell) as Reference;
  }

  /** @inline */
  hubOf(object: Reference): Hub {
    return referenceAt(unsignedWord(getInt(object, this.offsets.hub))) as Hub;
  }

  /** @inline */
  arrayLength(array: Reference): int {
    return getInt(array, this.offsets.length);
  }

  /** @inline */
  sizeOf(object: Reference): Address {
    const hub = this.hubOf(object);
    if (hub.elementKind === Kind.Void) return hub.instanceSize;
    return this.arraySize(hub.elementKind, this.arrayLength(object));
  }

  /** @inline @unchecked */
  visitReferences(object: Reference, visitor: FieldVisitor): void {
    const hub = this.hubOf(object);
    if (hub.elementKind === Kind.Void) {
      const offsets = hub.referenceOffsets;
      for (let index = 0; index < offsets.length; index++) visitor.visitField(object, offsets[index]);
    } else if (hub.elementKind === Kind.Reference) {
      const length = this.arrayLength(object);
      for (let index = 0; index < length; index++)
        visitor.visitField(object, this.elementOffset(Kind.Reference, index));
    }
  }

  abstract lockWord(object: Reference): int;
  abstract swapLockWord(object: Reference, expected: int, value: int): boolean;
  abstract identityHash(object: Reference): int;
  abstract offerIdentityHash(object: Reference, hash: int): int;
  abstract forward(object: Reference, copy: Reference): void;
  abstract forwardedTo(object: Reference): Reference | null;
}
