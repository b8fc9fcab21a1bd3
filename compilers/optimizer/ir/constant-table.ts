// The constants of one graph. Equal constants are one node, so nodes can be compared by identity.

import { Kind } from '../../../vm/system/kind';
import { doubleToBits, floatToBits, intToLong, longToInt } from '../../../vm/system/numbers';
import type { float, int, long, Reference } from '../../../vm/system/types';
import { classOfConstant, isImmovable } from '../../interface/constants';
import type { Graph } from './graph';
import type { Node } from './node';
import { Op } from './op';

const BUCKET_COUNT: int = 32;

export class ConstantTable {
  private readonly all: Node[] = [];
  /** Searched by identity, since hashing an object of the Java program would change its header. */
  private readonly references: Node[] = [];
  private readonly buckets: (Node[] | null)[] = [];

  constructor(private readonly graph: Graph) {
    for (let i = 0; i < BUCKET_COUNT; i++) this.buckets.push(null);
  }

  int(value: int): Node {
    return this.small(Kind.Int, value);
  }

  boolean(value: boolean): Node {
    return this.small(Kind.Int, value ? 1 : 0);
  }

  long(value: long): Node {
    return this.ofBits(Kind.Long, value);
  }

  float(value: float): Node {
    return this.small(Kind.Float, floatToBits(value));
  }

  double(value: number): Node {
    return this.ofBits(Kind.Double, doubleToBits(value));
  }

  /** The default value of a kind. */
  zero(kind: Kind): Node {
    return kind === Kind.Reference ? this.reference(null) : this.ofBits(kind, 0n);
  }

  /** An Int, a Long or the bits of a Float. */
  small(kind: Kind, value: int): Node {
    const bucket = this.bucketFor(value);
    for (const node of bucket) if (node.aux === value && node.kind === kind && node.isSmall) return node;
    return this.add(bucket, kind, intToLong(value), true);
  }

  ofBits(kind: Kind, bits: long): Node {
    const low = longToInt(bits);
    if (kind !== Kind.Double && (kind !== Kind.Long || intToLong(low) === bits)) return this.small(kind, low);
    const bucket = this.bucketFor(low);
    for (const node of bucket) if (node.bits === bits && node.kind === kind) return node;
    return this.add(bucket, kind, bits, false);
  }

  reference(object: Reference | null): Node {
    for (const node of this.references) if (node.object === object) return node;
    const node = this.add(this.references, Kind.Reference, 0n, object === null || isImmovable(object));
    if (object !== null) {
      node.object = object;
      node.isNonNull = true;
      node.type = classOfConstant(object);
      node.isExact = node.type !== null;
    }
    return node;
  }

  /** This graph's node for a constant of another graph. */
  copyOf(constant: Node): Node {
    if (constant.kind === Kind.Reference) return this.reference(constant.object);
    return constant.isSmall ? this.small(constant.kind, constant.aux) : this.ofBits(constant.kind, constant.bits);
  }

  /** Gives the constants the ids from zero up, and returns how many there are. */
  renumber(): int {
    let count = 0;
    for (const node of this.all) node.id = count++;
    return count;
  }

  clearUseCounts(): void {
    for (const node of this.all) node.useCount = 0;
  }

  private bucketFor(value: int): Node[] {
    const index = (value ^ (value >> 5) ^ (value >> 16)) & (BUCKET_COUNT - 1);
    const existing = this.buckets[index];
    if (existing !== null) return existing;
    const bucket: Node[] = [];
    this.buckets[index] = bucket;
    return bucket;
  }

  private add(list: Node[], kind: Kind, bits: long, isSmall: boolean): Node {
    const node = this.graph.newNode(Op.Constant, kind, []);
    node.bits = bits;
    node.aux = longToInt(bits);
    node.isSmall = isSmall;
    list.push(node);
    this.all.push(node);
    return node;
  }
}
