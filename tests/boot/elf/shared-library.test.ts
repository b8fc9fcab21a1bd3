import koffi from 'koffi';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { importedSymbols } from '../../../boot/elf/imported-symbols';
import { CODE_START, OFFSET_TABLE_START, PAGE_SIZE, writeSharedLibrary } from '../../../boot/elf/shared-library';
import { Assembler, atAbsolute } from '../../../compilers/x64/assembler';
import { Register, Width } from '../../../compilers/x64/registers';
import { scratchFolder } from '../../support/scratch';

it('loads at its own address, runs its initialiser and binds its imports and exports', () => {
  const base = 0x48000000;
  const heapAddress = base + CODE_START + PAGE_SIZE;
  const assembler = new Assembler();
  const start = (name) => ({ name, address: base + CODE_START + assembler.position, size: 0 });

  const initialiser = start('initialise').address;
  assembler.storeImmediate(Width.Byte, atAbsolute(heapAddress + 1), 1);
  assembler.ret();
  const readHeap = start('readHeap');
  assembler.load(Width.Dword, Register.Rax, atAbsolute(heapAddress));
  assembler.ret();
  const lengthOf = start('lengthOf');
  assembler.jumpThrough(atAbsolute(base + OFFSET_TABLE_START));

  const path = join(scratchFolder(), 'libsample.so');
  const exports = [readHeap, lengthOf];
  const contents = { code: assembler.toBytes(), heapAddress, heap: Uint8Array.of(7, 0, 0, 0) };
  const linkage = {
    name: 'libsample.so',
    version: 'SAMPLE_1',
    needs: ['libc.so.6'],
    imports: ['strlen'],
    exports,
    functions: exports,
  };
  writeFileSync(path, writeSharedLibrary({ base, initialiser, ...contents, ...linkage }));

  const library = koffi.load(path);
  expect(library.func('int readHeap()')()).toBe(0x107);
  expect(library.func('int lengthOf(const char *)')('ouroboros')).toBe(9);
  expect(importedSymbols(path)).toEqual(['strlen']);
});
