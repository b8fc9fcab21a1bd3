// The two ways that C code hands over the arguments of a Java call.

import type { Arguments } from '../runtime/calls';
import { resolveHandle } from '../runtime/handles';
import { VA_FLOAT_OFFSET, VA_REGISTERS, VA_STACK } from '../runtime/entry-points';
import { FLOAT_AREA_OFFSET, FLOAT_AREA_STRIDE, REGISTER_AREA_SIZE } from '../runtime/stubs';
import { isFloatingPoint, Kind } from '../system/kind';
import { loadAddress, loadDouble, loadInt, loadLong, WORD_SIZE } from '../system/memory';
import { doubleToFloat, floatToBits, intToLong, longToAddress } from '../system/numbers';
import type { Address, int, long } from '../system/types';

export abstract class ArgumentReader {
  /** The bits that are beyond a narrow kind may be anything. */
  protected abstract next(kind: Kind): long;

  /** Adds the method's arguments from the one at `first`. */
  readInto(call: Arguments, first: int): void {
    const kinds = call.method.argumentKinds;
    for (let index = first; index < kinds.length; index++) {
      const kind: Kind = kinds[index];
      if (kind === Kind.Reference) call.addReference(resolveHandle(longToAddress(this.next(kind))));
      else call.addBits(this.next(kind));
    }
  }
}

/** An array of `jvalue`: a union with a word for each argument. */
export class ValueArrayReader extends ArgumentReader {
  constructor(private position: Address) {
    super();
  }

  protected next(kind: Kind): long {
    const bits = loadLong(this.position);
    this.position = this.position + WORD_SIZE;
    return bits;
  }
}

/** C's `va_arg`: first what is left of the saved registers, and then the stack. The list itself is left as it was. */
export class VariadicReader extends ArgumentReader {
  private integerOffset: int;
  private floatOffset: int;
  private stack: Address;
  private readonly registers: Address;

  constructor(list: Address) {
    super();
    this.integerOffset = loadInt(list);
    this.floatOffset = loadInt(list + VA_FLOAT_OFFSET);
    this.stack = loadAddress(list + VA_STACK);
    this.registers = loadAddress(list + VA_REGISTERS);
  }

  protected next(kind: Kind): long {
    const place = isFloatingPoint(kind) ? this.takeFloatPlace() : this.takeIntegerPlace();
    // C widens a variadic float to a double.
    return kind === Kind.Float ? intToLong(floatToBits(doubleToFloat(loadDouble(place)))) : loadLong(place);
  }

  private takeIntegerPlace(): Address {
    if (this.integerOffset >= FLOAT_AREA_OFFSET) return this.takeStackPlace();
    const place = this.registers + this.integerOffset;
    this.integerOffset += WORD_SIZE;
    return place;
  }

  private takeFloatPlace(): Address {
    if (this.floatOffset >= REGISTER_AREA_SIZE) return this.takeStackPlace();
    const place = this.registers + this.floatOffset;
    this.floatOffset += FLOAT_AREA_STRIDE;
    return place;
  }

  private takeStackPlace(): Address {
    const place = this.stack;
    this.stack = place + WORD_SIZE;
    return place;
  }
}
