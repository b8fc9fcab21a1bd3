// Tells whether a file is still what it was, mostly without reading it.

import { mapFile } from '../classfile/mapped-file';
import { toCString } from '../os/c-strings';
import { calloc, free, syscall } from '../os/libc';
import { loadInt, loadLong, WORD_SIZE } from '../system/memory';
import { intToLong, multiplyLong, shiftLongRightUnsigned } from '../system/numbers';
import { type Address, type int, type long } from '../system/types';

/** Before glibc 2.33 there is no function of this name. */
const STAT: int = 4;
const Status = { mode: 24, size: 48, changedSeconds: 104, changedNanoseconds: 112, end: 144 };
const TYPE_BITS: int = 0o170000;
const REGULAR_FILE: int = 0o100000;
const HASH_MULTIPLIER: long = 0x2545f4914f6cdd1dn;
const NO_CONTENTS: string = '-';

/** Three words, and then the path. */
export function stampOf(path: string): string {
  const status = statusOf(path);
  return `${status} ${status.startsWith(NO_CONTENTS) ? NO_CONTENTS : hashOf(path)} ${path}`;
}

/** The path, if the file has changed. One that was only copied or touched has not. */
export function changeSince(stamp: string): string | null {
  const words = stamp.split(' ');
  const path = words.slice(3).join(' ');
  const status = statusOf(path);
  if (status === `${words[0]} ${words[1]}`) return null;
  return words[0] !== NO_CONTENTS && status.startsWith(`${words[0]} `) && hashOf(path) === words[2] ? null : path;
}

/** The size, and when the file last changed. Unlike the time of modification, no program can set that. */
function statusOf(path: string): string {
  const name = toCString(path);
  const status = calloc(1, Status.end);
  let text = `${NO_CONTENTS} absent`;
  if (syscall(STAT, name, status, 0, 0) === 0) {
    const changed = `${loadLong(status + Status.changedSeconds)}.${loadLong(status + Status.changedNanoseconds)}`;
    const isFile = (loadInt(status + Status.mode) & TYPE_BITS) === REGULAR_FILE;
    text = isFile ? `${loadLong(status + Status.size)} ${changed}` : `${NO_CONTENTS} folder`;
  }
  free(status);
  free(name);
  return text;
}

/** The last word may reach past the end, where a mapped page reads as zero. */
function hashOf(path: string): string {
  const file = mapFile(path);
  if (file === null) return NO_CONTENTS;
  let hash = intToLong(1);
  for (let offset: Address = 0; offset < file.size; offset += WORD_SIZE) {
    hash = multiplyLong(hash ^ loadLong(file.start + offset), HASH_MULTIPLIER);
    hash ^= shiftLongRightUnsigned(hash, 32);
  }
  file.unmap();
  return `${hash}`;
}
