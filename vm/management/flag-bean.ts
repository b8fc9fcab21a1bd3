// The -XX flags, as HotSpotDiagnosticMXBean shows them. It knows the flags that have an effect, and a few that describe
// the VM. None is writeable. For any other name the JDK throws IllegalArgumentException.

import { OBJECT_ALIGNMENT } from '../../schemes/layout/layout';
import { references } from '../../schemes/reference/reference';
import type { JavaString } from '../jdk/aliases';
import { fromJavaString, toJavaString, toJavaStrings } from '../jdk/strings';
import { throwNullPointer } from '../runtime/exceptions';
import { allFlags, findFlag } from '../runtime/flags';
import { options } from '../runtime/options';
import { WORD_SIZE } from '../system/memory';
import { addressToLong } from '../system/numbers';
import type { FixedArray, int, Reference } from '../system/types';
import { construct, methodCall } from './interface';

const ORIGIN = 'com/sun/management/VMOption$Origin';
const NOT_WRITEABLE: int = 0;
const EXTERNAL: int = 1;

/** @substitute com/sun/management/internal/Flag.getInternalFlagCount */
export function flagCount(): int {
  return allFlags().length;
}

/** @substitute com/sun/management/internal/Flag.getAllFlagNames */
export function flagNames(): FixedArray<JavaString> {
  return toJavaStrings(allFlags().map((flag) => flag.name));
}

/**
 * No names means every flag. Returns how many results there are.
 * @substitute com/sun/management/internal/Flag.getFlags([Ljava/lang/String;[Lcom/sun/management/internal/Flag;I)I
 */
export function describeFlags(names: FixedArray<JavaString | null> | null, results: FixedArray<Reference>): int {
  const wanted: FixedArray<JavaString | null> = names ?? flagNames();
  let count = 0;
  for (const javaName of wanted) {
    const name = fromJavaString(javaName ?? throwNullPointer());
    const flag = findFlag(name);
    const value = flag === null ? factNamed(name) : flag.valueText();
    if (value !== null) results[count++] = newJavaFlag(name, value, flag !== null && flag.isSet);
  }
  return count;
}

/** Libraries ask for these to work out how large an object or a stack is. */
function factNamed(name: string): string | null {
  if (name === 'UseCompressedOops') return references.size < WORD_SIZE ? 'true' : 'false';
  if (name === 'ObjectAlignmentInBytes') return `${OBJECT_ALIGNMENT}`;
  if (name === 'CompactStrings') return 'true';
  return name === 'ThreadStackSize' ? `${addressToLong(options.stackSize) / 1024n}` : null;
}

function newJavaFlag(name: string, value: string, isSet: boolean): Reference {
  const origin = methodCall(ORIGIN, 'valueOf', `(Ljava/lang/String;)L${ORIGIN};`)
    .addReference(toJavaString(isSet ? 'VM_CREATION' : 'DEFAULT'))
    .callForReference();
  return construct(
    'com/sun/management/internal/Flag',
    `(Ljava/lang/String;Ljava/lang/Object;ZZL${ORIGIN};)V`,
    (call) => {
      call.addReference(toJavaString(name)).addReference(toJavaString(value));
      call.addInt(NOT_WRITEABLE).addInt(EXTERNAL).addReference(origin);
    },
  );
}
