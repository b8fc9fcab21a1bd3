// A sketch is the text of a random program, with marks around the parts that the shrinker may replace by simpler ones.

const OPEN = '«';
const OTHERWISE = '¦';
const CLOSE = '»';

/** Parts the methods of a sketch. */
export const METHOD_BREAK = '\f';

export interface Program {
  seed: number;
  language: 'java' | 'bytecode';
  sketch: string;
}

/** With `simpler` in the place of `text`, the program must still be valid and must still end. */
export function optional(text: string, simpler: string = ''): string {
  return OPEN + text + OTHERWISE + simpler + CLOSE;
}

/** Where an optional part is. It lies inside `depth` others. */
export interface Part {
  start: number;
  end: number;
  simpler: string;
  depth: number;
}

export function partsOf(sketch: string): Part[] {
  const parts: Part[] = [];
  const starts: number[] = [];
  let otherwise = 0;
  for (let position = 0; position < sketch.length; position++) {
    if (sketch[position] === OPEN) starts.push(position);
    else if (sketch[position] === OTHERWISE) otherwise = position;
    else if (sketch[position] === CLOSE) {
      const start = starts.pop()!;
      parts.push({ start, end: position + 1, simpler: sketch.slice(otherwise + 1, position), depth: starts.length });
    }
  }
  return parts;
}

/** No part may lie inside another. */
export function without(sketch: string, parts: Part[]): string {
  const lastFirst = parts.toSorted((first, second) => second.start - first.start);
  return lastFirst.reduce((text, part) => text.slice(0, part.start) + part.simpler + text.slice(part.end), sketch);
}

/** The text of each method, without the marks. */
export function methodsOf(sketch: string): string[] {
  return sketch.replace(new RegExp(`${OPEN}|${OTHERWISE}[^${CLOSE}]*${CLOSE}`, 'g'), '').split(METHOD_BREAK);
}
