// What a run must have in common with the process that saved a state. The file's header lists it.

import { ConstantCell } from '../classes/link-cells';
import { ConstantTag } from '../classfile/constant-pool';
import { assertionSettings } from '../jdk/assertions';
import { builtFor } from '../jdk/java-home';
import { jdkOptions } from '../jdk/vm-arguments';
import { allFlags } from '../runtime/flags';
import { ExecutionMode, options, verifyLocal } from '../runtime/options';
import { featureNames, featuresInUse, NO_FEATURES } from '../system/features';
import type { int } from '../system/types';
import { canonicalClassPath } from './class-path-watch';
import { changeSince, stampOf } from './file-stamps';
import { allJavaClasses, cellsOf } from './forgetting';
import { mayStayInitialised } from './kept-classes';
import { adjustsModules, MODULE_PROPERTY_PREFIX } from './library-state';
import type { StateFile } from './state-file';

/** @hostedOnly */
function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** These have no bearing on saved classes and code. */
const HARMLESS_FLAGS: string[] = words(`
  ParallelGCThreads UseDynamicNumberOfGCThreads
  ActiveProcessorCount BackgroundCompilation CollectEvery CrashOnVmError DisableExplicitGC IgnoreUnrecognizedVMOptions
  InitialHeapSize MaxDirectMemorySize MaxFDLimit MaxHeapSize MaxNewSize MaxRAM MaxRAMPercentage MinRAMPercentage PrintCompilation
  PrintFlagsFinal PrintGC PrintSavedState RecordTraining RequireSavedState SavedCodeRenewalDelay SoftRefLRUPolicyMSPerMB TraceDeoptimization
  UseAES UseAVX UseBMI1Instructions UseBMI2Instructions UseCLMUL UseContainerSupport UseCountLeadingZerosInstruction
  UseFMA UseSavedState UseSHA CompileScope CITime MaxRAMFraction ReduceSignalUsage
  CrashOnOutOfMemoryError ExitOnOutOfMemoryError OnOutOfMemoryError ShowCodeDetailsInExceptionMessages`);

/** Classes that stay initialised have read these, but each start makes them do so again. */
const READ_AT_EACH_START: string[] = words(`
  file.encoding java.class.path java.home java.io.tmpdir sun.stderr.encoding sun.stdout.encoding user.country user.dir
  user.extensions user.home user.language user.name user.region user.script user.variant`);

/** The names of these are put together, or read by classes that do not stay initialised. */
const DECIDING_PREFIXES: string[] = [MODULE_PROPERTY_PREFIX, 'jdk.util.jar.', 'jdk.net.URLClassPath.'];
const LIBRARY_PACKAGES: string[] = ['java', 'jdk', 'sun'];
const LONGEST_PROPERTY_NAME = 100;

/**
 * Any property that a class which stays initialised has read is among the string constants that its code has used.
 * The others that look like a property's name do no harm.
 */
function namesUsedSoFar(): string[] {
  const names = new Set<string>();
  for (const javaClass of allJavaClasses()) {
    if (!javaClass.loader.isBoot || !mayStayInitialised(javaClass)) continue;
    // The module descriptors name every package and service.
    if (javaClass.name.startsWith('jdk/internal/module/SystemModules$')) continue;
    for (const cell of cellsOf(javaClass)) {
      if (!(cell instanceof ConstantCell) || !cell.isResolved || cell.tag !== ConstantTag.String) continue;
      const text = javaClass.constantPool.stringAt(cell.index);
      if (looksLikeProperty(text) && !READ_AT_EACH_START.includes(text)) names.add(text);
    }
  }
  return [...names];
}

function looksLikeProperty(text: string): boolean {
  return text.indexOf('.') > 0 && text.length < LONGEST_PROPERTY_NAME && !text.includes(' ') && !text.includes('\n');
}

/** As `name=value`, in the order of the command line. `watched` has a space on each side of each name. */
function decidingProperties(properties: Map<string, string>, watched: string): string[] {
  const deciding: string[] = [];
  for (const [name, value] of properties) {
    if (adjustsModules(name)) continue;
    if (DECIDING_PREFIXES.some((prefix) => name.startsWith(prefix)) || watched.includes(` ${name} `)) {
      deciding.push(`${name}=${value}`);
    }
  }
  return deciding;
}

/** `given` are the properties of the command line. `probedFiles` is empty unless the class path was used. */
export function describeConditions(given: Map<string, string>, probedFiles: string[]): string[] {
  const watched = ` ${namesUsedSoFar().join(' ')} `;
  const lines = [`jdk ${builtFor.version}`, `features ${featuresInUse}`, `watched ${watched}`];
  if (jdkOptions.enablesPreview) lines.push('preview needed');
  for (const property of decidingProperties(given, watched)) lines.push(`property ${property}`);
  if (probedFiles.length > 0) lines.push(`path ${canonicalClassPath()}`);
  for (const path of probedFiles) lines.push(`file ${stampOf(path)}`);
  if (lines.some((line) => line.includes('\n'))) throw new Error('a path or a property has a line break in it');
  return lines;
}

/** Why no saved state can serve this run, or null. */
export function objectionOfOptions(): string | null {
  if (options.mode !== ExecutionMode.Mixed) return 'its code is for -Xmixed';
  if (verifyLocal.value) return "the JDK's classes in it are not verified";
  if (enablesLibraryAssertions()) return "the JDK's assertions are off in it";
  const flag = allFlags().find((each) => each.isSet && !HARMLESS_FLAGS.includes(each.name));
  return flag === undefined ? null : `it was made without -XX:${flag.name}`;
}

function enablesLibraryAssertions(): boolean {
  const named = [...assertionSettings.classes.keys()].concat([...assertionSettings.packages.keys()]);
  return assertionSettings.defaultFor(true) || named.some((name) => LIBRARY_PACKAGES.includes(name.split('.')[0]));
}

/** Why this one cannot, or null. */
export function objectionOfRun(file: StateFile): string | null {
  const lacking = (Number(file.valueOf('features')) as int) & ~featuresInUse;
  if (lacking !== NO_FEATURES) return `its code uses features that this processor lacks: ${featureNames(lacking)}`;
  const saved = file.valuesOf('property');
  const current = decidingProperties(jdkOptions.properties, file.valueOf('watched'));
  const added = current.find((property) => !saved.includes(property));
  if (added !== undefined) return `it was made without the property ${added}`;
  const missing = saved.find((property) => !current.includes(property));
  if (missing !== undefined) return `it was made with the property ${missing}`;
  if (file.valueOf('preview') !== '' && !jdkOptions.enablesPreview) return 'it was made with --enable-preview';
  return objectionOfFiles(file);
}

/** More entries at the end of the class path cannot hide a saved class. */
function objectionOfFiles(file: StateFile): string | null {
  const path = file.valueOf('path');
  if (path !== '' && !canonicalClassPath().startsWith(path)) return `it was made for the class path ${path}`;
  for (const stamp of file.valuesOf('file')) {
    const changed = changeSince(stamp);
    if (changed !== null) return `${changed} has changed`;
  }
  return null;
}
