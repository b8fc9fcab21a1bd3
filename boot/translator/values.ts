// Translation has two steps. Analysis turns an expression into a Value, which knows its type and writes nothing.
// Emission writes the bytecode, once the whole function is analysed and it is known which variables closures share.

import { Label, type Code } from './code';
import { stringField } from './modules';
import { BOOLEAN, NULL, VOID } from './simple-types';
import { descriptorOf, type Type } from './types';

export type Constant = number | bigint | boolean | string | null;

export interface Value {
  readonly type: Type;
  /** Pushes the value. It may be called more than once, as a `finally` block is written for each way out. */
  emit(code: Code): void;
  /** Jumps if this boolean equals `when`, without making a value of it. */
  branch?(code: Code, when: boolean, target: Label): void;
  /** Has the effects but pushes nothing. */
  discard?(code: Code): void;
  readonly constant?: Constant;
  /** The same int arithmetic done in a wider type, where it cannot overflow, as it would not on Node. */
  widened?(type: Type): Value;
  /** JavaScript's `| 0` of this value, where there is a cheaper way than computing the value first. */
  readonly truncated?: Value;
  /** The operands of a division of whole numbers. */
  readonly quotient?: readonly [Value, Value];
  /** Whether a long, or the number made from one, may be taken for an int. */
  readonly fitsInt?: boolean;
  /** For `a?.b`: `test` jumps if `a` is null, and otherwise `value` is `a.b`. It saves boxing the result. */
  readonly whenPresent?: { test(code: Code, absent: Label): void; readonly value: Value };
}

export function constant(type: Type, value: Constant): Value {
  const emit = (code: Code): void => {
    if (value === null) code.op('aconst_null');
    else if (typeof value === 'string') code.field('getstatic', stringField(code.source, value));
    else code.number(descriptorOf(type), typeof value === 'boolean' ? Number(value) : value);
  };
  return { type, constant: value, emit, discard: () => {} };
}

export function nullValue(): Value {
  return constant(NULL, null);
}

/** Pushes the operands, and then lets `finish` write what consumes them. */
export function computed(type: Type, operands: readonly Value[], finish: (code: Code) => void): Value {
  return {
    type,
    emit(code) {
      for (const operand of operands) operand.emit(code);
      finish(code);
    },
  };
}

export function operation(type: Type, mnemonic: string, ...operands: Value[]): Value {
  return computed(type, operands, (code) => code.op(mnemonic));
}

export function effect(emit: (code: Code) => void): Value {
  return { type: VOID, emit };
}

/** The same bits under another type, forgetting how they were computed. */
export function retyped(value: Value, type: Type): Value {
  return { type, emit: value.emit, discard: value.discard };
}

export function discard(value: Value, code: Code): void {
  if (value.discard) return value.discard(code);
  value.emit(code);
  code.pop(descriptorOf(value.type));
}

export function sequence(first: Value, second: Value): Value {
  const after =
    (action: (code: Code) => void) =>
    (code: Code): void => {
      discard(first, code);
      action(code);
    };
  return { type: second.type, emit: after(second.emit), discard: after((code) => discard(second, code)) };
}

export function branch(value: Value, code: Code, when: boolean, target: Label): void {
  if (value.constant !== undefined) {
    if (value.constant === when) code.jump('goto', target);
  } else if (value.branch) {
    value.branch(code, when, target);
  } else {
    value.emit(code);
    code.jump(when ? 'ifne' : 'ifeq', target);
  }
}

export function emitChoice(
  code: Code,
  test: (otherwise: Label) => void,
  emitFirst: () => void,
  emitSecond: () => void,
): void {
  const otherwise = new Label();
  const end = new Label();
  test(otherwise);
  emitFirst();
  code.jump('goto', end);
  code.bind(otherwise);
  emitSecond();
  code.bind(end);
}

/** A boolean that is computed by jumping. */
export function condition(jump: (code: Code, when: boolean, target: Label) => void): Value {
  const emit = (code: Code): void =>
    emitChoice(
      code,
      (otherwise) => jump(code, false, otherwise),
      () => code.number('I', 1),
      () => code.number('I', 0),
    );
  return { type: BOOLEAN, branch: jump, emit };
}

/** `first` unless `test` jumps, else `second`. Both have the same type. */
export function choice(test: (code: Code, otherwise: Label) => void, first: Value, second: Value): Value {
  const choose = (code: Code, action: (value: Value) => void): void =>
    emitChoice(
      code,
      (otherwise) => test(code, otherwise),
      () => action(first),
      () => action(second),
    );
  return {
    type: first.type,
    emit: (code) => choose(code, (value) => value.emit(code)),
    discard: (code) => choose(code, (value) => discard(value, code)),
    branch: (code, when, target) => choose(code, (value) => branch(value, code, when, target)),
  };
}

export function conditional(test: Value, first: Value, second: Value): Value {
  return choice((code, otherwise) => branch(test, code, false, otherwise), first, second);
}

/** A local slot for a value that is used more than once. It lasts until the end of the statement. */
export class Temporary {
  readonly value: Value;

  constructor(private readonly source: Value) {
    const emit = (code: Code): void => code.load(descriptorOf(source.type), code.slotOf(this));
    this.value = source.constant === undefined ? { type: source.type, emit, discard: () => {} } : source;
  }

  fill(code: Code): void {
    if (this.source.constant !== undefined) return;
    const descriptor = descriptorOf(this.source.type);
    this.source.emit(code);
    code.store(descriptor, code.allocate(this, descriptor));
  }
}

/** Evaluates `sources` once each, in order, and then the value that `use` builds from them. */
export function withTemporaries(sources: readonly Value[], use: (values: Value[]) => Value): Value {
  const temporaries = sources.map((source) => new Temporary(source));
  const result = use(temporaries.map((temporary) => temporary.value));
  const fill = effect((code) => temporaries.forEach((temporary) => temporary.fill(code)));
  return {
    ...sequence(fill, result),
    branch(code, when, target) {
      fill.emit(code);
      branch(result, code, when, target);
    },
  };
}
