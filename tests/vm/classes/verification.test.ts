import { afterEach, beforeAll, expect, it } from 'vitest';
import type { JavaClass } from '../../../vm/classes/java-class';
import { defineHiddenClass, loadBootClass } from '../../../vm/classes/loading';
import { ensureVerified } from '../../../vm/classes/verification';
import { Access } from '../../../vm/classfile/access-flags';
import { verifyClass } from '../../../vm/classfile/verifier/verifier';
import { parseOptions } from '../../../vm/runtime/options';
import { ClassAssembler } from '../../java/class-assembler';
import { jdkImage, seededRandom, setUpClassLoading, TestLoader } from './support';

beforeAll(setUpClassLoading);
afterEach(() => void parseOptions(['-Xverify:remote']));

function broken(name: string): ClassAssembler {
  const assembler = new ClassAssembler(name, 61);
  assembler.method('run', '()V', 'nop, fconst_0, ineg, return');
  return assembler;
}

/** Returns the first. */
function load(...classes: ClassAssembler[]): JavaClass {
  return new TestLoader(new Map(classes.map((each) => [each.name, each.toBytes()]))).load(classes[0].name);
}

it("accepts a sample of the JDK's classes", () => {
  const random = seededRandom(1);
  const names = jdkImage.classNames('java.base');
  const sample = Array.from({ length: 250 }, () => loadBootClass(names[random(names.length)]));
  for (const each of sample) expect(() => verifyClass(each, each.classFile!)).not.toThrow();
});

it('says where the fault is, every time', () => {
  const faulty = load(broken('Faulty'));
  const details = 'Faulty.run()V @2: ineg\n  Reason:\n    Type float is not assignable to integer';
  expect(() => ensureVerified(faulty)).toThrow(details);
  expect(() => ensureVerified(faulty)).toThrow(details);
});

it('verifies the superclass, then the interfaces, then the class', () => {
  const face = Object.assign(broken('Face'), { access: Access.Interface | Access.Abstract });
  const child = Object.assign(broken('Child'), { superclass: 'Parent', interfaces: ['Face'] });
  expect(() => ensureVerified(load(child, broken('Parent'), face))).toThrow('Parent.run');
  expect(() => ensureVerified(load(child, new ClassAssembler('Parent', 61), face))).toThrow('Face.run');
});

it('knows a hidden class by its own entry, and not by the name in its file', () => {
  const lookupClass = load(new ClassAssembler('Host', 61));
  const returningThis = (descriptor: string): JavaClass => {
    const hidden = new ClassAssembler('Host', 61);
    hidden.method('self', descriptor, 'aload_0, areturn', { access: Access.Public });
    return defineHiddenClass(lookupClass, null, hidden.toBytes(), false, null);
  };
  expect(() => ensureVerified(returningThis('()Ljava/lang/Object;'))).not.toThrow();
  expect(() => ensureVerified(returningThis('()LHost;'))).toThrow('Bad return type');
});

it.each([
  ['-Xverify:none', false, false],
  ['-XX:-BytecodeVerificationRemote', false, false],
  ['-Xverify:remote', true, false],
  ['-Xverify:all', true, true],
  ['-XX:+BytecodeVerificationLocal', true, true],
])('honours %s', (option, verifiesProgram, verifiesBoot) => {
  parseOptions([option]);
  const fails = (javaClass: JavaClass): boolean => {
    try {
      ensureVerified(javaClass);
      return false;
    } catch (error) {
      return String(error).includes('VerifyError');
    }
  };
  const bootClass = defineHiddenClass(loadBootClass('java/lang/Object'), null, broken('Boot').toBytes(), false, null);
  expect([fails(load(broken('Faulty'))), fails(bootClass)]).toEqual([verifiesProgram, verifiesBoot]);
});

it('refuses an unknown level', () => {
  expect(() => parseOptions(['-Xverify:some'])).toThrow('Unrecognized verification option: -Xverify:some');
});
