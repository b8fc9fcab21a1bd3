import { beforeAll, describe, expect, it } from 'vitest';
import { Dataflow, DataflowTables } from '../../../compilers/baseline/dataflow';
import { FrameLayout } from '../../../compilers/baseline/frame-layout';
import { FrameState } from '../../../compilers/baseline/frame-state';
import { BytecodeReader, loadBootClass, type JavaMethod } from '../../../compilers/interface/vm';
import { ABSENT, findAttribute } from '../../../vm/classfile/attributes';
import { codeAttributeTable } from '../../../vm/classfile/code';
import { Kind, slotCount } from '../../../vm/system/kind';
import { compileJava, jdkImage, setUpClassLoading, TestLoader } from '../../vm/classes/support';

/** For each slot of a type: whether it is a reference, or undefined where javac says that it is unusable. */
type Slots = (boolean | undefined)[];

/** By the tags of JVMS 4.7.4. */
const SLOTS_BY_TAG: Slots[] = [
  [undefined],
  [false],
  [false],
  [false, false],
  [false, false],
  [true],
  [true],
  [true],
  [true],
];

/** The StackMapTable that javac wrote, which is an independent account of the same frames. */
function* declaredFrames(method: JavaMethod): Generator<{ bci: number; locals: Slots; stack: Slots }> {
  const pool = method.constantPool;
  const codeAttribute = findAttribute(pool, method.attributeTable, 'Code');
  let position: number = findAttribute(pool, codeAttributeTable(pool, codeAttribute), 'StackMapTable');
  if (position === ABSENT) return;
  const byte = () => pool.bytes[position++];
  const short = () => (byte() << 8) | byte();
  const types = (count: number) =>
    Array.from({ length: count }, () => {
      const tag = byte();
      if (tag >= 7) short();
      return SLOTS_BY_TAG[tag];
    });

  let locals: Slots[] = method.argumentKinds.map((kind) => Array(slotCount(kind)).fill(kind === Kind.Reference));
  let bci = -1;
  for (let remaining = short(); remaining > 0; remaining--) {
    const form = byte();
    bci += 1 + (form < 128 ? form % 64 : short());
    let stack: Slots[] = [];
    if ((form >= 64 && form < 128) || form === 247) stack = types(1);
    else if (form === 255) [locals, stack] = [types(short()), types(short())];
    else if (form > 251) locals = [...locals, ...types(form - 251)];
    else if (form > 247) locals = locals.slice(0, locals.length - (251 - form));
    yield { bci, locals: locals.flat(), stack: stack.flat() };
  }
}

const tables = new DataflowTables();

function analyse(method: JavaMethod): (bci: number) => FrameState | null {
  const layout = new FrameLayout(method);
  const state = new FrameState(method, layout);
  const flow = new Dataflow(method, new BytecodeReader(method.code), state, tables);
  flow.solve();
  return (bci) => (flow.enter(bci) ? state : null);
}

beforeAll(setUpClassLoading);

describe('the dataflow pass', () => {
  it("agrees with javac's stack maps on all of java.base", () => {
    const disagreements: string[] = [];
    let compared = 0;
    for (const method of jdkImage.classNames('java.base').flatMap((name) => loadBootClass(name).methods)) {
      if (!method.hasCode) continue;
      const stateAt = analyse(method);
      for (const { bci, locals, stack } of declaredFrames(method)) {
        const state = stateAt(bci);
        if (state === null) continue;
        compared++;
        const agrees = (slots: Slots, first: number) =>
          slots.every((isReference, i) => isReference === undefined || state.isReference(first + i) === isReference);
        if (state.depth !== stack.length || !agrees(locals, 0) || !agrees(stack, method.maxLocals)) {
          disagreements.push(`${method.qualifiedName} @ ${bci}`);
        }
      }
    }
    expect(disagreements).toEqual([]);
    expect(compared).toBeGreaterThan(50_000);
  }, 120_000);

  it('drops a variable that is a reference on only one path', () => {
    const source = `class Paths {
      static int either(Object kept, boolean b) {
        if (b) { Object o = kept; o.hashCode(); } else { int i = 1; b = i > 0; }
        return 0;
      }
    }`;
    const method = new TestLoader(compileJava({ 'Paths.java': source })).load('Paths').findMethodNamed('either')!;
    const state = analyse(method)(method.code.length - 2)!;
    expect([0, 1, 2].map((local) => state.isReference(local))).toEqual([true, false, false]);
  }, 60_000);
});
