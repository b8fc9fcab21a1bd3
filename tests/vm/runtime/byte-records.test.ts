import { expect, test } from 'vitest';
import { RecordReader, RecordWriter } from '../../../vm/runtime/byte-records';

function writeAll(records: number[][]): { starts: number[]; bytes: Uint8Array } {
  const writer = new RecordWriter();
  const starts = records.map((numbers) => {
    for (const number of numbers) writer.writeNumber(number);
    return writer.endRecord();
  });
  return { starts, bytes: writer.finish() };
}

test('numbers of every width come back as they went in', () => {
  const powers = Array.from({ length: 32 }, (_, shift) => 1 << shift);
  const numbers = powers.flatMap((power) => [power, (power - 1) | 0, -power | 0, ~power]);
  const reader = new RecordReader(writeAll([numbers]).bytes);
  expect(numbers.map(() => reader.readNumber())).toEqual(numbers);
});

test('equal records are kept once, and others with the same hash are not taken for them', () => {
  const { starts, bytes } = writeAll([[1, 0], [63], [1, 0], [0, 31], [-64]]);
  expect(starts).toEqual([0, 2, 0, 3, 5]);
  expect(bytes).toHaveLength(6);
});
