// Traces the heap from its roots, breadth first. It needs nothing of the heap scheme, and never meets a free cell.

import { setImmediate } from 'node:timers/promises';
import { layout, OBJECT_ALIGNMENT } from '../../schemes/layout/layout';
import { ReferenceStrength, type Hub } from '../../vm/classes/hub';
import { Kind } from '../../vm/system/kind';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import { answersTo, classNameOf } from './classes';
import { orElse, pageOf } from './format';
import { describeObject, ownerOfStatics, placeAt } from './objects';
import { instanceFieldsOf, type RemoteVm } from './remote-vm';
import { allRoots, codeRoots, type Root } from './roots';
import type { Progress } from './session';
import type { Histogram, HistogramRow, Page, Range, RootPath, Value } from './views';

const OBJECTS_BETWEEN_REPORTS = 100_000;
const MARK_CHUNK_SIZE = 1024 * 1024;
const INITIAL_CAPACITY = 1 << 16;
const NO_OFFSET = -1;

/** What tracing needs of a hub, read once, and the totals of its instances. */
class Shape {
  readonly className: string;
  readonly elementKind: Kind;
  readonly instanceSize: number;
  readonly strongOffsets: number[];
  readonly weakOffset: number;
  count: number = 0;
  bytes: number = 0;

  constructor(hub: Hub) {
    const isWeak = hub.referenceStrength !== ReferenceStrength.None;
    const referent = isWeak ? instanceFieldsOf(hub.javaClass).find(({ name }) => name === 'referent') : undefined;
    this.className = hub === hub.javaClass.hub ? classNameOf(hub.javaClass) : '(static fields)';
    this.elementKind = hub.elementKind;
    this.instanceSize = hub.instanceSize;
    this.weakOffset = referent?.offset ?? NO_OFFSET;
    this.strongOffsets = [...hub.referenceOffsets].filter((offset) => offset !== this.weakOffset);
  }
}

/** A bit for each place where an object could be. */
class Marks {
  private readonly chunks: Map<number, Uint8Array> = new Map();

  /** False if it was marked already. */
  mark(address: Address): boolean {
    const number = Math.floor(address / MARK_CHUNK_SIZE);
    let chunk = this.chunks.get(number);
    if (chunk === undefined) this.chunks.set(number, (chunk = new Uint8Array(MARK_CHUNK_SIZE / OBJECT_ALIGNMENT / 8)));
    const index = ((address - number * MARK_CHUNK_SIZE) / OBJECT_ALIGNMENT) | 0;
    const before = chunk[index >> 3];
    chunk[index >> 3] |= 1 << (index & 7);
    return chunk[index >> 3] !== before;
  }
}

export class HeapGraph {
  /** The objects in the order that they were reached. */
  private objects: Float64Array = new Float64Array(INITIAL_CAPACITY);
  /** For each, the index of the object that led to it, or the complement of its root's index. */
  private parents: Int32Array = new Int32Array(INITIAL_CAPACITY);
  private count: number = 0;
  private scanned: number = 0;
  private badReferences: number = 0;
  private readonly roots: Root[] = [];
  private readonly weakHolders: number[] = [];
  private readonly shapes: Map<Address, Shape | null> = new Map();
  private readonly marks: Marks = new Marks();

  private constructor(private readonly vm: RemoteVm) {}

  /** One trace serves until the target runs. */
  static async of(vm: RemoteVm, progress?: Progress): Promise<HeapGraph> {
    const known = vm.cached(HeapGraph, () => ({ graph: null as HeapGraph | null }));
    const report = async (count: number): Promise<void> => {
      if (progress?.(count) === false) throw new InspectorError('Interrupted.');
      await setImmediate();
      if (vm.cached(HeapGraph, () => null) !== known) throw new InspectorError('The target has run meanwhile.');
    };
    return (known.graph ??= await new HeapGraph(vm).trace(report));
  }

  /** Weak references come last, so that a path has one only if there is no other. */
  private async trace(report: (count: number) => Promise<void>): Promise<HeapGraph> {
    const drain = async (): Promise<void> => {
      while (this.scanSome()) await report(this.scanned);
    };
    for (const findRoots of [allRoots, codeRoots]) {
      for (const root of findRoots(this.vm)) this.reach(root.object, ~(this.roots.push(root) - 1));
      await drain();
    }
    for (const index of this.weakHolders) {
      const holder = this.objects[index];
      this.reach(this.vm.readReference(holder, (this.shapeOf(holder) as Shape).weakOffset), index);
      await drain();
    }
    return this;
  }

  /** True if there is more. */
  private scanSome(): boolean {
    const end = this.scanned + OBJECTS_BETWEEN_REPORTS;
    for (; this.scanned < this.count && this.scanned < end; this.scanned++) {
      try {
        this.scan(this.scanned);
      } catch {
        this.badReferences++;
      }
    }
    return this.scanned < this.count;
  }

  private scan(index: number): void {
    const { vm } = this;
    const object = this.objects[index];
    const shape = this.shapeOf(object);
    if (shape === null) return void this.badReferences++;
    const length = shape.elementKind === Kind.Void ? 0 : vm.lengthOf(object);
    const size = shape.elementKind === Kind.Void ? shape.instanceSize : layout.arraySize(shape.elementKind, length);
    if (length > 0 && !vm.memory.isReadable(vm.cellOf(object) + size - 1)) return void this.badReferences++;
    if (!vm.isInImage(object)) {
      shape.count++;
      shape.bytes += size;
    }
    if (shape.weakOffset !== NO_OFFSET) this.weakHolders.push(index);
    for (const offset of shape.strongOffsets) this.reach(vm.readReference(object, offset), index);
    if (shape.elementKind !== Kind.Reference) return;
    for (let element = 0; element < length; element++)
      this.reach(vm.readReference(object, layout.elementOffset(Kind.Reference, element)), index);
  }

  private reach(reference: Address, parent: number): void {
    if (reference === 0) return;
    if (!this.vm.memory.isReadable(reference)) return void this.badReferences++;
    const object = this.currentCopyOf(reference);
    if (!this.marks.mark(object)) return;
    if (this.count === this.objects.length) this.grow();
    this.objects[this.count] = object;
    this.parents[this.count++] = parent;
  }

  private currentCopyOf(object: Address): Address {
    return this.vm.forwardingOf(object) || object;
  }

  private grow(): void {
    const [objects, parents] = [new Float64Array(2 * this.count), new Int32Array(2 * this.count)];
    objects.set(this.objects);
    parents.set(this.parents);
    [this.objects, this.parents] = [objects, parents];
  }

  private shapeOf(object: Address): Shape | null {
    const hub = this.vm.hubAddressOf(object);
    let shape = this.shapes.get(hub);
    if (shape === undefined) {
      shape = this.vm.isHub(hub) ? new Shape(this.vm.valueAt(hub) as Hub) : null;
      this.shapes.set(hub, shape);
    }
    return shape;
  }

  /** The image's objects are left out, here and in `instances`. */
  histogram(range?: Range): Histogram {
    const shapes = [...this.shapes.values()].filter((shape): shape is Shape => shape !== null && shape.count > 0);
    const byName = new Map<string, HistogramRow>();
    for (const { className, count, bytes } of shapes) {
      const row = byName.get(className) ?? { count: 0, bytes: 0 };
      byName.set(className, { className, count: row.count + count, bytes: row.bytes + bytes });
    }
    const rows = [...byName.values()].sort((left, right) => right.bytes - left.bytes);
    return {
      rows: pageOf(rows.length, range, (index) => rows[index]),
      count: rows.reduce((sum, { count }) => sum + count, 0),
      bytes: rows.reduce((sum, { bytes }) => sum + bytes, 0),
      badReferences: this.badReferences,
    };
  }

  instances(className: string, range?: Range): Page<Value> {
    const hubs = [...this.shapes].filter(([, shape]) => shape !== null && answersTo(shape.className, className));
    const wanted = new Set(hubs.map(([hub]) => hub));
    const isWanted = (object: Address): boolean =>
      !this.vm.isInImage(object) && wanted.has(orElse(() => this.vm.hubAddressOf(object), 0));
    const found = this.vm.cached(`instances of ${className}`, () =>
      this.objects.subarray(0, this.count).filter(isWanted),
    );
    return pageOf(found.length, range, (index) => describeObject(this.vm, found[index]));
  }

  /** How the VM holds on to a class explains nothing, so a path through a static field starts there. */
  pathTo(target: Address): RootPath {
    const { vm } = this;
    let index = this.objects.subarray(0, this.count).indexOf(this.currentCopyOf(target));
    if (index < 0) return { root: null, steps: [] };
    const steps: RootPath['steps'] = [];
    for (; ; index = this.parents[index]) {
      const [object, parent] = [this.objects[index], this.parents[index]];
      const owner = ownerOfStatics(vm, object);
      const isFirst = parent < 0 || owner !== null;
      steps.push({
        through: isFirst ? null : this.linkName(this.objects[parent], object),
        object: describeObject(vm, object),
      });
      if (isFirst) {
        const root = owner === null ? this.roots[~parent].describe() : `a static field of ${classNameOf(owner)}`;
        return { root, steps: steps.reverse() };
      }
    }
  }

  private linkName(holder: Address, object: Address): string {
    const { elementKind, strongOffsets, weakOffset } = this.shapeOf(holder) as Shape;
    const leadsThere = (offset: number): boolean => {
      const reference = this.vm.readReference(holder, offset);
      return this.vm.isObject(reference) && this.currentCopyOf(reference) === object;
    };
    let offset = strongOffsets.find(leadsThere) ?? weakOffset;
    if (elementKind === Kind.Reference) {
      let element = 0;
      while (!leadsThere((offset = layout.elementOffset(Kind.Reference, element)))) element++;
    }
    return `${placeAt(this.vm, holder, offset)?.name ?? '?'}${offset === weakOffset ? ' (not strong)' : ''}`;
  }
}
