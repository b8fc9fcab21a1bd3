// The tables of function pointers behind a JNIEnv and a JavaVM, as lists of entry points.
//
// One entry point often fills many slots. A method ID, a field ID or an array says what type it has, and the entry stub
// returns each result in both the integer and the floating-point register, so the type in a JNI name tells nothing new.

import { calloc } from '../os/libc';
import { entryPointAddress } from '../runtime/entry-points';
import { storeAddress, WORD_SIZE } from '../system/memory';
import type { Address, int } from '../system/types';

const RESERVED = '';

const PRIMITIVES: string[] = ['Boolean', 'Byte', 'Char', 'Short', 'Int', 'Long', 'Float', 'Double'];
const PRIMITIVE_TYPES: int = PRIMITIVES.length;
/** The primitives and Object. */
const FIELD_TYPES: int = PRIMITIVE_TYPES + 1;
/** Those and Void. */
const RESULT_TYPES: int = FIELD_TYPES + 1;

/** @hostedOnly */
function repeat(count: int, names: string): string {
  return Array.from({ length: count }, () => names).join(' ');
}

/**
 * Arguments come after the named parameters, in a `va_list`, or in an array.
 * @hostedOnly
 */
function inThreeForms(name: string): string {
  return `${name} ${name}V ${name}A`;
}

/** @hostedOnly */
function slots(reservedCount: int, lines: string[]): string[] {
  return [...new Array<string>(reservedCount).fill(RESERVED), ...lines.join(' ').split(' ')];
}

export const ENVIRONMENT_SLOTS: string[] = slots(4, [
  'GetVersion DefineClass FindClass FromReflectedMethod FromReflectedField ToReflectedMethod',
  'GetSuperclass IsAssignableFrom ToReflectedField',
  'Throw ThrowNew ExceptionOccurred ExceptionDescribe ExceptionClear FatalError',
  'PushLocalFrame PopLocalFrame NewGlobalRef DeleteGlobalRef DeleteLocalRef IsSameObject NewLocalRef',
  'EnsureLocalCapacity AllocObject',
  inThreeForms('NewObject'),
  'GetObjectClass IsInstanceOf GetMethodID',
  repeat(RESULT_TYPES, inThreeForms('CallMethod')),
  repeat(RESULT_TYPES, inThreeForms('CallNonvirtualMethod')),
  'GetFieldID GetObjectField',
  repeat(PRIMITIVE_TYPES, 'GetPrimitiveField'),
  'SetObjectField',
  repeat(PRIMITIVE_TYPES, 'SetPrimitiveField'),
  'GetStaticMethodID',
  repeat(RESULT_TYPES, inThreeForms('CallMethod')),
  'GetStaticFieldID GetObjectField',
  repeat(PRIMITIVE_TYPES, 'GetPrimitiveField'),
  'SetObjectField',
  repeat(PRIMITIVE_TYPES, 'SetPrimitiveField'),
  'NewString GetStringLength GetStringChars ReleaseString',
  'NewStringUTF GetStringUTFLength GetStringUTFChars ReleaseString',
  'GetArrayLength NewObjectArray GetObjectArrayElement SetObjectArrayElement',
  ...PRIMITIVES.map((type) => `New${type}Array`),
  repeat(PRIMITIVE_TYPES, 'GetArrayElements'),
  repeat(PRIMITIVE_TYPES, 'ReleaseArrayElements'),
  repeat(PRIMITIVE_TYPES, 'GetArrayRegion'),
  repeat(PRIMITIVE_TYPES, 'SetArrayRegion'),
  'RegisterNatives UnregisterNatives MonitorEnter MonitorExit GetJavaVM GetStringRegion GetStringUTFRegion',
  'GetPrimitiveArrayCritical ReleasePrimitiveArrayCritical',
  // The critical forms for strings, which must copy since most are stored as Latin-1.
  'GetStringChars ReleaseString',
  'NewWeakGlobalRef DeleteWeakGlobalRef ExceptionCheck',
  'NewDirectByteBuffer GetDirectBufferAddress GetDirectBufferCapacity GetObjectRefType GetModule',
]);

export const VM_SLOTS: string[] = slots(3, [
  'DestroyJavaVM AttachCurrentThread DetachCurrentThread GetEnv AttachCurrentThreadAsDaemon',
]);

let functionTable: Address = 0;

/** What the first word of every JNIEnv must hold. The first call comes while there is only one thread. */
export function jniFunctionTable(): Address {
  if (functionTable === 0) functionTable = buildTable(ENVIRONMENT_SLOTS);
  return functionTable;
}

/** A `JavaVM*`. */
export function newJavaVm(): Address {
  const vm = calloc(1, WORD_SIZE);
  storeAddress(vm, buildTable(VM_SLOTS));
  return vm;
}

function buildTable(names: string[]): Address {
  const table = calloc(names.length, WORD_SIZE);
  for (let index = 0; index < names.length; index++) {
    if (names[index] !== RESERVED) storeAddress(table + index * WORD_SIZE, entryPointAddress(names[index]));
  }
  return table;
}
