import { expect, test } from 'vitest';
import { canWiden, widen } from '../../../../vm/jdk/reflect/boxing';
import { Kind } from '../../../../vm/system/kind';
import { doubleToBits, floatToBits } from '../../../../vm/system/numbers';

const PRIMITIVES = [Kind.Boolean, Kind.Byte, Kind.Short, Kind.Char, Kind.Int, Kind.Long, Kind.Float, Kind.Double];

test('the widening conversions are the nineteen of the language specification', () => {
  const table = PRIMITIVES.map((from) => {
    const targets = PRIMITIVES.filter((to) => to !== from && canWiden(from, to));
    return `${Kind[from]}: ${targets.map((to) => Kind[to]).join(' ')}`;
  });
  expect(table).toEqual([
    'Boolean: ',
    'Byte: Short Int Long Float Double',
    'Short: Int Long Float Double',
    'Char: Int Long Float Double',
    'Int: Long Float Double',
    'Long: Float Double',
    'Float: Double',
    'Double: ',
  ]);
});

test('widening keeps the value, rounded to the nearest that the wider kind has', () => {
  expect(widen(-1n, Kind.Byte, Kind.Long)).toBe(-1n);
  expect(widen(0xffffn, Kind.Char, Kind.Double)).toBe(doubleToBits(65535));
  expect(widen(-16777217n, Kind.Int, Kind.Float)).toBe(BigInt(floatToBits(-16777216)));
  expect(widen(BigInt(floatToBits(-0.1)), Kind.Float, Kind.Double)).toBe(doubleToBits(Math.fround(-0.1)));
});

test('narrowing is an IllegalArgumentException', () => {
  expect(() => widen(0n, Kind.Long, Kind.Int)).toThrow('IllegalArgumentException: argument type mismatch');
});
