import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findJdk } from '../../../boot/home/jdk';
import { PROJECT_ROOT } from '../../../boot/image/sources';
import { ENVIRONMENT_SLOTS, VM_SLOTS } from '../../../vm/jni/environment';
import { longNativeName, shortNativeName } from '../../../vm/jni/mangling';

const PRIMITIVE = '(?:Boolean|Byte|Char|Short|Int|Long|Float|Double)';

/** Which functions of the specification share an entry point. */
const SHARING: [RegExp, string][] = [
  [/^reserved\d$/, ''],
  [new RegExp(`^Call(?:Static)?(Nonvirtual)?(?:${PRIMITIVE}|Object|Void)Method`), 'Call$1Method'],
  [new RegExp(`^(Get|Set)(?:Static)?${PRIMITIVE}Field$`), '$1PrimitiveField'],
  [/^(Get|Set)StaticObjectField$/, '$1ObjectField'],
  [new RegExp(`${PRIMITIVE}Array(Elements|Region)$`), 'Array$1'],
  [/^GetStringCritical$/, 'GetStringChars'],
  [/^ReleaseString.*/, 'ReleaseString'],
];

function slotsInHeader(structure: string): string[] {
  const header = readFileSync(join(findJdk().home, 'include/jni.h'), 'utf8');
  const start = header.indexOf(`struct ${structure} {`);
  const members = header
    .slice(start, header.indexOf('\n};', start))
    .matchAll(/(?:JNICALL \* ?|void \*(?=reserved))(\w+)/g);
  return [...members].map(([, name]) =>
    SHARING.reduce((text, [pattern, shared]) => text.replace(pattern, shared), name),
  );
}

describe('the function tables', () => {
  it('are in the order of jni.h', () => {
    expect(ENVIRONMENT_SLOTS).toEqual(slotsInHeader('JNINativeInterface_'));
    expect(VM_SLOTS).toEqual(slotsInHeader('JNIInvokeInterface_'));
  });

  it('name exactly the entry points that there are', () => {
    const folder = join(PROJECT_ROOT, 'vm/jni');
    const source = readdirSync(folder)
      .map((file) => readFileSync(join(folder, file), 'utf8'))
      .join('');
    const declared = [...source.matchAll(/@entry (\w+)/g)].map(([, name]) => name);
    expect(new Set(['', ...declared])).toEqual(new Set([...ENVIRONMENT_SLOTS, ...VM_SLOTS]));
  });
});

it('mangles the names of native methods', () => {
  expect(shortNativeName('a/b/Outer$Inner', 'do_it')).toBe('Java_a_b_Outer_00024Inner_do_1it');
  expect(longNativeName('A', 'é', '([ILjava/lang/String;)V')).toBe('Java_A__000e9___3ILjava_lang_String_2');
});
