// Gives code to the methods that a training run called. No Java code runs, so the classes stay as a run will find them.

import type { MethodProfile } from '../../compilers/interface/profile';
import { callCountIn, fillProfile, isMonomorphic } from '../../compilers/interface/profile-transfer';
import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { ClassCell, ConstantCell, FieldCell, MethodCell, type LinkCell } from '../classes/link-cells';
import { ConstantTag } from '../classfile/constant-pool';
import { compilerHooks, type CompilerHooks } from '../runtime/compiler-hooks';
import { setEntry } from '../runtime/linking';
import type { int } from '../system/types';
import { cellsUsedBy, forEachCell } from './rehearsal';
import type { RecordedMethod, TrainingRecord } from './training-record';

const LEAST_LIBRARY_CALLS: int = 1500;

/** Once the other classes have been forgotten, a cell may skip the check for one that is still initialised. */
export function finishLinking(record: TrainingRecord): void {
  for (const { method, holder } of record.methods) {
    if (method === null || !method.holder.isVerified || !needsCode(method)) continue;
    for (const cell of cellsUsedBy(method, holder.resolved)) link(cell);
  }
}

/** In order of first call, so that the code and the profiles that a start uses lie together. */
export function compileRecorded(record: TrainingRecord): void {
  for (const { method, holder } of record.methods) {
    if (method !== null && method.holder.isVerified && needsCode(method)) compile(method, holder.resolved);
  }
}

/** Other programs would be misled by the profiles of the rest. */
export function hotInAnyProgram(record: TrainingRecord): RecordedMethod[] {
  return record.methods.filter((recorded) => {
    const profile = recorded.method?.profile ?? null;
    return (
      profile !== null &&
      callCountIn(recorded.profile) >= LEAST_LIBRARY_CALLS &&
      isMonomorphic(profile, recorded.profile)
    );
  });
}

/** Once all methods have their baseline code. */
export function restoreProfilesAndOptimise(record: TrainingRecord, methods: RecordedMethod[]): void {
  const profiles: MethodProfile[] = [];
  for (const recorded of methods) {
    const profile = recorded.method?.profile ?? null;
    if (profile === null) continue;
    fillProfile(profile, recorded.profile, (number) => record.classes[number].javaClass?.hub ?? null);
    profiles.push(profile);
  }
  (compilerHooks as CompilerHooks).optimiseForSaving(profiles);
}

/** No record can name the classes of lambda forms, but each was made in order to run. */
export function compileHidden(classes: JavaClass[]): void {
  for (const javaClass of classes) {
    if (!javaClass.isHidden || !javaClass.isVerified) continue;
    for (const method of javaClass.methods.filter((each) => needsCode(each))) {
      for (const cell of cellsUsedBy(method, null)) link(cell);
      compile(method, null);
    }
  }
}

function needsCode(method: JavaMethod): boolean {
  return method.hasCode && method.substitute === null && !(method.isClassInitialiser && method.holder.isInitialised);
}

function compile(method: JavaMethod, resolved: Set<int> | null): void {
  setEntry(method, (compilerHooks as CompilerHooks).entryFor(method));
  const profile = method.profile as MethodProfile;
  forEachCell(method, resolved, (cell, bci) => {
    if (cell instanceof MethodCell) profile.linkSite(bci, cell, cell.method);
    else if (cell instanceof ClassCell) profile.linkSite(bci, cell, null);
  });
}

function link(cell: LinkCell): void {
  if (cell instanceof ClassCell) {
    const javaClass = cell.resolveIfLoaded();
    if (javaClass !== null && javaClass.isInitialised && !javaClass.isAbstract) cell.linkForNew();
  } else if (cell instanceof FieldCell) {
    const field = cell.resolveIfLoaded();
    if (field !== null && field.isStatic && field.holder.isInitialised) cell.linkStatic();
  } else if (cell instanceof MethodCell) {
    cell.resolveIfLoaded();
  } else if (cell instanceof ConstantCell && cell.tag === ConstantTag.String) {
    cell.resolve();
  }
}
