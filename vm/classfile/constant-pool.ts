import { layout } from '../../schemes/layout/layout';
import { Kind } from '../system/kind';
import { bitsToDouble, bitsToFloat, intToLong } from '../system/numbers';
import { prefetch } from '../system/object-memory';
import { HOSTED, type float, type int, type long } from '../system/types';
import { readS4, readU1, readU2 } from './bytes';
import { kindOfLetter, shapeAt, signatureAt, type Signature } from './descriptors';
import { decodeModifiedUtf8, equalsAscii, FIRST_NON_ASCII, sizeOfUnitAt, unitAt } from './modified-utf8';

const MAJOR_VERSION_OFFSET: int = 6;
const CACHE_LINE_SIZE: int = 64;

export enum ConstantTag {
  /** Entry 0, and the entry after a long or a double. */
  Unusable = 0,
  Utf8 = 1,
  Integer = 3,
  Float = 4,
  Long = 5,
  Double = 6,
  Class = 7,
  String = 8,
  Fieldref = 9,
  Methodref = 10,
  InterfaceMethodref = 11,
  NameAndType = 12,
  MethodHandle = 15,
  MethodType = 16,
  Dynamic = 17,
  InvokeDynamic = 18,
  Module = 19,
  Package = 20,
}

/** What a method handle does with its member (JVMS 5.4.3.5). */
export enum ReferenceKind {
  GetField = 1,
  GetStatic = 2,
  PutField = 3,
  PutStatic = 4,
  InvokeVirtual = 5,
  InvokeStatic = 6,
  InvokeSpecial = 7,
  NewInvokeSpecial = 8,
  InvokeInterface = 9,
}

export function hashOfName(name: string): int {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = (Math.imul(hash, 31) + name.charCodeAt(i)) | 0;
  return hash;
}

/** The symbolic constants of a class, read in place from its class file. Link cells hold what they resolve to. */
export class ConstantPool {
  constructor(
    /** The whole class file. */
    readonly bytes: Uint8Array,
    /** Where each entry's contents start, just after its tag. 0 for an unusable entry. */
    private readonly offsets: Int32Array,
  ) {}

  get length(): int {
    return this.offsets.length;
  }

  /** That of the class file. */
  get majorVersion(): int {
    return readU2(this.bytes, MAJOR_VERSION_OFFSET);
  }

  /** Takes any index. */
  tag(index: int): ConstantTag {
    if (index <= 0 || index >= this.offsets.length || this.offsets[index] === 0) return ConstantTag.Unusable;
    return readU1(this.bytes, this.offsets[index] - 1);
  }

  /** Starts to fetch an entry and the few after it, which are usually its parts. Takes any index from 0. @inline @unchecked */
  prefetch(index: int): void {
    if (HOSTED) return;
    const offset = layout.elementOffset(Kind.Byte, this.offsets[Math.min(index, this.offsets.length - 1)]);
    prefetch(this.bytes, offset);
    prefetch(this.bytes, offset + CACHE_LINE_SIZE);
  }

  /** Decodes it each time. Most are wanted once, to resolve a reference, and together they would outweigh the class file. */
  utf8(index: int): string {
    return decodeModifiedUtf8(this.bytes, this.utf8Start(index), this.utf8Length(index));
  }

  utf8Start(index: int): int {
    return this.offsets[index] + 2;
  }

  /** In bytes. */
  utf8Length(index: int): int {
    return this.firstIndex(index);
  }

  /** Like comparing with `utf8(index)`, but it allocates nothing. */
  utf8Equals(index: int, text: string): boolean {
    const length = this.utf8Length(index);
    if (length < text.length) return false;
    let position = this.utf8Start(index);
    if (length === text.length) return equalsAscii(this.bytes, position, text);
    const end = position + length;
    for (let i = 0; i < text.length; i++) {
      if (position === end || unitAt(this.bytes, position) !== text.charCodeAt(i)) return false;
      position += sizeOfUnitAt(this.bytes, position);
    }
    return position === end;
  }

  /** Like `hashOfName(utf8(index))`, but it decodes nothing that is ASCII. */
  utf8Hash(index: int): int {
    const start = this.utf8Start(index);
    const end = start + this.utf8Length(index);
    let hash = 0;
    for (let position = start; position < end; position++) {
      const byte = this.bytes[position];
      if (byte >= FIRST_NON_ASCII) return hashOfName(this.utf8(index));
      hash = (Math.imul(hash, 31) + byte) | 0;
    }
    return hash;
  }

  /** Of the field descriptor in a Utf8 entry. */
  kindOfDescriptor(index: int): Kind {
    return kindOfLetter(this.bytes[this.utf8Start(index)]);
  }

  /** Of the method descriptor in a Utf8 entry. */
  signatureOfDescriptor(index: int, hasReceiver: boolean): Signature {
    return signatureAt(this.bytes, this.utf8Start(index), hasReceiver);
  }

  shapeOfDescriptor(index: int, hasReceiver: boolean): Signature {
    return shapeAt(this.bytes, this.utf8Start(index), hasReceiver);
  }

  /** Also the bits of a Float entry. */
  intAt(index: int): int {
    return readS4(this.bytes, this.offsets[index]);
  }

  floatAt(index: int): float {
    return bitsToFloat(this.intAt(index));
  }

  /** Also the bits of a Double entry. */
  longAt(index: int): long {
    const high = intToLong(this.intAt(index));
    const low = intToLong(readS4(this.bytes, this.offsets[index] + 4)) & 0xffffffffn;
    return BigInt.asIntN(64, (high << 32n) | low);
  }

  doubleAt(index: int): number {
    return bitsToDouble(this.longAt(index));
  }

  /** The text of a String entry. */
  stringAt(index: int): string {
    return this.utf8(this.firstIndex(index));
  }

  className(index: int): string {
    return this.utf8(this.firstIndex(index));
  }

  methodTypeDescriptor(index: int): string {
    return this.utf8(this.firstIndex(index));
  }

  /** The Class entry of a field or method reference. */
  memberClassIndex(index: int): int {
    return this.firstIndex(index);
  }

  memberClassName(index: int): string {
    return this.className(this.firstIndex(index));
  }

  /** Of a field reference, a method reference, a Dynamic or an InvokeDynamic entry, as is `memberDescriptor`. */
  memberName(index: int): string {
    return this.utf8(this.memberNameIndex(index));
  }

  memberDescriptor(index: int): string {
    return this.utf8(this.memberDescriptorIndex(index));
  }

  memberNameIndex(index: int): int {
    return this.firstIndex(this.secondIndex(index));
  }

  memberDescriptorIndex(index: int): int {
    return this.secondIndex(this.secondIndex(index));
  }

  /** Which of the class's bootstrap methods a Dynamic or an InvokeDynamic entry uses. */
  bootstrapIndex(index: int): int {
    return this.firstIndex(index);
  }

  methodHandleKind(index: int): ReferenceKind {
    return readU1(this.bytes, this.offsets[index]);
  }

  /** The field or method reference of a MethodHandle entry. */
  methodHandleMemberIndex(index: int): int {
    return readU2(this.bytes, this.offsets[index] + 1);
  }

  /** Most entries are one or two indices of other entries: for a NameAndType, the name and then the descriptor. */
  firstIndex(index: int): int {
    return this.readIndex(this.offsets[index]);
  }

  secondIndex(index: int): int {
    return this.readIndex(this.offsets[index] + 2);
  }

  /** Four bytes from the start of an entry always lie in the class file. @inline @unchecked */
  private readIndex(offset: int): int {
    return (this.bytes[offset] << 8) | this.bytes[offset + 1];
  }
}
