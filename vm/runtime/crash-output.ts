// Printing for the crash report, which can trust neither the heap nor `malloc`, and must not store a reference.

import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { ABSENT, findAttribute } from '../classfile/attributes';
import { readU2 } from '../classfile/bytes';
import type { ConstantPool } from '../classfile/constant-pool';
import { dladdr, STANDARD_ERROR } from '../os/libc';
import { reserveMemory } from '../os/virtual-memory';
import { loadAddress, loadByte, storeByte } from '../system/memory';
import { addressToLong, longToInt, shiftLongRightUnsigned } from '../system/numbers';
import type { Address, int } from '../system/types';
import { codeAt } from './code-cache';
import { writeAll } from './log';

const LINE_CAPACITY: int = 1024;
const SPARE_CAPACITY: int = 1024;
const DIGITS: string = '0123456789abcdef';
const NEWLINE: int = 10;
const QUESTION_MARK: int = 63;
const LAST_ASCII: int = 127;

// The fields of a `Dl_info`, after the library's path.
const LIBRARY_BASE: int = 8;
const SYMBOL_NAME: int = 16;
const SYMBOL_ADDRESS: int = 24;

let line: Address = 0;
let length: int = 0;

export function openCrashOutput(): void {
  if (line === 0) line = reserveMemory(LINE_CAPACITY + SPARE_CAPACITY);
}

/** C memory for the structures of system calls. */
export function crashBuffer(): Address {
  return line + LINE_CAPACITY;
}

function putCharacter(character: int): void {
  storeByte(line + length, character < 0 || character > LAST_ASCII ? QUESTION_MARK : character);
  length++;
  if (character !== NEWLINE && length < LINE_CAPACITY) return;
  writeAll(STANDARD_ERROR, line, line + length);
  length = 0;
}

export function put(text: string): void {
  for (let index = 0; index < text.length; index++) putCharacter(text.charCodeAt(index));
}

function putCString(text: Address): void {
  for (let next = text; loadByte(next) !== 0; next = next + 1) putCharacter(loadByte(next));
}

export function putDecimal(value: int): void {
  if (value < 0) put('-');
  const tens = Math.abs((value / 10) | 0);
  if (tens !== 0) putDecimal(tens);
  putCharacter(DIGITS.charCodeAt(Math.abs(value % 10)));
}

export function putHex(value: Address, minimumDigits: int): void {
  put('0x');
  for (let digit = 15; digit >= 0; digit--) {
    const rest = shiftLongRightUnsigned(addressToLong(value), 4 * digit);
    if (rest !== 0n || digit < minimumDigits) putCharacter(DIGITS.charCodeAt(longToInt(rest) & 0xf));
  }
}

export function putMethod(method: JavaMethod): void {
  put(method.holder.name);
  put('.');
  putUtf8(method.constantPool, method.nameIndex);
}

export function putSourceFile(javaClass: JavaClass): void {
  const classFile = javaClass.classFile;
  const attribute = classFile === null ? ABSENT : findAttribute(classFile.pool, classFile.attributeTable, 'SourceFile');
  if (classFile === null || attribute === ABSENT) put('unknown source');
  else putUtf8(classFile.pool, readU2(classFile.pool.bytes, attribute));
}

/** Straight from the class file, as decoding it would allocate. */
function putUtf8(pool: ConstantPool, index: int): void {
  const start = pool.utf8Start(index);
  for (let offset = 0; offset < pool.utf8Length(index); offset++) putCharacter(pool.bytes[start + offset]);
}

/** Names the VM code that `address` is in. False if it is in none. */
export function putCodeName(address: Address): boolean {
  const code = codeAt(address);
  if (code === null) return false;
  put(code.description);
  if (code.method !== null) {
    put(' ');
    putMethod(code.method);
  }
  put('+');
  putHex(address - code.start, 1);
  return true;
}

/** Names the library, and if it can the function, that `address` is in. */
export function putLibraryName(address: Address): void {
  const information = crashBuffer();
  if (dladdr(address, information) === 0) {
    put('no known code');
    return;
  }
  putCString(loadAddress(information));
  put('+');
  putHex(address - loadAddress(information + LIBRARY_BASE), 1);
  if (loadAddress(information + SYMBOL_NAME) === 0) return;
  put(' ');
  putCString(loadAddress(information + SYMBOL_NAME));
  put('+');
  putHex(address - loadAddress(information + SYMBOL_ADDRESS), 1);
}
