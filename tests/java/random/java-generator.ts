// Writes the sketch of a Java program from a seed. Some of its methods are tangles of statements of every kind, and
// the others are the plain loops over arrays that get unrolled and vectorised (array-loops.ts).

import { Dice } from '../../fuzz/dice';
import { arrayLoop } from './array-loops';
import * as phrases from './java-phrases';
import { INTEGRAL, NUMERIC } from './java-source';
import { METHOD_BREAK, optional, type Program } from './sketch';

const COMPARISONS = ['<', '<=', '==', '!=', '>', '>='];
const CAUGHT = ['RuntimeException', 'ArithmeticException', 'IndexOutOfBoundsException', 'NullPointerException'];

/** Replaces each `‹a·b›` by one of its choices, the innermost first. */
function choose(dice: Dice, phrase: string): string {
  const chosen = phrase.replace(/‹([^‹›]*)›/g, (_, choices: string) => dice.pick(choices.split('·')));
  return chosen === phrase ? phrase : choose(dice, chosen);
}

class MethodWriter {
  /** A method keeps to a few types, so that its statements depend on each other. */
  private readonly types: string[];
  private readonly counters: string[] = [];
  private nextName = 0;

  constructor(
    private readonly dice: Dice,
    private readonly index: number,
  ) {
    this.types = ['int', ...dice.several(1, 3, () => dice.pick(NUMERIC))];
  }

  body(): string {
    return this.dice.several(2, 4, () => this.statement(2 + this.dice.below(2))).join('\n');
  }

  private say(choices: string[], type: string, depth: number): string {
    const phrase = choose(this.dice, this.dice.pick(choices)).replace(/\bT(?=(\d|s|sToo|Field|Static)?\b)/g, type);
    return phrase.replace(/([#@])(\w+)/g, (_, sign: string, what: string) => {
      if (sign === '@') return this.array(what);
      if (what === 'box') return this.box();
      if (what === 'index') return this.arrayIndex(depth);
      if (what === 'test') return this.condition(depth - 1);
      return this.expression(what === 'any' ? this.type() : what, depth - 1);
    });
  }

  private type(): string {
    return this.dice.pick(this.types);
  }

  private box(): string {
    return this.dice.pick(['p', 'p', 'p', 'q', 'q', 'r', 'r', 'shared', 'boxes[1]', 'SETTINGS.boxFinal']);
  }

  private array(type: string): string {
    return type + this.dice.pick(['s', 's', 'sToo']);
  }

  private arrayIndex(depth: number): string {
    const dice = this.dice;
    if (this.counters.length > 0 && !dice.oneIn(4))
      return dice.pick(this.counters) + dice.pick(['', '', ' + 1', ' - 1']);
    return dice.oneIn(2) ? dice.pick(['0', '1', '7', 'from', 'to']) : `${this.expression('int', depth - 1)} & 7`;
  }

  private place(type: string, depth: number): string {
    return this.say(['‹T0·T1·T2›', '‹T0·T1›', '‹#box.TField·#box.TField·TStatic›', '@T[#index]'], type, depth);
  }

  private expression(type: string, depth: number): string {
    if (depth <= 0) return this.leaf(type);
    const own = INTEGRAL.includes(type)
      ? [phrases.BITWISE, phrases.CALLS, this.dice.oneIn(2) ? phrases.INTEGER_FUNCTIONS : phrases.BITWISE]
      : [phrases.REAL_FUNCTIONS];
    const choices = this.dice.pick([null, null, phrases.ARITHMETIC, phrases.ARITHMETIC, phrases.ARITHMETIC, ...own]);
    const text = choices === null ? this.place(type, depth) : `((${type}) (${this.say(choices, type, depth)}))`;
    return optional(text, `${type}1`);
  }

  private leaf(type: string): string {
    const dice = this.dice;
    if (type === 'int' && this.counters.length > 0 && dice.oneIn(3)) return dice.pick(this.counters);
    if (!dice.oneIn(3)) return type + dice.below(3);
    const literals = phrases.LITERALS[type];
    return literals === undefined ? `((${type}) ${dice.pick(phrases.LITERALS.int)})` : `(${dice.pick(literals)})`;
  }

  private condition(depth: number): string {
    const compare = (): string => this.say([`#T ${this.dice.pick(COMPARISONS)} #T`], this.type(), depth + 1);
    const choices = [compare, compare, () => this.say(phrases.TESTS, this.type(), depth)];
    if (depth > 0) choices.push(() => this.say(['#test ‹&&·||·^› ‹!·›#test'], 'int', depth));
    return optional(`(${this.dice.oneOf(...choices)})`, 'flag');
  }

  private block(depth: number): string {
    return `{\n${this.dice.several(1, 3, () => this.statement(depth - 1)).join('\n')}\n}`;
  }

  private statement(depth: number): string {
    const type = this.type();
    const assign = (): string =>
      `${this.place(type, 1)} ${this.dice.pick(['=', '+=', '-=', '+='])} ${this.expression(type, 2)};`;
    const handleObjects = (): string => this.say(phrases.OBJECT_STATEMENTS, type, 2);
    const choices = [assign, assign, assign, handleObjects, handleObjects, () => this.rarerStatement(type)];
    if (depth > 0) {
      const loop = (): string => this.loop(depth);
      const branch = (): string =>
        `if (${this.condition(1)}) ${this.block(depth)}${optional(` else ${this.block(depth - 1)}`)}`;
      const lock = (): string => optional(`synchronized (${this.box()}) `) + this.block(depth);
      choices.push(loop, loop, loop, branch, branch, () => this.tryStatement(depth));
      choices.push(() => this.dice.oneOf(lock, () => this.switchStatement(depth)));
    }
    return optional(this.dice.oneOf(...choices));
  }

  private rarerStatement(type: string): string {
    const dice = this.dice;
    if (this.counters.length > 0 && dice.oneIn(2)) {
      return `if (${this.condition(1)}) ${dice.pick(['break', 'continue'])} ${dice.pick(this.counters)}Loop;`;
    }
    if (this.index > 0 && this.counters.length === 0 && dice.oneIn(4)) {
      return `if (${this.condition(0)}) long0 ^= method${dice.below(this.index)}(...);`;
    }
    return this.say(phrases.RARER_STATEMENTS, type, 2);
  }

  /** A loop that might not end, or that lies in another, spends fuel. */
  private loop(depth: number): string {
    const dice = this.dice;
    const i = `i${this.nextName++}`;
    const bounded = [
      'int I = ‹1·1·from›; I < ‹@T.length - 1·to›; I += ‹1·1·2·3›',
      'int I = ‹@T.length - 2·to›; I ‹>·>=› ‹1·from›; I -= ‹1·1·2·3›',
    ];
    const short = ['int I = 1; I ‹<·<=› ‹2·3·4·8·(int1 & 7)›; I++'];
    const unbounded = [
      'int I = wild ? edge - 5 : 1, IEnd = wild ? edge : 6; I ‹<·<=·!=› IEnd; I += ‹1·1·2·3›',
      'int I = wild ? edge + 5 : 6, IEnd = wild ? edge : 1; I ‹>·>=› IEnd; I -= ‹1·1·2·3›',
      'int I = 1; I < int1; I ‹+= 1·*= 2·+= int2›',
    ];
    const isBounded = !dice.oneIn(3);
    const isShort = dice.oneIn(3);
    const header = this.say(!isBounded ? unbounded : isShort ? short : bounded, this.type(), 0).replace(
      /\bI(?=End|\b)/g,
      i,
    );
    const spendsFuel = !isBounded || this.counters.length > (isShort ? 1 : 0);
    this.counters.push(i);
    const body = this.block(depth);
    this.counters.pop();
    return `${i}Loop: for (${header}) ${spendsFuel ? body.replace('{', '{\nif (--fuel < 0) break;') : body}`;
  }

  private tryStatement(depth: number): string {
    const name = `e${this.nextName++}`;
    const handler = this.dice.oneIn(4)
      ? `(Failure ${name}) {\np = ${name}.box;\n}`
      : `(${this.dice.pick(CAUGHT)} ${name}) ${this.block(depth - 1)}`;
    const ending = this.dice.oneIn(3) ? optional(' finally {\nint0++;\n}') : '';
    return `try ${this.block(depth)} catch ${handler}${ending}`;
  }

  private switchStatement(depth: number): string {
    const spread = this.dice.pick([1, 1, 37, 0x1fffffff]);
    const cases = this.dice.several(2, 6, (index) => {
      const ending = this.dice.pick(['break;', 'break;', '']);
      return optional(`case ${(index - 1) * spread}:\n${this.statement(depth - 2)}\n${ending}`);
    });
    return `switch (${this.expression('int', 1)} % 5 * ${spread}) {\n${cases.join('\n')}\ndefault: int0--;\n}`;
  }
}

export function javaProgram(seed: number): Program {
  const dice = new Dice(seed);
  const methods = [0, 1, 2, 3, 4].map((index) =>
    index < 3 ? dice.several(1, 2, () => arrayLoop(dice)).join('\n') : new MethodWriter(dice, index).body(),
  );
  return { seed, language: 'java', sketch: methods.map((method) => optional(method)).join(METHOD_BREAK) };
}
