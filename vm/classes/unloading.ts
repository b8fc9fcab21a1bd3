// A class is unloaded when a full collection finds its `JavaClass` unreachable. Its instances, its mirror, its loader,
// its subtypes, the classes that have linked to it and its running methods all reach it. Whatever merely remembers a
// class, such as the optimised code of another class, uses runtime/weak-arrays.ts.

import { profilesNamingClasses } from '../../compilers/interface/profile';
import { pinnedSpace, type ObjectVisitor } from '../../schemes/heap/pinned-space';
import { counters } from '../management/counters';
import { encodeText, maximumEncodedSize } from '../os/c-strings';
import { free, malloc, STANDARD_OUTPUT } from '../os/libc';
import { writeAll } from '../runtime/log';
import { options } from '../runtime/options';
import { loadByte, storeByte } from '../system/memory';
import type { Address, int, Reference } from '../system/types';
import { HIDDEN_NAME_SEPARATOR, JavaClass } from './java-class';

const MESSAGE: string = '[info][class,unload] unloading class ';
const SLASH: int = 47;
const FULL_STOP: int = 46;

class UnloadedClasses implements ObjectVisitor {
  visitObject(object: Reference): void {
    if (!(object instanceof JavaClass) || !object.isPublished) return;
    counters.unloadedClasses += 1n;
    if (options.verboseClass) printUnloaded(object);
  }
}

const unloaded: UnloadedClasses = new UnloadedClasses();

/** Between marking and sweeping. */
export function reportUnloadedClasses(): void {
  pinnedSpace.visitUnmarked(unloaded);
  profilesNamingClasses.forgetDead();
}

/** Spells the name as `externalName` does, but in C memory, as a collection cannot allocate. */
function printUnloaded(javaClass: JavaClass): void {
  const line = malloc(maximumEncodedSize(MESSAGE) + maximumEncodedSize(javaClass.name) + maximumEncodedSize('\n'));
  const name = encodeText(MESSAGE, line);
  const end = encodeText(javaClass.name, name);
  for (let at = name; at < end; at += 1) if (loadByte(at) === SLASH) storeByte(at, FULL_STOP);
  if (javaClass.isHidden) storeByte(lastSeparatorBefore(end), SLASH);
  writeAll(STANDARD_OUTPUT, line, encodeText('\n', end));
  free(line);
}

function lastSeparatorBefore(end: Address): Address {
  let at = end - 1;
  while (loadByte(at) !== HIDDEN_NAME_SEPARATOR.charCodeAt(0)) at -= 1;
  return at;
}
