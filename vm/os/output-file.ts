// A text file that the VM writes for itself.

import { writeAll } from '../runtime/log';
import { nativeOnly, type Address, type int } from '../system/types';
import { encodeText, maximumEncodedSize, toCString } from './c-strings';
import { free, malloc } from './libc';

const READABLE_AND_WRITABLE: int = 0o666;

/** @c */
function creat(path: Address, mode: int): int {
  return nativeOnly();
}

export class OutputFile {
  constructor(private readonly descriptor: int) {}

  /** Nothing is buffered, so what was written survives a crash. */
  write(text: string): void {
    const start = malloc(maximumEncodedSize(text) + 1);
    writeAll(this.descriptor, start, encodeText(text, start));
    free(start);
  }
}

/** Empties the file if it exists. Null if it cannot be written. */
export function createOutputFile(path: string): OutputFile | null {
  const name = toCString(path);
  const descriptor = creat(name, READABLE_AND_WRITABLE);
  free(name);
  return descriptor < 0 ? null : new OutputFile(descriptor);
}
