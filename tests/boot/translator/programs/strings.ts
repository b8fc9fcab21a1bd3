import { bitsToDouble } from '../../../../vm/system/numbers';
import { StringBuilder } from '../../../../vm/system/string-builder';
import type { int } from '../../../../vm/system/types';

enum Colour {
  Red,
  Green = 5,
  Blue,
}

class Point {
  constructor(readonly x: int) {}

  toString(): string {
    return `(${this.x})`;
  }
}

function methods(text: string): string {
  const parts = [
    text.slice(1),
    text.slice(-3, -1),
    text.substring(4, 1),
    text.charAt(2),
    text.at(-1) ?? 'none',
    text.trim(),
  ];
  const changed = [
    text.toUpperCase(),
    text.replace('a', '<>'),
    text.replaceAll('/', '.'),
    text.replaceAll('a', ''),
    text.padStart(9, 'xy'),
  ];
  const found = [text.indexOf('a'), text.indexOf('a', 2), text.lastIndexOf('/'), text.indexOf(''), text.length];
  const tests = [
    text.startsWith('ja'),
    text.startsWith('va', 2),
    text.endsWith('g'),
    text.includes('an'),
    text < 'java',
    text === 'a',
  ];
  return `${parts.join('|')} ${changed.join('|')} ${found} ${tests} ${text.split('/').length} ${text.split('')} ${text.repeat(2)}`;
}

function kindOf(descriptor: string): int {
  switch (descriptor[0]) {
    case 'I':
    case 'Z':
      return 1;
    case 'L':
      return descriptor.length;
    default:
      return -1;
  }
}

function formats(): string {
  const lines: string[] = [];
  for (const value of [
    0.1,
    1 / 3,
    123456.789,
    1e21,
    1e-7,
    0.000001,
    5e-324,
    1.7976931348623157e308,
    2 ** 53,
    0.5,
    9.995,
    99.9999,
    0,
  ]) {
    lines.push(`${value} ${-value} ${value.toFixed(2)} ${value.toFixed()}`);
  }
  let bits = 0x3ff0000000000000n;
  for (let count = 0; count < 60; count++) {
    bits = BigInt.asIntN(64, bits * 6364136223846793005n + 1442695040888963407n);
    lines.push(`${bitsToDouble(bits)}`);
  }
  for (const text of ['12', ' -7x', '0x1F', '', 'z', '1.25e2', '.5', '3e']) {
    lines.push(`${parseInt(text)} ${parseInt(text, 16)} ${parseFloat(text)} ${Number(text)}`);
  }
  return lines.join('\n');
}

export function run(): string {
  const lines = ['', 'a', 'java/lang', '  banana\t', '×\u4e2d'].map(methods);
  let text = '';
  for (const char of 'abc') text = char + text + char.charCodeAt(0);
  text += true;
  const absent: string | null = text.length > 99 ? text : null;
  const colour: Colour = text.length > 0 ? Colour.Blue : Colour.Red;
  lines.push(text, `${absent} ${new Point(3)} ${Colour[colour]} ${colour} ${(255).toString(2)} ${String(12n)}`);
  lines.push(
    ['I', 'Z', 'Lx;', '['].map(kindOf).join(),
    String.fromCharCode(72, 105),
    String.fromCharCode(0x4e2d),
    absent || 'fallback',
  );
  lines.push(new StringBuilder().append('x'.repeat(100)).appendChar(33).toString(), formats());
  return lines.join('\n');
}
