import { readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fingerprintOfHome, writeHome } from '../../../boot/home/java-home';
import { findJdk } from '../../../boot/home/jdk';
import { scratchFolder } from '../../support/scratch';

const jdk = findJdk();

function write(home, text) {
  const library = join(scratchFolder(), 'libjvm.so');
  writeFileSync(library, text);
  writeHome(home, library, { fingerprint: text, schemes: {}, jdk });
}

describe('a Java home', () => {
  it('has its own launchers and VM, and the libraries of the JDK', () => {
    const home = scratchFolder();
    write(home, 'first');
    write(home, 'second');
    expect(realpathSync(join(home, 'bin/java'))).toBe(join(home, 'bin/java'));
    expect(realpathSync(join(home, 'lib/modules'))).toBe(realpathSync(join(jdk.home, 'lib/modules')));
    expect(readFileSync(join(home, 'lib/server/libjvm.so'), 'utf8')).toBe('second');
    expect(fingerprintOfHome(home)).toBe('second');
    expect(findJdk({ JAVA_HOME: home }, [])).toEqual(jdk);
  });

  it('keeps its VM when a new one cannot be put in', () => {
    const home = scratchFolder();
    write(home, 'first');
    expect(() => writeHome(home, join(home, 'absent.so'), { fingerprint: 'second', schemes: {}, jdk })).toThrow();
    expect(readdirSync(join(home, 'lib/server'))).toEqual(['libjvm.so']);
    expect(fingerprintOfHome(home)).toBe('first');
  });

  it('is not written over a folder that holds something else', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'notes.txt'), 'mine');
    expect(() => write(folder, 'first')).toThrow('is not an Ouro image');
    expect(readdirSync(folder)).toEqual(['notes.txt']);
  });
});
