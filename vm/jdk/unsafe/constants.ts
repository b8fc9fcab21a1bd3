// The facts about the machine that the JDK expects the VM to write into UnsafeConstants.

import { ensureInitialised } from '../../classes/initialisation';
import { knownClass } from '../../classes/known-classes';
import { PAGE_SIZE } from '../../os/virtual-memory';
import { WORD_SIZE } from '../../system/memory';
import type { int } from '../../system/types';

/** @alias jdk/internal/misc/UnsafeConstants */
abstract class UnsafeConstants {
  static ADDRESS_SIZE0: int;
  static PAGE_SIZE: int;
  static UNALIGNED_ACCESS: boolean;
}

const constantsClass = knownClass('jdk/internal/misc/UnsafeConstants');

/** It must run before Unsafe is initialised. The constants not set here are rightly zero. */
export function initialiseUnsafeConstants(): void {
  // The class's own initialiser zeroes the fields, so it has to run first.
  ensureInitialised(constantsClass.get());
  UnsafeConstants.ADDRESS_SIZE0 = WORD_SIZE;
  UnsafeConstants.PAGE_SIZE = PAGE_SIZE;
  UnsafeConstants.UNALIGNED_ACCESS = true;
}
