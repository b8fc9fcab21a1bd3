import { expect, test } from 'vitest';
import { decodeText, encodeText } from '../../../vm/os/c-strings';
import { attachBytes } from '../runtime/attached-bytes';

const BASE = 0x1000;

test.each(['', 'plain', 'größe', '日本語', 'a😀b', '\u007f\u0080\u07ff\u0800\uffff\u{10000}\u{10ffff}'])(
  '%j is encoded as Node encodes it, and decoded again',
  (text) => {
    const bytes = attachBytes(BASE, 64);
    const size = encodeText(text, BASE) - BASE;
    expect([...bytes.subarray(0, size)]).toEqual([...Buffer.from(text)]);
    expect(decodeText(BASE, size)).toBe(text);
  },
);

test('modified UTF-8 is understood', () => {
  attachBytes(BASE, 8).set([0xc0, 0x80, 0xed, 0xa0, 0xbd, 0xed, 0xb8, 0x80]);
  expect(decodeText(BASE, 8)).toBe('\0😀');
});

test('a malformed byte stands for itself', () => {
  attachBytes(BASE, 4).set([0xe9, 0x41, 0x80, 0xc3]);
  expect(decodeText(BASE, 4)).toBe('éA\u0080Ã');
});
