// Writes libjvm.so. Its segments ask for a fixed address, which the dynamic loader grants when it is free, so the
// code and the heap are mapped copy-on-write and nothing in them is relocated. A file offset is always the address
// less the base:
//
//     | ELF headers, global offset table | code | heap, dynamic tables | symbols for debuggers (not loaded)

import { ByteWriter } from './byte-writer';
import {
  hashTable,
  StringTable,
  SYMBOL_SIZE,
  symbolTable,
  symbolVersions,
  versionDefinitions,
  type FunctionSymbol,
} from './symbols';

export const PAGE_SIZE = 4096;
export const OFFSET_TABLE_START = 1024;
export const CODE_START = PAGE_SIZE;

export interface SharedLibrary {
  readonly name: string;
  /** The version that every export has. */
  readonly version: string;
  readonly needs: readonly string[];
  readonly base: number;
  /** The loader stores the address of `imports[n]` in word `n` of the global offset table. */
  readonly imports: readonly string[];
  readonly exports: readonly FunctionSymbol[];
  /** Every function, for gdb and perf. */
  readonly functions: readonly FunctionSymbol[];
  /** The address of a function that the loader calls first. */
  readonly initialiser: number;
  readonly code: Uint8Array;
  readonly heapAddress: number;
  readonly heap: Uint8Array;
}

const IDENTIFICATION = Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
const SHARED_OBJECT = 3;
const X86_64 = 62;
const GLOBAL_DATA_RELOCATION = 6;
const Size = { header: 64, segment: 56, section: 64, relocation: 24, dynamic: 16, word: 8, hashEntry: 4, version: 2 };
const SegmentType = { load: 1, dynamic: 2, stack: 0x6474e551 };
const Access = { readExecute: 5, readWrite: 6 };
const SectionType = {
  bits: 1,
  symbols: 2,
  strings: 3,
  relocations: 4,
  hash: 5,
  dynamic: 6,
  dynamicSymbols: 11,
  versions: 0x6ffffffd,
  symbolVersions: 0x6fffffff,
};
const SectionFlag = { none: 0, writable: 3, loaded: 2, executable: 6 };
const Tag = {
  end: 0,
  needed: 1,
  hash: 4,
  strings: 5,
  symbols: 6,
  relocations: 7,
  relocationsSize: 8,
  relocationSize: 9,
  stringsSize: 10,
  symbolSize: 11,
  initialiser: 12,
  name: 14,
  symbolVersions: 0x6ffffff0,
  versions: 0x6ffffffc,
  versionCount: 0x6ffffffd,
};

interface Section {
  readonly index: number;
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly size: number;
  readonly link?: Section;
  readonly entrySize?: number;
  /** Of a symbol table, its first global symbol. Of the versions, how many there are. */
  readonly info?: number;
}

type SectionKind = Omit<Section, 'index' | 'offset' | 'size'>;

export function writeSharedLibrary(library: SharedLibrary): Uint8Array {
  return new LibraryWriter(library).write();
}

class LibraryWriter {
  private readonly file: ByteWriter = new ByteWriter();
  private readonly sections: Section[] = [];

  constructor(private readonly library: SharedLibrary) {}

  write(): Uint8Array {
    const { library, file } = this;
    file.padTo(OFFSET_TABLE_START);
    const data = { type: SectionType.bits, flags: SectionFlag.writable };
    this.add({ name: '.got', ...data }, new Uint8Array(Size.word * library.imports.length));
    file.padTo(CODE_START);
    const text = this.add({ name: '.text', type: SectionType.bits, flags: SectionFlag.executable }, library.code);
    file.padTo(library.heapAddress - library.base);
    const heap = this.add({ name: '.data', ...data }, library.heap);
    const dynamic = this.addDynamicTables(text);
    this.addDebuggerSymbols(text);
    const sectionHeaders = this.addSectionHeaders();
    const bytes = file.finish();
    bytes.set(this.headers(text, heap, dynamic, sectionHeaders));
    return bytes;
  }

  private add(kind: SectionKind, bytes: Uint8Array): Section {
    const offset = this.file.align(Size.word).length;
    this.file.bytes(bytes);
    const section = { ...kind, index: this.sections.length + 1, offset, size: bytes.length };
    this.sections.push(section);
    return section;
  }

  private addDynamicTables(text: Section): Section {
    const { imports, exports, needs, name, version, initialiser, base } = this.library;
    const flags = SectionFlag.loaded;
    const names = new StringTable();
    const all = [...imports.map((symbol) => ({ name: symbol, address: 0, size: 0 })), ...exports];
    const table = symbolTable(all, names, text.index);
    const entries = [...needs.map((needed) => [Tag.needed, names.add(needed)]), [Tag.name, names.add(name)]];
    const versionNames = [name, version];
    const definitions = versionDefinitions(versionNames, names);
    const strings = this.add({ name: '.dynstr', type: SectionType.strings, flags }, names.finish());
    const symbols = this.add(
      { name: '.dynsym', type: SectionType.dynamicSymbols, flags, link: strings, entrySize: SYMBOL_SIZE, info: 1 },
      table,
    );
    const hash = this.add(
      { name: '.hash', type: SectionType.hash, flags, link: symbols, entrySize: Size.hashEntry },
      hashTable(all),
    );
    const relocations = this.add(
      { name: '.rela.dyn', type: SectionType.relocations, flags, link: symbols, entrySize: Size.relocation },
      this.importRelocations(),
    );
    const versions = this.add(
      { name: '.gnu.version_d', type: SectionType.versions, flags, link: strings, info: versionNames.length },
      definitions,
    );
    const versionOfEach = this.add(
      { name: '.gnu.version', type: SectionType.symbolVersions, flags, link: symbols, entrySize: Size.version },
      symbolVersions(all),
    );
    entries.push(
      [Tag.versions, base + versions.offset],
      [Tag.versionCount, versionNames.length],
      [Tag.symbolVersions, base + versionOfEach.offset],
      [Tag.initialiser, initialiser],
      [Tag.hash, base + hash.offset],
      [Tag.strings, base + strings.offset],
      [Tag.stringsSize, strings.size],
      [Tag.symbols, base + symbols.offset],
      [Tag.symbolSize, SYMBOL_SIZE],
      [Tag.relocations, base + relocations.offset],
      [Tag.relocationsSize, relocations.size],
      [Tag.relocationSize, Size.relocation],
      [Tag.end, 0],
    );
    return this.addDynamicSection(entries, strings);
  }

  /** Each entry is a tag and its value. */
  private addDynamicSection(entries: number[][], strings: Section): Section {
    const writer = new ByteWriter();
    for (const value of entries.flat()) writer.uint64(value);
    const flags = SectionFlag.writable;
    return this.add(
      { name: '.dynamic', type: SectionType.dynamic, flags, link: strings, entrySize: Size.dynamic },
      writer.finish(),
    );
  }

  private importRelocations(): Uint8Array {
    const writer = new ByteWriter();
    for (let index = 0; index < this.library.imports.length; index++) {
      const slot = this.library.base + OFFSET_TABLE_START + Size.word * index;
      writer
        .uint64(slot)
        .uint32(GLOBAL_DATA_RELOCATION)
        .uint32(index + 1)
        .uint64(0);
    }
    return writer.finish();
  }

  private addDebuggerSymbols(text: Section): void {
    const flags = SectionFlag.none;
    const names = new StringTable();
    const table = symbolTable(this.library.functions, names, text.index);
    const strings = this.add({ name: '.strtab', type: SectionType.strings, flags }, names.finish());
    this.add(
      { name: '.symtab', type: SectionType.symbols, flags, link: strings, entrySize: SYMBOL_SIZE, info: 1 },
      table,
    );
  }

  /** Returns their offset in the file. */
  private addSectionHeaders(): number {
    const names = new StringTable();
    const nameOffsets = [...this.sections.map((section) => names.add(section.name)), names.add('.shstrtab')];
    this.add({ name: '.shstrtab', type: SectionType.strings, flags: SectionFlag.none }, names.finish());
    const start = this.file.align(Size.word).length;
    this.file.padTo(start + Size.section);
    this.sections.forEach(({ type, flags, offset, size, link, entrySize, info }, position) => {
      const address = flags === SectionFlag.none ? 0 : this.library.base + offset;
      this.file.uint32(nameOffsets[position]).uint32(type).uint64(flags).uint64(address).uint64(offset).uint64(size);
      this.file
        .uint32(link?.index ?? 0)
        .uint32(info ?? 0)
        .uint64(Size.word)
        .uint64(entrySize ?? 0);
    });
    return start;
  }

  private headers(text: Section, heap: Section, dynamic: Section, sectionHeaders: number): Uint8Array {
    const segments = [
      [SegmentType.load, Access.readWrite, 0, CODE_START],
      [SegmentType.load, Access.readExecute, text.offset, text.size],
      [SegmentType.load, Access.readWrite, heap.offset, dynamic.offset + dynamic.size - heap.offset],
      [SegmentType.dynamic, Access.readWrite, dynamic.offset, dynamic.size],
      [SegmentType.stack, Access.readWrite, 0, 0],
    ];
    const writer = new ByteWriter().bytes(IDENTIFICATION).uint16(SHARED_OBJECT).uint16(X86_64).uint32(1).uint64(0);
    writer.uint64(Size.header).uint64(sectionHeaders).uint32(0).uint16(Size.header);
    writer.uint16(Size.segment).uint16(segments.length);
    writer
      .uint16(Size.section)
      .uint16(this.sections.length + 1)
      .uint16(this.sections.length);
    for (const [type, access, offset, size] of segments) {
      const address = size === 0 ? 0 : this.library.base + offset;
      writer.uint32(type).uint32(access).uint64(offset).uint64(address).uint64(address).uint64(size).uint64(size);
      writer.uint64(type === SegmentType.load ? PAGE_SIZE : Size.word);
    }
    return writer.finish();
  }
}
