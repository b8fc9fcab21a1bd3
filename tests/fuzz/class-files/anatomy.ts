// A class file as a tree, which can be changed and written again with its counts and lengths kept right.

import { ConstantTag } from '../../../vm/classfile/constant-pool';

export type Role = 'version' | 'tag' | 'kind' | 'index' | 'flags' | 'number';

export interface Field {
  role: Role;
  size: number;
  value: number;
}

/** Bytes after their length. */
export interface Bytes {
  role: 'text' | 'code' | 'opaque';
  lengthSize: number;
  bytes: number[];
}

/** Items after their count. An attribute's contents are one item after its length. */
export interface Table {
  role: 'constants' | 'attributes' | 'entries' | 'contents';
  countSize: number;
  items: Piece[][];
}

export type Piece = Field | Bytes | Table;

const FIELD_SIZES: Record<Role, number> = { version: 2, tag: 1, kind: 1, index: 2, flags: 2, number: 2 };
const TWO_INDICES = 'index index';
const VARIABLES = '[number,number,index,index,number]';
const MEMBERS = '[flags,index,index,attributes]';

/** A word is a role, and `[a,b]` is a table. */
const CLASS_FILE = `number number number version constants flags index index [index] ${MEMBERS} ${MEMBERS} attributes`;
const CONSTANTS: Record<number, string> = {
  [ConstantTag.Utf8]: 'text',
  [ConstantTag.Integer]: 'number number',
  [ConstantTag.Float]: 'number number',
  [ConstantTag.Long]: 'number number number number',
  [ConstantTag.Double]: 'number number number number',
  [ConstantTag.Class]: 'index',
  [ConstantTag.String]: 'index',
  [ConstantTag.Fieldref]: TWO_INDICES,
  [ConstantTag.Methodref]: TWO_INDICES,
  [ConstantTag.InterfaceMethodref]: TWO_INDICES,
  [ConstantTag.NameAndType]: TWO_INDICES,
  [ConstantTag.MethodHandle]: 'kind index',
  [ConstantTag.MethodType]: 'index',
  [ConstantTag.Dynamic]: 'number index',
  [ConstantTag.InvokeDynamic]: 'number index',
};
export const ATTRIBUTES: Record<string, string> = {
  BootstrapMethods: '[index,[index]]',
  Code: 'number number code [number,number,number,index] attributes',
  ConstantValue: 'index',
  EnclosingMethod: TWO_INDICES,
  Exceptions: '[index]',
  InnerClasses: '[index,index,index,flags]',
  LineNumberTable: '[number,number]',
  LocalVariableTable: VARIABLES,
  LocalVariableTypeTable: VARIABLES,
  MethodParameters: 'parameters',
  NestHost: 'index',
  NestMembers: '[index]',
  PermittedSubclasses: '[index]',
  Record: '[index,index,attributes]',
  Signature: 'index',
  SourceFile: 'index',
};

class Reader {
  private position = 0;
  private readonly constants: Piece[][] = [];

  constructor(private readonly bytes: Uint8Array) {}

  read(layout: string): Piece[] {
    return layout.match(/\[[^ ]*\]|\w+/g)!.map((word) => this.piece(word));
  }

  private piece(word: string): Piece {
    if (word.startsWith('[')) return this.table('entries', 2, () => this.read(word.slice(1, -1)));
    if (word === 'parameters') return this.table('entries', 1, () => this.read('index flags'));
    if (word === 'attributes') return this.table('attributes', 2, () => this.attribute());
    if (word === 'constants') return this.pool();
    if (word === 'text' || word === 'code') return this.sized(word, word === 'text' ? 2 : 4);
    const role = word as Role;
    return { role, size: FIELD_SIZES[role], value: this.number(FIELD_SIZES[role]) };
  }

  private table(role: Table['role'], countSize: number, item: () => Piece[]): Table {
    return { role, countSize, items: Array.from({ length: this.number(countSize) }, item) };
  }

  /** An index that names nothing, as 0 does, has an empty item. */
  private pool(): Table {
    const count = this.number(2);
    for (this.constants.push([]); this.constants.length < count;) {
      const tag = this.bytes[this.position];
      this.constants.push(this.read(`tag ${CONSTANTS[tag]}`));
      if (tag === ConstantTag.Long || tag === ConstantTag.Double) this.constants.push([]);
    }
    return { role: 'constants', countSize: 2, items: this.constants };
  }

  private attribute(): Piece[] {
    const name = this.piece('index') as Field;
    const layout = ATTRIBUTES[textOf(this.constants[name.value][1] as Bytes)];
    if (layout === undefined) return [name, this.sized('opaque', 4)];
    this.number(4);
    return [name, { role: 'contents', countSize: 4, items: [this.read(layout)] }];
  }

  private sized(role: Bytes['role'], lengthSize: number): Bytes {
    const length = this.number(lengthSize);
    return { role, lengthSize, bytes: Array.from(this.bytes.subarray(this.position, (this.position += length))) };
  }

  private number(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + this.bytes[this.position++];
    return value;
  }
}

export function textOf(text: Bytes): string {
  return String.fromCharCode(...text.bytes);
}

/** The file must be valid. */
export function dissect(bytes: Uint8Array): Piece[] {
  return new Reader(bytes).read(CLASS_FILE);
}

export function reassemble(pieces: Piece[]): Uint8Array {
  const output: number[] = [];
  const putAt = (position: number, value: number, size: number): void => {
    for (let i = 0; i < size; i++) output[position + i] = (value >> (8 * (size - 1 - i))) & 0xff;
  };
  const write = (piece: Piece): void => {
    const start = output.length;
    if ('value' in piece) return putAt(start, piece.value, piece.size);
    if ('bytes' in piece) {
      putAt(start, piece.bytes.length, piece.lengthSize);
      for (const byte of piece.bytes) output.push(byte);
      return;
    }
    putAt(start, piece.items.length, piece.countSize);
    for (const item of piece.items) item.forEach(write);
    if (piece.role === 'contents') putAt(start, output.length - start - piece.countSize, piece.countSize);
  };
  pieces.forEach(write);
  return Uint8Array.from(output);
}

/** These pieces and all that are inside them. */
export function everyPiece(pieces: Piece[], found: Piece[] = []): Piece[] {
  for (const piece of pieces) {
    found.push(piece);
    if ('items' in piece) for (const item of piece.items) everyPiece(item, found);
  }
  return found;
}
