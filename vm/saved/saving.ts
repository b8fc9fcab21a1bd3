// The second stage of a build: starts the JDK, rehearses the training runs, forgets what belongs to this process, and
// writes the rest to a file.

import { bootClassPath } from '../classes/boot-class-path';
import type { Loader, UserLoader } from '../classes/loader';
import { loadBootClass } from '../classes/loading';
import { allowPreviewFeatures } from '../classfile/version';
import type { JavaClassLoader, JavaString } from '../jdk/aliases';
import { loaderOf } from '../jdk/class-loaders';
import { holdBackThreads } from '../jdk/java-threads';
import { newArrayOf } from '../jdk/mirrors';
import { startJdk } from '../jdk/start-up';
import { toJavaString } from '../jdk/strings';
import { jdkOptions, systemProperty } from '../jdk/vm-arguments';
import { exitAtOnce } from '../os/libc';
import { describeThrown } from '../runtime/exceptions';
import { printError } from '../runtime/log';
import { ExecutionMode, options } from '../runtime/options';
import { nativeOnly, type Reference } from '../system/types';
import { arrangePinnedObjects } from './arranging';
import { packCarriedNumbers } from './carried';
import { filesProbedDuring } from './class-path-watch';
import {
  compileHidden,
  compileRecorded,
  finishLinking,
  hotInAnyProgram,
  restoreProfilesAndOptimise,
} from './compiling';
import { describeConditions } from './conditions';
import { rehearseApplication, rehearseLibrary } from './flags';
import { allJavaClasses, forgetThisRun } from './forgetting';
import { forgetAdaptations, keepMethodTypes } from './handle-caches';
import { checkForLeftovers } from './leftovers';
import { adjustsModules, clearLibraryState } from './library-state';
import { orderOfUse } from './order-of-use';
import { loadAndLink } from './rehearsal';
import { writeStateFile } from './state-file';
import { renewHeaders, tenureEverything } from './tenuring';
import { builtInLoader, LoaderKind, TrainingRecord } from './training-record';

const CLASS_PATH_OPTION: string = '-Djava.class.path=';
/** Modules from files keep those files open. */
const MODULE_FILE_PROPERTIES: string[] = ['jdk.module.path', 'jdk.module.upgrade.path', 'jdk.module.patch.0'];

/** @alias new java/net/URL.<init>(Ljava/lang/String;)V */
function newUrl(text: JavaString): Reference {
  return nativeOnly();
}

/** @alias new java/net/URLClassLoader.<init>([Ljava/net/URL;Ljava/lang/ClassLoader;)V */
function newUrlLoader(urls: Reference, parent: Reference | null): JavaClassLoader {
  return nativeOnly();
}

/** Ends the process. */
export function saveStateAndExit(home: string, path: string): void {
  try {
    const conditions = prepareState(home);
    tenureEverything();
    checkForLeftovers();
    tenureEverything();
    renewHeaders();
    packCarriedNumbers();
    writeStateFile(path, conditions);
    exitAtOnce(0);
  } catch (caught) {
    printError(
      `The state cannot be saved: ${caught instanceof Error ? caught.message : describeThrown(caught as Reference)}`,
    );
    exitAtOnce(1);
  }
}

/** Returns the conditions on which a run may use it. @neverInline */
function prepareState(home: string): string[] {
  const application = rehearseApplication.isSet ? new TrainingRecord(rehearseApplication.value) : null;
  const library = rehearseLibrary.isSet ? new TrainingRecord(rehearseLibrary.value) : null;
  if (application !== null) takeOptionsOf(application);
  const given = new Map<string, string>(jdkOptions.properties);

  holdBackThreads();
  options.mode = ExecutionMode.BaselineOnly;
  startJdk(home, false);
  const probedFiles = filesProbedDuring(() => {
    if (application !== null) rehearseWithProgram(application);
  });
  if (library !== null) rehearseWithoutProgram(library);
  keepMethodTypes();
  const conditions = describeConditions(given, probedFiles);
  clearLibraryState();
  forgetThisRun();
  options.mode = ExecutionMode.Mixed;

  tenureEverything();
  forgetAdaptations();
  tenureEverything();
  arrangeAndCompile(application, library);
  bootClassPath.close();
  return conditions;
}

function arrangeAndCompile(application: TrainingRecord | null, library: TrainingRecord | null): void {
  const records: TrainingRecord[] = [];
  if (application !== null) records.push(application);
  if (library !== null) records.push(library);
  for (const record of records) finishLinking(record);
  arrangePinnedObjects(orderOfUse(records));
  for (const record of records) compileRecorded(record);
  compileHidden(allJavaClasses());
  if (application !== null) restoreProfilesAndOptimise(application, application.methods);
  else if (library !== null) restoreProfilesAndOptimise(library, hotInAnyProgram(library));
}

function takeOptionsOf(record: TrainingRecord): void {
  for (const option of record.options) jdkOptions.parse(option);
  for (const name of [...jdkOptions.properties.keys()]) if (adjustsModules(name)) jdkOptions.properties.delete(name);
  if (jdkOptions.enablesPreview) allowPreviewFeatures();
  if (MODULE_FILE_PROPERTIES.some((name) => systemProperty(name) !== null)) {
    throw new Error('an application image cannot hold a module path or a patched module; use the class path');
  }
}

function rehearseWithProgram(record: TrainingRecord): void {
  const loader = builtInLoader(LoaderKind.Application) as UserLoader;
  loader.withheld = record.signedNames;
  loadAndLink(record, loader);
  loader.withheld = null;
}

/** The program's classes are unloaded again. Linking their call sites leaves the lambda forms that others will need. */
function rehearseWithoutProgram(record: TrainingRecord): void {
  loadAndLink(record, temporaryLoaderFor(record));
  for (const recorded of record.classes) if (recorded.loader === LoaderKind.Application) recorded.javaClass = null;
}

function temporaryLoaderFor(record: TrainingRecord): Loader {
  const option = record.options.findLast((each) => each.startsWith(CLASS_PATH_OPTION)) ?? CLASS_PATH_OPTION;
  const urls = newArrayOf<Reference>(loadBootClass('java/net/URL'), 1);
  urls[0] = newUrl(toJavaString(`file:${option.slice(CLASS_PATH_OPTION.length)}/`));
  return loaderOf(newUrlLoader(urls, null));
}
