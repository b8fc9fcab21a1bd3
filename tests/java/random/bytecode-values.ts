// Random bytecode that pushes one value.

import type { Dice } from '../../fuzz/dice';
import { LOCALS } from './bytecode-class';
import { optional } from './sketch';

/** The letter that starts an instruction's name. */
export type Type = 'i' | 'l' | 'f' | 'd';

export const TYPES: Type[] = ['i', 'i', 'i', 'l', 'l', 'f', 'd'];
const CONDITIONS = ['eq', 'ne', 'lt', 'ge', 'gt', 'le'];
export const NARROW_FIELDS = ['byteField B', 'shortField S', 'charField C', 'booleanField Z'];
export const FIELDS = { i: 'intField I', l: 'longField J', f: 'floatField F', d: 'doubleField D' };

const CONSTANTS = {
  i: [
    'iconst_m1',
    'iconst_0',
    'iconst_2',
    'bipush -128',
    'sipush 258',
    'ldc_w {int 2147483647}',
    'ldc_w {int -2147483648}',
  ],
  l: ['lconst_0', 'lconst_1', 'ldc2_w {long -1}', 'ldc2_w {long 4294967296}', 'ldc2_w {long -9223372036854775808}'],
  f: ['fconst_0', 'fconst_2', 'ldc_w {float -0}', 'ldc_w {float NaN}', 'ldc_w {float 3e9}'],
  d: ['dconst_0', 'dconst_1', 'ldc2_w {double -0}', 'ldc2_w {double NaN}', 'ldc2_w {double -1e19}'],
};

export function access(instruction: string, slot: number): string {
  return `${slot > 255 ? 'wide ' : ''}${instruction} ${slot}`;
}

export class ValueWriter {
  /** Labels that nothing jumps to, between any two instructions. Exception handlers' ranges start and end at them. */
  readonly marks: string[] = [];
  private labelCount = 0;

  constructor(protected readonly dice: Dice) {}

  label(): string {
    return `L${this.labelCount++}`;
  }

  mark(): string {
    if (!this.dice.oneIn(4)) return '';
    this.marks.push(this.label());
    return `${this.marks.at(-1)}: `;
  }

  load(type: Type): string {
    return access(`${type}load`, this.dice.pick(LOCALS[type]));
  }

  box(): string {
    return access('aload', this.dice.pick([...LOCALS.boxes, ...LOCALS.boxes, LOCALS.givenBox]));
  }

  index(depth: number): string {
    return `${this.value('i', depth)}, ${this.dice.oneIn(8) ? `iload ${LOCALS.wild}, imul` : 'bipush 7, iand'}`;
  }

  /** Jumps to the label, or falls through. */
  branch(target: string, depth: number): string {
    const { dice } = this;
    const condition = dice.pick(CONDITIONS);
    const type = dice.pick(TYPES);
    const compare = {
      i: 'if_icmp',
      l: 'lcmp, if',
      f: `fcmp${dice.pick(['l', 'g'])}, if`,
      d: `dcmp${dice.pick(['l', 'g'])}, if`,
    };
    return dice.oneOf(
      () => `${this.value(type, depth)}, ${this.value(type, depth)}, ${compare[type]}${condition} ${target}`,
      () => `${this.value('i', depth)}, iconst_3, iand, if${dice.pick(['eq', 'ne'])} ${target}`,
      () =>
        dice.pick([
          `iload ${LOCALS.wild}, ifne`,
          `aload ${LOCALS.givenBox}, ifnull`,
          `${this.box()}, ${this.box()}, if_acmpeq`,
        ]) + ` ${target}`,
    );
  }

  value(type: Type, depth: number): string {
    const { dice } = this;
    if (depth <= 0) return dice.oneIn(4) ? dice.pick(CONSTANTS[type]) : this.load(type);
    const of = (other: Type): string => this.mark() + this.value(other, depth - 1);
    const isIntegral = type === 'i' || type === 'l';
    const operators = ['add', 'sub', 'mul', ...(isIntegral ? ['and', 'or', 'xor'] : ['div'])];
    const other = dice.pick(TYPES.filter((candidate) => candidate !== type));
    const choices = [
      () => `${of(type)}, ${of(type)}, ${type}${dice.pick(operators)}`,
      () =>
        `${of(type)}, ${dice.oneIn(2) ? `${type}neg` : `${'ld'.includes(type) ? 'dup2' : 'dup'}, ${type}${dice.pick(operators)}`}`,
      () => `${of(other)}, ${other}2${type}`,
      () => `${this.box()}, ${this.mark()}getfield {World$Box ${FIELDS[type]}}`,
      () => {
        const [otherwise, join] = [this.label(), this.label()];
        return `${this.branch(otherwise, depth - 1)}, ${of(type)}, goto ${join}, ${otherwise}: ${of(type)}, ${join}: nop`;
      },
    ];
    if (isIntegral) {
      choices.push(() => `${of(type)}, ${of('i')}, ${type}${dice.pick(['shl', 'shr', 'ushr'])}`);
      choices.push(
        () =>
          `${of(type)}, ${of(type)}, ${dice.oneIn(3) ? '' : `${type}const_1, ${type}or, `}${type}${dice.pick(['div', 'rem'])}`,
      );
    }
    if (type === 'i') choices.push(...[0, 1, 2].map(() => () => this.intValue(of, depth)));
    return optional(dice.oneOf(...choices), this.load(type));
  }

  /** javac uses the result of a comparison only to branch, and narrows an int before it returns it. */
  private intValue(of: (type: Type) => string, depth: number): string {
    const { dice } = this;
    return dice.oneOf(
      () => `aload ${dice.pick(LOCALS.ints)}, ${this.index(depth - 1)}, ${this.mark()}iaload`,
      () => `aload ${LOCALS.bytes}, ${this.index(depth - 1)}, baload`,
      () =>
        dice.oneOf(
          () => `${of('l')}, ${of('l')}, lcmp`,
          () => `${of('f')}, ${of('f')}, fcmpg`,
          () => `${of('d')}, ${of('d')}, dcmpl`,
        ),
      () => `${of('i')}, ${dice.pick(['i2b', 'i2c', 'i2s'])}`,
      () => `${of('i')}, invokestatic {This narrow (I)${dice.pick([...'BCSZ'])}}`,
      () => `${this.box()}, getfield {World$Box ${dice.pick(NARROW_FIELDS)}}`,
      () =>
        `${this.box()}, ${of('i')}, ${dice.pick(['invokevirtual {World$Box mix (I)I}', 'invokevirtual {World$Box bump (I)I}'])}`,
      () => `${this.box()}, instanceof {World$Odd}`,
    );
  }
}
