import { beforeAll, describe, expect, it } from 'vitest';
import { MethodProfile, ReceiverProfile } from '../../../compilers/interface/profile';
import { BytecodeMap } from '../../../compilers/optimizer/building/bytecode-map';
import { ClassState, type JavaClass } from '../../../vm/classes/java-class';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { bindKnownClasses } from '../../../vm/classes/known-classes';
import { loadBootClass } from '../../../vm/classes/loading';
import { installConstantReader } from '../../../compilers/interface/constants';
import { jdkImage, seededRandom } from '../../vm/classes/support';
import { highLevelGraph, setUpOptimiser } from './support';

const random = seededRandom(17);
const SAMPLED_METHODS = Number(process.env.OURO_SAMPLED_METHODS ?? 1200);

let classes: JavaClass[];
let methods: JavaMethod[];

/** Says something different each time, which no real profile is obliged not to do. */
class RandomProfile extends MethodProfile {
  override invocations = 100;
  private readonly anyCount = (): number => (random(6) === 0 ? 0 : random(200));
  override takenCount = this.anyCount;
  override notTakenCount = this.anyCount;
  override switchCount = this.anyCount;
  override callCount = this.anyCount;
  override wasHandlerEntered = (): boolean => random(2) === 0;
  override hasThrown = (): boolean => random(3) === 0;
  override hasDeoptimised = (): boolean => random(8) === 0;

  override receiversAt(): ReceiverProfile {
    const [first, second] = ['java/util/ArrayList', 'java/lang/String'].map((name) => loadBootClass(name).hub);
    return new ReceiverProfile(first, 50, random(2) === 0 ? second : null, 30, random(2) * 20, random(2) === 0);
  }
}

beforeAll(() => {
  setUpOptimiser();
  bindKnownClasses(loadBootClass);
  classes = jdkImage.classNames('java.base').map(loadBootClass);
  for (const javaClass of classes) javaClass.state = ClassState.Initialised;
  // No initialiser has really run, so every static is still zero.
  installConstantReader({ hubOf: () => loadBootClass('java/lang/Object').hub, readField: () => null });
  methods = classes.flatMap((javaClass) => javaClass.methods).filter((method) => method.hasCode);
});

function failuresAmong(candidates: JavaMethod[], entriesOf: (method: JavaMethod) => (number | undefined)[]): string[] {
  const failures: string[] = [];
  for (let i = 0; i < SAMPLED_METHODS; i++) {
    const method = candidates[random(candidates.length)];
    try {
      for (const entry of entriesOf(method)) highLevelGraph(method, entry);
    } catch (error) {
      failures.push(`${method.qualifiedName}: ${(error as Error).stack!.slice(0, 3000)}`);
    }
  }
  return failures.slice(0, 3);
}

function loopHeaders(method: JavaMethod): number[] {
  const headers = new BytecodeMap(method, 0).order.filter((block) => block.isLoopHeader);
  return headers
    .map((block) => block.start)
    .filter((bci) => !method.handlers.some((handler) => handler.handlerBci === bci));
}

describe('graphs of methods of java.base pass the verifier', () => {
  const large = (): JavaMethod[] => methods.filter((method) => method.codeSize > 30 && method.codeSize < 3000);

  it('with no speculation', () => {
    for (const method of methods) method.profile = Object.assign(new MethodProfile(method), { maySpeculate: false });
    expect(failuresAmong(large(), () => [undefined])).toEqual([]);
  });

  it('with arbitrary profiles, entered at the start or at a loop', () => {
    for (const method of methods) method.profile = new RandomProfile(method);
    expect(failuresAmong(large(), (method) => [undefined, ...loopHeaders(method).slice(-2)])).toEqual([]);
  });
});
