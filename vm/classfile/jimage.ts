// Reads `lib/modules`, the file that holds the JDK's classes. After a header come two tables that make a perfect
// hash of the paths, then a record for each resource, the strings that the records refer to, and the contents.

import { word } from '../system/numbers';
import type { Address, int } from '../system/types';
import { toExternalName } from './descriptors';
import type { ByteSource } from './mapped-file';
import { decodeModifiedUtf8 } from './modified-utf8';

const MAGIC: int = 0xcafedada | 0;
const MAJOR_VERSION: int = 1;
const HASH_MULTIPLIER: int = 0x01000193;
const NOT_FOUND: int = -1;
/** Reading a class maps the pages around it too, and nothing reads them again. */
const CLASSES_BETWEEN_RELEASES: int = 32;

enum HeaderField {
  Magic = 0,
  Version = 4,
  TableLength = 16,
  RecordsSize = 20,
  StringsSize = 24,
  End = 28,
}

/** A record is a list of these, each a byte that holds the field and a length, and then a big-endian value. */
enum RecordField {
  End,
  Module,
  Folder,
  BaseName,
  Extension,
  Offset,
  CompressedSize,
  Size,
}

export class JImage {
  private readonly tableLength: int;
  private readonly recordOffsets: Address;
  private readonly records: Address;
  private readonly strings: Address;
  private readonly contents: Address;
  private classesRead: int = 0;

  constructor(private readonly source: ByteSource) {
    if (this.intAt(HeaderField.Magic) !== MAGIC || this.intAt(HeaderField.Version) >> 16 !== MAJOR_VERSION) {
      throw new Error("the JDK's lib/modules is not in a format that this VM knows");
    }
    this.tableLength = this.intAt(HeaderField.TableLength);
    this.recordOffsets = word(this.tableLength) * 4 + HeaderField.End;
    this.records = this.recordOffsets + word(this.tableLength) * 4;
    this.strings = this.records + this.intAt(HeaderField.RecordsSize);
    this.contents = this.strings + this.intAt(HeaderField.StringsSize);
  }

  /** Takes a name such as `java/lang`. */
  moduleOfPackage(packageName: string): string | null {
    const record = this.find(`/packages/${toExternalName(packageName)}`);
    if (record === NOT_FOUND) return null;
    // The contents are pairs: whether the package has no classes in a module, and that module's name.
    const start = this.contents + this.field(record, RecordField.Offset);
    const size = this.field(record, RecordField.Size);
    for (let pair = 0; pair < size; pair += 8) {
      if (this.intAt(start + pair) === 0) return this.stringAt(this.intAt(start + pair + 4));
    }
    return null;
  }

  readClass(moduleName: string, className: string): Uint8Array | null {
    const record = this.find(`/${moduleName}/${className}.class`);
    if (record === NOT_FOUND) return null;
    if (this.field(record, RecordField.CompressedSize) !== 0) {
      throw new Error('a compressed lib/modules (jlink --compress) is not supported');
    }
    const start = this.contents + this.field(record, RecordField.Offset);
    if (++this.classesRead % CLASSES_BETWEEN_RELEASES === 0) this.source.release(this.contents);
    return this.source.copy(start, this.field(record, RecordField.Size));
  }

  /** @hostedOnly */
  classNames(moduleName: string): string[] {
    const records = Array.from({ length: this.tableLength }, (_, slot) => this.intAt(this.recordOffsets + 4 * slot));
    const part = (record: int, field: RecordField): string => this.stringAt(this.field(record, field));
    return records
      .filter((record) => part(record, RecordField.Module) === moduleName)
      .filter((record) => part(record, RecordField.Extension) === 'class' && part(record, RecordField.Folder) !== '')
      .map((record) => `${part(record, RecordField.Folder)}/${part(record, RecordField.BaseName)}`)
      .sort();
  }

  /** The first table holds either a slot of the second, complemented, or a seed to hash again with. */
  private find(path: string): int {
    const redirect = this.intAt(word(hashPath(path, HASH_MULTIPLIER) % this.tableLength) * 4 + HeaderField.End);
    if (redirect === 0) return NOT_FOUND;
    const slot = redirect < 0 ? ~redirect : hashPath(path, redirect) % this.tableLength;
    const record = this.intAt(this.recordOffsets + word(slot) * 4);
    return this.hasPath(record, path) ? record : NOT_FOUND;
  }

  /** Any path hashes to some record. */
  private hasPath(record: int, path: string): boolean {
    let position = this.match(path, 0, '/', this.field(record, RecordField.Module));
    position = this.match(path, position, '/', this.field(record, RecordField.Folder));
    position = this.match(path, position, '/', this.field(record, RecordField.BaseName));
    position = this.match(path, position, '.', this.field(record, RecordField.Extension));
    return position === path.length;
  }

  /** Steps over a separator and a string, or over nothing if the string is empty. The JDK's paths are all ASCII. */
  private match(path: string, start: int, separator: string, stringOffset: int): int {
    let next = this.strings + stringOffset;
    if (start === NOT_FOUND || this.source.byteAt(next) === 0) return start;
    if (start === path.length || path.charCodeAt(start) !== separator.charCodeAt(0)) return NOT_FOUND;
    let position = start + 1;
    for (; this.source.byteAt(next) !== 0; next += 1) {
      if (position === path.length || path.charCodeAt(position) !== this.source.byteAt(next)) return NOT_FOUND;
      position++;
    }
    return position;
  }

  /** A field that a record leaves out is 0. */
  private field(record: int, wanted: RecordField): int {
    let position = this.records + record;
    while (true) {
      const header = this.source.byteAt(position);
      const field: RecordField = header >> 3;
      const length = (header & 7) + 1;
      if (field === RecordField.End) return 0;
      if (field === wanted) {
        let value = 0;
        for (let i = 1; i <= length; i++) value = (value << 8) | this.source.byteAt(position + i);
        return value;
      }
      position += length + 1;
    }
  }

  private stringAt(offset: int): string {
    let length = 0;
    while (this.source.byteAt(this.strings + offset + length) !== 0) length++;
    return decodeModifiedUtf8(this.source.copy(this.strings + offset, length), 0, length);
  }

  private intAt(offset: Address): int {
    let value = 0;
    for (let i = 3; i >= 0; i--) value = (value << 8) | this.source.byteAt(offset + i);
    return value;
  }
}

function hashPath(path: string, seed: int): int {
  let hash = seed;
  for (let i = 0; i < path.length; i++) hash = Math.imul(hash, HASH_MULTIPLIER) ^ path.charCodeAt(i);
  return hash & 0x7fffffff;
}
