// Makes a Java class of a sketch. A method declares the variables that its text mentions, most of them as parameters
// (support/Inputs.java gives them values), and returns a checksum of them.

import { methodsOf, type Program } from './sketch';

export const INTEGRAL = ['int', 'long', 'byte', 'short', 'char'];
export const NUMERIC = [...INTEGRAL, 'float', 'double'];

interface Variable {
  type: string;
  /** Absent for a parameter. */
  initial?: string;
  /** What it adds to the checksum. */
  digest?: string;
}

const VARIABLES = new Map<string, Variable>([
  ...NUMERIC.flatMap((type): [string, Variable][] => [
    ...[0, 1, 2].map((number): [string, Variable] => {
      const name = type + number;
      return [name, { type, digest: number === 2 ? undefined : INTEGRAL.includes(type) ? name : `bits(${name})` }];
    }),
    ...['s', 'sToo', 'sOut'].map((ending): [string, Variable] => [type + ending, { type: `${type}[]` }]),
  ]),
  ...['from', 'to', 'size', 'shift', 'edge'].map((name): [string, Variable] => [name, { type: 'int' }]),
  ['wild', { type: 'boolean' }],
  ['flag', { type: 'boolean', digest: '(flag ? 1 : 0)' }],
  ['booleans', { type: 'boolean[]' }],
  ['grid', { type: 'int[][]' }],
  ['r', { type: 'Box' }],
  ['text', { type: 'String', digest: 'String.valueOf(text).hashCode()' }],
  ['textToo', { type: 'String' }],
  ['fuel', { type: 'int', initial: '60', digest: 'fuel' }],
  ['p', { type: 'Box', initial: 'new Box(7)', digest: 'digest(p)' }],
  ['q', { type: 'Box', initial: 'new Box(2)', digest: 'q.intField' }],
  ['shape', { type: 'Shape', initial: 'new Box(5)' }],
  ['thing', { type: 'Object', initial: '"thing"' }],
  ['boxes', { type: 'Box[]', initial: '{new Box(1), new Box(2), shared, new Odd(4)}', digest: 'digest(boxes[1])' }],
  ['pair', { type: 'int[]', initial: '{3, 4}', digest: 'pair[1]' }],
  ['boxedInt', { type: 'Integer', initial: '126', digest: 'boxedInt' }],
  ['boxedToo', { type: 'Integer', initial: '1000' }],
  ['boxedLong', { type: 'Long', initial: '-127L', digest: 'boxedLong' }],
  ['boxedDouble', { type: 'Double', initial: '0.5', digest: 'bits(boxedDouble)' }],
  ['builder', { type: 'StringBuilder', initial: 'new StringBuilder()', digest: 'builder.toString().hashCode()' }],
]);

/** In a sketch `method1(...)` passes on the caller's variables of the same names, but no `size`, which could make it slow. */
const CALL = /method(\d)\(\.\.\.\)/g;

export function javaSource(name: string, program: Program): string {
  const parameterNames: string[][] = [];
  const methods = methodsOf(program.sketch).map((text, index) => {
    const body = text.replace(
      CALL,
      (_, callee) => `method${callee}(${parameterNames[callee].join(', ').replace('size', 'to')})`,
    );
    const words = new Set(body.match(/\w+/g));
    const used = [...VARIABLES].filter(([variable]) => words.has(variable));
    const parameters = used.filter(([, { initial }]) => initial === undefined);
    parameterNames.push(parameters.map(([variable]) => variable));
    if (body.trim() === '' && !program.sketch.includes(`method${index}(`)) return '';
    const locals = used.flatMap(([variable, { type, initial }]) =>
      initial ? `${type} ${variable} = ${initial};` : [],
    );
    const checksum = used.flatMap(([, { digest }], i) => (digest ? `${digest} * ${2 * i + 1}L` : [])).join(' + ');
    const header = `public static long method${index}(${parameters.map(([variable, { type }]) => `${type} ${variable}`).join(', ')})`;
    return [`${header} {`, ...locals, body, `return ${checksum || 0};`, '}'].join('\n');
  });
  const seed = `public static int seed() { return ${program.seed}; }`;
  return indent(['import java.util.*;', `public class ${name} extends World {`, seed, ...methods, '}'].join('\n'));
}

function indent(source: string): string {
  let depth = 0;
  const lines = source.split('\n').map((line) => line.trim());
  const indented = lines
    .filter((line) => line !== '')
    .map((line) => {
      if (line.startsWith('}')) depth--;
      return '    '.repeat(Math.max(line.endsWith('{') ? depth++ : depth, 0)) + line;
    });
  return `${indented.join('\n')}\n`;
}
