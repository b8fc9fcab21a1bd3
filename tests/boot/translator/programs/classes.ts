import type { int } from '../../../../vm/system/types';

interface Shape {
  readonly name: string;
  sides: int;
  area(scale: int): number;
}

interface Visitor<R> {
  visit(node: Tree, depth: int): R;
}

interface Options {
  readonly width: int;
  label?: string;
  limit?: int;
}

interface MoreOptions extends Options {
  readonly format: (value: int) => string;
}

abstract class Polygon implements Shape {
  static made: int = 0;
  static readonly UNIT = 10;
  abstract readonly name: string;
  protected readonly serial = ++Polygon.made;

  constructor(public sides: int) {}

  abstract area(scale: int): number;

  describe(prefix: string = this.name, suffix = `${prefix}!`): string {
    return `${prefix} ${this.sides} ${this.area(Polygon.UNIT)} ${suffix} ${this.serial}`;
  }
}

class Square extends Polygon {
  readonly name = 'square';
  private length: int;

  constructor(side: int = 2) {
    super(4);
    this.length = side;
  }

  get side(): int {
    return this.length;
  }

  set side(value: int) {
    this.length = Math.max(value, 1);
  }

  area(scale: int): int {
    return this.side * this.side * scale;
  }

  override describe(prefix: string = this.name, suffix = `${prefix}!`): string {
    return `[${super.describe(prefix, suffix)}]`;
  }
}

class Triangle extends Polygon {
  get name(): string {
    return 'triangle';
  }

  area(): number {
    return 0.5;
  }
}

class Leaf {
  readonly weight: int = 1;
  constructor(readonly value: int) {}
}

class Branch {
  readonly weight: int = 2;
  constructor(
    readonly left: Tree,
    readonly right: Tree | null,
  ) {}
}

type Tree = Leaf | Branch;

class Summer implements Visitor<int> {
  visit(node: Tree): int {
    if (node instanceof Leaf) return node.value;
    const { left, right } = node;
    return node.weight + left.weight + this.visit(left) + (right === null ? 0 : this.visit(right));
  }
}

class Holder<T> {
  next: Holder<T> | null = null;
  constructor(public value: T) {}

  map<U>(transform: (value: T) => U): Holder<U> {
    return new Holder(transform(this.value));
  }
}

class Counter extends Holder<int> {
  wait(): int {
    return this.value++;
  }
}

function accept<R>(tree: Tree, visitor: Visitor<R>): R {
  return visitor.visit(tree, 0);
}

function show({ width, label = 'none', limit }: Options): string {
  return `${width} ${label} ${limit ?? -1}`;
}

function divide(dividend: int, divisor: int): { quotient: int; remainder: int } {
  return { remainder: dividend % divisor, quotient: (dividend / divisor) | 0 };
}

function pair(value: int): [int, string] {
  return [value, `#${value}`];
}

function chains(holder: Holder<int> | null): string {
  const head = holder ?? new Holder(0);
  head.next ??= new Holder(5);
  return `${holder?.value ?? -1} ${holder?.next?.next?.value === undefined} ${holder?.map((value) => value > 1).value === true} ${head.next.value}`;
}

export function run(): string {
  Polygon.made = 0;
  const square = new Square();
  square.side += 3;
  const circle: Shape = { name: 'circle', sides: 0, area: (scale) => 3.25 * scale };
  const shapes: Shape[] = [square, new Triangle(3), circle];
  for (const shape of shapes) shape.sides++;
  const lines = shapes.map(
    (shape) => `${shape.name} ${shape.sides} ${shape.area(2)} ${shape instanceof Polygon ? shape.describe() : ''}`,
  );
  const tree = new Branch(new Leaf(3), new Branch(new Leaf(4), null));
  const named = accept(tree, {
    visit(node, depth) {
      return `${node.weight}/${depth}`;
    },
  });
  lines.push(`${accept(tree, new Summer()) + 1} ${named} ${square.describe('box')}`);
  const more: MoreOptions = { format: (value) => `<${value}>`, width: 3, limit: 2000 };
  const { quotient, remainder } = divide(17, 5);
  const [number, text] = pair(quotient);
  lines.push(show({ width: 1 }), show(more), more.format(remainder), text + (number + 1));
  const counter = new Counter(41);
  lines.push(`${counter.wait()} ${counter.map((value) => value / 4).value}`, chains(null), chains(counter));
  return lines.join('\n');
}
