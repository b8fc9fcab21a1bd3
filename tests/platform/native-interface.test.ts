// Holds docs/compatibility.md to its word: whatever C code can ask of the VM is implemented, or is in its table.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { importedSymbols } from '../../boot/elf/imported-symbols';
import { findJdk } from '../../boot/home/jdk';
import { PROJECT_ROOT, vmSources } from '../../boot/image/sources';
import { loadBootClass } from '../../vm/classes/loading';
import { ENVIRONMENT_SLOTS, VM_SLOTS } from '../../vm/jni/environment';
import { setUpClassLoading } from '../vm/classes/support';

/** Symbols that nothing calls, since the one native method that would call each has a substitute. */
const CALLED_ONLY_BY: Record<string, string> = {
  JVM_AreNestMates: 'jdk/internal/reflect/Reflection.areNestMates',
  JVM_ArrayCopy: 'java/lang/System.arraycopy',
  JVM_CurrentThread: 'java/lang/Thread.currentThread',
  JVM_CurrentTimeMillis: 'java/lang/System.currentTimeMillis',
  JVM_DesiredAssertionStatus: 'java/lang/Class.desiredAssertionStatus0',
  JVM_FillInStackTrace: 'java/lang/Throwable.fillInStackTrace',
  JVM_FindLoadedClass: 'java/lang/ClassLoader.findLoadedClass0',
  JVM_GetCallerClass: 'jdk/internal/reflect/Reflection.getCallerClass',
  JVM_GetClassAccessFlags: 'jdk/internal/reflect/Reflection.getClassAccessFlags',
  JVM_GetClassModifiers: 'java/lang/Class.getModifiers',
  JVM_GetNanoTimeAdjustment: 'jdk/internal/misc/VM.getNanoTimeAdjustment',
  JVM_GetRandomSeedForDumping: 'jdk/internal/misc/CDS.getRandomSeedForDumping',
  JVM_GetStackAccessControlContext: 'java/security/AccessController.getStackAccessControlContext',
  JVM_HoldsLock: 'java/lang/Thread.holdsLock',
  JVM_IHashCode: 'java/lang/System.identityHashCode',
  JVM_InitClassName: 'java/lang/Class.initClassName',
  JVM_InitializeFromArchive: 'jdk/internal/misc/CDS.initializeFromArchive',
  JVM_InternString: 'java/lang/String.intern',
  JVM_Interrupt: 'java/lang/Thread.interrupt0',
  JVM_IsArrayClass: 'java/lang/Class.isArray',
  JVM_IsCDSDumpingEnabled: 'jdk/internal/misc/CDS.isDumpingArchive0',
  JVM_IsDumpingClassList: 'jdk/internal/misc/CDS.isDumpingClassList0',
  JVM_IsHiddenClass: 'java/lang/Class.isHidden',
  JVM_IsInterface: 'java/lang/Class.isInterface',
  JVM_IsPrimitiveClass: 'java/lang/Class.isPrimitive',
  JVM_IsSharingEnabled: 'jdk/internal/misc/CDS.isSharingEnabled0',
  JVM_PhantomReferenceRefersTo: 'java/lang/ref/PhantomReference.refersTo0',
  JVM_ReferenceClear: 'java/lang/ref/Reference.clear0',
  JVM_ReferenceRefersTo: 'java/lang/ref/Reference.refersTo0',
  JVM_SetBootLoaderUnnamedModule: 'jdk/internal/loader/BootLoader.setBootLoaderUnnamedModule0',
  JVM_SetThreadPriority: 'java/lang/Thread.setPriority0',
  JVM_SupportsCX8: 'java/util/concurrent/atomic/AtomicLong.VMSupportsCS8',
  JVM_Yield: 'java/lang/Thread.yield',
};

const ADDED_IN_AN_UPDATE = 'sun/management/ThreadImpl.getTotalThreadAllocatedMemory';

const source = vmSources()
  .map((path) => readFileSync(path, 'utf8'))
  .join('');

function tagged(directive: string): string[] {
  return [...source.matchAll(new RegExp(`@${directive} ([\\w/.$]+)`, 'g'))].map(([, name]) => name);
}

const entryPoints = new Set([...tagged('export'), ...tagged('entry')]);
const substituted = new Set(tagged('substitute'));

function isImplemented(name: string): boolean {
  return entryPoints.has(name) || substituted.has(CALLED_ONLY_BY[name]);
}

/** The names in the first column of the table, in which `*` stands for any letters. */
function documentedLimits(): RegExp[] {
  const page = readFileSync(join(PROJECT_ROOT, 'docs/compatibility.md'), 'utf8');
  const section = page.split(/^## /m).find((each) => each.startsWith('Native functions that are missing')) ?? '';
  const cells = [...section.matchAll(/^\|([^|]*)\|/gm)].map(([, cell]) => cell).join('');
  return [...cells.matchAll(/`([\w*]+)`/g)].map(([, name]) => new RegExp(`^${name.replaceAll('*', '\\w*')}$`));
}

function importsOfJdk(): string[] {
  const folder = join(findJdk().home, 'lib');
  const libraries = readdirSync(folder).map((name) => join(folder, name));
  const symbols = libraries.filter((path) => path.endsWith('.so') && existsSync(path)).flatMap(importedSymbols);
  return [...new Set(symbols.filter((name) => /^(JVM|JNI|jio)_/.test(name)))];
}

beforeAll(setUpClassLoading);

// tests/vm/jni/tables.test.ts checks that the slots are those of jni.h.
const wanted = [...importsOfJdk(), ...ENVIRONMENT_SLOTS, ...VM_SLOTS].filter((name) => name !== '');
const missing = wanted.filter((name) => !isImplemented(name));

test('every JVM_* symbol and JNI function is implemented, or is a documented limit', () => {
  expect(wanted).toEqual(expect.arrayContaining(['JVM_GetManagement', 'FindClass', 'DestroyJavaVM']));
  const limits = documentedLimits();
  expect(missing.filter((name) => !limits.some((limit) => limit.test(name)))).toEqual([]);
});

test('no documented limit names something that is implemented', () => {
  const limits = documentedLimits();
  expect(wanted.filter((name) => isImplemented(name) && limits.some((limit) => limit.test(name)))).toEqual([]);
});

// The builder checks only the substitutes in java.base.
test('each substitute for a management bean names a method of the JDK', () => {
  const targets = [...substituted].filter((target) => target.includes('/management/') && target !== ADDED_IN_AN_UPDATE);
  const wrong = targets.filter((target) => {
    const [className, name] = target.split('.');
    return loadBootClass(className).findMethodNamed(name) === null;
  });
  expect(targets.length).toBeGreaterThan(0);
  expect(wrong).toEqual([]);
});
