import type { Kind } from '../../vm/system/kind';
import type { int } from '../../vm/system/types';
import type { JavaClass, JavaField } from './vm';

/** Before its slots, the description of a virtual object has the object itself and how often it is locked. */
export const VIRTUAL_HEADER_SIZE: int = 2;

/**
 * An object that optimised code has not allocated, because nothing else could have seen it yet. Frame states name it
 * as a reference constant, and deoptimisation allocates it after all. Its *slots* are its fields or its elements.
 */
export class VirtualObject {
  constructor(
    /** Unique within one compilation. */
    readonly id: int,
    readonly javaClass: JavaClass,
    /** Empty for an array. */
    readonly fields: readonly JavaField[],
    readonly slotCount: int,
    /** It comes of `valueOf`, so the real object may be one that is cached. */
    readonly isBox: boolean,
  ) {}

  kindOfSlot(slot: int): Kind {
    return this.javaClass.isArray ? this.javaClass.hub.elementKind : this.fields[slot].kind;
  }
}
