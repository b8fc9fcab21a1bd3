// What an image says about itself, so that another process can find its way in. A header at a fixed address leads to
// the descriptor, which is JSON and follows the image's heap. The VM never reads either.

import type { JavaClass } from '../../vm/classes/java-class';
import type { JavaField } from '../../vm/classes/java-field';
import type { Kind } from '../../vm/system/kind';
import type { Address, Reference } from '../../vm/system/types';

/** The start of the image's code. It stays the same in every version. */
export const DESCRIPTOR_HEADER_ADDRESS: Address = 0x40001000;
export const DESCRIPTOR_MAGIC = 'OuroJVM\0';
/** Changes whenever the header or `Descriptor` does. */
export const DESCRIPTOR_VERSION = 1;
/** After the magic come three 32-bit numbers. */
export const DescriptorHeader = { version: 8, address: 12, length: 16, size: 20 };

export interface FieldDescriptor {
  readonly name: string;
  readonly kind: Kind;
  readonly offset: number;
  /** On Node a `long` is a bigint and an `Address` is a number, though both are of the kind `Long`. */
  readonly isBigint?: true;
  readonly isFinal?: true;
}

export interface ClassDescriptor {
  readonly name: string;
  readonly superclass: string | null;
  readonly hub: Address;
  /** Zero if there are none. */
  readonly statics: Address;
  readonly fields: FieldDescriptor[];
  readonly staticFields: FieldDescriptor[];
}

export interface Descriptor {
  /** The fingerprint of the sources that the image was built from. */
  readonly sources: string;
  readonly schemes: Record<string, string>;
  /** The classes of the two schemes that it takes to read any object. */
  readonly layoutClass: string;
  readonly referenceClass: string;
  readonly heapStart: Address;
  readonly heapEnd: Address;
  readonly classes: ClassDescriptor[];
}

export function describeClass(vmClass: JavaClass, addressOf: (object: Reference) => Address): ClassDescriptor {
  const fields = vmClass.fields.filter((field) => field.aliased === null);
  return {
    name: vmClass.name,
    superclass: vmClass.superclass?.name ?? null,
    hub: addressOf(vmClass.hub),
    statics: vmClass.statics === null ? 0 : addressOf(vmClass.statics),
    fields: fields.filter((field) => !field.isStatic).map(describeField),
    staticFields: fields.filter((field) => field.isStatic).map(describeField),
  };
}

function describeField(field: JavaField): FieldDescriptor {
  const { name, kind, offset } = field;
  return {
    name,
    kind,
    offset,
    isBigint: field.hasDirective('bigint') || undefined,
    isFinal: field.isFinal || undefined,
  };
}

export function descriptorHeader(address: Address, length: number): Uint8Array {
  const header = Buffer.alloc(DescriptorHeader.size);
  header.write(DESCRIPTOR_MAGIC);
  header.writeUInt32LE(DESCRIPTOR_VERSION, DescriptorHeader.version);
  header.writeUInt32LE(address, DescriptorHeader.address);
  header.writeUInt32LE(length, DescriptorHeader.length);
  return header;
}
