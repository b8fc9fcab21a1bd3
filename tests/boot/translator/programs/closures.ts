import type { Address, int, long } from '../../../../vm/system/types';

type Operation = (left: int, right: int) => int;

function add(left: int, right: int): int {
  return left + right;
}

function negate(value: int): int {
  return -value;
}

const OPERATIONS: Operation[] = [add, negate, (left, right) => left * right];

function counter(start: int): () => int {
  return () => start++;
}

function twice<T>(step: (value: T) => T, value: T): T {
  return step(step(value));
}

class Account {
  private balance: int = 0;
  readonly deposit = (amount: int): void => {
    this.balance += amount;
  };

  report(): string {
    return [1, 2].map((factor) => [10].map((base) => this.balance * factor + base)).join();
  }
}

function nested(limit: int): string {
  const seen: int[] = [];
  const factorial = (value: int): int => (value <= 1 ? 1 : value * factorial(value - 1));
  visit(limit);
  return `${seen} ${factorial(limit)} ${isEven(limit)}`;

  function visit(value: int): void {
    seen.push(value);
    if (value > 0) visit(value - 2);
  }

  function isEven(value: int): boolean {
    return value === 0 || !isEven(value - 1);
  }
}

function words(advance: (from: Address) => Address, widen: (value: long) => long): string {
  return `${advance(2 ** 40)} ${twice(advance, 8)} ${widen(-1n)} ${twice(widen, 1n << 50n)}`;
}

export function run(): string {
  const [first, second] = [counter(1), counter(10)];
  const perTurn: (() => int)[] = [];
  for (let index = 0; index < 3; index++) perTurn.push(() => index);
  for (const base of [10, 20]) {
    let shared = base;
    perTurn.push(
      () => ++shared,
      () => shared,
    );
  }
  let total = 0.5;
  [1, 2, 3].forEach((value) => (total += value));
  const account = new Account();
  [5, 6].forEach(account.deposit);
  const double = (value: int): int => 2 * value;
  const missing = OPERATIONS.find((operation) => operation(0, 0) === 1);
  return [
    `${first()} ${first()} ${second()} ${perTurn.map((read) => read())} ${total} ${account.report()}`,
    `${OPERATIONS.map((operation) => operation(3, 4))} ${OPERATIONS.indexOf(add)} ${missing?.(1, 2) ?? 'missing'}`,
    `${twice(double, 3000)} ${twice(negate, 4)} ${twice((text) => `${text}!`, 'hi')} ${nested(5)}`,
    words(
      (from) => from + 8,
      (value) => value * 3n,
    ),
  ].join('\n');
}
