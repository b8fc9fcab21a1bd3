// Takes classes back to before their initialisation, and methods to before their first call. No Java code may be
// running, or run afterwards.

import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { heap } from '../../schemes/heap/heap';
import { ClassState, JavaClass } from '../classes/java-class';
import type { JavaField } from '../classes/java-field';
import type { JavaMethod } from '../classes/java-method';
import { ClassCell, FieldCell, type LinkCell } from '../classes/link-cells';
import { bootLoader } from '../classes/loader';
import { loadBootClass } from '../classes/loading';
import { memset } from '../os/libc';
import { codeAt } from '../runtime/code-cache';
import { hubOf, readReference } from '../runtime/operations';
import { stubAddresses } from '../runtime/stubs';
import { layout } from '../../schemes/layout/layout';
import { Kind } from '../system/kind';
import { addressOf } from '../system/object-memory';
import { hasStaticState, mayStayInitialised } from './kept-classes';

/** Those that have a class file, hidden ones too. There must be no other thread. */
export function allJavaClasses(): JavaClass[] {
  const classes = bootLoader.definedClasses.filter((javaClass) => !pinnedSpace.contains(javaClass));
  for (let object = pinnedSpace.objectAfter(null); object !== null; object = pinnedSpace.objectAfter(object)) {
    if (object instanceof JavaClass && object.isPublished) classes.push(object);
  }
  return classes;
}

export function cellsOf(javaClass: JavaClass): LinkCell[] {
  const all: LinkCell[] = [];
  if (javaClass.cells === null) return all;
  for (const first of javaClass.cells) {
    for (let cell = first; cell !== null; cell = cell.next) all.push(cell);
  }
  return all;
}

export function forgetThisRun(): void {
  const classes = allJavaClasses();
  for (const javaClass of classes) {
    if (javaClass.state !== ClassState.Linked && !mayStayInitialised(javaClass)) forgetInitialisation(javaClass);
  }
  forgetSharedSecrets();
  for (const javaClass of classes) {
    for (const cell of cellsOf(javaClass)) forgetShortcut(cell);
    for (const method of javaClass.methods) forgetCode(method);
  }
}

function forgetInitialisation(javaClass: JavaClass): void {
  if (!javaClass.loader.isBoot && hasStaticState(javaClass)) {
    throw new Error(`preparing the classes has run the static initialiser of ${javaClass.externalName}`);
  }
  for (const field of javaClass.fields) if (field.isStatic) clearStatic(field);
  javaClass.state = ClassState.Linked;
  javaClass.initialisationFailure = null;
}

function clearStatic(field: JavaField): void {
  const statics = field.holder.statics;
  if (field.kind === Kind.Reference) heap.writeReference(statics, field.offset, null);
  else memset(addressOf(statics) + field.offset, 0, layout.sizeOfKind(field.kind));
}

/** An initialiser leaves an object of a nested class there, and the JDK takes that as a sign that it has run. */
function forgetSharedSecrets(): void {
  const secrets = loadBootClass('jdk/internal/access/SharedSecrets');
  for (const field of secrets.fields) {
    const access =
      field.isStatic && field.kind === Kind.Reference ? readReference(secrets.statics, field.offset) : null;
    if (access !== null && !loadBootClass(hubOf(access).javaClass.name.split('$')[0]).isInitialised) clearStatic(field);
  }
}

/** What a cell remembers so as to skip the check for initialisation. */
function forgetShortcut(cell: LinkCell): void {
  if (cell instanceof ClassCell) cell.instantiableHub = null;
  else if (cell instanceof FieldCell) cell.statics = null;
  cell.failure = null;
}

function forgetCode(method: JavaMethod): void {
  if (method.profile !== null || (method.isStatic && !method.holder.isInitialised)) {
    method.entry = stubAddresses.linkTrampoline;
  }
  method.profile = null;
  method.baselineCode = null;
  // The JDK registers some of the VM's own entry points. Any other function is in a library, which moves.
  if (codeAt(method.nativeFunction) === null) method.nativeFunction = 0;
}
