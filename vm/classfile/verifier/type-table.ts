// Turns the names and descriptors of one class file into types. Names are compared where they lie in the file, and are
// decoded only for a class that has to be loaded.

import type { JavaClass } from '../../classes/java-class';
import { loadClass } from '../../classes/loading';
import { throwJava } from '../../runtime/exceptions';
import { Kind } from '../../system/kind';
import { newFixedArray, type FixedArray, type int } from '../../system/types';
import type { ClassFile } from '../class-file';
import type { ConstantPool } from '../constant-pool';
import { kindOfLetter, Letter, letterOfKind } from '../descriptors';
import { decodeModifiedUtf8 } from '../modified-utf8';
import { dimensionsOf, makeType, PAYLOAD_LIMIT, payloadOf, primitiveType, Sort, sortOf } from './types';

const KNOWN_NAMES: Uint8Array[] = [];

function knownType(name: string): int {
  const bytes = new Uint8Array(name.length);
  for (let i = 0; i < name.length; i++) bytes[i] = name.charCodeAt(i);
  KNOWN_NAMES.push(bytes);
  return makeType(Sort.Named, 0, KNOWN_NAMES.length - 1);
}

// These have the same numbers in every table.
export const OBJECT: int = knownType('java/lang/Object');
export const STRING: int = knownType('java/lang/String');
export const CLASS: int = knownType('java/lang/Class');
export const THROWABLE: int = knownType('java/lang/Throwable');
export const CLONEABLE: int = knownType('java/lang/Cloneable');
export const SERIALIZABLE: int = knownType('java/io/Serializable');
export const METHOD_HANDLE: int = knownType('java/lang/invoke/MethodHandle');
export const METHOD_TYPE: int = knownType('java/lang/invoke/MethodType');

/** In the order of `Sort`. */
const SORT_NAMES: string[] = ['top', 'integer', 'float', 'double', 'long', 'null', 'uninitializedThis'];

class Name {
  loaded: JavaClass | null = null;

  constructor(
    readonly number: int,
    readonly bytes: Uint8Array,
    readonly start: int,
    readonly length: int,
    readonly nextInBucket: Name | null,
  ) {}

  get text(): string {
    return this.loaded === null ? decodeModifiedUtf8(this.bytes, this.start, this.length) : this.loaded.name;
  }

  equals(bytes: Uint8Array, start: int, length: int): boolean {
    if (length !== this.length) return false;
    // Names differ more often at the end than in the package.
    for (let i = length - 1; i >= 0; i--) if (bytes[start + i] !== this.bytes[this.start + i]) return false;
    return true;
  }
}

export class MethodTypes {
  constructor(
    readonly parameters: int[],
    readonly result: int,
  ) {}
}

export class TypeTable {
  /** The class that is being verified. */
  readonly thisType: int;
  /** Nearest first. */
  readonly superclassTypes: int[] = [];
  private readonly pool: ConstantPool;
  private readonly names: Name[] = [];
  private readonly buckets: FixedArray<Name | null>;
  /** By the index of a Class entry or a field descriptor. `Top` until it is asked for. */
  private readonly typesByIndex: Int32Array;
  private readonly methodTypesByIndex: FixedArray<MethodTypes | null>;
  /** Where the last descriptor that `readType` read ends. */
  private position: int = 0;

  constructor(
    private readonly holder: JavaClass,
    file: ClassFile,
  ) {
    this.pool = file.pool;
    this.buckets = newFixedArray<Name | null>(KNOWN_NAMES.length + (file.pool.length >> 2));
    this.typesByIndex = new Int32Array(file.pool.length);
    this.methodTypesByIndex = newFixedArray<MethodTypes | null>(file.pool.length);
    for (const name of KNOWN_NAMES) this.intern(name, 0, name.length);
    // No name leads to a hidden class, not even the one in its file.
    this.thisType = holder.isHidden ? this.intern(file.pool.bytes, 0, 0) : this.classAt(file.thisClassIndex);
    this.typesByIndex[file.thisClassIndex] = this.thisType;
    this.names[payloadOf(this.thisType)].loaded = holder;
    for (let above = holder.superclass; above !== null; above = above.superclass) {
      this.superclassTypes.push(this.typeOf(above));
    }
  }

  /** Of a Class entry. */
  classAt(index: int): int {
    if (this.typesByIndex[index] === Sort.Top) {
      const name = this.pool.firstIndex(index);
      const namesArray = this.pool.bytes[this.pool.utf8Start(name)] === Letter.Array;
      this.typesByIndex[index] = namesArray ? this.descriptorAt(name) : this.internUtf8(this.pool, name);
    }
    return this.typesByIndex[index];
  }

  /** Of the field descriptor in a Utf8 entry. */
  descriptorAt(index: int): int {
    if (this.typesByIndex[index] === Sort.Top) this.typesByIndex[index] = this.readType(this.pool.utf8Start(index));
    return this.typesByIndex[index];
  }

  /** Of the method descriptor in a Utf8 entry. */
  methodTypesAt(index: int): MethodTypes {
    const known = this.methodTypesByIndex[index];
    if (known !== null) return known;
    const parameters: int[] = [];
    this.position = this.pool.utf8Start(index) + 1;
    while (this.pool.bytes[this.position] !== Letter.CloseParenthesis) parameters.push(this.readType(this.position));
    const types = new MethodTypes(parameters, this.readType(this.position + 1));
    this.methodTypesByIndex[index] = types;
    return types;
  }

  /** Of a class that is no array. */
  typeOf(javaClass: JavaClass): int {
    if (javaClass === this.holder) return this.thisType;
    const file = javaClass.classFile as ClassFile;
    return this.internUtf8(file.pool, file.pool.firstIndex(file.thisClassIndex));
  }

  /** Loads the class that a type names, which is no array. */
  load(type: int): JavaClass {
    const name = this.names[payloadOf(type)];
    const loaded = name.loaded ?? loadClass(this.holder.loader, name.text);
    name.loaded = loaded;
    return loaded;
  }

  describe(type: int): string {
    const sort = sortOf(type);
    const payload = payloadOf(type);
    const brackets = '['.repeat(dimensionsOf(type));
    if (sort === Sort.PrimitiveArray) return `'${brackets}${letterOfKind(payload)}'`;
    if (sort === Sort.Named) {
      const name = this.names[payload].text;
      return brackets === '' ? `'${name}'` : `'${brackets}L${name};'`;
    }
    if (sort === Sort.Uninitialised) return `uninitialized ${payload}`;
    if (sort === Sort.ReturnAddress) return 'returnAddress';
    return sort < SORT_NAMES.length ? SORT_NAMES[sort] : 'half of a long or a double';
  }

  private readType(start: int): int {
    const bytes = this.pool.bytes;
    let letter = start;
    while (bytes[letter] === Letter.Array) letter++;
    const dimensions = letter - start;
    const kind = kindOfLetter(bytes[letter]);
    let end = letter;
    if (kind === Kind.Reference) while (bytes[end] !== Letter.Semicolon) end++;
    this.position = end + 1;
    if (kind !== Kind.Reference) {
      return dimensions === 0 ? primitiveType(kind) : makeType(Sort.PrimitiveArray, dimensions, kind);
    }
    return makeType(Sort.Named, dimensions, payloadOf(this.intern(bytes, letter + 1, end - letter - 1)));
  }

  private internUtf8(pool: ConstantPool, index: int): int {
    return this.intern(pool.bytes, pool.utf8Start(index), pool.utf8Length(index));
  }

  private intern(bytes: Uint8Array, start: int, length: int): int {
    let hash = 0;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + bytes[start + i]) | 0;
    const bucket = (hash >>> 1) % this.buckets.length;
    for (let name = this.buckets[bucket]; name !== null; name = name.nextInBucket) {
      if (name.equals(bytes, start, length)) return makeType(Sort.Named, 0, name.number);
    }
    if (this.names.length === PAYLOAD_LIMIT) {
      throwJava('java/lang/VerifyError', `Too many class names to verify in class ${this.holder.externalName}`);
    }
    const added = new Name(this.names.length, bytes, start, length, this.buckets[bucket]);
    this.buckets[bucket] = added;
    this.names.push(added);
    return makeType(Sort.Named, 0, added.number);
  }
}
