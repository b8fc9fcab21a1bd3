import { readFileSync } from 'node:fs';
import { SYMBOL_SIZE } from './symbols';

const Header = { sections: 40, sectionSize: 58, sectionCount: 60 };
const SectionField = { type: 4, offset: 24, size: 32, link: 40 };
const SymbolField = { name: 0, section: 6 };
const DYNAMIC_SYMBOLS = 11;

/** The names that a shared library expects other libraries to define. */
export function importedSymbols(path: string): string[] {
  const file = readFileSync(path);
  const word = (offset: number): number => Number(file.readBigUInt64LE(offset));
  const sections = Array.from(
    { length: file.readUInt16LE(Header.sectionCount) },
    (_, index) => word(Header.sections) + index * file.readUInt16LE(Header.sectionSize),
  );
  const table = sections.find((section) => file.readUInt32LE(section + SectionField.type) === DYNAMIC_SYMBOLS);
  if (table === undefined) return [];
  const strings = word(sections[file.readUInt32LE(table + SectionField.link)] + SectionField.offset);
  const start = word(table + SectionField.offset);
  const names: string[] = [];
  for (let symbol = start + SYMBOL_SIZE; symbol < start + word(table + SectionField.size); symbol += SYMBOL_SIZE) {
    if (file.readUInt16LE(symbol + SymbolField.section) !== 0) continue;
    const name = strings + file.readUInt32LE(symbol + SymbolField.name);
    names.push(file.toString('latin1', name, file.indexOf(0, name)));
  }
  return names;
}
