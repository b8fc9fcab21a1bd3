// Which classes stay initialised in a saved state. Any other is initialised again, when a run first needs it.

import type { JavaClass } from '../classes/java-class';

/** @hostedOnly */
function qualified(packages: string[][]): Set<string> {
  const names = packages.flatMap(([folder, members]) =>
    members
      .trim()
      .split(/\s+/)
      .map((member) => `${folder}/${member}`),
  );
  return new Set(names);
}

/**
 * Their static fields come out the same in every run, but for those that library-state.ts sets and for the properties
 * that conditions.ts watches. A name covers the nested classes too, and a star a whole package.
 */
const SAME_IN_EVERY_RUN: Set<string> = qualified([
  [
    'java/io',
    `BufferedInputStream BufferedReader BufferedWriter ObjectStreamField PrintStream PrintWriter Reader Writer`,
  ],
  [
    'java/lang',
    `
    AbstractStringBuilder Boolean Byte Character CharacterData CharacterData00 CharacterDataLatin1 Class ClassLoader
    ClassValue Double Enum Float Integer Long Math Module ModuleLayer NamedPackage Package Runtime RuntimePermission
    Short StackTraceElement StrictMath String StringBuffer StringBuilder StringCoding StringConcatHelper StringLatin1
    StringUTF16 System Thread ThreadLocal Throwable Void WeakPairMap`,
  ],
  ['java/lang/annotation', '*'],
  ['java/lang/constant', '*'],
  ['java/lang/invoke', '*'],
  ['java/lang/module', '*'],
  ['java/lang/ref', 'PhantomReference ReferenceQueue SoftReference WeakReference'],
  ['java/lang/reflect', '*'],
  ['java/lang/runtime', '*'],
  ['java/math', '*'],
  ['java/net', 'URI URL'],
  ['java/nio', 'Buffer ByteBuffer ByteOrder CharBuffer HeapByteBuffer HeapCharBuffer'],
  ['java/nio/charset', '*'],
  [
    'java/security',
    `
    AccessControlContext AccessController BasicPermissionCollection CodeSource Permissions ProtectionDomain SecureClassLoader`,
  ],
  [
    'java/util',
    `
    ArrayList Arrays BitSet Collections ComparableTimSort Comparators EnumMap EnumSet Formatter HashMap HashSet
    HexFormat IdentityHashMap ImmutableCollections Locale Optional OptionalDouble OptionalInt OptionalLong Properties
    Spliterators StringJoiner TimSort TreeMap TreeSet Tripwire WeakHashMap`,
  ],
  ['java/util/concurrent', 'ConcurrentHashMap ConcurrentLinkedQueue CopyOnWriteArrayList TimeUnit'],
  ['java/util/concurrent/atomic', 'AtomicBoolean AtomicInteger AtomicLong AtomicReference'],
  ['java/util/concurrent/locks', 'AbstractQueuedSynchronizer LockSupport ReentrantLock'],
  ['java/util/regex', '*'],
  ['java/util/stream', '*'],
  ['jdk/internal/access', 'SharedSecrets'],
  ['jdk/internal/loader', 'AbstractClassLoaderValue ArchivedClassLoaders BootLoader BuiltinClassLoader ClassLoaders'],
  ['jdk/internal/math', '*'],
  ['jdk/internal/misc', 'CDS ScopedMemoryAccess Unsafe UnsafeConstants'],
  ['jdk/internal/module', '*'],
  ['jdk/internal/org/objectweb/asm', '*'],
  ['jdk/internal/reflect', '*'],
  ['jdk/internal/util', 'ArraysSupport Preconditions'],
  ['sun/invoke/util', '*'],
  ['sun/net/www', 'ParseUtil'],
  ['sun/nio/cs', '*'],
  ['sun/util/locale', 'BaseLocale LocaleObjectCache LocaleUtils'],
]);

const EXCEPTIONS: Set<string> = qualified([
  ['java/nio/charset', 'Charset$ExtendedProviderHolder'],
  ['jdk/internal/module', 'SystemModuleFinders$SystemImage'],
]);

/** Each start initialises these before any of their instances is used, so the instances may be saved. */
export const INITIALISED_AT_EACH_START: string[] = ['java/lang/ref/Reference', 'jdk/internal/loader/NativeLibraries'];

export function isInitialisedAtEachStart(javaClass: JavaClass): boolean {
  return javaClass.loader.isBoot && INITIALISED_AT_EACH_START.includes(javaClass.name);
}

export function mayStayInitialised(javaClass: JavaClass): boolean {
  if (javaClass.isVmClass || javaClass.classFile === null) return true;
  if (hasStaticState(javaClass) && !javaClass.isHidden && !isSameInEveryRun(javaClass)) return false;
  if (javaClass.isInterface) return true;
  const superclass = javaClass.superclass;
  if (superclass !== null && !mayStayInitialised(superclass) && !isInitialisedAtEachStart(superclass)) return false;
  return javaClass.allInterfaces.every((implemented) => mayBeImplemented(implemented));
}

/** An interface is initialised along with a class only if it has instance methods with code. */
export function mayBeImplemented(implemented: JavaClass): boolean {
  return mayStayInitialised(implemented) || implemented.methods.every((method) => method.isStatic || method.isAbstract);
}

export function hasStaticState(javaClass: JavaClass): boolean {
  if (javaClass.findMethodNamed('<clinit>') !== null) return true;
  return javaClass.fields.some((field) => field.isStatic && !field.isFinal);
}

function isSameInEveryRun(javaClass: JavaClass): boolean {
  const name = javaClass.name;
  if (!javaClass.loader.isBoot || EXCEPTIONS.has(name)) return false;
  return SAME_IN_EVERY_RUN.has(name.split('$')[0]) || SAME_IN_EVERY_RUN.has(`${javaClass.packageName}/*`);
}
