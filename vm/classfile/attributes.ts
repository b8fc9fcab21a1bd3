// The attributes of a class, a member, a record component or a method's code. They stay in the class file, and are
// decoded each time that someone asks.

import type { int } from '../system/types';
import { Access } from './access-flags';
import { isKnownInVersion } from './attribute-versions';
import { readS4, readU1, readU2 } from './bytes';
import type { ConstantPool } from './constant-pool';
import { Directive } from './directives';
import { effectiveInnerClassFlags } from './modifiers';

/** A name index and a length. */
export const ATTRIBUTE_HEADER_SIZE: int = 6;
export const ABSENT: int = 0;

/** Classes are constant pool indices; the outer class is 0 for a local or anonymous class. */
export class InnerClassEntry {
  constructor(
    readonly innerClassIndex: int,
    readonly outerClassIndex: int,
    readonly simpleName: string | null,
    readonly accessFlags: int,
  ) {}
}

export class EnclosingMethod {
  constructor(
    readonly classIndex: int,
    readonly name: string | null,
    readonly descriptor: string | null,
  ) {}
}

export class RecordComponent {
  constructor(
    readonly name: string,
    readonly descriptor: string,
    readonly attributes: Attributes,
  ) {}
}

export class MethodParameter {
  constructor(
    /** A constant pool index, or 0. Reflection checks it, not the parser. */
    readonly nameIndex: int,
    readonly accessFlags: int,
  ) {}
}

export class LocalVariable {
  constructor(
    readonly startBci: int,
    readonly endBci: int,
    readonly name: string,
    readonly descriptor: string,
    readonly index: int,
  ) {}
}

/** Both are constant pool indices. */
export class BootstrapMethod {
  constructor(
    readonly methodHandleIndex: int,
    readonly argumentIndices: int[],
  ) {}
}

/** Where the contents of the named attribute start in the table at `table`, or `ABSENT`. */
export function findAttribute(pool: ConstantPool, table: int, name: string): int {
  if (table === ABSENT) return ABSENT;
  let contents = table + 2 + ATTRIBUTE_HEADER_SIZE;
  for (let remaining = readU2(pool.bytes, table); remaining > 0; remaining--) {
    if (attributeIsNamed(pool, contents, name)) return contents;
    contents = nextAttribute(pool, contents);
  }
  return ABSENT;
}

export function attributeIsNamed(pool: ConstantPool, contents: int, name: string): boolean {
  return pool.utf8Equals(readU2(pool.bytes, contents - ATTRIBUTE_HEADER_SIZE), name);
}

export function attributeLength(pool: ConstantPool, contents: int): int {
  return readS4(pool.bytes, contents - 4);
}

export function nextAttribute(pool: ConstantPool, contents: int): int {
  return contents + attributeLength(pool, contents) + ATTRIBUTE_HEADER_SIZE;
}

export class Attributes {
  constructor(
    readonly pool: ConstantPool,
    /** Where the count of attributes is, or `ABSENT`. */
    private readonly table: int,
  ) {}

  find(name: string): int {
    const start = findAttribute(this.pool, this.table, name);
    return start === ABSENT || isKnownInVersion(name, this.pool.majorVersion) ? start : ABSENT;
  }

  /** For an attribute that may be repeated. */
  findAll(name: string): int[] {
    const starts: int[] = [];
    let contents = this.table + 2 + ATTRIBUTE_HEADER_SIZE;
    for (let remaining = this.countAt(this.table); remaining > 0; remaining--) {
      if (attributeIsNamed(this.pool, contents, name)) starts.push(contents);
      contents = nextAttribute(this.pool, contents);
    }
    return starts;
  }

  has(name: string): boolean {
    return this.find(name) !== ABSENT;
  }

  /** A fresh copy of an attribute's contents. */
  bytesOf(name: string): Uint8Array | null {
    const start = this.find(name);
    return start === ABSENT ? null : this.pool.bytes.slice(start, start + attributeLength(this.pool, start));
  }

  annotations(): Uint8Array | null {
    return this.bytesOf('RuntimeVisibleAnnotations');
  }

  parameterAnnotations(): Uint8Array | null {
    return this.bytesOf('RuntimeVisibleParameterAnnotations');
  }

  typeAnnotations(): Uint8Array | null {
    return this.bytesOf('RuntimeVisibleTypeAnnotations');
  }

  annotationDefault(): Uint8Array | null {
    return this.bytesOf('AnnotationDefault');
  }

  /** Compilers before Java 5 said with an attribute what a flag now says. */
  syntheticFlag(): int {
    return this.has('Synthetic') ? Access.Synthetic : 0;
  }

  /** The generic signature. */
  signature(): string | null {
    return this.optionalUtf8(this.index('Signature'));
  }

  sourceFile(): string | null {
    return this.optionalUtf8(this.index('SourceFile'));
  }

  /** A constant pool index, or 0. */
  constantValue(): int {
    return this.index('ConstantValue');
  }

  /** A constant pool index, or 0. */
  nestHost(): int {
    return this.index('NestHost');
  }

  /** Constant pool indices, as are the exceptions and the permitted subclasses. */
  nestMembers(): int[] {
    return this.indicesAt(this.find('NestMembers'));
  }

  exceptions(): int[] {
    return this.indicesAt(this.find('Exceptions'));
  }

  /** Null unless the class is sealed. */
  permittedSubclasses(): int[] | null {
    const start = this.find('PermittedSubclasses');
    return start === ABSENT ? null : this.indicesAt(start);
  }

  innerClasses(): InnerClassEntry[] {
    const start = this.find('InnerClasses');
    const entries: InnerClassEntry[] = [];
    for (let i = 0; i < this.countAt(start); i++) {
      const entry = start + 2 + 8 * i;
      const simpleName = this.optionalUtf8(this.u2(entry + 4));
      const flags = effectiveInnerClassFlags(this.u2(entry + 6), this.pool.majorVersion);
      entries.push(new InnerClassEntry(this.u2(entry), this.u2(entry + 2), simpleName, flags));
    }
    return entries;
  }

  enclosingMethod(): EnclosingMethod | null {
    const start = this.find('EnclosingMethod');
    if (start === ABSENT) return null;
    const pool = this.pool;
    const method = this.u2(start + 2);
    if (method === 0) return new EnclosingMethod(this.u2(start), null, null);
    return new EnclosingMethod(this.u2(start), pool.utf8(pool.firstIndex(method)), pool.utf8(pool.secondIndex(method)));
  }

  /** Null unless the class is a record. */
  recordComponents(): RecordComponent[] | null {
    const start = this.find('Record');
    if (start === ABSENT) return null;
    const pool = this.pool;
    const components: RecordComponent[] = [];
    let entry = start + 2;
    for (let i = 0; i < this.u2(start); i++) {
      const attributes = new Attributes(pool, entry + 4);
      components.push(new RecordComponent(pool.utf8(this.u2(entry)), pool.utf8(this.u2(entry + 2)), attributes));
      entry = attributes.end();
    }
    return components;
  }

  parameters(): MethodParameter[] | null {
    const start = this.find('MethodParameters');
    if (start === ABSENT) return null;
    const parameters: MethodParameter[] = [];
    for (let i = 0; i < readU1(this.pool.bytes, start); i++) {
      const entry = start + 1 + 4 * i;
      parameters.push(new MethodParameter(this.u2(entry), this.u2(entry + 2)));
    }
    return parameters;
  }

  /** Among the attributes of a method's code. */
  localVariables(): LocalVariable[] {
    const variables: LocalVariable[] = [];
    for (const start of this.findAll('LocalVariableTable')) {
      for (let i = 0; i < this.countAt(start); i++) variables.push(this.localVariableAt(start + 2 + 10 * i));
    }
    return variables;
  }

  private localVariableAt(entry: int): LocalVariable {
    const first = this.u2(entry);
    const name = this.pool.utf8(this.u2(entry + 4));
    const descriptor = this.pool.utf8(this.u2(entry + 6));
    return new LocalVariable(first, first + this.u2(entry + 2), name, descriptor, this.u2(entry + 8));
  }

  bootstrapMethodCount(): int {
    return this.countAt(this.find('BootstrapMethods'));
  }

  bootstrapMethod(index: int): BootstrapMethod {
    let entry = this.find('BootstrapMethods') + 2;
    for (let i = 0; i < index; i++) entry += 4 + 2 * this.u2(entry + 2);
    return new BootstrapMethod(this.u2(entry), this.indicesAt(entry + 2));
  }

  directives(): Directive[] {
    const directives: Directive[] = [];
    for (const index of this.indicesAt(this.find('OuroDirectives'))) {
      const text = this.pool.utf8(index);
      const space = text.indexOf(' ');
      if (space < 0) directives.push(new Directive(text, ''));
      else directives.push(new Directive(text.substring(0, space), text.substring(space + 1)));
    }
    return directives;
  }

  private end(): int {
    let contents = this.table + 2 + ATTRIBUTE_HEADER_SIZE;
    for (let i = 0; i < this.u2(this.table); i++) contents = nextAttribute(this.pool, contents);
    return contents - ATTRIBUTE_HEADER_SIZE;
  }

  private index(name: string): int {
    const start = this.find(name);
    return start === ABSENT ? 0 : this.u2(start);
  }

  private countAt(start: int): int {
    return start === ABSENT ? 0 : this.u2(start);
  }

  private indicesAt(start: int): int[] {
    const indices: int[] = [];
    for (let i = 0; i < this.countAt(start); i++) indices.push(this.u2(start + 2 + 2 * i));
    return indices;
  }

  private optionalUtf8(index: int): string | null {
    return index === 0 ? null : this.pool.utf8(index);
  }

  private u2(offset: int): int {
    return readU2(this.pool.bytes, offset);
  }
}
