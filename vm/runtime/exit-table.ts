// The exits of optimised code, packed into ints. They outweigh the code itself, and few are ever taken.
//
// The array starts with a record for each exit. The frames follow, and one that several exits share is there once.
//   exit:  reason, a bit for each register that holds a reference, innermost frame
//   frame: method index, bytecode index, caller, flags, the locals and the stack (each after its count), any lock,
//          and any virtual objects (after the count of their values)
//   value: one int; a primitive constant is followed by the two halves of its bits
//   virtual object, after its value: id, class, count of slots, whether it is a box, and any fields. The code holds
//          its constants weakly, so the `VirtualObject` itself, which nothing else holds, cannot be one of them.

import { DeoptimisationExit, FrameDescription, LocationKind } from '../../compilers/interface/machine-code';
import { ValueLocation } from '../../compilers/interface/machine-code';
import { VirtualObject } from '../../compilers/interface/virtual-object';
import type { JavaClass } from '../classes/java-class';
import type { JavaField } from '../classes/java-field';
import type { JavaMethod } from '../classes/java-method';
import { Kind } from '../system/kind';
import { intToLong, longToInt, shiftLongLeft, shiftLongRight } from '../system/numbers';
import type { FixedArray, int, long, Reference } from '../system/types';
import { toInt32Array, type PackedObjects } from './packing';

const EXIT_SIZE: int = 3;
const EXIT_REGISTERS: int = 1;
const EXIT_FRAME: int = 2;

const NO_CALLER: int = -1;
const RETHROWS: int = 1;
const HAS_LOCK: int = 2;
const HAS_OBJECTS: int = 4;

const FIELD_MASK: int = 0xf;
const KIND_SHIFT: int = 4;
const INDEX_SHIFT: int = 8;
const NULL_CONSTANT: int = -1;
const VIRTUAL_CONSTANT: int = -2;

export function referenceRegistersAt(table: Int32Array, exit: int): int {
  return table[exit * EXIT_SIZE + EXIT_REGISTERS];
}

export class ExitTableWriter {
  private readonly ints: int[];
  private readonly callers: Map<FrameDescription, int> = new Map<FrameDescription, int>();

  constructor(
    private readonly exits: DeoptimisationExit[],
    private readonly objects: PackedObjects,
  ) {
    this.ints = new Array<int>(exits.length * EXIT_SIZE).fill(0);
  }

  write(): Int32Array {
    for (let index = 0; index < this.exits.length; index++) {
      const exit = this.exits[index];
      const frame = this.writeFrame(exit.frame);
      this.ints[index * EXIT_SIZE] = exit.reason;
      this.ints[index * EXIT_SIZE + EXIT_REGISTERS] = referenceRegisters(exit.frame);
      this.ints[index * EXIT_SIZE + EXIT_FRAME] = frame;
    }
    return toInt32Array(this.ints);
  }

  private writeFrame(frame: FrameDescription): int {
    const caller = frame.caller === null ? NO_CALLER : this.writeCaller(frame.caller);
    const start = this.ints.length;
    const hasObjects = frame.virtualObjects.length > 0;
    this.ints.push(this.objects.indexOfMethod(frame.method));
    this.ints.push(frame.bci);
    this.ints.push(caller);
    this.ints.push(
      (frame.rethrows ? RETHROWS : 0) | (frame.lock === null ? 0 : HAS_LOCK) | (hasObjects ? HAS_OBJECTS : 0),
    );
    this.writeValues(frame.locals);
    this.writeValues(frame.stack);
    if (frame.lock !== null) this.writeValue(frame.lock);
    if (hasObjects) this.writeValues(frame.virtualObjects);
    return start;
  }

  private writeCaller(frame: FrameDescription): int {
    let start = this.callers.get(frame) ?? NO_CALLER;
    if (start === NO_CALLER) {
      start = this.writeFrame(frame);
      this.callers.set(frame, start);
    }
    return start;
  }

  private writeValues(values: ValueLocation[]): void {
    this.ints.push(values.length);
    for (const value of values) this.writeValue(value);
  }

  private writeValue(value: ValueLocation): void {
    const isConstant = value.where === LocationKind.Constant;
    const object = value.object;
    const index = isConstant ? this.indexOfConstant(object) : value.index;
    this.ints.push(value.where | (value.kind << KIND_SHIFT) | (index << INDEX_SHIFT));
    if (isConstant && object instanceof VirtualObject) this.writeVirtualObject(object);
    if (isConstant && value.kind !== Kind.Reference) {
      this.ints.push(longToInt(value.bits));
      this.ints.push(longToInt(shiftLongRight(value.bits, 32)));
    }
  }

  private indexOfConstant(object: Reference | null): int {
    if (object === null) return NULL_CONSTANT;
    return object instanceof VirtualObject ? VIRTUAL_CONSTANT : this.objects.indexOfConstant(object);
  }

  private writeVirtualObject(object: VirtualObject): void {
    this.ints.push(object.id);
    this.ints.push(this.objects.indexOfConstant(object.javaClass));
    this.ints.push(object.slotCount);
    this.ints.push(object.isBox ? 1 : 0);
    for (const field of object.fields) this.ints.push(this.objects.indexOfConstant(field));
  }
}

function referenceRegisters(innermost: FrameDescription): int {
  let registers = 0;
  for (const value of innermost.virtualObjects) registers |= registerBit(value);
  for (let frame: FrameDescription | null = innermost; frame !== null; frame = frame.caller) {
    for (const value of frame.locals) registers |= registerBit(value);
    for (const value of frame.stack) registers |= registerBit(value);
    if (frame.lock !== null) registers |= registerBit(frame.lock);
  }
  return registers;
}

function registerBit(value: ValueLocation): int {
  return value.where === LocationKind.Register && value.kind === Kind.Reference ? 1 << value.index : 0;
}

export class ExitTableReader {
  private position: int = 0;
  private readonly virtualObjects: Map<int, VirtualObject> = new Map<int, VirtualObject>();

  constructor(
    private readonly table: Int32Array,
    private readonly methods: FixedArray<JavaMethod>,
    private readonly constants: FixedArray<Reference>,
  ) {}

  read(exit: int, returnOffset: int): DeoptimisationExit {
    const frame = this.readFrame(this.table[exit * EXIT_SIZE + EXIT_FRAME]);
    return new DeoptimisationExit(returnOffset, this.table[exit * EXIT_SIZE], frame);
  }

  private readFrame(start: int): FrameDescription {
    this.position = start;
    const method = this.methods[this.next()];
    const bci = this.next();
    const callerStart = this.next();
    const flags = this.next();
    const locals = this.readValues();
    const stack = this.readValues();
    const lock = (flags & HAS_LOCK) === 0 ? null : this.readValue();
    const virtualObjects = (flags & HAS_OBJECTS) === 0 ? [] : this.readValues();
    const caller = callerStart === NO_CALLER ? null : this.readFrame(callerStart);
    const frame = new FrameDescription(method, bci, locals, stack, lock, (flags & RETHROWS) !== 0, caller);
    for (const value of virtualObjects) frame.virtualObjects.push(value);
    return frame;
  }

  private readValues(): ValueLocation[] {
    const values: ValueLocation[] = [];
    for (let count = this.next(); count > 0; count--) values.push(this.readValue());
    return values;
  }

  private readValue(): ValueLocation {
    const packed = this.next();
    const where: LocationKind = packed & FIELD_MASK;
    const kind: Kind = (packed >> KIND_SHIFT) & FIELD_MASK;
    const index = packed >> INDEX_SHIFT;
    if (where !== LocationKind.Constant) return new ValueLocation(where, kind, index, 0n, null);
    if (kind !== Kind.Reference) return new ValueLocation(where, kind, 0, this.readLong(), null);
    if (index === VIRTUAL_CONSTANT) return new ValueLocation(where, kind, 0, 0n, this.readVirtualObject());
    return new ValueLocation(where, kind, 0, 0n, index === NULL_CONSTANT ? null : this.constants[index]);
  }

  /** Every mention of an id gives the same object. */
  private readVirtualObject(): VirtualObject {
    const id = this.next();
    const javaClass = this.constants[this.next()] as JavaClass;
    const slotCount = this.next();
    const isBox = this.next() !== 0;
    const fields: JavaField[] = [];
    while (!javaClass.isArray && fields.length < slotCount) fields.push(this.constants[this.next()] as JavaField);
    const object = this.virtualObjects.get(id) ?? new VirtualObject(id, javaClass, fields, slotCount, isBox);
    this.virtualObjects.set(id, object);
    return object;
  }

  private readLong(): long {
    const low = intToLong(this.next()) & 0xffffffffn;
    return shiftLongLeft(intToLong(this.next()), 32) | low;
  }

  private next(): int {
    return this.table[this.position++];
  }
}
