// The valid classes that get damaged, each with the other classes that it needs.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ReferenceKind } from '../../../vm/classfile/constant-pool';
import { ClassAssembler, u2 } from '../../java/class-assembler';
import { assemble } from '../../vm/classfile/verifier/assembly';
import { cases } from '../../vm/classfile/verifier/cases';
import { jdkSeeds } from '../../vm/classfile/verifier/mutations';
import { compiled } from '../cache';
import { Dice } from '../dice';

const SPECIMENS = join(import.meta.dirname, 'specimens');
const JDK_CLASSES = 200;
const RUN = '()Ljava/lang/Object;';
const BOX = '(I)Ljava/lang/Integer;';

export interface Family {
  /** Class files by name. */
  files: Map<string, Uint8Array>;
  /** The names of those that may be damaged. */
  victims: string[];
  /** The class whose `run` is harmless and has no loop. */
  entryClass?: string;
  /** A copy of a JDK class may fail verification undamaged, where it meets the original. */
  mayBeUnsound?: boolean;
}

function runnable(entryClass: string, files: Map<string, Uint8Array>): Family {
  return { files, victims: [...files.keys()], entryClass };
}

function inert(files: Map<string, Uint8Array>): Family {
  return { files, victims: [...files.keys()].slice(0, 1) };
}

async function specimens(): Promise<Family[]> {
  const sources = readdirSync(SPECIMENS).sort();
  const folder = await compiled(
    sources.map((file) => join(SPECIMENS, file)),
    ['-g', '-parameters', '-nowarn'],
  );
  const classes = readdirSync(folder)
    .sort()
    .map((file) => basename(file, '.class'));
  return sources.map((source) => {
    const outer = basename(source, '.java');
    const names = classes.filter((name) => name.split('$')[0] === outer);
    return runnable(outer, new Map(names.map((name) => [name, readFileSync(join(folder, `${name}.class`))])));
  });
}

function withSubroutines(): Family {
  const old = new ClassAssembler('Old', 49);
  const listing = `iconst_1, istore_0, start: jsr outer, jsr_w outer, end: goto done
    handler: astore_3, jsr outer, aload_3, athrow
    outer: astore_1, iinc 0 3, jsr inner, ret 1
    inner: astore_2, iload_0, iconst_5, imul, istore_0, wide ret 2
    done: iload_0, invokestatic ${old.member('java/lang/Integer', 'valueOf', BOX)}, areturn`;
  const handlers = (labels: Map<string, number>): number[][] => [
    u2(...['start', 'end', 'handler'].map((name) => labels.get(name)!), 0),
  ];
  old.method('run', RUN, listing, { handlers, maxStack: 2, maxLocals: 4 });
  return runnable('Old', new Map([['Old', old.toBytes()]]));
}

function withDynamicConstants(): Family {
  const modern = new ClassAssembler('Modern', 61);
  const descriptor = '(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/Class;I)I';
  modern.method('make', descriptor, 'iload_3, iconst_2, imul, ireturn');
  const bootstrap = modern.methodHandle(ReferenceKind.InvokeStatic, 'Modern', 'make', descriptor);
  const constant = modern.dynamic(bootstrap, 'outer', 'I', [
    modern.dynamic(bootstrap, 'inner', 'I', [modern.integer(4)]),
  ]);
  const handle = modern.methodHandle(ReferenceKind.InvokeStatic, 'java/lang/Integer', 'valueOf', BOX);
  const invoke = modern.member('java/lang/invoke/MethodHandle', 'invokeExact', BOX);
  modern.method(
    'run',
    RUN,
    `ldc ${modern.methodType(BOX)}, pop, ldc ${handle}, ldc ${constant}, invokevirtual ${invoke}, areturn`,
  );
  return runnable('Modern', new Map([['Modern', modern.toBytes()]]));
}

/** In groups, each of which is picked equally often. */
export async function originals(): Promise<Family[][]> {
  const dice = new Dice(0);
  const runnables = [...(await specimens()), withSubroutines(), withDynamicConstants()];
  const valid = cases.filter(([, verdict]) => verdict === 'ok');
  const listings = valid.flatMap(([, , listing, details]) =>
    [49, 61].map((version) => assemble(listing, details ?? {}, version)),
  );
  const library = jdkSeeds(JDK_CLASSES, 61, (limit) => dice.below(limit));
  return [
    runnables,
    runnables,
    runnables,
    listings.map(inert),
    library.map((files) => ({ ...inert(files), mayBeUnsound: true })),
  ];
}
