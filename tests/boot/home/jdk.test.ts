import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkPlatform, findJdk } from '../../../boot/home/jdk';
import { scratchFolder } from '../../support/scratch';

function fakeJdk(parent, name, version) {
  const home = join(parent, name);
  for (const folder of ['bin', 'lib']) mkdirSync(join(home, folder), { recursive: true });
  for (const file of ['bin/java', 'lib/modules', 'lib/libjava.so']) writeFileSync(join(home, file), '');
  writeFileSync(join(home, 'release'), `IMPLEMENTOR="Test"\nJAVA_VERSION="${version}"\n`);
  return home;
}

describe('finding the JDK', () => {
  it('prefers JAVA_HOME', () => {
    const folder = scratchFolder();
    fakeJdk(folder, 'a', '17.0.1');
    const home = fakeJdk(folder, 'b', '17.0.2');
    expect(findJdk({ JAVA_HOME: home }, [folder])).toEqual({ home, version: '17.0.2' });
  });

  it('follows a link to java on PATH', () => {
    const folder = scratchFolder();
    const home = fakeJdk(folder, 'jdk', '17');
    symlinkSync(join(home, 'bin/java'), join(folder, 'java'));
    expect(findJdk({ PATH: `/nowhere:${folder}` }, []).home).toBe(home);
  });

  it('passes over other releases', () => {
    const folder = scratchFolder();
    const newer = fakeJdk(folder, 'a', '21.0.1');
    const home = fakeJdk(folder, 'b', '17.0.9');
    expect(findJdk({ JAVA_HOME: newer }, ['/nowhere', folder]).home).toBe(home);
  });

  it('says in one line what is needed', () => {
    expect(() => findJdk({}, [])).toThrow(/^Ouro needs a JDK 17: [^\n]*$/);
    expect(() => checkPlatform('darwin', 'arm64')).toThrow('Ouro needs x86-64 Linux, and this is arm64 darwin.');
  });
});
