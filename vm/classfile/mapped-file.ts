import { toCString } from '../os/c-strings';
import { free, mmap, munmap } from '../os/libc';
import { newMetadataBytes } from '../runtime/metadata-arrays';
import { elementAddress } from '../runtime/operations';
import { Kind } from '../system/kind';
import { loadByte } from '../system/memory';
import { moveBytes } from '../system/move-bytes';
import { nativeOnly, type Address, type int } from '../system/types';

/** Read-only bytes, wherever they are. */
export abstract class ByteSource {
  /** Unsigned. */
  abstract byteAt(offset: Address): int;

  /** The copy does not keep the source alive. */
  abstract copy(offset: Address, length: int): Uint8Array;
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

  unmap(): void {
    munmap(this.start, this.size);
  }
}

const O_RDONLY: int = 0;
const SEEK_END: int = 2;
const PROT_READ: int = 1;
const MAP_PRIVATE: int = 2;
const MAP_FAILED: int = -1;

/** @c */
function open(path: Address, flags: int): int {
  return nativeOnly();
}

/** @c */
function lseek(file: int, offset: Address, whence: int): Address {
  return nativeOnly();
}

/** @c */
function close(file: int): int {
  return nativeOnly();
}

/** Null unless the path names a file that can be read and is not empty. */
export function mapFile(path: string): MappedFile | null {
  const name = toCString(path);
  const file = open(name, O_RDONLY);
  free(name);
  if (file < 0) return null;
  const size = lseek(file, 0, SEEK_END);
  const start = mmap(0, size, PROT_READ, MAP_PRIVATE, file, 0);
  close(file);
  return start === MAP_FAILED ? null : new MappedFile(start, size);
}
