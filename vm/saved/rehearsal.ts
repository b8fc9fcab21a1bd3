// Does again what a training run did, as far as that is the same in every run: loading, verifying and linking.
// None of the program's own code runs, so it can leave nothing behind in the JDK.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import {
  CallKind,
  callKindAt,
  CallSiteCell,
  callSiteCellAt,
  classCell,
  classCellAt,
  ConstantCell,
  constantCell,
  FieldCell,
  fieldCellAt,
  MethodCell,
  methodCellAt,
  type LinkCell,
} from '../classes/link-cells';
import type { Loader } from '../classes/loader';
import { findClass, loadType } from '../classes/loading';
import { ensureVerified } from '../classes/verification';
import { BytecodeReader } from '../classfile/bytecode-reader';
import { ConstantTag } from '../classfile/constant-pool';
import { Opcode, OpcodeFlag } from '../classfile/opcodes';
import type { int } from '../system/types';
import { mayBeImplemented, mayStayInitialised } from './kept-classes';
import {
  builtInLoader,
  isLambdaName,
  LoaderKind,
  portableName,
  Progress,
  type TrainingRecord,
} from './training-record';

const LAMBDA_FACTORY: string = 'java/lang/invoke/LambdaMetafactory';
/** What these link a call site to depends on their arguments alone. */
const PLAIN_BOOTSTRAPS: string[] = ['java/lang/invoke/StringConcatFactory', 'java/lang/runtime/ObjectMethods'];

/** The steps that run Java code. `programLoader` takes the place of the application class loader. */
export function loadAndLink(record: TrainingRecord, programLoader: Loader): void {
  const loaderFor = (kind: LoaderKind): Loader =>
    kind === LoaderKind.Application ? programLoader : builtInLoader(kind);
  for (const recorded of record.classes.filter((each) => !isLambdaName(each.name))) {
    attempt(() => {
      recorded.javaClass = findClass(loaderFor(recorded.loader), recorded.name);
    });
  }
  for (const { javaClass, progress, resolved } of record.classes) {
    if (javaClass === null) continue;
    if (progress >= Progress.Verified) attempt(() => ensureVerified(javaClass));
    if (progress === Progress.Initialised && mayStayInitialised(javaClass)) attempt(() => ensureInitialised(javaClass));
    for (const index of resolved) {
      if (javaClass.constantPool.tag(index) === ConstantTag.Class) attempt(() => classCell(javaClass, index).resolve());
    }
  }
  for (const { method, holder } of record.methods) {
    if (method === null || !method.holder.isVerified) continue;
    for (const cell of cellsUsedBy(method, holder.resolved)) attempt(() => resolve(cell));
  }
  for (let kind = LoaderKind.Boot; kind <= LoaderKind.Application; kind++)
    identifyLambdas(record, kind, loaderFor(kind));
}

/** Linking has made their classes again. Those that are alike are paired in order, as a mistake only misleads a profile. */
function identifyLambdas(record: TrainingRecord, kind: LoaderKind, loader: Loader): void {
  const unclaimed = new Map<string, JavaClass[]>();
  for (const lambda of loader.definedClasses.filter((each) => each.isHidden)) {
    const name = portableName(lambda);
    const alike: JavaClass[] = unclaimed.get(name) ?? [];
    alike.push(lambda);
    unclaimed.set(name, alike);
  }
  for (const recorded of record.classes) {
    if (recorded.loader === kind && isLambdaName(recorded.name))
      recorded.javaClass = unclaimed.get(recorded.name)?.shift() ?? null;
  }
}

/** The training run may have made the class itself. Whatever fails here is left for the run that needs it. */
function attempt(step: () => void): void {
  try {
    step();
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
  }
}

/** Null for `resolved` means every entry. */
export function cellsUsedBy(method: JavaMethod, resolved: Set<int> | null): LinkCell[] {
  const cells: LinkCell[] = [];
  forEachCell(method, resolved, (cell) => {
    cells.push(cell);
  });
  return cells;
}

export function forEachCell(
  method: JavaMethod,
  resolved: Set<int> | null,
  action: (cell: LinkCell, bci: int) => void,
): void {
  const reader = new BytecodeReader(method.code);
  while (reader.next()) {
    if (!namesEntry(reader) || (resolved !== null && !resolved.has(reader.constantIndex))) continue;
    const cell = cellAt(method, reader);
    if (cell !== null) action(cell, reader.bci);
  }
}

function namesEntry(reader: BytecodeReader): boolean {
  const opcode = reader.opcode;
  if (opcode === Opcode.Anewarray || opcode === Opcode.Checkcast || opcode === Opcode.Instanceof) return true;
  return opcode === Opcode.Ldc || opcode === Opcode.LdcW || (opcode >= Opcode.Getstatic && opcode <= Opcode.New);
}

function cellAt(method: JavaMethod, reader: BytecodeReader): LinkCell | null {
  if (reader.info.has(OpcodeFlag.AccessesField)) return fieldCellAt(method, reader.bci);
  if (reader.opcode >= Opcode.New) return classCellAt(method, reader.bci);
  if (reader.opcode < Opcode.Getstatic) {
    const tag = method.constantPool.tag(reader.constantIndex);
    const isPlain = tag === ConstantTag.String || tag === ConstantTag.Class;
    return isPlain ? constantCell(method.holder, reader.constantIndex) : null;
  }
  const kind = callKindAt(method, reader.bci);
  if (kind === CallKind.Ordinary) return methodCellAt(method, reader.bci);
  return kind === CallKind.CallSite ? callSiteCellAt(method, reader.bci) : null;
}

/** Strings wait until conditions.ts has seen which of them were really used. */
function resolve(cell: LinkCell): void {
  if (cell instanceof FieldCell) cell.resolve();
  else if (cell instanceof MethodCell) cell.resolve();
  else if (cell instanceof ConstantCell && cell.tag === ConstantTag.Class) cell.resolve();
  else if (cell instanceof CallSiteCell && linksAlikeInEveryRun(cell)) cell.resolve();
}

function linksAlikeInEveryRun(site: CallSiteCell): boolean {
  if (site.opcode !== Opcode.Invokedynamic) return true;
  const pool = site.constantPool;
  const bootstrap = site.holder.attributes.bootstrapMethod(pool.bootstrapIndex(site.index));
  if (bootstrap.argumentIndices.some((index) => pool.tag(index) === ConstantTag.Dynamic)) return false;
  const factory = pool.memberClassName(pool.methodHandleMemberIndex(bootstrap.methodHandleIndex));
  if (factory !== LAMBDA_FACTORY) return PLAIN_BOOTSTRAPS.includes(factory);
  // Linking initialises the lambda's class, and with it some interfaces. A class among the arguments is one more.
  if (bootstrap.argumentIndices.some((index) => pool.tag(index) === ConstantTag.Class)) return false;
  const made = loadType(site.holder.loader, site.descriptor.slice(site.descriptor.indexOf(')') + 1));
  return mayBeImplemented(made) && made.allInterfaces.every((implemented) => mayBeImplemented(implemented));
}
