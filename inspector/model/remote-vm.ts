// Makes the VM's own code work on the target. An object there appears as an instance of its TypeScript class whose
// fields read the target's memory, and the variables of the VM's modules are set to such objects. So `codeAt(pc)`,
// `method.lineAt(bci)` and `monitors.ownerOf(object)` give the answers that they would give in the target.
//
// What that code stores in a field, such as a name that it has decoded, stays here and lasts until the target runs.

import type { ClassDescriptor, Descriptor, FieldDescriptor } from '../../boot/image/descriptor';
import { CLOSURE_CLASS, declaredClassName, moduleClassName } from '../../boot/translator/class-names';
import { layout, OBJECT_ALIGNMENT, selectLayout, type Layout } from '../../schemes/layout/layout';
import { references, selectReferences, type ReferenceScheme } from '../../schemes/reference/reference';
import type { Hub } from '../../vm/classes/hub';
import type { JavaClass } from '../../vm/classes/java-class';
import type { JavaField } from '../../vm/classes/java-field';
import { attachMemory, type AttachedMemory } from '../../vm/system/attached-memory';
import { Kind } from '../../vm/system/kind';
import { loadByte, loadChar, loadDouble, loadFloat, loadInt, loadLong, loadShort } from '../../vm/system/memory';
import type { Address, Reference } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import type { LiveProcess } from '../target/process';
import type { Target } from '../target/target';
import { hex, orElse } from './format';
import { hostedClasses, settersByModule } from './module-registry';
import { hostedArray, hostedValue } from './remote-library';
import { RemoteMemory } from './remote-memory';

const HUB_CLASS = declaredClassName('vm/classes/hub.ts', 'Hub');
/** These two schemes run on instances of our own, since nothing can be read without them. */
const LOCAL_MODULES = ['schemes/layout/layout.ts', 'schemes/reference/reference.ts'].map(moduleClassName);
/** A request that reads more fields than this is going round a corrupt list. */
const MOST_FIELD_READS = 20_000_000;

const ADDRESS = Symbol('address');
const VALUES = Symbol('values of the fields');
const EPOCH = Symbol('when they were read');

/** A reference that is only an address. */
export class BareReference {
  [ADDRESS]: Address;

  constructor(address: Address) {
    this[ADDRESS] = address;
  }
}

interface RemoteObject extends BareReference {
  [VALUES]: Map<string, unknown>;
  [EPOCH]: number;
}

export type Primitive = number | bigint | boolean;

export class RemoteVm implements AttachedMemory {
  readonly memory: RemoteMemory;
  private readonly classesByName: Map<string, ClassDescriptor>;
  private readonly classesByHub: Map<Address, ClassDescriptor>;
  private readonly hubOfHubs: Address;

  // What is in the image never moves or dies. The rest is known only until the target runs.
  private readonly imageObjects: Map<Address, object> = new Map();
  private readonly imagePrototypes: Map<Address, object> = new Map();
  private readonly values: Map<Address, unknown> = new Map();
  private readonly prototypes: Map<Address, object> = new Map();
  private readonly results: Map<unknown, unknown> = new Map();
  private readonly arrayAddresses: WeakMap<object, Address> = new WeakMap();

  private epoch: number = 0;
  private fieldReads: number = 0;
  private wantsBareReferences: boolean = false;
  private mayWrite: boolean = false;

  constructor(
    readonly target: Target,
    readonly descriptor: Descriptor,
  ) {
    this.memory = new RemoteMemory(target);
    this.classesByName = new Map(descriptor.classes.map((each) => [each.name, each]));
    this.classesByHub = new Map(descriptor.classes.map((each) => [each.hub, each]));
    this.hubOfHubs = (this.classesByName.get(HUB_CLASS) as ClassDescriptor).hub;
    selectReferences(newScheme(descriptor.referenceClass) as ReferenceScheme);
    selectLayout(newScheme(descriptor.layoutClass) as Layout);
    attachMemory(this);
    this.refresh();
  }

  // Keeping up with the target

  /** For when the target has run. Module variables keep their values, which is enough for those that are constant. */
  forget(): void {
    this.memory.forget();
    for (const cache of [this.values, this.prototypes, this.results]) cache.clear();
    this.epoch++;
    this.startRequest();
  }

  refresh(): void {
    this.forget();
    for (const module of settersByModule.keys()) if (!LOCAL_MODULES.includes(module)) this.refreshModule(module);
  }

  refreshModule(module: string): void {
    const setters = settersByModule.get(module) ?? {};
    const { statics = 0, staticFields = [] } = this.classesByName.get(module) ?? {};
    for (const field of staticFields) {
      if (!Object.hasOwn(setters, field.name)) continue;
      const value = orElse(() => this.readField(statics, field), undefined);
      if (value !== undefined && !this.isClosure(value)) setters[field.name](value);
    }
  }

  private isClosure(value: unknown): boolean {
    if (typeof value !== 'object' || value === null || !(ADDRESS in value)) return false;
    return this.classesByHub.get(this.hubAddressOf(this.addressOf(value)))?.superclass === CLOSURE_CLASS;
  }

  startRequest(): void {
    this.fieldReads = 0;
  }

  /** Computes a result once each time that the target stops. */
  cached<Result>(key: unknown, compute: () => Result): Result {
    if (!this.results.has(key)) this.results.set(key, compute());
    return this.results.get(key) as Result;
  }

  // Raw memory, for the VM's code

  read(address: Address, size: number): DataView {
    return this.memory.read(address, size);
  }

  write(address: Address, bytes: Uint8Array): void {
    if (!this.mayWrite) throw new Error(`the VM's code tried to write to ${hex(address)}`);
    (this.target as LiveProcess).write(address, bytes);
    this.memory.forget();
  }

  /** Only inside `action` does a raw store reach the target. */
  writing(action: () => void): void {
    this.mayWrite = true;
    try {
      action();
    } finally {
      this.mayWrite = false;
    }
  }

  addressOf(object: Reference): Address {
    const address = (object as BareReference)[ADDRESS] ?? this.arrayAddresses.get(object);
    if (address === undefined) throw new Error('an object of the inspector has no address in the target');
    return address;
  }

  objectAt(address: Address): Reference {
    if (this.wantsBareReferences || !this.isObject(address)) return new BareReference(address);
    const value = orElse(() => this.valueAt(address), null);
    return typeof value === 'object' && value !== null ? value : new BareReference(address);
  }

  // Objects by address

  /** Runs code of the layout or the reference scheme that only passes references on, which is much quicker. */
  private addressFrom(read: (object: Reference, offset: number) => Reference | null, at: Address, offset = 0): Address {
    const before = this.wantsBareReferences;
    this.wantsBareReferences = true;
    try {
      const result = read(new BareReference(at), offset);
      return result === null ? 0 : (result as BareReference)[ADDRESS];
    } finally {
      this.wantsBareReferences = before;
    }
  }

  hubAddressOf(object: Address): Address {
    return this.addressFrom(hubOf, object);
  }

  readReference(holder: Address, offset: number): Address {
    return this.addressFrom(readReference, holder, offset);
  }

  /** Zero unless a collector has copied the object. */
  forwardingOf(object: Address): Address {
    return this.addressFrom(forwardedTo, object);
  }

  cellOf(object: Address): Address {
    return layout.cellOf(new BareReference(object));
  }

  lengthOf(array: Address): number {
    const length = layout.arrayLength(new BareReference(array));
    if (length < 0) throw new InspectorError(`The array at ${hex(array)} is corrupt: its length is ${length}.`);
    return length;
  }

  sizeOf(object: Address): number {
    return layout.sizeOf(new BareReference(object));
  }

  /** The hub's address, or zero if there is no header here that points at a hub. */
  checkedHubOf(address: Address): Address {
    if (address % OBJECT_ALIGNMENT !== 0 || !this.memory.isReadable(this.cellOf(address))) return 0;
    const hub = orElse(() => this.hubAddressOf(address), 0);
    return this.isHub(hub) ? hub : 0;
  }

  isHub(address: Address): boolean {
    if (address % OBJECT_ALIGNMENT !== 0 || !this.memory.isReadable(address)) return false;
    return orElse(() => this.hubAddressOf(address) === this.hubOfHubs, false);
  }

  isObject(address: Address): boolean {
    return this.checkedHubOf(address) !== 0;
  }

  hubOf(object: Address): Hub {
    return this.valueAt(this.requireHub(object)) as Hub;
  }

  private requireHub(object: Address): Address {
    const hub = this.checkedHubOf(object);
    if (hub === 0) throw new InspectorError(`There is no object at ${hex(object)}.`);
    return hub;
  }

  isInImage(address: Address): boolean {
    return address >= this.descriptor.heapStart && address < this.descriptor.heapEnd;
  }

  /** What the VM's code on Node would have for the object at `address`. */
  valueAt(address: Address): unknown {
    if (address === 0) return null;
    let value = this.imageObjects.get(address) ?? this.values.get(address);
    if (value === undefined) {
      value = this.makeValue(address);
      this.values.set(address, value);
    }
    return value;
  }

  private makeValue(address: Address): unknown {
    const hub = this.requireHub(address);
    const elementKind = this.classesByHub.has(hub) ? Kind.Void : (this.valueAt(hub) as Hub).elementKind;
    if (elementKind !== Kind.Void) return this.remember(hostedArray(this, address, elementKind), address);
    const object = Object.create(this.prototypeOf(hub)) as RemoteObject;
    object[ADDRESS] = address;
    const value = hostedValue(object);
    if (value !== object) return typeof value === 'object' ? this.remember(value as object, address) : value;
    if (this.isInImage(address)) this.imageObjects.set(address, object);
    return object;
  }

  private remember(copy: object, address: Address): object {
    this.arrayAddresses.set(copy, address);
    return copy;
  }

  // Fields

  private prototypeOf(hub: Address): object {
    const cache = this.isInImage(hub) ? this.imagePrototypes : this.prototypes;
    let prototype = cache.get(hub);
    if (prototype === undefined) {
      const lineage = this.lineageOf(this.classesByHub.get(hub));
      const hostedClass = lineage.map(({ name }) => hostedClasses.get(name)).find((each) => each !== undefined);
      prototype = Object.create((hostedClass ?? Object).prototype as object) as object;
      const fields = lineage.length > 0 ? lineage.flatMap((each) => each.fields) : this.javaFieldsOf(hub);
      for (const field of fields) if (!Object.hasOwn(prototype, field.name)) this.defineField(prototype, field);
      cache.set(hub, prototype);
    }
    return prototype;
  }

  private lineageOf(vmClass: ClassDescriptor | undefined): ClassDescriptor[] {
    return vmClass === undefined ? [] : [vmClass, ...this.lineageOf(this.classesByName.get(vmClass.superclass ?? ''))];
  }

  /** The VM's views of JDK objects use the JDK's names, so they work too. */
  private javaFieldsOf(hub: Address): FieldDescriptor[] {
    const fields = instanceFieldsOf((this.valueAt(hub) as Hub).javaClass);
    return fields.map(({ name, kind, offset }) => ({ name, kind, offset, isBigint: true }));
  }

  private defineField(prototype: object, field: FieldDescriptor): void {
    const valuesOf = (object: RemoteObject): Map<string, unknown> => {
      if (++this.fieldReads > MOST_FIELD_READS) throw new InspectorError("One of the VM's lists has no end.");
      if (object[EPOCH] !== this.epoch) [object[EPOCH], object[VALUES]] = [this.epoch, new Map()];
      return object[VALUES];
    };
    const read = (object: RemoteObject): unknown => this.readField(object[ADDRESS], field);
    Object.defineProperty(prototype, field.name, {
      get(this: RemoteObject): unknown {
        const values = valuesOf(this);
        if (!values.has(field.name)) values.set(field.name, read(this));
        return values.get(field.name);
      },
      set(this: RemoteObject, value: unknown): void {
        valuesOf(this).set(field.name, value);
      },
    });
  }

  private readField(holder: Address, { kind, offset, isBigint }: FieldDescriptor): unknown {
    if (kind === Kind.Reference) return this.valueAt(this.readReference(holder, offset));
    const value = readPrimitive(kind, holder + offset);
    return kind === Kind.Long && !isBigint ? Number(value) : value;
  }

  /** Changes an int or an address in one of the VM's objects, in the target itself. */
  storeField<Holder extends object>(object: Holder, name: keyof Holder & string, value: number): void {
    const address = this.addressOf(object);
    const fields = this.lineageOf(this.classesByHub.get(this.requireHub(address))).flatMap((each) => each.fields);
    const { kind, offset } = fields.find((field) => field.name === name) as FieldDescriptor;
    const bytes = new Uint8Array(BigInt64Array.of(BigInt(value)).buffer, 0, layout.sizeOfKind(kind));
    this.writing(() => this.write(address + offset, bytes));
    Reflect.set(object, name, value);
  }
}

const hubOf = (object: Reference): Reference => layout.hubOf(object);
const forwardedTo = (object: Reference): Reference | null => layout.forwardedTo(object);
const readReference = (object: Reference, offset: number): Reference | null => references.read(object, offset);

function newScheme(className: string): object {
  const scheme = hostedClasses.get(className);
  if (scheme === undefined) throw new InspectorError(`The VM uses ${className}, which is not in these sources.`);
  return new scheme();
}

/** The superclass's come first. */
export function instanceFieldsOf(javaClass: JavaClass | null): JavaField[] {
  if (javaClass === null) return [];
  return [...instanceFieldsOf(javaClass.superclass), ...javaClass.fields.filter((field) => !field.isStatic)];
}

export function readPrimitive(kind: Kind, address: Address): Primitive {
  switch (kind) {
    case Kind.Boolean:
      return loadByte(address) !== 0;
    case Kind.Byte:
      return loadByte(address);
    case Kind.Char:
      return loadChar(address);
    case Kind.Short:
      return loadShort(address);
    case Kind.Int:
      return loadInt(address);
    case Kind.Float:
      return loadFloat(address);
    case Kind.Double:
      return loadDouble(address);
    default:
      return loadLong(address);
  }
}
