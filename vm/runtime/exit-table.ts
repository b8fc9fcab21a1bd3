// The exits of optimised code, packed into bytes. As ints they would outweigh the code itself, and few are ever taken.
//
// Each exit and each frame is a record, so the many frames that are alike are there once.
//   exit:  two bytes with a bit for each register that holds a reference, reason, innermost frame
//   frame: method index, bytecode index, caller, flags, the locals and the stack (each after its count), any lock,
//          and any virtual objects (after the count of their values)
//   value: a byte for its place and kind, then an index, or the two halves of a primitive constant, or nothing if dead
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
import { RecordReader, RecordWriter } from './byte-records';
import type { PackedObjects } from './packing';

const REGISTERS_PER_BYTE: int = 8;
const REGISTER_BYTES: int = 2;
const BYTE_MASK: int = 0xff;

const NO_CALLER: int = -1;
const RETHROWS: int = 1;
const HAS_LOCK: int = 2;
const HAS_OBJECTS: int = 4;

const FIELD_MASK: int = 0xf;
const KIND_SHIFT: int = 4;
const NULL_CONSTANT: int = -1;
const VIRTUAL_CONSTANT: int = -2;

export function referenceRegistersAt(table: Uint8Array, exit: int): int {
  return table[exit] | (table[exit + 1] << REGISTERS_PER_BYTE);
}

export class ExitTableWriter {
  private readonly records: RecordWriter = new RecordWriter();

  constructor(private readonly objects: PackedObjects) {}

  /** Returns the exit's place in the table. */
  add(exit: DeoptimisationExit): int {
    const frame = this.writeFrame(exit.frame);
    const registers = referenceRegisters(exit.frame);
    this.records.writeByte(registers & BYTE_MASK);
    this.records.writeByte(registers >> REGISTERS_PER_BYTE);
    this.records.writeNumber(exit.reason);
    this.records.writeNumber(frame);
    return this.records.endRecord();
  }

  finish(): Uint8Array {
    return this.records.finish();
  }

  private writeFrame(frame: FrameDescription): int {
    const caller = frame.caller === null ? NO_CALLER : this.writeFrame(frame.caller);
    const hasObjects = frame.virtualObjects.length > 0;
    this.records.writeNumber(this.objects.indexOfMethod(frame.method));
    this.records.writeNumber(frame.bci);
    this.records.writeNumber(caller);
    this.records.writeByte(
      (frame.rethrows ? RETHROWS : 0) | (frame.lock === null ? 0 : HAS_LOCK) | (hasObjects ? HAS_OBJECTS : 0),
    );
    this.writeValues(frame.locals);
    this.writeValues(frame.stack);
    if (frame.lock !== null) this.writeValue(frame.lock);
    if (hasObjects) this.writeValues(frame.virtualObjects);
    return this.records.endRecord();
  }

  private writeValues(values: ValueLocation[]): void {
    this.records.writeNumber(values.length);
    for (const value of values) this.writeValue(value);
  }

  private writeValue(value: ValueLocation): void {
    this.records.writeByte(value.where | (value.kind << KIND_SHIFT));
    if (value.where === LocationKind.Dead) return;
    const object = value.object;
    if (value.where !== LocationKind.Constant) {
      this.records.writeNumber(value.index);
    } else if (value.kind === Kind.Reference) {
      this.records.writeNumber(this.indexOfConstant(object));
      if (object instanceof VirtualObject) this.writeVirtualObject(object);
    } else {
      this.records.writeNumber(longToInt(value.bits));
      this.records.writeNumber(longToInt(shiftLongRight(value.bits, 32)));
    }
  }

  private indexOfConstant(object: Reference | null): int {
    if (object === null) return NULL_CONSTANT;
    return object instanceof VirtualObject ? VIRTUAL_CONSTANT : this.objects.indexOfConstant(object);
  }

  private writeVirtualObject(object: VirtualObject): void {
    this.records.writeNumber(object.id);
    this.records.writeNumber(this.objects.indexOfConstant(object.javaClass));
    this.records.writeNumber(object.slotCount);
    this.records.writeNumber(object.isBox ? 1 : 0);
    for (const field of object.fields) this.records.writeNumber(this.objects.indexOfConstant(field));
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
  private readonly records: RecordReader;
  private readonly virtualObjects: Map<int, VirtualObject> = new Map<int, VirtualObject>();

  constructor(
    table: Uint8Array,
    private readonly methods: FixedArray<JavaMethod>,
    private readonly constants: FixedArray<Reference>,
  ) {
    this.records = new RecordReader(table);
  }

  read(exit: int, returnOffset: int): DeoptimisationExit {
    this.records.position = exit + REGISTER_BYTES;
    const reason = this.next();
    return new DeoptimisationExit(returnOffset, reason, this.readFrame(this.next()));
  }

  private readFrame(start: int): FrameDescription {
    this.records.position = start;
    const method = this.methods[this.next()];
    const bci = this.next();
    const callerStart = this.next();
    const flags = this.records.readByte();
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
    const packed = this.records.readByte();
    const where: LocationKind = packed & FIELD_MASK;
    const kind: Kind = (packed >> KIND_SHIFT) & FIELD_MASK;
    if (where === LocationKind.Dead) return new ValueLocation(where, kind, 0, 0n, null);
    if (where !== LocationKind.Constant) return new ValueLocation(where, kind, this.next(), 0n, null);
    if (kind !== Kind.Reference) return new ValueLocation(where, kind, 0, this.readLong(), null);
    const index = this.next();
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
    return this.records.readNumber();
  }
}
