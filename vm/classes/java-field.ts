import { Access } from '../classfile/access-flags';
import type { ConstantPool } from '../classfile/constant-pool';
import { Mark } from '../classfile/marks';
import type { Kind } from '../system/kind';
import type { int } from '../system/types';
import type { JavaClass } from './java-class';
import { Member } from './member';

/** @pinned */
export class JavaField extends Member {
  readonly kind: Kind;
  /**
   * From the instance, or from the holder's `statics`.
   * @fold
   */
  offset: int = 0;
  /** Something but the initialisers of its class has written it, or could have. */
  isRewritten: boolean = false;
  /** For a field of an `@alias` class, the JDK field that it stands for. */
  aliased: JavaField | null = null;

  constructor(
    holder: JavaClass,
    index: int,
    accessFlags: int,
    constantPool: ConstantPool,
    nameIndex: int,
    descriptorIndex: int,
    attributeTable: int,
  ) {
    super(holder, index, accessFlags, constantPool, nameIndex, descriptorIndex, attributeTable);
    this.kind = constantPool.kindOfDescriptor(descriptorIndex);
  }

  get isVolatile(): boolean {
    return this.hasAccess(Access.Volatile) || this.hasMark(Mark.Volatile);
  }

  /** A `const`, `readonly` or `@fold` of the VM: a load from a constant object may be folded. */
  get isConstant(): boolean {
    return this.isVmCode && (this.isFinal || this.hasMark(Mark.Fold));
  }

  /** The JDK's `@Stable`: it changes at most once, from zero. */
  get stable(): boolean {
    return this.hasMark(Mark.Stable);
  }

  /** Added by the VM. Neither reflection nor bytecode may see it. */
  get isInjected(): boolean {
    return this.hasMark(Mark.Injected);
  }

  /** `java/lang/String.value` */
  get qualifiedName(): string {
    return `${this.holder.name}.${this.name}`;
  }
}
