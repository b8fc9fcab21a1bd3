// What a training run leaves for the process that saves a state. It is text, and only the image that wrote it reads it.
//
//     option TEXT                            one that decides which classes there are
//     class LOADER NAME PROGRESS INDEX...    with the entries of its constant pool that were resolved
//     signed NAME                            a class from a signed jar, whose certificates belong to one run
//     method CLASS INDEX PROFILE...          in order of first call; classes count from 0, in the order above

import type { MethodProfile } from '../../compilers/interface/profile';
import { profileAsNumbers, UNNUMBERED } from '../../compilers/interface/profile-transfer';
import { classLock } from '../classes/class-lock';
import { ClassState, type JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { CallSiteCell, ClassCell, ConstantCell, FieldCell, MethodCell, type LinkCell } from '../classes/link-cells';
import { bootLoader, type Loader } from '../classes/loader';
import { ConstantTag, hashOfName } from '../classfile/constant-pool';
import { mapFile } from '../classfile/mapped-file';
import { loaderOf } from '../jdk/class-loaders';
import { jdkOptions } from '../jdk/vm-arguments';
import { decodeText } from '../os/c-strings';
import { createOutputFile } from '../os/output-file';
import { printError } from '../runtime/log';
import { addressToInt } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import type { int } from '../system/types';
import { recordTraining } from './flags';
import { cellsOf } from './forgetting';
import { applicationLoader, platformLoader } from './library-state';

const DECIDING_OPTIONS: string[] = ['-Djava.class.path=', '-Djdk.module.', '-Djdk.util.jar.', '--'];

const LAMBDA_MARK: string = '$$Lambda$';

export enum LoaderKind {
  Boot,
  Platform,
  Application,
}

export enum Progress {
  Loaded,
  Verified,
  Initialised,
}

export class RecordedClass {
  /** Null until it is loaded for the rehearsal, and if it cannot be. */
  javaClass: JavaClass | null = null;

  constructor(
    readonly loader: LoaderKind,
    readonly name: string,
    readonly progress: Progress,
    readonly resolved: Set<int>,
  ) {}
}

export class RecordedMethod {
  constructor(
    readonly holder: RecordedClass,
    private readonly index: int,
    /** See profile-transfer.ts. */
    readonly profile: int[],
  ) {}

  get method(): JavaMethod | null {
    return this.holder.javaClass?.methods[this.index] ?? null;
  }
}

export class TrainingRecord {
  readonly options: string[] = [];
  readonly classes: RecordedClass[] = [];
  readonly signedNames: Set<string> = new Set<string>();
  readonly methods: RecordedMethod[] = [];

  constructor(path: string) {
    const file = mapFile(path);
    if (file === null) throw new Error(`the training record ${path} cannot be read`);
    for (const line of decodeText(file.start, addressToInt(file.size)).split('\n')) this.parse(line);
    file.unmap();
  }

  private parse(line: string): void {
    const words = line.split(' ');
    if (words[0] === 'option') {
      this.options.push(line.slice('option '.length));
    } else if (words[0] === 'class') {
      const resolved = new Set<int>();
      for (const index of words.slice(4)) resolved.add(toInt(index));
      this.classes.push(new RecordedClass(toInt(words[1]), words[2], toInt(words[3]), resolved));
    } else if (words[0] === 'signed') {
      this.signedNames.add(words[1]);
    } else if (words[0] === 'method') {
      const profile = words.slice(3).map((word) => toInt(word));
      this.methods.push(new RecordedMethod(this.classes[toInt(words[1])], toInt(words[2]), profile));
    }
  }
}

function toInt(text: string): int {
  return Number(text) as int;
}

export function builtInLoader(kind: LoaderKind): Loader {
  if (kind === LoaderKind.Boot) return bootLoader;
  return loaderOf(kind === LoaderKind.Platform ? platformLoader() : applicationLoader());
}

export function writeTrainingRecordIfAsked(): void {
  if (recordTraining.isSet) writeTrainingRecord(recordTraining.value);
}

function writeTrainingRecord(path: string): void {
  const deciding = jdkOptions.commandLine.filter((option) =>
    DECIDING_OPTIONS.some((start) => option.startsWith(start)),
  );
  const lines = deciding.map((option) => `option ${option}`);
  const numbers = new Map<JavaClass, int>();
  const called: JavaMethod[] = [];
  for (let kind = LoaderKind.Boot; kind <= LoaderKind.Application; kind++) {
    for (const javaClass of withTheirArrays(classesOf(builtInLoader(kind)))) {
      if (javaClass.signers !== null) {
        lines.push(`signed ${javaClass.name}`);
        continue;
      }
      numbers.set(javaClass, numbers.size);
      lines.push(`class ${kind} ${portableName(javaClass)} ${progressOf(javaClass)}${resolvedEntriesOf(javaClass)}`);
      for (const method of javaClass.methods) if (method.profile !== null) called.push(method);
    }
  }
  // A profile is made at the first call, and never moves.
  called.sort((first, second) => addressToInt(addressOf(first.profile) - addressOf(second.profile)));
  for (const method of called) {
    const profile = profileAsNumbers(
      method.profile as MethodProfile,
      (hub) => numbers.get(hub.javaClass) ?? UNNUMBERED,
    );
    lines.push(`method ${numbers.get(method.holder) ?? 0} ${method.index} ${profile.join(' ')}`);
  }
  const file = createOutputFile(path);
  if (file === null) printError(`Ouro warning: ${path} cannot be written`);
  else file.write(`${lines.join('\n')}\n`);
}

function classesOf(loader: Loader): JavaClass[] {
  const lock = classLock();
  lock.lock();
  try {
    return loader.definedClasses.filter((each) => (!each.isHidden || isLambdaName(each.name)) && isOneWord(each.name));
  } finally {
    lock.unlock();
  }
}

function withTheirArrays(classes: JavaClass[]): JavaClass[] {
  for (let index = 0; index < classes.length; index++) {
    const arrayHub = classes[index].hub.arrayHub;
    if (arrayHub !== null && !classes[index].isHidden) classes.push(arrayHub.javaClass);
  }
  return classes;
}

export function isLambdaName(name: string): boolean {
  return name.includes(LAMBDA_MARK);
}

/** The number in the name of a lambda's class differs between runs. The names that its code uses do not. */
export function portableName(javaClass: JavaClass): string {
  if (!javaClass.isHidden || !isLambdaName(javaClass.name)) return javaClass.name;
  const pool = javaClass.constantPool;
  let text = '';
  for (let index = 0; index < pool.length; index++) {
    if (pool.tag(index) === ConstantTag.Utf8 && !isLambdaName(pool.utf8(index))) text += pool.utf8(index);
  }
  return `${javaClass.name.slice(0, javaClass.name.indexOf(LAMBDA_MARK))}${LAMBDA_MARK}${hashOfName(text)}`;
}

function isOneWord(name: string): boolean {
  return !name.includes(' ') && !name.includes('\n');
}

function progressOf(javaClass: JavaClass): Progress {
  if (javaClass.state === ClassState.Initialised) return Progress.Initialised;
  return javaClass.isVerified ? Progress.Verified : Progress.Loaded;
}

function resolvedEntriesOf(javaClass: JavaClass): string {
  const resolved = cellsOf(javaClass).filter((cell) => isResolved(cell));
  return resolved.map((cell) => ` ${cell.index}`).join('');
}

function isResolved(cell: LinkCell): boolean {
  if (cell instanceof ClassCell) return cell.javaClass !== null;
  if (cell instanceof FieldCell) return cell.field !== null;
  if (cell instanceof MethodCell) return cell.method !== null;
  if (cell instanceof CallSiteCell) return cell.method !== null;
  return (cell as ConstantCell).isResolved;
}
