// The -XX flags, as HotSpotDiagnosticMXBean shows them. It knows only flags that have an effect, and none is writeable.
// For any other name the JDK throws IllegalArgumentException.

import type { JavaString } from '../jdk/aliases';
import { fromJavaString, toJavaString, toJavaStrings } from '../jdk/strings';
import { throwNullPointer } from '../runtime/exceptions';
import { allFlags, findFlag, type Flag } from '../runtime/flags';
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
  const flags = names === null ? allFlags() : flagsNamed(names);
  for (let index = 0; index < flags.length; index++) results[index] = newJavaFlag(flags[index]);
  return flags.length;
}

function flagsNamed(names: FixedArray<JavaString | null>): Flag[] {
  const flags: Flag[] = [];
  for (const name of names) {
    const flag = findFlag(fromJavaString(name ?? throwNullPointer()));
    if (flag !== null) flags.push(flag);
  }
  return flags;
}

function newJavaFlag(flag: Flag): Reference {
  const origin = methodCall(ORIGIN, 'valueOf', `(Ljava/lang/String;)L${ORIGIN};`)
    .addReference(toJavaString(flag.isSet ? 'VM_CREATION' : 'DEFAULT'))
    .callForReference();
  return construct(
    'com/sun/management/internal/Flag',
    `(Ljava/lang/String;Ljava/lang/Object;ZZL${ORIGIN};)V`,
    (call) => {
      call.addReference(toJavaString(flag.name)).addReference(toJavaString(flag.valueText()));
      call.addInt(NOT_WRITEABLE).addInt(EXTERNAL).addReference(origin);
    },
  );
}
