// The fields that belong to one run, in the JDK's classes that stay initialised. Most are cleared before saving, and
// set again by the JDK's own `initPhase1` and `initPhase3`. The rest are set here.

import { printPreloadedClasses } from '../classes/definition';
import { ensureInitialised } from '../classes/initialisation';
import { loadBootClass } from '../classes/loading';
import type { JavaClassLoader, JavaString } from '../jdk/aliases';
import { loaderOf } from '../jdk/class-loaders';
import { toJavaString, toJavaStringOrNull } from '../jdk/strings';
import { availableProcessors } from '../jdk/system-natives';
import { jdkOptions, systemProperty } from '../jdk/vm-arguments';
import { monotonicNanoseconds } from '../os/clock';
import { toJavaThrowable } from '../runtime/exceptions';
import { options } from '../runtime/options';
import { multiplyLong, shiftLongRightUnsigned } from '../system/numbers';
import { nativeOnly, type int, type long, type Reference } from '../system/types';
import { INITIALISED_AT_EACH_START } from './kept-classes';

const MODULE_SYSTEM_IS_UP: int = 2;
/** An odd number with no pattern, which spreads the clock's low bits upwards. */
const SALT_MULTIPLIER: long = 0x5851f42d4c957f2dn;
export const MODULE_PROPERTY_PREFIX: string = 'jdk.module.';
const MAIN_MODULE_PROPERTY: string = 'jdk.module.main';
const ADJUSTING_PREFIXES: string[] = ['jdk.module.addreads.', 'jdk.module.addexports.', 'jdk.module.addopens.'];

/** @alias java/lang/System */
abstract class SystemFields {
  static in: Reference | null;
  static out: Reference | null;
  static err: Reference | null;
  static initialErrStream: Reference | null;
  static props: Reference | null;
  static bootLayer: Reference;
}

/** @alias java/lang/Thread */
abstract class ThreadFields {
  static threadInitNumber: int;
  static threadSeqNumber: long;
}

/** @alias java/lang/ClassLoader */
abstract class ClassLoaderFields {
  static scl: Reference | null;
}

/** @alias jdk/internal/loader/BuiltinClassLoader */
abstract class BuiltinLoaderFields {
  ucp!: Reference | null;
  moduleToReader!: Reference;
  resourceCache!: Reference | null;
}

/** @alias jdk/internal/loader/ClassLoaders */
abstract class BuiltinLoaders {
  static BOOT_LOADER: Reference;
  static PLATFORM_LOADER: Reference;
  static APP_LOADER: Reference;
}

/** @alias jdk/internal/loader/BootLoader */
abstract class BootLoaderFields {
  static JAVA_HOME: JavaString | null;
  static NATIVE_LIBS: LibrariesFields;
}

/** @alias jdk/internal/loader/NativeLibraries */
abstract class LibrariesFields {
  libraries!: Reference;
}

/** @alias java/nio/charset/Charset */
abstract class CharsetFields {
  static defaultCharset: Reference | null;
}

/** @alias java/util/Locale */
abstract class LocaleFields {
  static defaultLocale: Reference | null;
  static defaultDisplayLocale: Reference | null;
  static defaultFormatLocale: Reference | null;
}

/** @alias java/util/ImmutableCollections */
abstract class IterationOrder {
  static SALT32L: long;
  static REVERSE: boolean;
}

/** @alias java/util/concurrent/ConcurrentHashMap */
abstract class ConcurrentMapFields {
  static NCPU: int;
}

/** @alias interface java/util/Map.clear()V */
function clearMap(map: Reference): void {
  return nativeOnly();
}

/** @alias static java/util/Locale.initDefault()Ljava/util/Locale; */
function localeFromProperties(): Reference {
  return nativeOnly();
}

/** @alias new jdk/internal/loader/URLClassPath.<init>(Ljava/lang/String;Z)V */
function newClassPath(path: JavaString | null, skipsEmptyEntries: boolean): Reference {
  return nativeOnly();
}

/** @alias static java/lang/System.clearProperty(Ljava/lang/String;)Ljava/lang/String; */
function clearProperty(name: JavaString): JavaString | null {
  return nativeOnly();
}

/** @alias static jdk/internal/misc/VM.initLevel(I)V */
function raiseInitLevel(level: int): void {
  return nativeOnly();
}

/** @alias static jdk/internal/module/ModuleBootstrap.addExtraReads(Ljava/lang/ModuleLayer;)V */
function addExtraReads(layer: Reference): void {
  return nativeOnly();
}

/** @alias static jdk/internal/module/ModuleBootstrap.addExtraExportsAndOpens(Ljava/lang/ModuleLayer;)Z */
function addExtraExportsAndOpens(layer: Reference): boolean {
  return nativeOnly();
}

/** @alias static java/lang/System.logInitException(ZZLjava/lang/String;Ljava/lang/Throwable;)V */
function printStartFailure(toStandardError: boolean, withStack: boolean, message: JavaString, thrown: Reference): void {
  return nativeOnly();
}

/** Whether the property is that of an option like `--add-opens`, which can be applied to a finished module graph. */
export function adjustsModules(property: string): boolean {
  return ADJUSTING_PREFIXES.some((prefix) => property.startsWith(prefix));
}

export function platformLoader(): JavaClassLoader {
  return BuiltinLoaders.PLATFORM_LOADER as JavaClassLoader;
}

export function applicationLoader(): JavaClassLoader {
  return BuiltinLoaders.APP_LOADER as JavaClassLoader;
}

/** The last Java code to run before saving. */
export function clearLibraryState(): void {
  ensureInitialised(loadBootClass('java/util/Locale'));
  clearMap(BootLoaderFields.NATIVE_LIBS.libraries);
  for (const each of [BuiltinLoaders.BOOT_LOADER, BuiltinLoaders.PLATFORM_LOADER, BuiltinLoaders.APP_LOADER]) {
    const loader = each as BuiltinLoaderFields;
    clearMap(loader.moduleToReader);
    loader.resourceCache = null;
    loader.ucp = null;
  }
  BootLoaderFields.JAVA_HOME = null;
  ClassLoaderFields.scl = null;
  CharsetFields.defaultCharset = null;
  LocaleFields.defaultLocale = null;
  LocaleFields.defaultDisplayLocale = null;
  LocaleFields.defaultFormatLocale = null;
  SystemFields.in = null;
  SystemFields.out = null;
  SystemFields.err = null;
  SystemFields.initialErrStream = null;
  SystemFields.props = null;
  ThreadFields.threadInitNumber = 0;
  ThreadFields.threadSeqNumber = 0n;
}

/** Before any Java code runs. */
export function resumeCoreClasses(): void {
  const salt = shiftLongRightUnsigned(multiplyLong(monotonicNanoseconds(), SALT_MULTIPLIER), 32);
  IterationOrder.SALT32L = salt;
  IterationOrder.REVERSE = (salt & 1n) === 0n;
  ConcurrentMapFields.NCPU = availableProcessors();
}

/** In place of `initPhase2`, whose module graph was saved. It too prints what goes wrong. */
export function resumeModules(): boolean {
  if (options.verboseClass) {
    printPreloadedClasses(loaderOf(platformLoader()));
    printPreloadedClasses(loaderOf(applicationLoader()));
  }
  for (const name of INITIALISED_AT_EACH_START) ensureInitialised(loadBootClass(name));
  LocaleFields.defaultLocale = localeFromProperties();
  BootLoaderFields.JAVA_HOME = toJavaStringOrNull(systemProperty('java.home'));
  (BuiltinLoaders.APP_LOADER as BuiltinLoaderFields).ucp = newClassPath(toJavaStringOrNull(classPath()), false);
  if ([...jdkOptions.properties.keys()].some((name) => adjustsModules(name)) && !adjustModules()) return false;
  // The JDK takes these away as it reads them.
  for (const name of jdkOptions.properties.keys()) {
    if (name.startsWith(MODULE_PROPERTY_PREFIX) && name !== MAIN_MODULE_PROPERTY) clearProperty(toJavaString(name));
  }
  raiseInitLevel(MODULE_SYSTEM_IS_UP);
  return true;
}

function adjustModules(): boolean {
  try {
    addExtraReads(SystemFields.bootLayer);
    addExtraExportsAndOpens(SystemFields.bootLayer);
    return true;
  } catch (caught) {
    const message = toJavaString('Error occurred during initialization of boot layer');
    printStartFailure(false, false, message, toJavaThrowable(caught as Reference));
    return false;
  }
}

/** An empty path means the working directory, unless the program is a module. */
export function classPath(): string | null {
  const path = systemProperty('java.class.path') ?? '';
  return path === '' && systemProperty(MAIN_MODULE_PROPERTY) !== null ? null : path;
}
