import type { int } from '../system/types';
import { Attributes } from './attributes';
import { readU2 } from './bytes';
import type { ConstantPool } from './constant-pool';

/** The major versions at which the rules changed. */
export enum Version {
  Java1 = 45,
  Java5 = 49,
  Java6 = 50,
  Java7 = 51,
  Java8 = 52,
  Java9 = 53,
  Java11 = 55,
  Java12 = 56,
  Java16 = 60,
  Java17 = 61,
}

/** An index to the bytes of a class file: what the parser makes. A member is known by the offset of its entry. */
export class ClassFile {
  /** Format checking decides this. */
  ignoresInnerClasses: boolean = false;

  constructor(
    readonly minorVersion: int,
    readonly majorVersion: int,
    readonly pool: ConstantPool,
    readonly accessFlags: int,
    readonly thisClassIndex: int,
    /** 0 for `java.lang.Object`. */
    readonly superclassIndex: int,
    readonly interfaceIndices: Int32Array,
    readonly fields: Int32Array,
    readonly methods: Int32Array,
    readonly attributeTable: int,
  ) {}

  get name(): string {
    return this.pool.className(this.thisClassIndex);
  }

  get attributes(): Attributes {
    return new Attributes(this.pool, this.attributeTable);
  }

  memberAccessFlags(member: int): int {
    return readU2(this.pool.bytes, member);
  }

  memberNameIndex(member: int): int {
    return readU2(this.pool.bytes, member + 2);
  }

  memberDescriptorIndex(member: int): int {
    return readU2(this.pool.bytes, member + 4);
  }

  memberAttributeTable(member: int): int {
    return member + 6;
  }
}
