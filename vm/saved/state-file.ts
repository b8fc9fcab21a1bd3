// The file of a saved state: lines of text, a zero byte, and then sections of memory, each starting on a page.
// The sections are mapped copy-on-write where they lay, so nothing in them is read or relocated at a start.

import { PINNED_START, pinnedSpace } from '../../schemes/heap/pinned-space';
import { encodeText, fromCString, maximumEncodedSize } from '../os/c-strings';
import { close, createFile, openFile, READ_ONLY, seekToEnd } from '../os/files';
import { calloc, memchr, mmap, munmap } from '../os/libc';
import { MAP_FAILED, MAP_FIXED, MAP_PRIVATE, READ, READ_WRITE, READ_WRITE_EXECUTE } from '../os/virtual-memory';
import { MEGABYTE, PAGE_SIZE, preferSmallPages } from '../os/virtual-memory';
import { chunkEntry, CODE_CACHE_START, codeCacheTop } from '../runtime/code-cache';
import { parseSize } from '../runtime/flags';
import { writeAll } from '../runtime/log';
import { loadByte } from '../system/memory';
import { addressToLong, alignUp, longToAddress } from '../system/numbers';
import type { Address, int } from '../system/types';
import { savedImageRange } from './image-range';

/** The number changes whenever the lines or the order of the sections do. */
const FORMAT_LINE: string = 'Ouro saved state, format 1';

/** A huge page would be mostly wasted on it. */
const GROWTH_IN_SHORT_RUN: int = MEGABYTE;

class Section {
  readonly size: Address;

  constructor(
    readonly start: Address,
    end: Address,
  ) {
    this.size = alignUp(end - start, PAGE_SIZE);
  }
}

/** The two tables lie elsewhere in each process. They hold no address of their own. */
function sectionsUpTo(pinnedTop: Address, codeTop: Address): Section[] {
  return [
    new Section(PINNED_START, pinnedTop),
    new Section(pinnedSpace.entryOf(PINNED_START), pinnedSpace.entryOf(pinnedTop)),
    new Section(CODE_CACHE_START, codeTop),
    new Section(chunkEntry(CODE_CACHE_START), chunkEntry(codeTop)),
    new Section(savedImageRange.start, savedImageRange.end),
  ];
}

function sizeOfAll(sections: Section[]): Address {
  let size: Address = 0;
  for (const section of sections) size += section.size;
  return size;
}

/** `conditions` are lines, each a word and then its value. */
export function writeStateFile(path: string, conditions: string[]): void {
  const sections = sectionsUpTo(pinnedSpace.top, codeCacheTop());
  const tops = [`pinned ${addressToLong(pinnedSpace.top)}`, `code ${addressToLong(codeCacheTop())}`];
  const text = `${[FORMAT_LINE, `build ${savedImageRange.buildId}`].concat(tops).concat(conditions).join('\n')}\n`;
  const header = calloc(1, maximumEncodedSize(text) + PAGE_SIZE);
  const headerSize = alignUp(encodeText(text, header) + 1 - header, PAGE_SIZE);
  const file = createFile(path);
  writeAll(file, header, header + headerSize);
  for (const section of sections) writeByPages(file, section);
  const isComplete = seekToEnd(file) === headerSize + sizeOfAll(sections);
  if (close(file) !== 0 || !isComplete) throw new Error(`${path} cannot be written`);
}

/** The kernel caches a file in pieces as large as the writes were, and maps a whole piece when one byte is read. */
function writeByPages(file: int, { start, size }: Section): void {
  for (let page = start; page < start + size; page += PAGE_SIZE) writeAll(file, page, page + PAGE_SIZE);
}

export class StateFile {
  private readonly descriptor: int;
  private readonly size: Address;
  private lines: string[] = [];
  private headerSize: Address = 0;

  constructor(readonly path: string) {
    this.descriptor = openFile(path, READ_ONLY);
    this.size = this.descriptor < 0 ? 0 : seekToEnd(this.descriptor);
    this.readHeader();
  }

  private readHeader(): void {
    const start = mmap(0, this.size, READ, MAP_PRIVATE, this.descriptor, 0);
    if (start === MAP_FAILED) return;
    const end = memchr(start, 0, this.size);
    if (end !== 0 && loadByte(start) === FORMAT_LINE.charCodeAt(0)) {
      this.lines = fromCString(start).split('\n');
      this.headerSize = alignUp(end + 1 - start, PAGE_SIZE);
    }
    munmap(start, this.size);
  }

  /** Why this image cannot map the file, or null if it can. */
  problem(): string | null {
    if (this.descriptor < 0) return 'there is no such file';
    if (this.lines.length === 0 || this.lines[0] !== FORMAT_LINE) return 'it is not in the format that this VM knows';
    if (this.valueOf('build') !== savedImageRange.buildId) return 'another image wrote it';
    if (this.numberOf('pinned') < PINNED_START || this.numberOf('code') < CODE_CACHE_START) return 'it is damaged';
    return this.size < this.headerSize + sizeOfAll(this.sections()) ? 'it is cut short' : null;
  }

  /** The rest of each line that starts with the word. */
  valuesOf(word: string): string[] {
    const prefix = `${word} `;
    return this.lines.filter((line) => line.startsWith(prefix)).map((line) => line.slice(prefix.length));
  }

  valueOf(word: string): string {
    return this.valuesOf(word)[0] ?? '';
  }

  private numberOf(word: string): Address {
    return longToAddress(parseSize(this.valueOf(word)));
  }

  private sections(): Section[] {
    return sectionsUpTo(this.numberOf('pinned'), this.numberOf('code'));
  }

  /** There must be one thread, and nothing yet in the pinned space or the code cache. There is no way back. */
  map(): void {
    let offset = this.headerSize;
    for (const { start, size } of this.sections()) {
      const protection = start === CODE_CACHE_START ? READ_WRITE_EXECUTE : READ_WRITE;
      if (size > 0 && mmap(start, size, protection, MAP_PRIVATE | MAP_FIXED, this.descriptor, offset) !== start) {
        throw new Error(`The system refuses to map ${this.path}. Try -Xshare:off.`);
      }
      offset += size;
    }
    preferSmallPages(alignUp(this.numberOf('pinned'), PAGE_SIZE), GROWTH_IN_SHORT_RUN);
    preferSmallPages(alignUp(this.numberOf('code'), PAGE_SIZE), GROWTH_IN_SHORT_RUN);
  }

  close(): void {
    if (this.descriptor >= 0) close(this.descriptor);
  }
}
