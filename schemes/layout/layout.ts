import type { Hub } from '../../vm/classes/hub';
import type { Kind } from '../../vm/system/kind';
import type { Address, int, Reference } from '../../vm/system/types';
import { references } from '../reference/reference';

/** Every cell starts and ends on a multiple of this. */
export const OBJECT_ALIGNMENT: int = 8;

/** A monitor scheme may use this many of the lock word's bits, from the lowest. */
export const LOCK_WORD_BITS: int = 26;

/** A heap's spaces lie from here to `objectAddressLimit()`. What lies below never moves. */
export const LOWEST_HEAP_ADDRESS: Address = 0x80000000;

export interface FieldVisitor {
  visitField(object: Reference, offset: Address): void;
}

/**
 * Where things are in an object. An object occupies a *cell* of memory, and a reference points somewhere in or just
 * past that cell; offsets count from where the reference points.
 */
export interface Layout {
  readonly name: string;
  /** Class linking places instance fields from here upwards, each aligned to its size. */
  readonly firstFieldOffset: int;
  /**
   * Where the monitor scheme's 32 bits are, which start as zero. A layout may put something there that equals no lock
   * word: that makes the scheme's fast paths fail, and its slow ones use `lockWord` and `swapLockWord`.
   */
  readonly lockWordOffset: int;
  /** An object can be forwarded only to an address below this. */
  readonly addressLimit: Address;

  sizeOfKind(kind: Kind): int;
  /** The cell size of an instance whose fields end at `endOffset`. */
  instanceSize(endOffset: int): int;
  arraySize(elementKind: Kind, length: int): Address;
  /** `index` is not negative. */
  elementOffset(elementKind: Kind, index: int): Address;

  /** Writes a header into a zeroed cell. */
  initialiseInstance(cell: Address, hub: Hub): Reference;
  initialiseArray(cell: Address, hub: Hub, length: int): Reference;

  cellOf(object: Reference): Address;
  objectIn(cell: Address): Reference;
  hubOf(object: Reference): Hub;
  arrayLength(array: Reference): int;
  sizeOf(object: Reference): Address;
  visitReferences(object: Reference, visitor: FieldVisitor): void;

  lockWord(object: Reference): int;
  /** Atomically. False if the lock word was not `expected`. */
  swapLockWord(object: Reference, expected: int, value: int): boolean;

  /** Zero until one is set. */
  identityHash(object: Reference): int;
  /** Sets a positive hash, or its low bits, unless the object has one, and returns the one that it now has. */
  offerIdentityHash(object: Reference, hash: int): int;

  /** For a moving collector. It leaves the old copy's hub, length and contents readable. */
  forward(object: Reference, copy: Reference): void;
  forwardedTo(object: Reference): Reference | null;
}

/** What a layout must also implement for several threads to copy objects at once. */
export interface AtomicForwarding {
  /** Forwards the object, unless another thread has. Returns the copy that it is now forwarded to. */
  offerCopy(object: Reference, copy: Reference): Reference;
}

/** @fold */
export let layout: Layout;
/** The layout again, or null. @fold */
export let atomicForwarding: AtomicForwarding | null = null;

/** The address that both the layout and the references need every object to stay below. */
export function objectAddressLimit(): Address {
  return layout.addressLimit < references.addressLimit ? layout.addressLimit : references.addressLimit;
}

/** @hostedOnly */
export function selectLayout(scheme: Layout | (Layout & AtomicForwarding)): void {
  layout = scheme;
  atomicForwarding = 'offerCopy' in scheme ? scheme : null;
}
