// The folders and JAR files of -Xbootclasspath/a. The boot loader cannot ask Java code to unpack a JAR file, as that
// code may need the boot loader, so it uses the C functions of the JDK's libzip.so.

import { mapFile } from '../classfile/mapped-file';
import { toCString } from '../os/c-strings';
import { calloc, dlopen, dlsym, free, malloc } from '../os/libc';
import { callC } from '../runtime/calls';
import { elementAddress } from '../runtime/operations';
import { Kind } from '../system/kind';
import { loadInt, WORD_SIZE } from '../system/memory';
import { moveBytes } from '../system/move-bytes';
import { addressToInt } from '../system/numbers';
import type { Address, int } from '../system/types';

const RTLD_LAZY: int = 1;
const INT_SIZE: int = 4;

export abstract class AppendedEntry {
  constructor(readonly path: string) {}

  /** Null if there is no such file. */
  abstract read(fileName: string): Uint8Array | null;
}

/** As on HotSpot, a path that leads nowhere is no error. It is taken for a folder with nothing in it. */
export function openAppendedEntry(path: string, javaHome: string): AppendedEntry {
  const file = mapFile(path);
  if (file === null) return new Folder(path);
  file.unmap();
  return new Archive(path, javaHome);
}

class Folder extends AppendedEntry {
  read(fileName: string): Uint8Array | null {
    const file = mapFile(`${this.path}/${fileName}`);
    if (file === null) return null;
    const bytes = file.copy(0, addressToInt(file.size));
    file.unmap();
    return bytes;
  }
}

class Archive extends AppendedEntry {
  private readonly findEntry: Address;
  private readonly readEntry: Address;
  /** Zero if the file is no ZIP file. */
  private readonly handle: Address;

  constructor(path: string, javaHome: string) {
    super(path);
    const library = withCString(`${javaHome}/lib/libzip.so`, (text) => dlopen(text, RTLD_LAZY));
    if (library === 0) throw new Error(`Unable to load ${javaHome}/lib/libzip.so`);
    const open = withCString('ZIP_Open', (text) => dlsym(library, text));
    this.findEntry = withCString('ZIP_FindEntry', (text) => dlsym(library, text));
    this.readEntry = withCString('ZIP_ReadEntry', (text) => dlsym(library, text));
    const problem = calloc(1, WORD_SIZE);
    this.handle = withCString(path, (text) => callC(open, text, problem));
    free(problem);
  }

  read(fileName: string): Uint8Array | null {
    if (this.handle === 0) return null;
    const name = toCString(fileName);
    // The sizes of the file and of its name.
    const sizes = calloc(2, INT_SIZE);
    try {
      const entry = callC(this.findEntry, this.handle, name, sizes, sizes + INT_SIZE);
      return entry === 0 ? null : this.unpack(entry, loadInt(sizes), name);
    } finally {
      free(name);
      free(sizes);
    }
  }

  /** The library frees `entry`, and writes its name to `name` once more. */
  private unpack(entry: Address, size: int, name: Address): Uint8Array | null {
    const bytes = new Uint8Array(size);
    const buffer = malloc(size);
    const isWhole = (callC(this.readEntry, this.handle, entry, buffer, name) & 0xff) !== 0;
    if (isWhole) moveBytes(elementAddress(bytes, Kind.Byte, 0), buffer, size);
    free(buffer);
    return isWhole ? bytes : null;
  }
}

function withCString(text: string, use: (start: Address) => Address): Address {
  const start = toCString(text);
  const result = use(start);
  free(start);
  return result;
}
