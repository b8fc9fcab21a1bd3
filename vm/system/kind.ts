import type { int } from './types';

/** The kinds of value that a field, an array element or a method result can have. */
export enum Kind {
  Boolean,
  Byte,
  Char,
  Short,
  Int,
  Float,
  Long,
  Double,
  Reference,
  Void,
  // Only values inside optimised code have these kinds.
  Vector128,
  Vector256,
}

/**
 * The kind that a value has on the operand stack, where everything narrower than an int is an int.
 * @inline
 */
export function stackKind(kind: Kind): Kind {
  return kind < Kind.Int ? Kind.Int : kind;
}

/** @inline */
export function isFloatingPoint(kind: Kind): boolean {
  return kind === Kind.Float || kind === Kind.Double;
}

/** @inline */
export function isVector(kind: Kind): boolean {
  return kind > Kind.Void;
}

/** In bytes. */
export function vectorSize(kind: Kind): int {
  return kind === Kind.Vector256 ? 32 : 16;
}

/** In the order of the opcodes from `iaload`, and from `iastore`. */
export const ELEMENT_KINDS: readonly Kind[] = [
  Kind.Int,
  Kind.Long,
  Kind.Float,
  Kind.Double,
  Kind.Reference,
  Kind.Byte,
  Kind.Char,
  Kind.Short,
];

const SLOT_COUNTS: Uint8Array = Uint8Array.from({ length: Kind.Vector256 + 1 }, (_, kind) => {
  if (kind === Kind.Void) return 0;
  return kind === Kind.Long || kind === Kind.Double ? 2 : 1;
});

/**
 * How many local variables or operand stack entries a value takes.
 * @inline @unchecked
 */
export function slotCount(kind: Kind): int {
  return SLOT_COUNTS[kind];
}

/**
 * The size in bytes of a primitive. The size of a reference is the reference scheme's to say.
 * @inline
 */
export function primitiveSize(kind: Kind): int {
  // The kinds come in pairs of one size.
  return 1 << (Math.min(kind, Kind.Double) >> 1);
}
