// Random loops of the kind that an optimiser unrolls, vectorises and frees of range checks, and ones that only look so:
// their arrays may overlap, an iteration may read what an earlier one wrote, and a counter may overflow.

import type { Dice } from '../../fuzz/dice';
import { LITERALS } from './java-phrases';
import { INTEGRAL, NUMERIC } from './java-source';
import { optional } from './sketch';

const MOVES = ['', '', '', '', '', ' + 1', ' - 1', ' + 2', ' - 2', ' + shift', ' - shift'];

class LoopWriter {
  private readonly type: string;
  /** The int that runs through the arrays. */
  private position = 'i';
  /** Whether there is room at both ends of the arrays for an index to be moved. */
  private hasMargins = true;

  constructor(private readonly dice: Dice) {
    this.type = dice.pick(['int', 'int', 'float', ...NUMERIC]);
  }

  write(): string {
    const dice = this.dice;
    const opening = dice.oneIn(6) ? this.nearLimit() : `for (${this.header()}) {`;
    const body = dice.several(1, dice.pick([1, 1, 2, 3]), () => optional(this.statement())).join('\n');
    const loop = `${opening}\n${body}\n}`;
    if (dice.oneIn(8) && !opening.includes('row'))
      return `{\n${loop.replace(/for \((\w+ i = [^;]*);/, '$1;\nfor (;')}\nint1 += i;\n}`;
    return dice.oneIn(8) ? optional('for (int again = 0; again < 3; again++) ') + loop : loop;
  }

  private header(): string {
    const dice = this.dice;
    const step = dice.pick([1, 1, 1, 1, 1, 1, 2, 3, 4]);
    const length = `${this.array(this.type)}.length`;
    const whole = (header: string): string => ((this.hasMargins = false), header);
    return dice.oneOf(
      () => whole(`int i = 0; i < ${length}; i += ${step}`),
      () =>
        whole(`int i = 0; i < ${dice.pick([length, 'to', 'size', 'size', '4', '8', '9', 'Math.min(to, 33)'])}; i++`),
      () => whole(`int i = ${length} - 1; i >= 0; i -= ${step}`),
      () => `int i = from; i ${dice.pick(['<', '<', '<='])} to; i += ${step}`,
      () => `int i = ${dice.pick(['2', 'from'])}; i < ${dice.pick(['to', `${length} - 2`])}; i++`,
      () =>
        dice.oneOf(
          () => `int i = to; i ${dice.pick(['>', '>='])} from; i -= ${step}`,
          () => `int i = from; i + ${step} < to; i += ${step}`,
          () => `int i = from, end = Math.max(from, to); i != end; i++`,
          () => ((this.position = 'j'), `int i = 0, j = from; i < to - from; i++, j++`),
          () => `int i = from; i < size - 2; i += 1 + (int2 & 3)`,
          () => (
            (this.position = dice.pick(['2 * i', 'i * 3 - 1', 'to - i', 'from + i * (int2 & 3)'])),
            `int i = 1; i < to / 3; i++`
          ),
          () => (
            (this.position = 'row * width + i'),
            'int row = 1, width = size / 4; row < 3; row++) for (int i = 0; i < width; i++'
          ),
          () => ((this.position = '(int) i'), `long i = from; i < to; i += ${step}`),
        ),
    );
  }

  /** The counter may wrap, and then only the range check of the first statement ends the loop. */
  private nearLimit(): string {
    const step = this.dice.pick([1, 1, 2, 3]);
    const orEqual = this.dice.pick(['', '=']);
    const isRising = !this.dice.oneIn(3);
    this.position = isRising ? 'i - (edge - to)' : 'i - edge';
    const header = isRising
      ? `int i = edge - to + 2; i <${orEqual} edge; i += ${step}`
      : `int i = edge + to; i >${orEqual} edge + 2; i -= ${step}`;
    return `for (${header}) {\n${this.type}sOut[${this.position}] += ${this.type}2;`;
  }

  private array(type: string): string {
    return type + this.dice.pick(['s', 'sToo', 'sOut']);
  }

  private element(type: string): string {
    const dice = this.dice;
    const index = this.position + (this.hasMargins ? dice.pick(MOVES) : '');
    if (!dice.oneIn(10)) return `${this.array(type)}[${index}]`;
    if (type === 'int' && dice.oneIn(2))
      return dice.pick([`TABLE[${index}]`, `grid[1][${index}]`, `grid[2][${index}]`]);
    const oddIndices = [
      'from',
      '5',
      `to + 2 - (${this.position})`,
      `(${index}) >> 1`,
      `ints[${index}] & 7`,
      `(${index}) * 2 % 9`,
    ];
    return `${this.array(type)}[${dice.pick(oddIndices)}]`;
  }

  private statement(): string {
    const { dice, type } = this;
    const operators = INTEGRAL.includes(type) ? ['+', '+', '-', '*', '&', '|', '^'] : ['+', '+', '-', '*'];
    const value = (): string => this.value(type, dice.below(3));
    const store = (): string => `${this.element(type)} = (${type}) ${this.value(type, 1 + dice.below(2))};`;
    const test = (): string => `${this.element(type)} ${dice.pick(['<', '>', '==', '>='])} ${this.value(type, 0)}`;
    const sum =
      (INTEGRAL.includes(type) ? dice.pick([type, 'int', 'long']) : dice.pick([type, type, 'double'])) + dice.below(2);
    return dice.oneOf(
      store,
      store,
      store,
      () => `${this.element(type)} ${dice.pick(operators)}= ${value()};`,
      () => `${sum} ${dice.pick(operators)}= ${value()};`,
      () => `${sum} += ${value()};`,
      () =>
        dice.oneOf(
          () => `${type}0 = (${type}) Math.${dice.pick(['min', 'max'])}(${type}0, ${value()});`,
          () => `${type}0 = (${type}) (${dice.pick([`31 * ${type}0 +`, `${type}0 -`, `-${type}0 +`])} ${value()});`,
          () => `${this.element(type)} = ${type}0;\n${type}0 ${dice.pick(['=', '+='])} ${this.element(type)};`,
          () => `${this.element(type)} = (${type}) ${this.value(type, 0)};`,
          () => `${type}1 = ${this.element(type)};`,
        ),
      () =>
        dice.oneOf(
          () => `if (${test()}) ${dice.pick([store(), 'int0++;', `${type}0 = ${this.element(type)};`])}`,
          () => `if (${test()}) { int1 = ${this.position}; break; }`,
          () => `${dice.pick(['r.', 'p.'])}${type}Field += ${value()};`,
          () => `booleans[${this.position}] ${dice.pick(['=', '^='])} ${dice.pick([test(), 'flag'])};`,
          () => `SHELF[(${this.position}) & 3].next = new Box(${this.position});`,
          () => `${this.element('int')} = ${this.position};`,
        ),
    );
  }

  /** Narrow types are not cast back at each step, as they are not in real programs. */
  private value(type: string, depth: number): string {
    const dice = this.dice;
    if (depth === 0) return this.operand(type);
    const of = (): string => this.value(type, dice.below(depth));
    const binary = (operators: string[]) => (): string => `${of()} ${dice.pick(operators)} ${of()}`;
    const other = dice.pick(NUMERIC);
    const choices = [
      binary(['+', '-']),
      binary(['+', '*']),
      binary(['+', '-', '*']),
      () => dice.pick([`- ${of()}`, `Math.abs(${of()})`, `Math.${dice.pick(['min', 'max'])}(${of()}, ${of()})`]),
      () =>
        dice.pick([
          `(${type}) ${this.element(other)}`,
          `(${type}) (${other}) ${of()}`,
          `${of()} < ${of()} ? ${of()} : ${of()}`,
        ]),
    ];
    if (INTEGRAL.includes(type)) {
      const count = dice.pick([
        '1',
        '3',
        '7',
        '8',
        '15',
        '16',
        '17',
        '31',
        '32',
        '40',
        'shift',
        'int2',
        this.element('int'),
      ]);
      choices.push(binary(['&', '|', '^']), () => `${of()} ${dice.pick(['<<', '>>', '>>>'])} ${count}`);
      choices.push(() =>
        dice.pick([`~${of()}`, `${of()} & 0xff`, `${of()} / 4`, `${of()} % 3`, `Long.bitCount(${of()})`]),
      );
    } else {
      choices.push(binary(['/']), () => `(${type}) Math.sqrt(${of()})`);
    }
    return optional(`(${dice.oneOf(...choices)})`, `${type}s[${this.position}]`);
  }

  private operand(type: string): string {
    const dice = this.dice;
    if (!dice.oneIn(3)) return this.element(type);
    const literal = `(${dice.pick(LITERALS[type] ?? LITERALS.int)})`;
    return dice.pick([
      literal,
      literal,
      `${type}2`,
      `${type}2`,
      `${type}0`,
      `((${type}) (${this.position}))`,
      `r.${type}Field`,
    ]);
  }
}

export function arrayLoop(dice: Dice): string {
  return optional(new LoopWriter(dice).write());
}
