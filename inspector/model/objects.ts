// Objects as the user sees them: a line of text for each, and the places in it that hold values.

import { layout } from '../../schemes/layout/layout';
import { monitors } from '../../schemes/monitor/monitor';
import type { Hub } from '../../vm/classes/hub';
import { JavaClass } from '../../vm/classes/java-class';
import { JavaField } from '../../vm/classes/java-field';
import { JavaMethod } from '../../vm/classes/java-method';
import { describeType } from '../../vm/classfile/descriptors';
import type { JavaMirror } from '../../vm/jdk/aliases';
import { Kind } from '../../vm/system/kind';
import { loadAddress, WORD_SIZE } from '../../vm/system/memory';
import type { Address } from '../../vm/system/types';
import { classesByStatics, classNameOf, methodNameOf } from './classes';
import { hex, orElse, pageOf } from './format';
import { BareReference, instanceFieldsOf, readPrimitive, type RemoteVm } from './remote-vm';
import type { Page, Range, Value, Variable } from './views';

const LONGEST_TEXT = 200;
const LATIN_1 = 0;
const VM_STRING = 'ouro/vm/system/strings/VmString';
const BOXES = /^java\/lang\/(Boolean|Byte|Character|Short|Integer|Long|Float|Double)$/;

/** A field, an element or a slot of a frame. */
export interface Place {
  readonly name: string;
  readonly type: string;
  readonly kind: Kind;
  /** Zero for a slot, whose offset is then an address, and which holds a reference as a plain pointer. */
  readonly holder: Address;
  readonly offset: number;
}

export function referenceIn(vm: RemoteVm, { holder, offset }: Place): Address {
  return holder === 0 ? loadAddress(offset) : vm.readReference(holder, offset);
}

export function valueIn(vm: RemoteVm, place: Place): Value {
  if (place.kind === Kind.Reference) return describeObject(vm, referenceIn(vm, place));
  const value = readPrimitive(place.kind, place.holder + place.offset);
  if (place.type === 'Address') return plain(hex(value as bigint));
  if (place.kind === Kind.Char) return plain(`'${JSON.stringify(String.fromCharCode(value as number)).slice(1, -1)}'`);
  return plain(place.kind === Kind.Float ? shortestFloat(value as number) : String(value));
}

function shortestFloat(value: number): string {
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return String(candidates.find((candidate) => Math.fround(candidate) === value) ?? value);
}

function plain(text: string): Value {
  return { text, address: null };
}

export function variableIn(vm: RemoteVm, place: Place): Variable {
  const value = orElse(() => valueIn(vm, place), plain('(unreadable)'));
  return { name: place.name, type: place.type, value, location: hex(place.holder + place.offset) };
}

function placeOfField(holder: Address, field: JavaField): Place {
  const { name, kind, offset } = field;
  const isAddress = kind === Kind.Long && field.isVmCode && !field.hasDirective('bigint');
  return { name, type: isAddress ? 'Address' : describeType(field.descriptor), kind, holder, offset };
}

export function staticPlaces(vm: RemoteVm, javaClass: JavaClass): Place[] {
  const fields = javaClass.fields.filter((field) => field.isStatic && field.aliased === null);
  return fields.map((field) => placeOfField(vm.addressOf(javaClass.statics as object), field));
}

/** The class whose static fields the object holds, if that is what it is. */
export function ownerOfStatics(vm: RemoteVm, address: Address): JavaClass | null {
  const hub = vm.hubOf(address);
  return hub === hub.javaClass.hub ? null : (classesByStatics(vm).get(address) ?? null);
}

/** Of an object that is not an array. */
function fieldsOf(vm: RemoteVm, address: Address): Place[] {
  const owner = ownerOfStatics(vm, address);
  if (owner !== null) return staticPlaces(vm, owner);
  return instanceFieldsOf(vm.hubOf(address).javaClass).map((field) => placeOfField(address, field));
}

/** A subclass's field hides its superclass's. */
export function fieldNamed(vm: RemoteVm, address: Address, name: string): Place | undefined {
  return fieldsOf(vm, address).findLast((field) => field.name === name);
}

export function elementOf(vm: RemoteVm, array: Address, index: number): Place {
  const { elementKind: kind, elementHub } = vm.hubOf(array);
  const type = classNameOf((elementHub as Hub).javaClass);
  return { name: `[${index}]`, type, kind, holder: array, offset: layout.elementOffset(kind, index) };
}

/** The field or element that covers an offset. */
export function placeAt(vm: RemoteVm, object: Address, offset: number): Place | undefined {
  const { elementKind, isArray } = vm.hubOf(object);
  if (!isArray)
    return fieldsOf(vm, object).find(
      (each) => offset >= each.offset && offset < each.offset + layout.sizeOfKind(each.kind),
    );
  const index = Math.floor((offset - layout.elementOffset(elementKind, 0)) / layout.sizeOfKind(elementKind));
  return index >= 0 && index < vm.lengthOf(object) ? elementOf(vm, object, index) : undefined;
}

export function contentsOf(vm: RemoteVm, address: Address, range?: Range): Page<Variable> {
  if (vm.hubOf(address).isArray)
    return pageOf(vm.lengthOf(address), range, (index) => variableIn(vm, elementOf(vm, address, index)));
  const fields = fieldsOf(vm, address);
  return pageOf(fields.length, range, (index) => variableIn(vm, fields[index]));
}

/** The words as they are, and then what the schemes make of them. */
export function headerOf(vm: RemoteVm, address: Address): Variable[] {
  const hub = vm.hubOf(address);
  const object = new BareReference(address);
  const cell = vm.cellOf(address);
  const end = address + (hub.isArray ? layout.elementOffset(hub.elementKind, 0) : layout.firstFieldOffset);
  const header = Array.from({ length: Math.ceil((end - cell) / WORD_SIZE) }, (_, index) =>
    variableIn(vm, {
      name: `word ${index}`,
      type: 'Address',
      kind: Kind.Long,
      holder: cell,
      offset: index * WORD_SIZE,
    }),
  );
  const add = (name: string, type: string, value: Value): number => header.push({ name, type, value, location: null });
  add('hub', 'Hub', { text: classNameOf(hub.javaClass), address: hex(vm.addressOf(hub)) });
  if (hub.isArray) add('length', 'int', plain(String(vm.lengthOf(address))));
  if (vm.forwardingOf(address) !== 0) return header;
  const hash = orElse(() => layout.identityHash(object), 0);
  const owner = orElse(() => monitors.ownerOf(object), 0);
  add('hash', 'int', plain(hash === 0 ? 'none' : hex(hash)));
  add('lock', 'int', plain(owner === 0 ? 'free' : `held by thread ${owner}`));
  return header;
}

export function describeObject(vm: RemoteVm, address: Address): Value {
  if (address === 0) return plain('null');
  if (!vm.isObject(address)) return plain(`${hex(address)} (not an object)`);
  return { text: orElse(() => textOf(vm, address), '(a corrupt object)'), address: hex(address) };
}

function textOf(vm: RemoteVm, address: Address): string {
  const { javaClass, isArray } = vm.hubOf(address);
  const name = classNameOf(javaClass);
  const field = (fieldName: string): Place => fieldNamed(vm, address, fieldName) as Place;
  if (isArray) return name.replace('[]', `[${vm.lengthOf(address)}]`);
  if (javaClass.name === 'java/lang/String' || javaClass.name === VM_STRING)
    return JSON.stringify(stringAt(vm, address));
  if (javaClass.name === 'java/lang/Class')
    return `class ${classNameOf((vm.valueAt(address) as JavaMirror).javaClass)}`;
  if (BOXES.test(javaClass.name)) return `${name} ${valueIn(vm, field('value')).text}`;
  if (javaClass.superclass?.name === 'java/lang/Enum') return `${name}.${stringAt(vm, referenceIn(vm, field('name')))}`;
  const owner = ownerOfStatics(vm, address);
  if (owner !== null) return `statics of ${classNameOf(owner)}`;
  const object = javaClass.isVmClass ? vm.valueAt(address) : null;
  if (object instanceof JavaClass) return `JavaClass ${classNameOf(object)}`;
  if (object instanceof JavaMethod) return `JavaMethod ${methodNameOf(object)}`;
  return object instanceof JavaField ? `JavaField ${classNameOf(object.holder)}.${object.name}` : name;
}

/** The start of a string of the JDK's or of the VM's. */
export function stringAt(vm: RemoteVm, address: Address): string {
  const coder = fieldNamed(vm, address, 'coder');
  const array = referenceIn(vm, fieldNamed(vm, address, coder === undefined ? 'chars' : 'value') as Place);
  const isNarrow = coder !== undefined && readPrimitive(coder.kind, address + coder.offset) === LATIN_1;
  const kind = vm.hubOf(array).elementKind;
  const size = vm.lengthOf(array) * layout.sizeOfKind(kind);
  const bytes = vm.memory.copy(
    array + layout.elementOffset(kind, 0),
    Math.min(size, LONGEST_TEXT * (isNarrow ? 1 : 2)),
  );
  return Buffer.from(bytes).toString(isNarrow ? 'latin1' : 'utf16le') + (bytes.length < size ? '...' : '');
}
