// Writes one class file. Version 49 needs no stack maps.

import type { Code } from './code';
import type { Directives } from './directives';

const MAGIC = 0xcafebabe;
const VERSION = 49;

export const Access = {
  Public: 0x1,
  Static: 0x8,
  Final: 0x10,
  Super: 0x20,
  Volatile: 0x40,
  Native: 0x100,
  Interface: 0x200,
  Abstract: 0x400,
};

enum Tag {
  Utf8 = 1,
  Integer = 3,
  Float,
  Long,
  Double,
  Class,
  Field = 9,
  Method,
  InterfaceMethod,
  NameAndType,
}

export interface MemberReference {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
}

export function u2(value: number): number[] {
  return [(value >> 8) & 0xff, value & 0xff];
}

export function u4(value: number): number[] {
  return [value >>> 24, (value >> 16) & 0xff, (value >> 8) & 0xff, value & 0xff];
}

function table(entries: number[][]): number[] {
  return u2(entries.length).concat(...entries);
}

export class ConstantPool {
  readonly bytes: number[] = [];
  count = 1;
  private readonly indices = new Map<string, number>();

  private entry(tag: Tag, key: string, contents: () => Iterable<number>): number {
    let index = this.indices.get(`${tag} ${key}`);
    if (index === undefined) {
      this.bytes.push(tag, ...contents());
      index = this.count;
      this.count += tag === Tag.Long || tag === Tag.Double ? 2 : 1;
      this.indices.set(`${tag} ${key}`, index);
    }
    return index;
  }

  utf8(text: string): number {
    return this.entry(Tag.Utf8, text, () => [...u2(Buffer.byteLength(text)), ...Buffer.from(text)]);
  }

  class(name: string): number {
    return this.entry(Tag.Class, name, () => u2(this.utf8(name)));
  }

  number(descriptor: string, value: number | bigint): number {
    const bytes = Buffer.alloc(descriptor === 'I' || descriptor === 'F' ? 4 : 8);
    if (descriptor === 'I') bytes.writeInt32BE(Number(value));
    else if (descriptor === 'F') bytes.writeFloatBE(Number(value));
    else if (descriptor === 'J') bytes.writeBigInt64BE(BigInt.asIntN(64, BigInt(value)));
    else bytes.writeDoubleBE(Number(value));
    return this.entry(Tag.Integer + 'IFJD'.indexOf(descriptor), bytes.toString('hex'), () => bytes);
  }

  member({ owner, name, descriptor }: MemberReference, isInterface: boolean): number {
    const tag = isInterface ? Tag.InterfaceMethod : descriptor.startsWith('(') ? Tag.Method : Tag.Field;
    const signature = `${name}:${descriptor}`;
    return this.entry(tag, `${owner}.${signature}`, () => [
      ...u2(this.class(owner)),
      ...u2(this.entry(Tag.NameAndType, signature, () => [...u2(this.utf8(name)), ...u2(this.utf8(descriptor))])),
    ]);
  }
}

export class ClassWriter {
  readonly pool = new ConstantPool();
  interfaces: string[] = [];
  directives: Directives = [];
  private readonly fields = new Map<string, number[]>();
  private readonly methods = new Map<string, number[]>();

  constructor(
    readonly name: string,
    readonly superName: string,
    private readonly flags: number,
    private readonly sourcePath: string | undefined,
  ) {}

  addField(flags: number, name: string, descriptor: string, directives: Directives = []): void {
    if (!this.fields.has(name))
      this.fields.set(name, this.member(flags, name, descriptor, this.directivesAttribute(directives)));
  }

  hasMethod(name: string, descriptor: string): boolean {
    return this.methods.has(name + descriptor);
  }

  addMethod(flags: number, name: string, descriptor: string, code: Code | null, directives: Directives = []): void {
    const attributes = [...(code === null ? [] : [this.codeAttribute(code)]), ...this.directivesAttribute(directives)];
    this.methods.set(name + descriptor, this.member(flags, name, descriptor, attributes));
  }

  private member(flags: number, name: string, descriptor: string, attributes: number[][]): number[] {
    return u2(flags | Access.Public).concat(
      u2(this.pool.utf8(name)),
      u2(this.pool.utf8(descriptor)),
      table(attributes),
    );
  }

  private attribute(name: string, contents: number[]): number[] {
    return u2(this.pool.utf8(name)).concat(u4(contents.length), contents);
  }

  private directivesAttribute(directives: Directives): number[][] {
    if (directives.length === 0) return [];
    return [this.attribute('OuroDirectives', table(directives.map((text) => u2(this.pool.utf8(text)))))];
  }

  private codeAttribute(code: Code): number[] {
    const lines = this.attribute('LineNumberTable', table(code.lines.map((entry) => entry.flatMap(u2))));
    const handlers = table(code.handlers.map((entry) => entry.flatMap(u2)));
    return this.attribute(
      'Code',
      u2(code.maxStack).concat(u2(code.maxLocals), u4(code.bytes.length), code.bytes, handlers, table([lines])),
    );
  }

  toBytes(): Uint8Array {
    const { pool } = this;
    const source = this.sourcePath === undefined ? [] : [this.attribute('SourceFile', u2(pool.utf8(this.sourcePath)))];
    const body = u2(this.flags | Access.Public | (this.flags & Access.Interface ? 0 : Access.Super)).concat(
      u2(pool.class(this.name)),
      u2(pool.class(this.superName)),
      table(this.interfaces.map((name) => u2(pool.class(name)))),
      table([...this.fields.values()]),
      table([...this.methods.values()]),
      table([...source, ...this.directivesAttribute(this.directives)]),
    );
    return new Uint8Array(u4(MAGIC).concat(u4(VERSION), u2(pool.count), pool.bytes, body));
  }
}
