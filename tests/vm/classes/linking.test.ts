// Classes are compiled against one version of a library and linked against another, as in JLS chapter 13.

import { assumeNotOverridden, type Assumption } from '../../../vm/classes/assumption';
import { beforeAll, describe, expect, it } from 'vitest';
import { selectInterface, selectVirtual } from '../../../vm/classes/dispatch';
import type { JavaMethod } from '../../../vm/classes/java-method';
import {
  classCellAt,
  fieldCellAt,
  methodCellAt,
  type FieldCell,
  type MethodCell,
} from '../../../vm/classes/link-cells';
import { defineClass, defineHiddenClass } from '../../../vm/classes/loading';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import { OpcodeFlag } from '../../../vm/classfile/opcodes';
import { setCompilerHooks, type CompilerHooks } from '../../../vm/runtime/compiler-hooks';
import { compileJava, setUpClassLoading, TestLoader } from './support';

const before = {
  'Main.java': `
    class Lib { static int gone, hidden, constant; int moved; static void lost() {} static void secret() {} void flips() {} }
    class Missing { static void run() {} }
    interface Left { default void clash() {} } interface Right {} interface Grown {}
    class Both implements Left, Right, Grown {}
    class Closed {} class Opened extends Closed {}
    class Fixed { void pin() {} } class Mover extends Fixed { void pin() {} }
    class Shape {} class Square extends Shape {}
    class Egg {} class Hen extends Egg {}
    interface Task { void run(); } class Once implements Task { public void run() {} }
    class Again extends Once { public void run() {} }
    record Point(int größe, java.util.List<String> names) {}
    class Main {
      private static int own;
      class Inner { int nestmate() { return own; } }
      int gone() { return Lib.gone; } int hidden() { return Lib.hidden; } int moved(Lib l) { return l.moved; }
      void constant() { Lib.constant = 1; } void lost() { Lib.lost(); } void secret() { Lib.secret(); }
      void flips(Lib l) { l.flips(); } void missing() { Missing.run(); } Object self() { return new Main(); }
    }`,
  'a/Top.java': 'package a; public class Top { void run() {} }',
  'b/Middle.java': 'package b; public class Middle extends a.Top { void run() {} }',
  'a/Bottom.java': 'package a; public class Bottom extends b.Middle { public void run() {} }',
  'c/Below.java': 'package c; public class Below extends a.Bottom { public void run() {} }',
};

const after = {
  'Lib.java': `
    class Lib { private static int hidden; static final int constant = 0; static int moved;
                private static void secret() {} static void flips() {} }
    interface Right { default void clash() {} } interface Grown { void added(int x); }
    final class Closed {} class Fixed { final void pin() {} }
    sealed class Shape permits Circle {} final class Circle extends Shape {}
    class Hen {} class Egg extends Hen {}`,
};

let files: Map<string, Uint8Array>;

beforeAll(() => {
  setUpClassLoading();
  const changed = compileJava(after);
  changed.delete('Hen');
  files = new Map([...compileJava(before), ...changed]);
  files.delete('Missing');
});

function firstMemberCell(method: JavaMethod): FieldCell | MethodCell {
  const reader = new BytecodeReader(method.code);
  while (!reader.info.has(OpcodeFlag.AccessesField | OpcodeFlag.Invokes)) reader.next();
  return (reader.info.has(OpcodeFlag.Invokes) ? methodCellAt : fieldCellAt)(method, reader.bci);
}

describe('resolution', () => {
  it.each([
    ['gone', 'NoSuchFieldError: gone'],
    ['hidden', 'IllegalAccessError: class Main tried to access private field Lib.hidden ('],
    ['moved', 'IncompatibleClassChangeError: Expected non-static field Lib.moved'],
    [
      'constant',
      'IllegalAccessError: Update to static final field Lib.constant attempted from a different class (Main)',
    ],
    ['lost', "NoSuchMethodError: 'void Lib.lost()'"],
    ['secret', "IllegalAccessError: class Main tried to access private method 'void Lib.secret()' ("],
    ['flips', "IncompatibleClassChangeError: Expecting non-static method 'void Lib.flips()'"],
    ['missing', 'NoClassDefFoundError: Missing'],
  ])('fails for %s', (name, message) => {
    const cell = firstMemberCell(new TestLoader(files).load('Main').findMethodNamed(name)!);
    expect(() => cell.resolve()).toThrow(message);
    expect(cell.resolveIfLoaded()).toBeNull();
  });

  it('fails again after the missing class has turned up', () => {
    const loader = new TestLoader(files);
    const cell = firstMemberCell(loader.load('Main').findMethodNamed('missing')!);
    expect(() => cell.resolve()).toThrow('NoClassDefFoundError');
    defineClass(
      loader,
      'Missing',
      compileJava({ 'Missing.java': 'class Missing { static void run() {} }' }).get('Missing')!,
    );
    expect(() => cell.resolve()).toThrow('NoClassDefFoundError');
  });

  it('lets nestmates in, but loads nothing for a compiler', () => {
    const loader = new TestLoader(files);
    const cell = firstMemberCell(loader.load('Main$Inner').findMethodNamed('nestmate')!);
    expect(cell.resolveIfLoaded()).toBeNull();
    expect(loader.findLoaded('Main')).toBeNull();
    expect(cell.resolve().qualifiedName).toBe('Main.own');
  });
});

describe('definition', () => {
  it.each([
    ['Opened', 'IncompatibleClassChangeError: class Opened cannot inherit from final class Closed'],
    ['Mover', 'IncompatibleClassChangeError: class Mover overrides final method Fixed.pin()V'],
    ['Square', 'IncompatibleClassChangeError: class Square cannot inherit from sealed class Shape'],
    ['Hen', 'ClassCircularityError: Hen'],
  ])('refuses %s', (name, message) => {
    expect(() => new TestLoader(files).load(name)).toThrow(message);
  });

  it('refuses a wrong name and a second definition', () => {
    const loader = new TestLoader(files);
    expect(() => defineClass(loader, 'Top', files.get('a/Top')!)).toThrow(
      'NoClassDefFoundError: Top (wrong name: a/Top)',
    );
    loader.load('a/Top');
    expect(() => defineClass(loader, null, files.get('a/Top')!)).toThrow(
      'attempted duplicate class definition for a.Top',
    );
  });

  it('lets a hidden class name itself', () => {
    const main = new TestLoader(files).load('Main');
    const hidden = defineHiddenClass(main, 'Main', files.get('Main')!, true, null);
    expect(hidden.externalName).toMatch(/^Main\/0x[0-9a-f]{16}$/);
    expect(hidden.nestHost).toBe(main);
    expect(classCellAt(hidden.findMethodNamed('self')!, 0).resolve()).toBe(hidden);
    expect(main.loader.findLoaded(hidden.name)).toBeNull();
  });

  it('keeps what reflection needs', () => {
    const point = new TestLoader(files).load('Point');
    const components = point.attributes.recordComponents()!.map((each) => [each.name, each.attributes.signature()]);
    expect(components).toEqual([
      ['größe', null],
      ['names', 'Ljava/util/List<Ljava/lang/String;>;'],
    ]);
    const constructor = point.findMethodNamed('<init>')!;
    expect(point.constantPool.utf8(constructor.attributes.parameters()![1].nameIndex)).toBe('names');
    expect(constructor.localVariableAt(1, 0)?.name).toBe('größe');
    expect([point.isRecord, point.sourceFile, point.findMethod('größe', '()I')?.lineAt(0)]).toEqual([
      true,
      'Main.java',
      12,
    ]);
  });
});

describe('dispatch', () => {
  it('overrides a package-private method only from its package, or through a method that does', () => {
    const loader = new TestLoader(files);
    const target = (receiver: string, declarer: string): string =>
      selectVirtual(loader.load(receiver).hub, loader.load(declarer).findMethodNamed('run')!).holder.name;
    expect(target('b/Middle', 'a/Top')).toBe('a/Top');
    expect(target('a/Bottom', 'a/Top')).toBe('a/Bottom');
    expect(target('a/Bottom', 'b/Middle')).toBe('b/Middle');
    expect(target('c/Below', 'a/Top')).toBe('c/Below');
    expect(target('c/Below', 'b/Middle')).toBe('b/Middle');
  });

  it.each([
    ['Both', 'Left', 'IncompatibleClassChangeError: Conflicting default methods: Left.clash Right.clash'],
    ['Both', 'Grown', "an implementation of the resolved method 'abstract void added(int)' of interface Grown."],
    ['Once', 'Left', 'IncompatibleClassChangeError: Class Once does not implement the requested interface Left'],
  ])('fails for %s as a %s', (receiver, declarer, message) => {
    const loader = new TestLoader(files);
    expect(() => selectInterface(loader.load(receiver).hub, loader.load(declarer).methods[0])).toThrow(message);
  });

  it('tells the compilers when a unique target is lost, before the class can be found', () => {
    const loader = new TestLoader(files);
    const once = loader.load('Once').findMethodNamed('run')!;
    const task = loader.load('Task').methods[0];
    expect(task.uniqueTarget).toBe(once);
    const heard: string[] = [];
    const assumed = new Map([once, task].map((method) => [assumeNotOverridden(method), method]));
    const assumptionFailed = (assumption: Assumption): void => {
      const method = assumed.get(assumption)!;
      heard.push(`${method.qualifiedName} ${method.isOverridden} ${loader.findLoaded('Again')}`);
    };
    setCompilerHooks({ assumptionFailed } as CompilerHooks);
    loader.load('Again');
    setCompilerHooks(null);
    expect(heard).toEqual(['Once.run true null', 'Task.run true null']);
    expect([task.uniqueTarget, once.uniqueTarget]).toEqual([null, null]);
  });
});
