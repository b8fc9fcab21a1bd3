// Does one small harm to a class file. Most harms keep the file's outline, so that they reach the later checks.

import { ConstantTag } from '../../../vm/classfile/constant-pool';
import { opcodeTable } from '../../../vm/classfile/opcodes';
import type { Dice } from '../dice';
import { ATTRIBUTES, dissect, everyPiece, reassemble, textOf } from './anatomy';
import type { Bytes, Field, Piece, Table } from './anatomy';

const VERSIONS = [45, 46, 47, 48, 49, 49, 50, 50, 51, 52, 53, 54, 55, 59, 60, 61];
const EDGES = [0, 1, 2, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xfffe, 0xffff];
const LETTERS = [...';[/.<>()LVIJZD$- 0a\0\x80\xc0\xff', '\xc0\x80', '\xc1\x81', '\xc3\xa9', '\xed\xa0\x80'];
const ATTRIBUTE_NAMES = [
  ...Object.keys(ATTRIBUTES),
  ...['AnnotationDefault', 'Deprecated', 'Module', 'SourceDebugExtension', 'StackMapTable', 'Synthetic'],
  ...['Visible', 'Invisible'].flatMap((how) => ['', 'Parameter', 'Type'].map((of) => `Runtime${how}${of}Annotations`)),
];
const TEXTS = [
  ...['', '<init>', '<clinit>', 'finalize', 'clone', 'toString', 'getClass', 'run'],
  ...['I', 'J', 'V', '[I', '[V', 'L;', '()V', '()I', '(V)V', '(J)V', 'Ljava/lang/Object;', '[Ljava/lang/Object;'],
  ...['Object', 'String', 'Runnable', 'Record', 'Enum', 'Error', 'Missing'].map((name) => `java/lang/${name}`),
  ...[255, 256].flatMap((count) => [`${'['.repeat(count)}I`, `(${'I'.repeat(count)})V`]),
  'x'.repeat(0xffff),
];
const TAGS_OF_ONE_SIZE = [
  [ConstantTag.Class, ConstantTag.String, ConstantTag.MethodType, ConstantTag.Module, ConstantTag.Package],
  [ConstantTag.Fieldref, ConstantTag.Methodref, ConstantTag.InterfaceMethodref, ConstantTag.NameAndType],
  [ConstantTag.Integer, ConstantTag.Float, ConstantTag.Dynamic, ConstantTag.InvokeDynamic],
  [ConstantTag.Long, ConstantTag.Double],
];

export interface Damage {
  bytes: Uint8Array;
  /** What was done, for a person to read. */
  story: string;
  /** Whether it may have spoilt several methods, as two harms may, or one to a constant. */
  isWidespread: boolean;
}

class Vandal {
  readonly file: Piece[];
  private readonly pieces: Piece[];
  private readonly constants: Piece[][];

  constructor(
    private readonly dice: Dice,
    original: Uint8Array,
  ) {
    this.file = dissect(original);
    this.pieces = everyPiece(this.file);
    this.constants = this.any<Table>('constants')!.items;
  }

  /** Returns the story, or null if the file has no piece of the kind that it chose. */
  harm(): string | null {
    const { dice } = this;
    const change = (role: Field['role'], to: (old: number) => number) => (): string | null => {
      const field = this.any<Field>(role);
      if (field === undefined) return null;
      const old = field.value;
      field.value = to(old) & (256 ** field.size - 1);
      return `${role} ${old} becomes ${field.value}`;
    };
    const index = change('index', (old) => this.otherIndex(old));
    const flags = change('flags', (old) => old ^ (1 << dice.below(16)) ^ (dice.oneIn(3) ? 1 << dice.below(12) : 0));
    const code = (): string | null => this.changeBytes('code');
    return dice.oneOf(
      ...[index, index, index, flags, flags, code, code, code],
      change('number', (old) => this.otherNumber(old)),
      change('tag', (old) =>
        dice.pick(TAGS_OF_ONE_SIZE.find((tags) => tags.includes(old)) ?? dice.pick(TAGS_OF_ONE_SIZE)),
      ),
      change('kind', () => dice.below(11)),
      () => this.changeBytes('opaque'),
      () => this.changeText(),
      () => this.changeText(),
      () => this.changeTable(dice.pick(['entries', 'attributes'])),
      () => this.addAttribute(),
    );
  }

  changeVersion(): string {
    const version = this.any<Field>('version')!;
    version.value = this.dice.pick(VERSIONS);
    return `version ${version.value}`;
  }

  private any<T extends Piece>(role: T['role']): T | undefined {
    const found = this.pieces.filter(
      (piece) => piece.role === role && ('value' in piece || role === 'attributes' || sizeOf(piece) > 0),
    );
    return found.length === 0 ? undefined : (this.dice.pick(found) as T);
  }

  private otherNumber(old: number): number {
    return this.dice.oneIn(3) ? this.dice.pick(EDGES) : old + this.dice.pick([-3, -2, -1, -1, 1, 1, 2, 3]);
  }

  /** Mostly that of another constant with the same tag. */
  private otherIndex(old: number): number {
    const { dice, constants } = this;
    const tagAt = (index: number): number | undefined => (constants[index]?.[0] as Field | undefined)?.value;
    const alike = [...constants.keys()].filter((index) => tagAt(index) === tagAt(old) && index !== old);
    if (alike.length > 0 && !dice.oneIn(4)) return dice.pick(alike);
    return dice.oneIn(3) ? dice.pick([0, constants.length, 0xffff]) : dice.below(constants.length);
  }

  private changeText(): string {
    const { dice } = this;
    const text = this.any<Bytes>('text')!;
    const old = textOf(text);
    const at = dice.below(old.length + 1);
    const changed = dice.oneOf(
      () => dice.pick(TEXTS),
      () => textOf(this.any<Bytes>('text')!),
      () => old.slice(0, at) + dice.pick(LETTERS) + old.slice(at + dice.below(2)),
      () => old.slice(0, at) + old.slice(at + 1),
      () =>
        old.replace(/L[^;]*;|[IJZV](?=\)|$)/, dice.pick(['I', 'J', 'Z', 'F', '[I', 'Ljava/lang/Object;', 'LMissing;'])),
    );
    text.bytes = [...Buffer.from(changed, 'latin1')];
    return `text ${JSON.stringify(old.slice(0, 60))} becomes ${JSON.stringify(changed.slice(0, 60))}`;
  }

  private changeBytes(role: 'code' | 'opaque'): string | null {
    const { dice } = this;
    const bytes = this.any<Bytes>(role)?.bytes;
    if (bytes === undefined) return null;
    const at = dice.below(bytes.length);
    const old = bytes[at];
    const alike = opcodeTable.filter((info) => info.length === opcodeTable[old]?.length);
    const near = opcodeTable[old + dice.below(9) - 4];
    const changed = dice.oneOf(
      () => [this.otherNumber(old) & 0xff],
      () => [this.otherIndex(old) & 0xff],
      () => [role === 'code' && alike.length > 0 ? dice.pick(alike).opcode : dice.below(256)],
      () => [near?.opcode ?? 0],
      () => dice.pick([[], [old, old], [dice.below(256)]]),
    );
    bytes.splice(at, 1, ...changed);
    return `byte ${at} of ${role} data, ${old}, becomes [${changed}]`;
  }

  private changeTable(role: 'entries' | 'attributes'): string | null {
    const { dice } = this;
    const items = this.any<Table>(role)?.items ?? [];
    if (items.length === 0) return null;
    const at = dice.below(items.length);
    const what =
      role === 'attributes' ? `attribute ${(items[at][0] as Field).value}` : `entry ${at} of ${items.length}`;
    return dice.oneOf(
      () => (items.splice(at, 1), `${what} goes`),
      () => (items.push(items[at]), `${what} is repeated`),
      () => (items.unshift(...items.splice(at, 1)), `${what} comes first`),
      () => (items.splice(0), `${what} goes with all of its table`),
    );
  }

  /** A copy of one from anywhere in the file, perhaps under another name, or one with made-up contents. */
  private addAttribute(): string {
    const { dice } = this;
    const model = this.any<Table>('attributes')!.items;
    const bytes = dice.pick([[], [0], [0, 0], [0, 1], [0, 1, 0, dice.below(this.constants.length) & 0xff]]);
    const isCopy = model.length > 0 && dice.oneIn(2);
    const attribute: Piece[] = isCopy
      ? structuredClone(dice.pick(model))
      : [
          { role: 'index', size: 2, value: 0 },
          { role: 'opaque', lengthSize: 4, bytes },
        ];
    const name = attribute[0] as Field;
    let what = `attribute ${name.value}`;
    if (!isCopy || dice.oneIn(3)) {
      what = dice.pick(ATTRIBUTE_NAMES);
      const text: Bytes = { role: 'text', lengthSize: 2, bytes: [...Buffer.from(what)] };
      name.value = this.constants.push([{ role: 'tag', size: 1, value: ConstantTag.Utf8 }, text]) - 1;
    }
    const count = dice.pick([1, 1, 2]);
    this.any<Table>('attributes')!.items.push(...Array<Piece[]>(count).fill(attribute));
    return `${count} more of ${what}, holding ${isCopy ? 'a copy' : `[${bytes}]`}`;
  }
}

function sizeOf(piece: Bytes | Table): number {
  return 'bytes' in piece ? piece.bytes.length : piece.items.length;
}

/** With no regard for the format. */
function damageBlindly(dice: Dice, original: Uint8Array): Damage {
  const bytes = [...original];
  const at = dice.below(bytes.length);
  const removed = dice.pick([0, 1, 1, 1, 1, 1, 2, bytes.length]);
  const added = dice.oneIn(6) ? [] : [dice.pick([dice.below(256), bytes[at] + 1, bytes[at] - 1, 0xff]) & 0xff];
  const gone = bytes.splice(at, removed, ...added).length;
  return { bytes: Uint8Array.from(bytes), story: `${gone} bytes at ${at} become [${added}]`, isWidespread: true };
}

export function damage(dice: Dice, original: Uint8Array): Damage {
  if (dice.oneIn(8)) return damageBlindly(dice, original);
  const vandal = new Vandal(dice, original);
  const stories = dice.oneIn(4) ? [vandal.changeVersion()] : [];
  for (let remaining = dice.oneIn(6) ? 2 : 1; remaining > 0;) {
    const story = vandal.harm();
    if (story === null) continue;
    stories.push(story);
    remaining--;
  }
  const isWidespread = stories.length > 1 || /^(text|tag|index)/.test(stories[0]);
  return { bytes: reassemble(vandal.file), story: stories.join('; '), isWidespread };
}
