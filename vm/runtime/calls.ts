// Calls whose arguments are known only at run time, for reflection and JNI.
//
// A primitive travels as the bits of a long: an int or anything narrower sign-extended, a float or a double raw.

import type { JavaMethod } from '../classes/java-method';
import { isFloatingPoint, Kind } from '../system/kind';
import { storeLong, storePointer } from '../system/memory';
import { intToByte, intToChar, intToLong, intToShort, longToAddress, longToInt } from '../system/numbers';
import { referenceAt } from '../system/object-memory';
import { newFixedArray, type Address, type FixedArray, type int, type long, type Reference } from '../system/types';
import { NONE_TAKEN, placeOfNext, stackWordsTaken, takeNext } from './argument-places';
import { enterNative, leaveNative } from './safepoint';
import { callForFloatBits, callForWord, callPointer, REGISTER_AREA_SIZE } from './stubs';
import { currentThread } from './thread';

/** Add one for each of the method's `argumentKinds`, the receiver first, and then call. */
export class Arguments {
  private readonly bits: BigInt64Array;
  private readonly references: FixedArray<Reference | null>;
  private count: int = 0;

  constructor(readonly method: JavaMethod) {
    this.bits = new BigInt64Array(method.argumentKinds.length);
    this.references = newFixedArray<Reference | null>(method.argumentKinds.length);
  }

  addInt(value: int): Arguments {
    return this.addBits(intToLong(value));
  }

  addLong(value: long): Arguments {
    return this.addBits(value);
  }

  addBits(bits: long): Arguments {
    this.bits[this.count++] = bits;
    return this;
  }

  addReference(object: Reference | null): Arguments {
    this.references[this.count++] = object;
    return this;
  }

  /** Nothing is dispatched: to call an override of the method, pass it as `target`. */
  call(target: JavaMethod | null = null): long {
    return narrowBits(this.callForRawResult(target ?? this.method), this.method.resultKind);
  }

  callForReference(target: JavaMethod | null = null): Reference | null {
    return referenceAt(longToAddress(this.callForRawResult(target ?? this.method)));
  }

  /** References lie unguarded in the scratch buffer until the callee has them, and the result likewise. */
  private callForRawResult(target: JavaMethod): long {
    const kinds = this.method.argumentKinds;
    if (this.count !== kinds.length) throw new Error(`${target.name} was given ${this.count} arguments`);
    const registers = currentThread().scratch;
    const stack = registers + REGISTER_AREA_SIZE;
    let taken = NONE_TAKEN;
    for (let index = 0; index < kinds.length; index++) {
      const kind: Kind = kinds[index];
      const place = placeOfNext(taken, kind, registers, stack);
      if (kind === Kind.Reference) storePointer(place, this.references[index]);
      else storeLong(place, narrowBits(this.bits[index], kind));
      taken = takeNext(taken, kind);
    }
    return callWithAreas(target.entry, registers, stack, stackWordsTaken(taken), target, target.resultKind);
  }
}

/** @inline */
export function callWithAreas(
  target: Address,
  registers: Address,
  stack: Address,
  stackWords: int,
  method: JavaMethod | null,
  resultKind: Kind,
): long {
  if (isFloatingPoint(resultKind)) return callForFloatBits(target, registers, stack, stackWords, method);
  return callForWord(target, registers, stack, stackWords, method);
}

/** Clears away what a register holds besides a value of this kind. To C, any non-zero byte is true. */
export function narrowBits(bits: long, kind: Kind): long {
  const low = longToInt(bits);
  switch (kind) {
    case Kind.Boolean:
      return intToByte(low) === 0 ? 0n : 1n;
    case Kind.Byte:
      return intToLong(intToByte(low));
    case Kind.Char:
      return intToLong(intToChar(low));
    case Kind.Short:
      return intToLong(intToShort(low));
    case Kind.Int:
    case Kind.Float:
      return intToLong(low);
    case Kind.Void:
      return 0n;
    default:
      return bits;
  }
}

/**
 * Calls a C function that takes integers and pointers. It may block, and may call back through JNI.
 * @neverInline
 */
export function callC(
  target: Address,
  first: Address = 0,
  second: Address = 0,
  third: Address = 0,
  fourth: Address = 0,
  fifth: Address = 0,
): Address {
  enterNative();
  const result = callPointer(target, first, second, third, fourth, fifth);
  leaveNative();
  return result;
}
