// ELF string tables, symbol tables, symbol versions and the hash table through which the dynamic loader finds exports.

import { ByteWriter } from './byte-writer';

export const SYMBOL_SIZE = 24;
const GLOBAL_FUNCTION = 0x12;
const UNDEFINED_SECTION = 0;
const BASE_VERSION = 1;
const DEFINITION_SIZE = 20;
const DEFINITION_NAME_SIZE = 8;

export interface FunctionSymbol {
  readonly name: string;
  /** Zero for an import. */
  readonly address: number;
  readonly size: number;
}

export class StringTable {
  private readonly writer: ByteWriter = new ByteWriter().uint8(0);

  add(text: string): number {
    const offset = this.writer.length;
    this.writer.bytes(Buffer.from(text)).uint8(0);
    return offset;
  }

  finish(): Uint8Array {
    return this.writer.finish();
  }
}

/** `symbols[n]` gets index `n + 1`, because every table starts with a null symbol. */
export function symbolTable(symbols: readonly FunctionSymbol[], names: StringTable, textSection: number): Uint8Array {
  const writer = new ByteWriter().padTo(SYMBOL_SIZE);
  for (const { name, address, size } of symbols) {
    const section = address === 0 ? UNDEFINED_SECTION : textSection;
    writer.uint32(names.add(name)).uint8(GLOBAL_FUNCTION).uint8(0).uint16(section).uint64(address).uint64(size);
  }
  return writer.finish();
}

export function hashTable(symbols: readonly FunctionSymbol[]): Uint8Array {
  const buckets = new Uint32Array(2 * symbols.length + 1);
  const chains = new Uint32Array(symbols.length + 1);
  symbols.forEach(({ name }, position) => {
    const bucket = hashOfName(name) % buckets.length;
    chains[position + 1] = buckets[bucket];
    buckets[bucket] = position + 1;
  });
  const writer = new ByteWriter();
  for (const value of [buckets.length, chains.length, ...buckets, ...chains]) writer.uint32(value);
  return writer.finish();
}

/** For each symbol, the number of its version: imports take any, and exports have the second of `versionDefinitions`. */
export function symbolVersions(symbols: readonly FunctionSymbol[]): Uint8Array {
  const writer = new ByteWriter().uint16(0);
  for (const { address } of symbols) writer.uint16(address === 0 ? 1 : 2);
  return writer.finish();
}

/** The first version stands for the library itself. */
export function versionDefinitions(versions: readonly string[], names: StringTable): Uint8Array {
  const writer = new ByteWriter();
  versions.forEach((version, index) => {
    const next = index + 1 === versions.length ? 0 : DEFINITION_SIZE + DEFINITION_NAME_SIZE;
    writer
      .uint16(1)
      .uint16(index === 0 ? BASE_VERSION : 0)
      .uint16(index + 1)
      .uint16(1);
    writer.uint32(hashOfName(version)).uint32(DEFINITION_SIZE).uint32(next).uint32(names.add(version)).uint32(0);
  });
  return writer.finish();
}

/** The function that the System V ABI prescribes. */
function hashOfName(name: string): number {
  let hash = 0;
  for (const byte of Buffer.from(name)) {
    hash = ((hash << 4) + byte) | 0;
    hash = (hash ^ ((hash >>> 24) & 0xf0)) & 0x0fffffff;
  }
  return hash;
}
