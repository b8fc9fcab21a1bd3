// Files that are read where they lie: natively through a mapping, and on Node from an array.

import { close, CLOSE_ON_EXEC, openFile, pread, READ_ONLY, seekToEnd } from '../os/files';
import { mmap, munmap } from '../os/libc';
import { MAP_FAILED, MAP_PRIVATE, PAGE_SIZE, READ, releasePages } from '../os/virtual-memory';
import { newMetadataBytes } from '../runtime/metadata-arrays';
import { elementAddress } from '../runtime/operations';
import { Kind } from '../system/kind';
import { loadByte } from '../system/memory';
import { moveBytes } from '../system/move-bytes';
import { alignUp } from '../system/numbers';
import type { Address, int } from '../system/types';

/** Read-only bytes, wherever they are. */
export abstract class ByteSource {
  /** Unsigned. */
  abstract byteAt(offset: Address): int;

  /** The copy does not keep the source alive. */
  abstract copy(offset: Address, length: int): Uint8Array;

  /** Lets what has been read, from `offset` on, stop counting as the process's memory. */
  release(offset: Address): void {}
}

/** @hostedOnly */
export class BytesOnNode extends ByteSource {
  constructor(private readonly bytes: Uint8Array) {
    super();
  }

  byteAt(offset: Address): int {
    return this.bytes[offset];
  }

  copy(offset: Address, length: int): Uint8Array {
    return new Uint8Array(this.bytes.subarray(offset, offset + length));
  }
}

export class MappedFile extends ByteSource {
  constructor(
    readonly start: Address,
    readonly size: Address,
  ) {
    super();
  }

  /** @inline */
  byteAt(offset: Address): int {
    return loadByte(this.start + offset) & 0xff;
  }

  copy(offset: Address, length: int): Uint8Array {
    const bytes = newMetadataBytes(length);
    moveBytes(elementAddress(bytes, Kind.Byte, 0), this.start + offset, length);
    return bytes;
  }

  override release(offset: Address): void {
    const first = alignUp(offset, PAGE_SIZE);
    if (first < this.size) releasePages(this.start + first, this.size - first);
  }

  unmap(): void {
    munmap(this.start, this.size);
  }
}

/**
 * For a large file of which little is wanted. The system maps far more than the page that is touched, and all of that
 * counts as the process's memory. So copies are read from the file, which stays open.
 */
class OpenMappedFile extends MappedFile {
  constructor(
    mapped: MappedFile,
    private readonly file: int,
  ) {
    super(mapped.start, mapped.size);
  }

  override copy(offset: Address, length: int): Uint8Array {
    const bytes = newMetadataBytes(length);
    const target = elementAddress(bytes, Kind.Byte, 0);
    if (pread(this.file, target, length, offset) !== length) moveBytes(target, this.start + offset, length);
    return bytes;
  }
}

/** Null unless the path names a file that can be read and is not empty. */
export function mapFile(path: string, staysOpen: boolean = false): MappedFile | null {
  const file = openFile(path, READ_ONLY | CLOSE_ON_EXEC);
  if (file < 0) return null;
  const size = seekToEnd(file);
  const start = mmap(0, size, READ, MAP_PRIVATE, file, 0);
  const mapped = start === MAP_FAILED ? null : new MappedFile(start, size);
  if (mapped !== null && staysOpen) return new OpenMappedFile(mapped, file);
  close(file);
  return mapped;
}
