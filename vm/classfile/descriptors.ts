// Field and method descriptors (JVMS 4.3), and the forms of a class's name. All take well-formed input.

import { indexOfByte } from '../system/byte-search';
import { Kind, slotCount } from '../system/kind';
import { newFixedArray, type FixedArray, type int } from '../system/types';

/** In the order of `Kind`. */
const KIND_LETTERS = 'ZBCSIFJDLV';
const KIND_NAMES: string[] = ['boolean', 'byte', 'char', 'short', 'int', 'float', 'long', 'double', 'object', 'void'];

export enum Letter {
  OpenParenthesis = 0x28,
  CloseParenthesis = 0x29,
  Dot = 0x2e,
  Slash = 0x2f,
  Semicolon = 0x3b,
  LessThan = 0x3c,
  GreaterThan = 0x3e,
  Class = 0x4c,
  Void = 0x56,
  Array = 0x5b,
}

const ASCII_LIMIT: int = 128;
const kindsByLetter = tabulateLetters();
const shapesByLetter: Uint8Array = Uint8Array.from(kindsByLetter, (kind) => (kind <= Kind.Int ? Kind.Reference : kind));

function tabulateLetters(): Uint8Array {
  const table = new Uint8Array(ASCII_LIMIT);
  for (let letter = 0; letter < ASCII_LIMIT; letter++) table[letter] = Kind.Reference;
  for (let kind = 0; kind < KIND_LETTERS.length; kind++) table[KIND_LETTERS.charCodeAt(kind)] = kind;
  return table;
}

/** The kind of the type whose descriptor starts with this character. */
export function kindOfLetter(letter: int): Kind {
  return letter < ASCII_LIMIT ? kindsByLetter[letter] : Kind.Reference;
}

export function letterOfKind(kind: Kind): string {
  return KIND_LETTERS.charAt(kind);
}

/** `int`, `boolean`, `void`... */
export function nameOfKind(kind: Kind): string {
  return KIND_NAMES[kind];
}

export function kindOfDescriptor(descriptor: string): Kind {
  return kindOfLetter(descriptor.charCodeAt(0));
}

/** Where the type that begins at `start` ends. */
function endOfType(descriptor: string, start: int): int {
  let position = start;
  while (descriptor.charCodeAt(position) === Letter.Array) position++;
  if (descriptor.charCodeAt(position) === Letter.Class) {
    while (descriptor.charCodeAt(position) !== Letter.Semicolon) position++;
  }
  return position + 1;
}

export function parameterDescriptors(descriptor: string): string[] {
  const parameters: string[] = [];
  let start = 1;
  while (descriptor.charCodeAt(start) !== Letter.CloseParenthesis) {
    const end = endOfType(descriptor, start);
    parameters.push(descriptor.substring(start, end));
    start = end;
  }
  return parameters;
}

export function resultDescriptor(descriptor: string): string {
  let start = 1;
  while (descriptor.charCodeAt(start) !== Letter.CloseParenthesis) start = endOfType(descriptor, start);
  return descriptor.substring(start + 1);
}

/** `Ljava/lang/String;` gives `java/lang/String`. The name of an array class is its descriptor. */
export function classNameOfDescriptor(descriptor: string): string {
  return descriptor.charCodeAt(0) === Letter.Class ? descriptor.substring(1, descriptor.length - 1) : descriptor;
}

export function isArrayName(name: string): boolean {
  return name.length > 0 && name.charCodeAt(0) === Letter.Array;
}

/** `java/lang/String` gives `java/lang`. */
export function packageOf(className: string): string {
  const slash = className.lastIndexOf('/');
  return slash < 0 ? '' : className.substring(0, slash);
}

/** `java/lang/String` gives `java.lang.String`. */
export function toExternalName(name: string): string {
  return name.replaceAll('/', '.');
}

export function toInternalName(name: string): string {
  return name.replaceAll('.', '/');
}

/** `[Ljava/lang/String;` gives `java.lang.String[]`. */
export function describeType(descriptor: string): string {
  if (isArrayName(descriptor)) return `${describeType(descriptor.substring(1))}[]`;
  const kind = kindOfDescriptor(descriptor);
  return kind === Kind.Reference ? toExternalName(classNameOfDescriptor(descriptor)) : nameOfKind(kind);
}

/** A method as error messages show it: `void a.B.run(int, java.lang.String)`. */
export function describeMethod(qualifiedName: string, descriptor: string): string {
  const parameters = parameterDescriptors(descriptor).map((parameter) => describeType(parameter));
  return `${describeType(resultDescriptor(descriptor))} ${qualifiedName}(${parameters.join(', ')})`;
}

/**
 * The kinds of a call's arguments and result. Signatures are shared: they form a tree in which each is reached from
 * the empty one by its kinds. Two threads may each grow the same branch, which costs only the memory.
 */
export class Signature {
  /** How many arguments come before the first long, float or double. */
  readonly leadingWords: int;
  /** Indexed by the kind of one more argument, and then by the kind of the result. */
  private readonly extensions: FixedArray<Signature | null> = newFixedArray<Signature | null>(2 * KIND_LETTERS.length);

  constructor(
    /** The receiver, if there is one, comes first. */
    readonly argumentKinds: readonly Kind[],
    readonly argumentSlots: int,
    readonly resultKind: Kind,
  ) {
    const other = argumentKinds.findIndex((kind) => kind > Kind.Int && kind !== Kind.Reference);
    this.leadingWords = other < 0 ? argumentKinds.length : other;
  }

  /** @inline */
  withArgument(kind: Kind): Signature {
    return this.extensions[kind] ?? this.addArgument(kind);
  }

  /** @inline */
  withResult(kind: Kind): Signature {
    return this.extensions[KIND_LETTERS.length + kind] ?? this.addResult(kind);
  }

  /** @neverInline */
  private addArgument(kind: Kind): Signature {
    const kinds = this.argumentKinds.slice();
    kinds.push(kind);
    const extended = new Signature(kinds, this.argumentSlots + slotCount(kind), this.resultKind);
    this.extensions[kind] = extended;
    return extended;
  }

  /** @neverInline */
  private addResult(kind: Kind): Signature {
    const extended = kind === this.resultKind ? this : new Signature(this.argumentKinds, this.argumentSlots, kind);
    this.extensions[KIND_LETTERS.length + kind] = extended;
    return extended;
  }
}

const emptySignature = new Signature([], 0, Kind.Void);

/** Reads the method descriptor that starts at an offset in a class file. */
export function signatureAt(bytes: Uint8Array, start: int, hasReceiver: boolean): Signature {
  return readSignature(bytes, start, hasReceiver, kindsByLetter);
}

/**
 * The same, but each argument that is an int or smaller counts as a reference, as they are passed alike. There are
 * so few shapes that they stay in the processor's cache.
 */
export function shapeAt(bytes: Uint8Array, start: int, hasReceiver: boolean): Signature {
  return readSignature(bytes, start, hasReceiver, shapesByLetter);
}

function readSignature(bytes: Uint8Array, start: int, hasReceiver: boolean, argumentKinds: Uint8Array): Signature {
  let signature = hasReceiver ? emptySignature.withArgument(Kind.Reference) : emptySignature;
  let position = start + 1;
  while (bytes[position] !== Letter.CloseParenthesis) {
    signature = signature.withArgument(argumentKinds[bytes[position]]);
    while (bytes[position] === Letter.Array) position++;
    if (bytes[position] === Letter.Class) position = indexOfByte(bytes, Letter.Semicolon, position);
    position++;
  }
  return signature.withResult(kindOfLetter(bytes[position + 1]));
}

export function signatureOf(descriptor: string, hasReceiver: boolean): Signature {
  let signature = hasReceiver ? emptySignature.withArgument(Kind.Reference) : emptySignature;
  for (const parameter of parameterDescriptors(descriptor)) {
    signature = signature.withArgument(kindOfDescriptor(parameter));
  }
  return signature.withResult(kindOfDescriptor(resultDescriptor(descriptor)));
}
