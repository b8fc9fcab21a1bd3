// Before Java 5, a name in a class file had to be one that Java source could hold.

import { nativeOnly, type int } from '../system/types';
import { Letter } from './descriptors';
import { FIRST_NON_ASCII, sizeOfUnitAt, unitAt } from './modified-utf8';

const ASCII_LETTERS: Uint8Array = tabulate('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$');
const DIGITS: Uint8Array = tabulate('0123456789');

function tabulate(members: string): Uint8Array {
  const table = new Uint8Array(FIRST_NON_ASCII);
  for (let i = 0; i < members.length; i++) table[members.charCodeAt(i)] = 1;
  return table;
}

/** @alias static java/lang/Character.isJavaIdentifierStart(I)Z */
function isJavaIdentifierStart(unit: int): boolean {
  return nativeOnly();
}

/** @alias static java/lang/Character.isJavaIdentifierPart(I)Z */
function isJavaIdentifierPart(unit: int): boolean {
  return nativeOnly();
}

function fitsIdentifier(bytes: Uint8Array, position: int, isFirst: boolean): boolean {
  const lead = bytes[position];
  if (lead < FIRST_NON_ASCII) return ASCII_LETTERS[lead] !== 0 || (!isFirst && DIGITS[lead] !== 0);
  const unit = unitAt(bytes, position);
  return isFirst ? isJavaIdentifierStart(unit) : isJavaIdentifierPart(unit);
}

/** A class's name may start or end with a slash, and only its very first character may not be a digit. */
export function isOldName(bytes: Uint8Array, start: int, end: int, allowsSlashes: boolean): boolean {
  for (let position = start; position < end; position += sizeOfUnitAt(bytes, position)) {
    if (bytes[position] !== Letter.Slash) {
      if (!fitsIdentifier(bytes, position, position === start)) return false;
    } else if (!allowsSlashes || (position > start && bytes[position - 1] === Letter.Slash)) {
      return false;
    }
  }
  return start < end;
}
