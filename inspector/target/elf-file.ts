// Core files and images. Both are ELF files whose segments say what lies at each address.

import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PAGE_SIZE } from '../../boot/elf/shared-library';
import { alignUp } from '../../vm/system/numbers';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import { decodeRegisters, REGISTERS_SIZE, type Mapping, type SystemThread, type Target } from './target';

const ELF_64_MAGIC = '\x7fELF\x02';
const Header = { type: 16, segments: 32, segmentCount: 56, size: 64 };
const CORE_TYPE = 4;
const SegmentField = { type: 0, offset: 8, address: 16, fileSize: 32, memorySize: 40, size: 56 };
const SegmentType = { load: 1, note: 4 };
const NOTE_HEADER_SIZE = 12;
const NOTE_ALIGNMENT = 4;
const NoteType = { status: 1, files: 0x46494c45 };
const StatusField = { thread: 32, registers: 112 };

interface Segment {
  readonly type: number;
  readonly offset: number;
  readonly address: Address;
  readonly fileSize: number;
  readonly memorySize: number;
}

function wordAt(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

/** `path` is a core file, an image's folder, or its library. */
export function openElfFile(path: string): Target {
  if (!existsSync(path)) throw new InspectorError(`There is no file or folder ${path}.`);
  const file = statSync(path).isDirectory() ? join(path, 'lib/server/libjvm.so') : path;
  if (!isFile(file)) throw new InspectorError(`${path} is neither a core file nor an image.`);
  return new ElfFile(file, path);
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

class ElfFile implements Target {
  readonly kind: 'core' | 'image';
  readonly name: string;
  readonly warnings: string[] = [];
  private readonly file: number;
  private readonly size: number;
  private readonly loaded: Segment[];
  private readonly systemThreads: SystemThread[] = [];
  private readonly mappedFiles: Mapping[] = [];

  constructor(path: string, shownPath: string) {
    this.file = openSync(path, 'r');
    this.size = fstatSync(this.file).size;
    const header = this.bytesAt(0, Header.size);
    if (header.length < Header.size || !header.toString('latin1').startsWith(ELF_64_MAGIC)) {
      this.close();
      throw new InspectorError(`${shownPath} is neither a core file nor an image.`);
    }
    this.kind = header.readUInt16LE(Header.type) === CORE_TYPE ? 'core' : 'image';
    this.name = `${this.kind} ${shownPath}`;
    const segments = this.readSegments(header);
    this.loaded = segments.filter(({ type }) => type === SegmentType.load);
    if (segments.some(({ offset, fileSize }) => fileSize > 0 && offset + fileSize > this.size))
      this.warnings.push('The file is truncated, so some memory is missing.');
    for (const { type, offset, fileSize } of segments) {
      if (type === SegmentType.note) this.readNotes(this.bytesAt(offset, fileSize));
    }
  }

  /** Fewer at the end of the file. */
  private bytesAt(offset: number, size: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(size, this.size - offset)));
    if (bytes.length > 0) readSync(this.file, bytes, 0, bytes.length, offset);
    return bytes;
  }

  private readSegments(header: Buffer): Segment[] {
    const table = this.bytesAt(
      wordAt(header, Header.segments),
      header.readUInt16LE(Header.segmentCount) * SegmentField.size,
    );
    return Array.from({ length: Math.floor(table.length / SegmentField.size) }, (_, index) => {
      const entry = table.subarray(index * SegmentField.size);
      return {
        type: entry.readUInt32LE(SegmentField.type),
        offset: wordAt(entry, SegmentField.offset),
        address: wordAt(entry, SegmentField.address),
        fileSize: wordAt(entry, SegmentField.fileSize),
        memorySize: wordAt(entry, SegmentField.memorySize),
      };
    });
  }

  /** A note is the sizes of its name and its contents, its type, and then those two. */
  private readNotes(notes: Buffer): void {
    let note = 0;
    while (note + NOTE_HEADER_SIZE <= notes.length) {
      const [nameSize, size, type] = [0, 4, 8].map((field) => notes.readUInt32LE(note + field));
      const start = note + NOTE_HEADER_SIZE + alignUp(nameSize, NOTE_ALIGNMENT);
      if (start + size > notes.length) return;
      const contents = notes.subarray(start, start + size);
      if (type === NoteType.files) this.readMappedFiles(contents);
      if (type === NoteType.status && size >= StatusField.registers + REGISTERS_SIZE) {
        const registers = decodeRegisters(contents.subarray(StatusField.registers));
        this.systemThreads.push({ id: contents.readInt32LE(StatusField.thread), registers });
      }
      note = start + alignUp(size, NOTE_ALIGNMENT);
    }
  }

  /** A count and a page size, three words for each mapping, and then the paths. */
  private readMappedFiles(note: Buffer): void {
    const word = (index: number): number => wordAt(note, 8 * index);
    const [count, pageSize] = [word(0), word(1)];
    const paths = note.toString('utf8', 8 * (2 + 3 * count)).split('\0');
    paths.slice(0, count).forEach((path, index) => {
      const [start, end, page] = [2, 3, 4].map((field) => word(3 * index + field));
      this.mappedFiles.push({ start, end, path, fileOffset: page * pageSize });
    });
  }

  /** A core file leaves out what was mapped from a file and never written, and what was never touched. */
  read(address: Address, bytes: Uint8Array): number {
    const segment = this.loaded.find((each) => address >= each.address && address < each.address + each.memorySize);
    const within = address - (segment?.address ?? 0);
    if (segment !== undefined && within < segment.fileSize) {
      const size = Math.min(bytes.length, segment.fileSize - within, this.size - segment.offset - within);
      return size > 0 ? readSync(this.file, bytes, 0, size, segment.offset + within) : 0;
    }
    const mapping = this.mappedFiles.find(({ start, end }) => address >= start && address < end);
    if (mapping !== undefined) return readMappedFile(mapping, address, bytes);
    if (segment === undefined) return 0;
    return bytes.subarray(0, PAGE_SIZE - (address % PAGE_SIZE)).fill(0).length;
  }

  threads(): SystemThread[] {
    return this.systemThreads;
  }

  mappings(): Mapping[] {
    const anonymous = this.loaded.map(({ address, memorySize }) => ({
      start: address,
      end: address + memorySize,
      path: '',
      fileOffset: 0,
    }));
    return [...this.mappedFiles, ...anonymous];
  }

  close(): void {
    closeSync(this.file);
  }
}

function readMappedFile({ start, end, path, fileOffset }: Mapping, address: Address, bytes: Uint8Array): number {
  if (!isFile(path)) return 0;
  const file = openSync(path, 'r');
  try {
    return readSync(file, bytes, 0, Math.min(bytes.length, end - address), fileOffset + address - start);
  } finally {
    closeSync(file);
  }
}
