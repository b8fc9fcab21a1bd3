// Writes, from a seed, verifiable bytecode that javac never emits: loops with several entries, values that stay on the
// stack across loops, every form of dup, slots that change their type, subroutines, locks that are not nested, and
// exception handlers whose ranges overlap, cut expressions in two and cover the handlers themselves.
//
// A statement leaves the stack as it found it. Every jump that may go backwards spends fuel, or counts.

import { Dice } from '../../fuzz/dice';
import { LOCALS } from './bytecode-class';
import { access, FIELDS, NARROW_FIELDS, TYPES, ValueWriter, type Type } from './bytecode-values';
import { METHOD_BREAK, optional, type Program } from './sketch';

const CAUGHT = ['RuntimeException', 'ArithmeticException', 'NullPointerException', 'IndexOutOfBoundsException'];

/** How many slots each copies or drops, and how many slots lie between those and the place of the copy. */
const SHUFFLES = {
  dup: [1, 0],
  dup_x1: [1, 1],
  dup_x2: [1, 2],
  dup2: [2, 0],
  dup2_x1: [2, 1],
  dup2_x2: [2, 2],
  swap: [1, 1],
  pop: [1, 0],
  pop2: [2, 0],
};

function sizeOf(type: Type): number {
  return type === 'l' || type === 'd' ? 2 : 1;
}

class MethodWriter extends ValueWriter {
  private freeSlot = LOCALS.scratch;
  private isInSubroutine = false;

  /** Handlers stand between the outermost statements, where the stack is empty, and go on at the start of any. */
  body(): string {
    const { dice } = this;
    const starts = dice.several(3, 5, () => this.label());
    const lines = starts.map((start) => (this.marks.push(start), `${start}:\n${this.statement(1 + dice.below(3))}`));
    for (let remaining = dice.below(4); remaining > 0; remaining--) {
      lines.splice(dice.below(lines.length + 1), 0, optional(this.handler(starts)));
    }
    return lines.join('\n');
  }

  private handler(starts: string[]): string {
    const { dice } = this;
    const [handler, after] = [this.label(), this.label()];
    const entries = dice.several(1, 3, () => {
      const [first, second] = [0, 1].map(() => dice.pick([...this.marks, handler, after, 'end']));
      const caught = dice.oneIn(3) ? 'any' : `java/lang/${dice.pick(CAUGHT)}`;
      return optional(`.catch ${first} ${second} ${handler} ${caught}\n.catch ${second} ${first} ${handler} ${caught}`);
    });
    const approach = dice.pick([`goto ${after}`, `goto ${after}`, 'aconst_null']);
    const use = dice.pick(['pop', 'instanceof {java/lang/ArithmeticException}, istore 11', `astore ${LOCALS.scratch}`]);
    const resume = optional(`${this.branch(dice.pick(starts), 0)}`);
    return [
      approach,
      `${handler}: ${use}, ${this.spendFuel('end')}`,
      this.statement(0),
      resume,
      `${after}:`,
      ...entries,
    ].join('\n');
  }

  private spendFuel(exit: string): string {
    return `iinc ${LOCALS.fuel} -1, iload ${LOCALS.fuel}, iflt ${exit}`;
  }

  private statements(depth: number): string {
    return `\n${this.dice.several(1, 2, () => this.statement(depth - 1)).join('\n')}\n`;
  }

  private statement(depth: number): string {
    const { dice } = this;
    const type = dice.pick(TYPES);
    const simple = [
      () => `${this.value(type, 2)}, ${this.keep(type)}`,
      () => this.store(type),
      () => this.shuffle(),
      () => this.handleBoxes(),
    ];
    const compound = [
      () => `${this.value(type, 1)}${this.statements(depth)}${this.keep(type)}`,
      () => this.borrowSlot(type, depth),
      () => this.tangle(type, depth),
      () => this.tangle(type, depth),
      () => this.countedLoop(type, depth),
      () => this.countedLoop(type, depth),
      () => (this.isInSubroutine && dice.oneIn(2) ? 'nop' : this.subroutine(type, depth)),
    ];
    return optional(this.mark() + dice.oneOf(...(depth > 0 && !dice.oneIn(4) ? compound : simple)));
  }

  /** Pops a value into a variable. */
  private keep(type: Type): string {
    const slot = this.dice.pick(LOCALS[type]);
    const combine = this.dice.oneIn(3)
      ? ''
      : `${access(`${type}load`, slot)}, ${type}${this.dice.pick(['add', 'sub'])}, `;
    return combine + access(`${type}store`, slot);
  }

  /** The int that goes to a narrow field or element has not been narrowed. */
  private store(type: Type): string {
    const { dice } = this;
    return dice.oneOf(
      () => `${this.box()}, ${this.value(type, 1)}, ${this.mark()}putfield {World$Box ${FIELDS[type]}}`,
      () => `${this.box()}, ${this.value('i', 1)}, putfield {World$Box ${dice.pick(NARROW_FIELDS)}}`,
      () => `aload ${dice.pick(LOCALS.ints)}, ${this.index(0)}, ${this.value('i', 1)}, ${this.mark()}iastore`,
      () => `aload ${LOCALS.bytes}, ${this.index(0)}, ${this.value('i', 1)}, bastore`,
      () =>
        `iconst_1, newarray ${dice.pick([4, 8])}, dup, iconst_0, ${this.value('i', 1)}, bastore, iconst_0, baload, ${this.keep('i')}`,
      () => `${this.value('i', 1)}, putstatic {World byteStatic B}, getstatic {World byteStatic B}, ${this.keep('i')}`,
      () => `wide iinc ${dice.pick(LOCALS.i)} ${dice.pick([1, -1, 32767, -32768])}`,
    );
  }

  private handleBoxes(): string {
    const { dice } = this;
    const [first, second] = LOCALS.boxes.map((slot) => access('aload', slot));
    const keep = access('astore', dice.pick(LOCALS.boxes));
    const construct = 'invokespecial {World$Box <init> (I)V}';
    return dice.oneOf(
      () => `new {World$Box}, dup, ${this.value('i', 2)}, ${construct}, ${keep}`,
      () => `${this.value('i', 1)}, new {World$Box}, dup_x1, swap, ${construct}, ${keep}`,
      () => `new {World$Box}, new {World$Box}, dup2, iload_0, ${construct}, iload_1, ${construct}, swap, pop, ${keep}`,
      () =>
        `${dice.pick([first, second, 'getstatic {World shared LWorld$Box;}'])}, ${dice.pick([keep, 'putstatic {World shared LWorld$Box;}'])}`,
      () => `${this.box()}, ${this.box()}, putfield {World$Box next LWorld$Box;}`,
      // Locks that are not nested keep the whole method in baseline code, so they are rare.
      () =>
        dice.oneIn(5)
          ? `${first}, ${second}, dup2, monitorenter, monitorenter, iinc 0 1, monitorexit, iinc 1 1, monitorexit`
          : `${first}, monitorenter, ${second}, monitorenter, iinc 0 1, ${second}, monitorexit, ${first}, monitorexit`,
      () => 'invokestatic {World churn ()V}',
    );
  }

  private shuffle(): string {
    const [name, [moved, passed]] = this.dice.pick(Object.entries(SHUFFLES));
    const fill = (slots: number): Type[] => {
      if (slots === 0) return [];
      const type = this.dice.pick(TYPES.filter((candidate) => sizeOf(candidate) <= slots));
      return [type, ...fill(slots - sizeOf(type))];
    };
    const [below, top] = [fill(passed), fill(moved)];
    const after = name.startsWith('pop') ? [] : [...top, ...below, ...(name === 'swap' ? [] : top)];
    const pushes = [...below, ...top].map((type) => this.value(type, 1));
    return [...pushes, name, ...after.reverse().map((type) => this.keep(type))].join(', ');
  }

  private withSlots(count: number, write: (slot: number) => string): string {
    this.freeSlot += count;
    const text = write(this.freeSlot - count);
    this.freeSlot -= count;
    return text;
  }

  private borrowSlot(type: Type, depth: number): string {
    const gap = this.dice.below(2);
    return this.withSlots(gap + sizeOf(type), (first) => {
      const slot = first + gap;
      if (this.dice.oneIn(3)) {
        return `${this.box()}, astore ${slot}${this.statements(depth)}aload ${slot}, getfield {World$Box intField I}, ${this.keep('i')}`;
      }
      return `${this.value(type, 1)}, ${type}store ${slot}${this.statements(depth)}${type}load ${slot}, ${this.keep(type)}`;
    });
  }

  /** Blocks that jump to each other at random, perhaps with a sum on the stack. */
  private tangle(type: Type, depth: number): string {
    const { dice } = this;
    const labels = dice.several(2, 4, () => this.label());
    const exit = this.label();
    const hasSum = dice.oneIn(2);
    const target = (): string => dice.pick([...labels, ...labels, exit]);
    const jump = (): string =>
      dice.oneOf(
        () => this.branch(target(), 1),
        () => this.branch(target(), 0),
        () => `${this.branch(target(), 0)}, ${dice.pick(['goto', 'goto_w'])} ${target()}`,
        () => `${this.value('i', 1)}, iconst_3, iand, tableswitch ${target()} 1 3 ${target()} ${target()} ${target()}`,
        () => `${this.value('i', 0)}, lookupswitch ${target()} 3 -2147483648 ${target()} 2 ${target()} 5 ${target()}`,
      );
    const blocks = labels.map((label) => {
      const add = hasSum ? optional(`${this.value(type, 1)}, ${type}add`) : '';
      return [`${label}: ${this.spendFuel(exit)}`, this.statement(depth - 1), add, optional(jump())].join('\n');
    });
    return [
      hasSum ? this.load(type) : '',
      optional(jump()),
      ...blocks,
      `${exit}: ${hasSum ? this.keep(type) : 'nop'}`,
    ].join('\n');
  }

  private countedLoop(type: Type, depth: number): string {
    const { dice } = this;
    const [top, test] = [this.label(), this.label()];
    const count = 2 + dice.below(depth > 1 ? 3 : 6);
    return this.withSlots(1, (counter) => {
      const element = `aload ${dice.pick(LOCALS.ints)}, iload ${counter}`;
      const start = `iconst_0, istore ${counter}`;
      return dice.oneOf(
        () => `bipush ${count}, ${top}: nop${this.statements(depth)}iconst_1, isub, dup, ifgt ${top}, pop`,
        () => `${start}, ${this.load(type)}, goto ${test}, ${top}: nop${this.statements(depth)}${element}, iaload, ${type === 'i' ? '' : `i2${type}, `}${type}add
iinc ${counter} 1, ${test}: iload ${counter}, bipush ${count}, if_icmplt ${top}, ${this.keep(type)}`,
        () => `${start}, aload 7, ${top}: dup, iload ${counter}, dup2, iaload, ${element}, iaload, iadd, iastore
iinc ${counter} 1, dup, arraylength, iload ${counter}, if_icmpgt ${top}, pop`,
      );
    });
  }

  /** It is called twice, perhaps with a value under its return address. */
  private subroutine(type: Type, depth: number): string {
    const [start, after] = [this.label(), this.label()];
    const wasInSubroutine = this.isInSubroutine;
    const takesValue = this.dice.oneIn(2);
    const call = (): string =>
      `${takesValue ? `${this.value(type, 0)}, ` : ''}${this.dice.pick(['jsr', 'jsr', 'jsr_w'])} ${start}`;
    this.isInSubroutine = true;
    const body = this.withSlots(
      1,
      (slot) =>
        `astore ${slot}, ${takesValue ? this.keep(type) : 'nop'}${this.statements(Math.min(depth, 2))}ret ${slot}`,
    );
    this.isInSubroutine = wasInSubroutine;
    return [call(), this.statement(0), optional(call()), `goto ${after}`, `${start}: ${body}`, `${after}: nop`].join(
      '\n',
    );
  }
}

export function bytecodeProgram(seed: number): Program {
  const dice = new Dice(seed);
  const methods = [0, 1].map(() => optional(new MethodWriter(dice).body()));
  return { seed, language: 'bytecode', sketch: methods.join(METHOD_BREAK) };
}
