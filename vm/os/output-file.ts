// A text file that the VM writes for itself.

import { writeAll } from '../runtime/log';
import type { int } from '../system/types';
import { encodeText, maximumEncodedSize } from './c-strings';
import { createFile } from './files';
import { free, malloc } from './libc';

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
  const descriptor = createFile(path);
  return descriptor < 0 ? null : new OutputFile(descriptor);
}
