// Writes a Java program from a seed. Its methods mix every primitive type, loops near the ends of arrays and of the
// integers, aliased arrays and objects, exceptions, switches, locks and virtual calls. Each is called often enough to be
// optimised, at first with tame arguments, so that the later wild ones break what the optimiser has assumed.

const NUMERIC = ['int', 'long', 'byte', 'short', 'char', 'float', 'double'];
const INTEGRAL = ['int', 'long', 'byte', 'short', 'char'];
const LITERALS = {
  int: [
    '0',
    '1',
    '-1',
    '2',
    '3',
    '7',
    '-8',
    '31',
    '32',
    '100',
    '255',
    '65536',
    '0x7fffffff',
    '0x80000000',
    '0x7ffffffe',
  ],
  long: ['0L', '1L', '-1L', '10L', '-7L', '64L', '0x80000000L', '0xffffffffL', 'Long.MAX_VALUE', 'Long.MIN_VALUE'],
  float: ['0f', '-0f', '1f', '-2.5f', '1e30f', 'Float.NaN', 'Float.NEGATIVE_INFINITY'],
  double: ['0d', '-0d', '1d', '0.1', '-3e9', '1e300', 'Double.NaN', 'Double.POSITIVE_INFINITY'],
};
const METHODS = 8;

const SUPPORT = `
  static class Box {
    int intField; long longField; byte byteField; short shortField; char charField; float floatField; double doubleField;
    Box next;
    Box(int seed) { intField = seed; byteField = (byte) seed; }
    int mix(int value) { return intField + value; }
  }
  static class Odd extends Box { Odd(int seed) { super(seed); } int mix(int value) { return longField-- > 0 ? value : ~value; } }
  static class Rare extends Box { Rare(int seed) { super(seed); } synchronized int mix(int value) { return 60 / (value & 7); } }
  static Box shared = new Box(1);
  static long bits(double value) { return Double.doubleToLongBits(value); }
  static long digest(Box box) {
    return box == null ? 5 : box.intField + box.longField * 3 + box.byteField + box.shortField + box.charField + bits(box.floatField) + bits(box.doubleField);
  }`;

class Generator {
  private counters = [];
  private nextName = 0;
  private method = 0;

  constructor(private state) {}

  below(count) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * count);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Calls one of the functions. */
  oneOf(...choices) {
    return this.pick(choices)();
  }

  box() {
    return this.pick(['p', 'p', 'q', 'q', 'r', 'shared']);
  }

  array(type) {
    return `${type}s${type === 'int' ? this.pick(['', '', 'Too']) : ''}`;
  }

  index(depth) {
    if (this.counters.length > 0 && this.below(4) > 0)
      return this.pick(this.counters) + this.pick(['', '', '', ' + 1', ' - 1']);
    return this.below(3) === 0 ? `${this.below(8)}` : `${this.expression('int', depth - 1)} & 7`;
  }

  place(type, depth) {
    const local = () => `${type}${this.below(type === 'int' ? 3 : 2)}`;
    return this.oneOf(
      local,
      local,
      () => `${this.box()}.${type}Field`,
      () => `${this.array(type)}[${this.index(depth)}]`,
    );
  }

  expression(type, depth) {
    if (depth <= 0) return this.leaf(type);
    const of = (other) => this.expression(other, depth - 1);
    const choices = [
      () => this.place(type, depth),
      () => of(this.pick(NUMERIC)),
      () => `-${of(type)}`,
      () => `${of(type)} ${this.pick(['+', '-', '*', '+'])} ${of(type)}`,
      () =>
        `${of(type)} ${this.pick(['/', '%'])} ${this.below(8) === 0 ? of(type) : this.pick(['3', '-1', '8', '-16', '10', '641'])}`,
      () => `${this.condition(depth - 1)} ? ${of(type)} : ${of(type)}`,
      () =>
        this.oneOf(
          () => `Math.${this.pick(['min', 'max'])}(${of(type)}, ${of(type)})`,
          () => `Math.abs(${of(type)})`,
        ),
    ];
    if (INTEGRAL.includes(type)) {
      choices.push(
        () => `${of(type)} ${this.pick(['&', '|', '^'])} ${of(type)}`,
        () => `${of(type)} ${this.pick(['<<', '>>', '>>>'])} ${of('int')}`,
        () => this.call(of),
      );
    }
    return `((${type}) (${this.oneOf(...choices)}))`;
  }

  call(of) {
    return this.oneOf(
      () => `${this.box()}.mix(${of('int')})`,
      () => `Integer.${this.pick(['bitCount', 'numberOfLeadingZeros', 'reverseBytes', 'signum'])}(${of('int')})`,
      () => `Long.${this.pick(['rotateLeft', 'compare', 'compareUnsigned'])}(${of('long')}, ${of('int')})`,
      () => `Integer.valueOf(${of('int')}).hashCode()`,
      () => `${this.array('int')}.length`,
    );
  }

  leaf(type) {
    if (type === 'int' && this.counters.length > 0 && this.below(3) === 0) return this.pick(this.counters);
    return this.below(3) === 0 ? `((${type}) ${this.pick(LITERALS[type] ?? LITERALS.int)})` : `${type}${this.below(2)}`;
  }

  condition(depth) {
    const type = this.pick(['int', 'int', ...NUMERIC]);
    const compare = () =>
      `${this.expression(type, depth)} ${this.pick(['<', '<=', '==', '!=', '>', '>='])} ${this.expression(type, depth)}`;
    const choices = [
      compare,
      compare,
      compare,
      () => `${this.box()} == ${this.box()}`,
      () => `${this.box()} instanceof Odd`,
      () => 'wild',
    ];
    if (depth > 0)
      choices.push(() => `${this.condition(depth - 1)} ${this.pick(['&&', '||'])} !${this.condition(depth - 1)}`);
    return `(${this.oneOf(...choices)})`;
  }

  block(depth) {
    return `{\n${Array.from({ length: 1 + this.below(3) }, () => this.statement(depth - 1)).join('\n')}\n}`;
  }

  statement(depth) {
    const type = this.pick(['int', 'int', 'long', ...NUMERIC]);
    const assign = () => `${this.place(type, 1)} ${this.pick(['=', '+=', '-='])} ${this.expression(type, 2)};`;
    const simple = [assign, assign, assign, () => this.objectStatement()];
    if (this.counters.length > 0) simple.push(() => `if ${this.condition(1)} ${this.pick(['break', 'continue'])};`);
    if (depth <= 0) return this.oneOf(...simple);
    return this.oneOf(
      ...simple,
      () => this.loop(depth),
      () => this.loop(depth),
      () => `if ${this.condition(1)} ${this.block(depth)} else ${this.block(depth)}`,
      () => this.tryStatement(depth),
      () =>
        this.oneOf(
          () => `synchronized (${this.box()}) ${this.block(depth)}`,
          () => this.switchStatement(depth),
        ),
    );
  }

  objectStatement() {
    const local = this.pick(['p', 'q']);
    return this.oneOf(
      () => `${local} = new ${this.pick(['Box', 'Box', 'Odd'])}(${this.expression('int', 1)});`,
      () => `${local} = new Box(${local}.intField + 1);`,
      () => `${local} = ${this.box()};`,
      () => `${this.box()}.next = ${this.box()};`,
      () => `if (${local}.next != null) ${this.pick(['p', 'q'])} = ${local}.next;`,
      () => `if ${this.condition(0)} shared = ${local};`,
      () => `System.arraycopy(ints, ${this.below(3)}, intsToo, ${this.below(3)}, int1 & 3);`,
      () =>
        this.method === 0
          ? ''
          : `if (int2 == ${this.below(4)}) long0 ^= method${this.below(this.method)}(int1, long1, ints, ints, ${local}, wild);`,
    );
  }

  loop(depth) {
    const i = `i${this.nextName++}`;
    const step = this.pick([1, 1, 1, 2, 3]);
    const header = this.oneOf(
      () =>
        `int ${i} = ${this.pick(['0', '1', '1', 'int0 & 3'])}; ${i} < ${this.array('int')}.length${this.pick(['', ' - 1', ' - 1'])}; ${i} += ${step}`,
      () => `int ${i} = 1, ${i}End = int1 % 12; ${i} ${this.pick(['<', '<='])} ${i}End; ${i} += ${step}`,
      () =>
        `int ${i} = ints.length - ${this.pick([1, 2, 2])}; ${i} ${this.pick(['>', '>='])} ${this.pick([0, 1])}; ${i} -= ${step}`,
      () =>
        `int ${i} = wild ? 0x7ffffffa : 1, ${i}End = wild ? 0x7fffffff : 6; ${i} ${this.pick(['<', '<='])} ${i}End; ${i} += ${step}`,
      () =>
        `int ${i} = wild ? 0x80000005 : 6, ${i}End = wild ? 0x80000000 : 1; ${i} ${this.pick(['>', '>='])} ${i}End; ${i} -= ${step}`,
    );
    this.counters.push(i);
    const body = this.block(depth);
    this.counters.pop();
    return `for (${header}) { if (--fuel < 0) break; ${body} }`;
  }

  tryStatement(depth) {
    const caught = this.pick(['RuntimeException', 'ArithmeticException', 'IndexOutOfBoundsException']);
    const ending = this.below(3) === 0 ? ' finally { int2++; }' : '';
    return `try ${this.block(depth)} catch (${caught} e${this.nextName++}) ${this.block(depth - 1)}${ending}`;
  }

  switchStatement(depth) {
    const spread = this.pick([1, 1, 37]);
    const cases = [-1, 0, 1, 2].map(
      (key) => `case ${key * spread}: ${this.block(depth - 1)} ${this.pick(['break;', 'break;', ''])}`,
    );
    return `switch (${this.expression('int', 1)} % 4 * ${spread}) { ${cases.join('\n')} default: int0--; }`;
  }

  methodSource(index) {
    this.method = index;
    const others = NUMERIC.filter((type) => type !== 'int');
    const locals = others.map(
      (type) => `${type} ${type}0 = (${type}) a, ${type}1 = (${type}) b; ${type}[] ${type}s = ${type}Store;`,
    );
    const all = NUMERIC.flatMap((type) =>
      [0, 1].map((n) => (INTEGRAL.includes(type) ? `${type}${n}` : `bits(${type}${n})`)),
    );
    return `static long method${index}(int a, long b, int[] ints, int[] intsToo, Box r, boolean wild) {
      int int0 = a, int1 = (int) b, int2 = a & 15, fuel = 40; Box p = new Box(a), q = new Box(2);
      ${locals.join(' ')}
      ${Array.from({ length: 3 + this.below(3) }, () => this.statement(3)).join('\n')}
      return ${[...all, 'int2', 'fuel', 'digest(p)', 'digest(q)'].reduce((sum, term) => `(${sum}) * 31L + ${term}`)};
    }`;
  }
}

/** A class with a `static void run()` that prints one checksum for each of its methods. */
export function randomProgram(name, seed) {
  const generator = new Generator(Math.imul(seed, 0x9e3779b1));
  const indices = Array.from({ length: METHODS }, (_, index) => index);
  const stores = NUMERIC.map((type) => `static final ${type}[] ${type}Store = new ${type}[10];`);
  return `public class ${name} {${SUPPORT}
  ${stores.join('\n')}
  ${indices.map((index) => generator.methodSource(index)).join('\n')}
  static long call(int method, int a, long b, int[] other, Box box, boolean wild) {
    switch (method) { ${indices.map((index) => `case ${index}: return method${index}(a, b, intStore, other, box, wild);`).join(' ')} }
    return 0;
  }
  static void run() {
    for (int method = 0; method < ${METHODS}; method++) {
      java.util.Random random = new java.util.Random(method);
      long sum = 0;
      for (int round = 0; round < 700; round++) {
        boolean wild = round > 300 && random.nextInt(8) == 0;
        int a = wild ? random.nextInt() : random.nextInt(9);
        long b = wild ? random.nextLong() >> random.nextInt(64) : random.nextInt(9);
        int[] other = !wild ? new int[10] : random.nextBoolean() ? intStore : random.nextInt(9) == 0 ? null : new int[random.nextInt(12)];
        Box box = !wild ? new Box(round) : random.nextBoolean() ? new Rare(a) : random.nextBoolean() ? shared : null;
        try { sum = sum * 31 + call(method, a, b, other, box, wild); } catch (RuntimeException e) { sum = sum * 37 + e.getClass().getName().length(); }
        sum += digest(box) + digest(shared) + java.util.Arrays.hashCode(other) + ${NUMERIC.map((type) => `java.util.Arrays.hashCode(${type}Store)`).join(' + ')};
      }
      System.out.println("${name}.method" + method + " " + sum);
    }
  }
}`;
}
