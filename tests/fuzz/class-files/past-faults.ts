// The smallest class file that shows each kind of fault that the hunt has found.

import { Access } from '../../../vm/classfile/access-flags';
import { ReferenceKind } from '../../../vm/classfile/constant-pool';
import { ClassAssembler, table, u2 } from '../../java/class-assembler';
import type { Mutant } from './hunt';

const NAME = 'Subject';
const RUN = '()Ljava/lang/Object;';

/** The title, the version, the fate on HotSpot, and what is odd about the class. */
type PastFault = [string, number, string, (subject: ClassAssembler) => void];

const MALFORMED = 'define: ClassFormatError';

function withAttribute(subject: ClassAssembler, name: string, contents: number[], count = 1): void {
  for (let i = 0; i < count; i++) subject.attributes.push(subject.attribute(name, contents));
}

function withMethodAttribute(subject: ClassAssembler, name: string, contents: number[], count = 1): void {
  subject.method('other', '()V', 'return', { attributes: Array(count).fill(subject.attribute(name, contents)) });
}

/** Each entry is an inner class, its outer class and its flags. */
function withInnerClasses(subject: ClassAssembler, ...entries: [string, string, number][]): void {
  const indices = new Map(
    entries.flatMap(([inner, outer]) => [inner, outer]).map((name) => [name, subject.class(name)]),
  );
  const name = subject.utf8('Inner');
  const encoded = entries.map(([inner, outer, flags]) => u2(indices.get(inner)!, indices.get(outer)!, name, flags));
  withAttribute(subject, 'InnerClasses', table(encoded));
}

function loadingHandle(subject: ClassAssembler, kind: ReferenceKind, name: string, descriptor: string): void {
  const handle = subject.methodHandle(kind, 'java/lang/Integer', name, descriptor);
  subject.method('run', RUN, `ldc_w ${handle}, areturn`);
}

export const PAST_FAULTS: PastFault[] = [
  ['flags that mean nothing for a class', 61, 'accepted', (s) => (s.access |= Access.Static | Access.Native)],
  ['an old method name that is no identifier', 48, MALFORMED, (s) => s.method('a-b', '()V', 'return')],
  ['an old method name beyond ASCII', 48, 'accepted', (s) => s.method('größe', '()V', 'return')],
  ['an old descriptor whose class is no identifier', 48, MALFORMED, (s) => s.field('f', 'La b;', 0)],
  ['a malformed NameAndType that nothing uses', 61, MALFORMED, (s) => s.nameAndType('f', 'Q')],
  ['a class initialiser with a parameter', 61, MALFORMED, (s) => s.method('<clinit>', '(I)V', 'return')],
  ['a malformed attribute of a later version', 54, 'accepted', (s) => withAttribute(s, 'NestHost', [0])],
  ['a signature before Java 5', 48, 'accepted', (s) => withAttribute(s, 'Signature', u2(s.utf8('<T:LA;>LA;')))],
  ['a sealed class before Java 17', 60, 'accepted', (s) => withAttribute(s, 'PermittedSubclasses', table([]))],
  ['two Synthetic attributes on a class', 61, 'accepted', (s) => withAttribute(s, 'Synthetic', [], 2)],
  ['a Synthetic attribute on a method', 45, 'accepted', (s) => withMethodAttribute(s, 'Synthetic', [])],
  ['two debugging extensions', 61, MALFORMED, (s) => withAttribute(s, 'SourceDebugExtension', [], 2)],
  [
    'two tables of invisible annotations',
    61,
    MALFORMED,
    (s) => withAttribute(s, 'RuntimeInvisibleAnnotations', u2(0), 2),
  ],
  ['empty annotations on a method', 61, 'accepted', (s) => withMethodAttribute(s, 'RuntimeVisibleAnnotations', [])],
  ['two defaults', 61, MALFORMED, (s) => withMethodAttribute(s, 'AnnotationDefault', [], 2)],
  [
    'an inner class that is a module',
    61,
    'define: NoClassDefFoundError',
    (s) => withInnerClasses(s, ['A', 'B', Access.Module]),
  ],
  ['an inner class listed twice', 61, MALFORMED, (s) => withInnerClasses(s, ['A', 'B', 0], ['A', 'B', 0])],
  ['a class inside itself', 61, 'accepted', (s) => withInnerClasses(s, [NAME, 'A', 0], ['A', NAME, 0])],
  [
    'an enclosing method beside a circle',
    61,
    'accepted',
    (s) => {
      withInnerClasses(s, ['A', 'B', 0], ['B', 'A', 0]);
      withAttribute(s, 'EnclosingMethod', u2(s.class('java/lang/Object'), 0));
    },
  ],
  [
    'a class as an interface, and a missing superclass',
    61,
    'define: IncompatibleClassChangeError',
    (s) => Object.assign(s, { interfaces: ['java/lang/Object'], superclass: 'Missing' }),
  ],
  [
    'a static call of invokeExact',
    61,
    'run: NoSuchMethodError',
    (s) =>
      s.method('run', RUN, `invokestatic ${s.member('java/lang/invoke/MethodHandle', 'invokeExact', RUN)}, areturn`),
  ],
  [
    'an enclosing method with no InnerClasses',
    61,
    'accepted',
    (s) => withAttribute(s, 'EnclosingMethod', u2(s.class('java/lang/Object'), 0)),
  ],
  ['an inner class out of reach', 61, 'accepted', (s) => withInnerClasses(s, ['java/lang/Shutdown', NAME, 0])],
  ['an outer class that disagrees', 61, 'accepted', (s) => withInnerClasses(s, [NAME, 'java/lang/Object', 0])],
  [
    'a static handle of invokeExact',
    61,
    'run: NoSuchMethodError',
    (s) =>
      s.method(
        'run',
        RUN,
        `ldc_w ${s.methodHandle(ReferenceKind.InvokeStatic, 'java/lang/invoke/MethodHandle', 'invokeExact', RUN)}, areturn`,
      ),
  ],
  [
    'a static handle of an array method',
    61,
    'run: IncompatibleClassChangeError',
    (s) => s.method('run', RUN, `ldc_w ${s.methodHandle(ReferenceKind.InvokeStatic, '[I', 'clone', RUN)}, areturn`),
  ],
  [
    'an old interface method with two visibilities',
    48,
    'accepted',
    (s) => {
      s.access = Access.Interface;
      s.abstractMethod('other', '()V', Access.Public | Access.Private);
    },
  ],
  [
    'a virtual handle of a static method',
    61,
    'run: IncompatibleClassChangeError',
    (s) => loadingHandle(s, ReferenceKind.InvokeVirtual, 'signum', '(I)I'),
  ],
  [
    'a handle of a missing method with a missing type',
    61,
    'run: NoSuchMethodError',
    (s) => loadingHandle(s, ReferenceKind.InvokeStatic, 'signum', '(LMissing;)I'),
  ],
  [
    'a module with a bad constant',
    61,
    MALFORMED,
    (s) => {
      s.access |= Access.Module;
      s.methodType('(');
    },
  ],
  [
    'a second table of variables that ends within an instruction',
    61,
    'link: ClassFormatError',
    (s) => {
      const variables = (length: number): number[] =>
        s.attribute('LocalVariableTable', table([u2(0, length, s.utf8('x'), s.utf8('I'), 0)]));
      s.method('other', '(I)I', 'bipush 9, ireturn', { codeAttributes: () => [variables(3), variables(1)] });
    },
  ],
];

export function mutantOf([title, version, , spoil]: PastFault): Mutant {
  const subject = new ClassAssembler(NAME, version);
  spoil(subject);
  const bytes = subject.toBytes();
  return { title, files: new Map([[NAME, bytes]]), entryClass: Buffer.from(bytes).includes(RUN) ? NAME : undefined };
}
