// Copies the objects of the hosted VM into the image, through the same layout and reference code that runs natively.
// An object gets its address when something first refers to it, and its contents when `copyAll` reaches it.

import { immovableObjects, ROOT_ENTRY_OFFSET, ROOT_ENTRY_SIZE } from '../../schemes/heap/immovable-objects';
import { layout } from '../../schemes/layout/layout';
import { references } from '../../schemes/reference/reference';
import type { JavaClass } from '../../vm/classes/java-class';
import type { JavaField } from '../../vm/classes/java-field';
import type { AttachedMemory } from '../../vm/system/attached-memory';
import { Kind } from '../../vm/system/kind';
import { storeInt } from '../../vm/system/memory';
import { putByte, putDouble, putFloat, putInt, putLong, putShort } from '../../vm/system/object-memory';
import type { Address, Reference } from '../../vm/system/types';
import { assignedIdentityHash, nativeObject } from '../translator/reflection';
import type { HostedObjects } from './hosted-objects';
import type { ImageMemory } from './image-memory';

/** A reference to the image's copy of an object. */
class ImageReference {
  constructor(readonly address: Address) {}
}

type TypedArray = ArrayBufferView & { readonly length: number };

export class ObjectCopier implements AttachedMemory {
  /** Its order is the order of copying. */
  private readonly copies: Map<Reference, ImageReference> = new Map<Reference, ImageReference>();
  /** Pairs of an object's address and the offset of a reference in it that can change. */
  private readonly roots: number[] = [];

  constructor(
    private readonly memory: ImageMemory,
    private readonly hosted: HostedObjects,
    public top: Address,
  ) {}

  read(address: Address, size: number): DataView {
    return this.memory.read(address, size);
  }

  write(address: Address, bytes: Uint8Array): void {
    this.memory.write(address, bytes);
  }

  objectAt(address: Address): Reference {
    return new ImageReference(address);
  }

  addressOf(object: Reference): Address {
    if (object instanceof ImageReference) return object.address;
    return (this.copies.get(object) ?? this.place(object)).address;
  }

  private place(object: Reference): ImageReference {
    const hub = this.hosted.hubOf(object);
    const copy = layout.objectIn(this.top) as ImageReference;
    this.top += hub.isArray ? layout.arraySize(hub.elementKind, (object as TypedArray).length) : hub.instanceSize;
    this.copies.set(object, copy);
    return copy;
  }

  /** Copies every object that has an address, and all that they reach. Returns how many that was. */
  copyAll(): number {
    this.addressOf(immovableObjects);
    for (const [object, copy] of this.copies) this.copy(object, copy);
    this.writeRootTable();
    this.copyIdentityHashes();
    return this.copies.size;
  }

  private copy(object: Reference, copy: ImageReference): void {
    const hub = this.hosted.hubOf(object);
    if (hub.isArray) {
      layout.initialiseArray(layout.cellOf(copy), hub, (object as TypedArray).length);
      this.copyElements(object, copy, hub.javaClass);
    } else {
      layout.initialiseInstance(layout.cellOf(copy), hub);
      for (const field of this.hosted.fieldsOf(object)) this.copyField(object, copy, field);
      for (const offset of this.hosted.changingReferencesOf(hub)) this.roots.push(copy.address, offset);
    }
  }

  /** This comes last, as an object gets its hash when a map that has it as a key is copied. */
  private copyIdentityHashes(): void {
    for (const [object, copy] of this.copies) {
      const hash = assignedIdentityHash(object);
      if (hash !== 0) layout.offerIdentityHash(copy, hash);
    }
  }

  private copyElements(array: Reference, copy: ImageReference, arrayClass: JavaClass): void {
    const kind = arrayClass.hub.elementKind;
    if (kind !== Kind.Reference) {
      const { buffer, byteOffset, byteLength } = array as TypedArray;
      this.write(copy.address + layout.elementOffset(kind, 0), new Uint8Array(buffer, byteOffset, byteLength));
      return;
    }
    const elements = array as unknown[];
    for (let index = 0; index < elements.length; index++) {
      const offset = layout.elementOffset(kind, index);
      this.roots.push(copy.address, offset);
      references.write(copy, offset, nativeObject(elements[index], 'Ljava/lang/Object;'));
    }
  }

  private copyField(object: Reference, copy: ImageReference, field: JavaField): void {
    try {
      const value = this.hosted.readField(object, field);
      if (field.kind !== Kind.Reference) return writePrimitive(copy, field, value as number | bigint | boolean);
      references.write(copy, field.offset, value as Reference | null);
    } catch (error) {
      throw new Error(`the value of ${field.qualifiedName} cannot be put in the image`, { cause: error });
    }
  }

  private writeRootTable(): void {
    immovableObjects.rootTableStart = this.top;
    for (let index = 0; index < this.roots.length; index += 2) {
      storeInt(this.top, this.roots[index]);
      storeInt(this.top + ROOT_ENTRY_OFFSET, this.roots[index + 1]);
      this.top += ROOT_ENTRY_SIZE;
    }
    immovableObjects.rootTableEnd = this.top;
    // It was copied before the table had a place.
    this.copy(immovableObjects, this.copies.get(immovableObjects) as ImageReference);
  }
}

function writePrimitive(copy: Reference, { kind, offset }: JavaField, value: number | bigint | boolean): void {
  switch (kind) {
    case Kind.Boolean:
    case Kind.Byte:
      return putByte(copy, offset, Number(value));
    case Kind.Char:
    case Kind.Short:
      return putShort(copy, offset, Number(value));
    case Kind.Int:
      return putInt(copy, offset, Number(value));
    case Kind.Long:
      return putLong(copy, offset, BigInt(value));
    case Kind.Float:
      return putFloat(copy, offset, Number(value));
    default:
      return putDouble(copy, offset, Number(value));
  }
}
