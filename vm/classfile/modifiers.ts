// Which combinations of access flags are legal (JVMS 4.1, 4.5 and 4.6). Old versions are held to less.

import type { int } from '../system/types';
import { Access } from './access-flags';
import { Version } from './class-file';

const VISIBILITY: int = Access.Public | Access.Protected | Access.Private;
const CLASS_FLAGS: int =
  Access.Public |
  Access.Final |
  Access.Super |
  Access.Interface |
  Access.Abstract |
  Access.Synthetic |
  Access.Annotation |
  Access.Enum;

function hasAny(flags: int, mask: int): boolean {
  return (flags & mask) !== 0;
}

function hasAll(flags: int, mask: int): boolean {
  return (flags & mask) === mask;
}

function hasOneVisibility(flags: int): boolean {
  const visibility = flags & VISIBILITY;
  return (visibility & (visibility - 1)) === 0;
}

/** Without the bits that mean nothing. Before Java 6 an interface did not have to say that it is abstract. */
export function effectiveClassFlags(flags: int, version: int): int {
  const known = flags & (version >= Version.Java9 ? CLASS_FLAGS | Access.Module : CLASS_FLAGS);
  return hasAny(flags, Access.Interface) && version < Version.Java6 ? known | Access.Abstract : known;
}

export function effectiveInnerClassFlags(flags: int, version: int): int {
  return effectiveClassFlags(flags, version) | (flags & (VISIBILITY | Access.Static));
}

export function areLegalClassFlags(flags: int, version: int): boolean {
  if (hasAll(flags, Access.Abstract | Access.Final)) return false;
  if (!hasAny(flags, Access.Interface)) return version < Version.Java5 || !hasAny(flags, Access.Annotation);
  return hasAny(flags, Access.Abstract) && (version < Version.Java5 || !hasAny(flags, Access.Super | Access.Enum));
}

export function areLegalFieldFlags(flags: int, inInterface: boolean, version: int): boolean {
  if (!hasOneVisibility(flags) || hasAll(flags, Access.Final | Access.Volatile)) return false;
  if (!inInterface) return true;
  if (version >= Version.Java5 && hasAny(flags, Access.Enum)) return false;
  return hasAll(flags, Access.Public | Access.Static | Access.Final) && !hasAny(flags, Access.Transient);
}

export function areLegalMethodFlags(flags: int, inInterface: boolean, isConstructor: boolean, version: int): boolean {
  if (inInterface && version < Version.Java5) {
    return (
      hasAll(flags, Access.Public | Access.Abstract) && !hasAny(flags, Access.Static | Access.Final | Access.Native)
    );
  }
  if (!hasOneVisibility(flags)) return false;
  if (hasAny(flags, Access.Abstract)) {
    if (hasAny(flags, Access.Final | Access.Native | Access.Private | Access.Static)) return false;
    if (version >= Version.Java5 && hasAny(flags, Access.Synchronized)) return false;
    if (version >= Version.Java5 && version < Version.Java17 && hasAny(flags, Access.Strict)) return false;
  }
  if (inInterface) {
    if (version < Version.Java8) return hasAll(flags, Access.Public | Access.Abstract);
    return (
      hasAny(flags, Access.Public | Access.Private) &&
      !hasAny(flags, Access.Final | Access.Native | Access.Synchronized)
    );
  }
  if (!isConstructor) return true;
  if (version >= Version.Java5 && hasAny(flags, Access.Bridge)) return false;
  return !hasAny(flags, Access.Static | Access.Final | Access.Synchronized | Access.Native | Access.Abstract);
}
