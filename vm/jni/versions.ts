// The versions of JNI, and the status codes that its functions return.

import type { int } from '../system/types';

export enum Status {
  Ok = 0,
  Error = -1,
  Detached = -2,
  WrongVersion = -3,
  NoMemory = -4,
  AlreadyCreated = -5,
  InvalidArguments = -6,
}

export const VERSION_1_1: int = 0x00010001;
const VERSION_1_2: int = 0x00010002;
const VERSION_1_4: int = 0x00010004;
const VERSION_1_6: int = 0x00010006;
const VERSION_1_8: int = 0x00010008;
const VERSION_9: int = 0x00090000;
export const LATEST_VERSION: int = 0x000a0000;

const VERSIONS: int[] = [VERSION_1_1, VERSION_1_2, VERSION_1_4, VERSION_1_6, VERSION_1_8, VERSION_9, LATEST_VERSION];

/** Raw entry points use it, so it must not allocate. */
export function isSupportedVersion(version: int): boolean {
  for (let index = 0; index < VERSIONS.length; index++) if (VERSIONS[index] === version) return true;
  return false;
}
