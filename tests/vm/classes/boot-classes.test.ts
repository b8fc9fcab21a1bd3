import { beforeAll, describe, expect, it } from 'vitest';
import { layout } from '../../../schemes/layout/layout';
import { selectInterface, selectVirtual } from '../../../vm/classes/dispatch';
import { ReferenceStrength } from '../../../vm/classes/hub';
import { injectField } from '../../../vm/classes/injected-fields';
import type { JavaClass } from '../../../vm/classes/java-class';
import type { JavaField } from '../../../vm/classes/java-field';
import { CallKind, callKindAt, fieldCellAt, methodCellAt } from '../../../vm/classes/link-cells';
import { bootLoader } from '../../../vm/classes/loader';
import { arrayClassOf, findClass, loadBootClass, primitiveClass } from '../../../vm/classes/loading';
import { registerSubstitute, unmatchedSubstitutes } from '../../../vm/classes/substitutes';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import { OpcodeFlag } from '../../../vm/classfile/opcodes';
import { Kind } from '../../../vm/system/kind';
import { jdkImage, seededRandom, setUpClassLoading } from './support';

let all: JavaClass[] = [];

beforeAll(() => {
  setUpClassLoading();
  injectField('java/lang/Class', 'extra', 'Ljava/lang/Object;');
  registerSubstitute('java/util/BitSet.cardinality', loadBootClass('java/lang/Object').findMethodNamed('hashCode')!);
  all = jdkImage.classNames('java.base').map(loadBootClass);
});

const superclasses = (javaClass: JavaClass | null): JavaClass[] =>
  javaClass === null ? [] : [javaClass, ...superclasses(javaClass.superclass)];

/** JLS 4.10, with no tables. */
function isAssignable(from: JavaClass, to: JavaClass): boolean {
  if (from === to) return true;
  if (from.elementClass !== null && to.elementClass !== null) return isAssignable(from.elementClass, to.elementClass);
  return [...from.interfaces, from.superclass].some((above) => above !== null && isAssignable(above, to));
}

function isSoundLayout(fields: JavaField[], size: number): boolean {
  let end: number = layout.firstFieldOffset;
  for (const field of fields.toSorted((first, second) => first.offset - second.offset)) {
    if (field.offset < end || field.offset % layout.sizeOfKind(field.kind) !== 0) return false;
    end = field.offset + layout.sizeOfKind(field.kind);
  }
  return layout.instanceSize(end) === size;
}

describe('the classes of java.base', () => {
  it('have locks that are all proved to be paired, and so may be optimised', () => {
    const methods = all.flatMap((javaClass) => [...javaClass.methods]);
    expect(methods.filter((method) => method.checksLocking).map((method) => method.qualifiedName)).toEqual([]);
  });

  it('have aligned fields that do not overlap, and a map of their references', () => {
    const unsound = all.filter((javaClass) => {
      const fields = superclasses(javaClass).flatMap((each) => each.fields.filter((field) => !field.isStatic));
      const statics = javaClass.fields.filter((field) => field.isStatic);
      const references = fields.filter((field) => field.kind === Kind.Reference).map((field) => field.offset);
      return (
        !isSoundLayout(fields, javaClass.hub.instanceSize) ||
        (statics.length > 0 && !isSoundLayout(statics, javaClass.staticsHub!.instanceSize)) ||
        references.sort((first, second) => first - second).join() !== javaClass.hub.referenceOffsets.join()
      );
    });
    expect(unsound.map((javaClass) => javaClass.name)).toEqual([]);
  });

  it('answer subtype tests as the language does, arrays too', () => {
    const random = seededRandom(5);
    const deepest = all.reduce((first, second) => (second.hub.depth > first.hub.depth ? second : first));
    const sample = [deepest, ...Array.from({ length: 60 }, () => all[random(all.length)])];
    const related = new Set(sample.flatMap((each) => [...superclasses(each), ...each.allInterfaces]));
    const elements = [...related, primitiveClass(Kind.Int), loadBootClass('java/lang/Cloneable')];
    const types = elements.flatMap((each) => [each, arrayClassOf(each), arrayClassOf(arrayClassOf(each))]);
    const wrong = types.flatMap((from) =>
      types.filter((to) => from.isSubtypeOf(to) !== isAssignable(from, to)).map((to) => `${from.name} ${to.name}`),
    );
    expect(wrong).toEqual([]);
  });

  it('dispatch each call to the nearest method, which a unique target agrees with', () => {
    const wrong: string[] = [];
    for (const receiver of all.filter((each) => !each.isAbstract && each.name.startsWith('java/util/'))) {
      const chain = superclasses(receiver);
      for (const method of [...chain, ...receiver.allInterfaces].flatMap((each) => each.methods)) {
        if (method.isStatic || method.isConstructor || !method.isPublic) continue;
        const selected = (method.holder.isInterface ? selectInterface : selectVirtual)(receiver.hub, method);
        const nearest = chain.map((each) => each.findMethod(method.name, method.descriptor)).find((each) => each);
        const isRight = nearest ? selected === nearest : selected.holder.isInterface && !selected.isAbstract;
        if (!isRight || (method.uniqueTarget ?? selected) !== selected) wrong.push(`${receiver.name} ${method.name}`);
      }
    }
    expect(wrong).toEqual([]);
  });

  it('pass the checks of resolution', () => {
    let resolved = 0;
    for (const method of all.filter((each) => /^java\/(lang|util)\//.test(each.name)).flatMap((each) => each.methods)) {
      for (const reader = new BytecodeReader(method.code); reader.next();) {
        if (reader.info.has(OpcodeFlag.AccessesField)) fieldCellAt(method, reader.bci).resolve();
        if (!reader.info.has(OpcodeFlag.Invokes) || callKindAt(method, reader.bci) !== CallKind.Ordinary) continue;
        const cell = methodCellAt(method, reader.bci);
        if (cell.resolve().signature === cell.signature) resolved++;
        else expect.fail(`${method.qualifiedName} calls ${cell.name} with another signature`);
      }
    }
    expect(resolved).toBeGreaterThan(50_000);
  });

  it("carry the JDK's internal annotations", () => {
    expect(loadBootClass('java/lang/Class').findMethodNamed('getMethods')!.callerSensitive).toBe(true);
    expect(loadBootClass('java/util/Objects').findMethod('checkIndex', '(II)I')!.forceInline).toBe(true);
    expect(loadBootClass('java/lang/String').findFieldNamed('value')!.stable).toBe(true);
    expect(loadBootClass('java/lang/String').findFieldNamed('hash')!.stable).toBe(false);
    expect(loadBootClass('java/util/WeakHashMap$Entry').hub.referenceStrength).toBe(ReferenceStrength.Weak);
  });

  it('get injected fields, which bytecode cannot name', () => {
    const mirror = loadBootClass('java/lang/Class');
    expect([...mirror.hub.referenceOffsets]).toContain(mirror.findFieldNamed('extra')!.offset);
    expect(mirror.findField('extra', 'Ljava/lang/Object;')).toBeNull();
    expect(() => injectField('java/lang/Class', 'late', 'I')).toThrow('already loaded');
  });

  it('get substitutes, registered before or after they are loaded', () => {
    const substitute = loadBootClass('java/lang/Math').findMethod('abs', '(J)J')!;
    registerSubstitute('java/lang/StrictMath.abs', substitute);
    registerSubstitute('java/lang/StrictMath.absent', substitute);
    const replaced = loadBootClass('java/lang/StrictMath').methods.filter((method) => method.substitute !== null);
    expect(replaced.map((method) => method.descriptor)).toEqual(['(J)J']);
    expect(loadBootClass('java/util/BitSet').findMethodNamed('cardinality')!.substitute?.name).toBe('hashCode');
    expect(unmatchedSubstitutes()).toEqual(['java/lang/StrictMath.absent']);
  });

  it.each(['[', '[V', '[II', '[L;', '[Ljava/lang/String', '[L[I;', 'java/lang/Absent', ''])(
    'do not include "%s"',
    (name) => {
      expect(findClass(bootLoader, name)).toBeNull();
    },
  );
});
