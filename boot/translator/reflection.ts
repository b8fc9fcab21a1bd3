// The VM's objects on Node, seen as the native objects that they will be. It works only inside a hosted bundle.
//
// `staticValue` and `fieldValue` give JavaScript values. For a reference, `nativeObject` gives the object that stands
// for it in the image: for a string, an array, a Map, a Set or a number, an instance of the library's own class.

import { identityHashOnNode } from '../../vm/system/arrays';
import { boxBoolean, boxDouble, boxLong, type Box } from '../../vm/system/box';
import { VmError } from '../../vm/system/error';
import { HashMap, HashSet } from '../../vm/system/hash-table';
import { List } from '../../vm/system/list';
import { VmString } from '../../vm/system/strings';
import { FixedArrayOnNode } from '../../vm/system/types';
import { CLOSURE_INSTANCE } from './class-names';
import {
  CAPTURES,
  Cell,
  classesByName,
  CLOSURE_CLASS,
  LITERAL_CLASS,
  moduleStatics,
  namesByPrototype,
  recordFields,
  type TaggedFunction,
} from './hosted-registry';

const FIXED_ARRAY = '[Ljava/lang/Object;';
const ANY = 'Ljava/lang/Object;';

const TYPED_ARRAY_CLASSES = new Map<unknown, string>([
  [Int8Array.prototype, '[B'],
  [Uint8Array.prototype, '[B'],
  [Buffer.prototype, '[B'],
  [Int16Array.prototype, '[S'],
  [Uint16Array.prototype, '[C'],
  [Int32Array.prototype, '[I'],
  [BigInt64Array.prototype, '[J'],
  [Float32Array.prototype, '[F'],
  [Float64Array.prototype, '[D'],
  [FixedArrayOnNode.prototype, FIXED_ARRAY],
]);

class ClosureStandIn {
  private captures: Record<string, unknown> | undefined;

  constructor(
    readonly className: string,
    private readonly readCaptures: (() => unknown) | null,
  ) {}

  capture(name: string): unknown {
    return (this.captures ??= this.readCaptures!() as Record<string, unknown>)[name];
  }
}

const strings = new Map<string, VmString>();
const boxes = new Map<number | bigint | '-0', Box>();
const singletons = new Map<string, ClosureStandIn>();
const standIns = new Map<object, object>();
/** The collections whose stand-ins have not been filled yet. */
const unfilled = new Map<object, object>();
/** The classes of untagged literals and of plain arrays used as fixed ones, from where they were first seen. */
const classesByUse = new Map<object, string>();

function memoised<K, V>(table: Map<K, V>, key: K, create: () => V): V {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = create()));
  return value;
}

function makeString(text: string): VmString {
  const chars = new Uint16Array(text.length);
  for (let index = 0; index < text.length; index++) chars[index] = text.charCodeAt(index);
  const string = new VmString(chars);
  string.hash();
  return string;
}

function singleton(className: string): ClosureStandIn {
  return memoised(singletons, className, () => new ClosureStandIn(className, null));
}

function closureStandIn(value: TaggedFunction & { name: string }): ClosureStandIn {
  const [className, captures] = [value[CLOSURE_CLASS], value[CAPTURES] ?? null];
  if (className === null) throw new Error(`a closure that is outside the subset has reached the image: ${captures!()}`);
  if (className === undefined) {
    throw new Error(
      `the function ${value.name || value} has reached the image, but no translated file uses it as a value; store it from one`,
    );
  }
  return captures === null
    ? singleton(className)
    : (memoised(standIns, value, () => new ClosureStandIn(className, captures)) as ClosureStandIn);
}

function collectionStandIn(collection: object, create: () => object): object {
  return memoised(standIns, collection, () => {
    const standIn = create();
    unfilled.set(standIn, collection);
    return standIn;
  });
}

/** A literal that no translated file made is of the record that it is stored as, or else of the one with its fields. */
function classifyLiteral(literal: object, descriptor: string): void {
  const declared = descriptor.slice(1, -1);
  const keys = Object.keys(literal);
  const hasExactly = (fields: string[]): boolean =>
    fields.length === keys.length && keys.every((key) => fields.includes(key));
  const className =
    [declared, `${declared}$Literal`].find((name) => recordFields.has(name)) ??
    [...recordFields].find(([, fields]) => hasExactly(fields))?.[0];
  if (className !== undefined) classesByUse.set(literal, className);
}

function objectStandIn(value: object, descriptor: string): object {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    if (descriptor === FIXED_ARRAY) classesByUse.set(value, FIXED_ARRAY);
    return classesByUse.has(value) ? value : collectionStandIn(value, () => new List());
  }
  if (prototype === Map.prototype) return collectionStandIn(value, () => new HashMap());
  if (prototype === Set.prototype) return collectionStandIn(value, () => new HashSet());
  if (value instanceof Error && !namesByPrototype.has(prototype))
    return memoised(standIns, value, () => new VmError(value.message));
  if (prototype === Object.prototype && !classesByUse.has(value)) {
    const tagged = (value as Record<symbol, string>)[LITERAL_CLASS];
    const isMistagged = tagged?.startsWith('ouro/Shape$') && descriptor !== `L${tagged};` && descriptor !== ANY;
    if (tagged === undefined || isMistagged) classifyLiteral(value, descriptor);
  }
  return value;
}

/**
 * The native object for a value that is held in a field or an element of type `descriptor`. Equal strings and equal
 * numbers give the same object. An object that needs no stand-in, or is not the VM's, is returned as it is.
 */
export function nativeObject(value: unknown, descriptor: string = ANY): object | null {
  switch (typeof value) {
    case 'object':
      return value === null ? null : objectStandIn(value, descriptor);
    case 'string':
      return memoised(strings, value, () => makeString(value));
    case 'number':
      return memoised(boxes, Object.is(value, -0) ? '-0' : value, () => boxDouble(value));
    case 'bigint':
      return memoised(boxes, value, () => boxLong(BigInt.asIntN(64, value)));
    case 'boolean':
      return boxBoolean(value);
    case 'function':
      return closureStandIn(value as TaggedFunction & { name: string });
    case 'undefined':
      return null;
    default:
      throw new Error(`${String(value)} has reached the image, but there are no symbols natively`);
  }
}

/** Like `classNameOf`, but undefined for an object that is not the VM's. */
function findClassName(object: object): string | undefined {
  const prototype = Object.getPrototypeOf(object);
  const known = namesByPrototype.get(prototype) ?? TYPED_ARRAY_CLASSES.get(prototype) ?? classesByUse.get(object);
  if (known !== undefined) return known;
  return object instanceof ClosureStandIn || object instanceof Cell
    ? object.className
    : (object as Record<symbol, string>)[LITERAL_CLASS];
}

/** Like `ouro/vm/classes/hub/Hub`, or `[I` for an array. */
export function classNameOf(object: object): string {
  const className = findClassName(object);
  if (className !== undefined) return className;
  const description = `${object.constructor?.name} { ${Object.keys(object).slice(0, 8).join(', ')} }`;
  throw new Error(`${description} has reached the image, but has no translated class; mark what holds it @hostedOnly`);
}

function fill(standIn: object, collection: object): void {
  if (standIn instanceof List) {
    const elements = collection as unknown[];
    const areInts =
      elements.findIndex((element) => typeof element !== 'number' || !Object.is(element | 0, element)) < 0;
    if (elements.length > 0 && areInts) standIn.adoptInts(Int32Array.from(elements as number[]), elements.length);
    else if (elements.length > 0)
      standIn.adoptItems(FixedArrayOnNode.from(elements) as FixedArrayOnNode<object>, elements.length);
  } else if (standIn instanceof HashMap) {
    for (const [key, value] of collection as Map<unknown, unknown>) standIn.set(nativeObject(key), value);
  } else {
    for (const key of collection as Set<unknown>) (standIn as HashSet<unknown>).add(nativeObject(key));
  }
}

/** Undefined stands for zero. A collection's contents are taken when one of its fields, all non-final, is first read. */
export function fieldValue(object: object, _declaringClassName: string, fieldName: string): unknown {
  const collection = unfilled.get(object);
  if (collection !== undefined) {
    unfilled.delete(object);
    fill(object, collection);
  }
  if (object instanceof ClosureStandIn) return object.capture(fieldName);
  return object instanceof Cell ? object.read() : (object as Record<string, unknown>)[fieldName];
}

export function staticValue(className: string, fieldName: string): unknown {
  const statics = moduleStatics.get(className);
  if (statics !== undefined) return statics[fieldName]();
  const declared = classesByName.get(className);
  if (declared !== undefined) return (declared as Record<string, unknown>)[fieldName];
  if (fieldName === CLOSURE_INSTANCE) return singleton(className);
  throw new Error(`${className} has not been loaded; reflection works only inside a hosted bundle`);
}

/** 0 if the object has none. Keys get theirs when a Map or a Set is filled, so ask only when every field has been read. */
export function assignedIdentityHash(object: object): number {
  return identityHashOnNode(object);
}
