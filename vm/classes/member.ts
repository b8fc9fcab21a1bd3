import { Access } from '../classfile/access-flags';
import { Attributes } from '../classfile/attributes';
import type { ConstantPool } from '../classfile/constant-pool';
import { findDirective, NO_DIRECTIVES, type Directive } from '../classfile/directives';
import { Mark } from '../classfile/marks';
import type { int } from '../system/types';
import { AssumptionSubject } from './assumption-subject';
import type { JavaClass } from './java-class';

/**
 * What fields and methods have in common. Most are never used, so their names stay undecoded in the class file.
 * @pinned
 */
export abstract class Member extends AssumptionSubject {
  readonly nameHash: int;
  directives: readonly Directive[] = NO_DIRECTIVES;
  /**
   * A set of `Mark`s.
   * @fold
   */
  marks: int = 0;
  private knownName: string | null = null;
  private knownDescriptor: string | null = null;

  constructor(
    readonly holder: JavaClass,
    /** The position in the holder's `fields` or `methods`. */
    readonly index: int,
    readonly accessFlags: int,
    /** The holder's, unless the member is injected. */
    readonly constantPool: ConstantPool,
    readonly nameIndex: int,
    readonly descriptorIndex: int,
    readonly attributeTable: int,
  ) {
    super();
    this.nameHash = constantPool.utf8Hash(nameIndex);
  }

  get name(): string {
    return (this.knownName ??= this.constantPool.utf8(this.nameIndex));
  }

  get descriptor(): string {
    return (this.knownDescriptor ??= this.constantPool.utf8(this.descriptorIndex));
  }

  get attributes(): Attributes {
    return new Attributes(this.constantPool, this.attributeTable);
  }

  isNamed(name: string): boolean {
    return this.constantPool.utf8Equals(this.nameIndex, name);
  }

  matches(name: string, descriptor: string): boolean {
    return this.isNamed(name) && this.constantPool.utf8Equals(this.descriptorIndex, descriptor);
  }

  hasDirective(name: string): boolean {
    return findDirective(this.directives, name) !== null;
  }

  /** The argument of the first directive of that name (empty if it has none), or null. */
  directive(name: string): string | null {
    return findDirective(this.directives, name);
  }

  /** @inline */
  hasAccess(flags: int): boolean {
    return (this.accessFlags & flags) !== 0;
  }

  /** @inline */
  hasMark(marks: int): boolean {
    return (this.marks & marks) !== 0;
  }

  get isPublic(): boolean {
    return this.hasAccess(Access.Public);
  }

  get isPrivate(): boolean {
    return this.hasAccess(Access.Private);
  }

  get isProtected(): boolean {
    return this.hasAccess(Access.Protected);
  }

  get isPackagePrivate(): boolean {
    return !this.hasAccess(Access.Public | Access.Protected | Access.Private);
  }

  /** @inline */
  get isStatic(): boolean {
    return this.hasAccess(Access.Static);
  }

  get isFinal(): boolean {
    return this.hasAccess(Access.Final);
  }

  /** @inline */
  get isVmCode(): boolean {
    return this.hasMark(Mark.VmCode);
  }
}
