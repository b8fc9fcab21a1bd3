import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isIntact, manifestOf, VM_LIBRARY, writeHome } from '../../../boot/home/java-home';
import { findJdk } from '../../../boot/home/jdk';
import { scratchFolder } from '../../support/scratch';

const jdk = findJdk();
const originOf = (fingerprint) => ({ fingerprint, schemes: {}, jdk, quick: true });
const vmIn = (home) => readFileSync(join(home, VM_LIBRARY), 'latin1');

function write(home, text, files = [VM_LIBRARY]) {
  return writeHome(home, originOf(text), async (draft) => {
    for (const name of files) writeFileSync(join(draft, name), text);
  });
}

describe('a Java home', () => {
  it('has its own launchers and VM, and the libraries of the JDK', async () => {
    const home = scratchFolder();
    await write(home, 'first', [VM_LIBRARY, 'lib/server/more']);
    await write(home, 'second');
    expect(realpathSync(join(home, 'bin/java'))).toBe(join(home, 'bin/java'));
    expect(realpathSync(join(home, 'lib/modules'))).toBe(realpathSync(join(jdk.home, 'lib/modules')));
    expect(readdirSync(join(home, 'lib/server'))).toEqual(['libjvm.so']);
    expect(vmIn(home)).toMatch(/^second/);
    expect(manifestOf(home).fingerprint).toBe('second');
    expect(findJdk({ JAVA_HOME: home }, [])).toEqual(jdk);
  });

  it('keeps its VM when a build fails', async () => {
    const home = scratchFolder();
    await write(home, 'first');
    const failing = async (draft) => {
      writeFileSync(join(draft, VM_LIBRARY), 'half');
      throw new Error('stopped');
    };
    await expect(writeHome(home, originOf('second'), failing)).rejects.toThrow('stopped');
    expect(vmIn(home)).toMatch(/^first/);
    expect(isIntact(home, manifestOf(home))).toBe(true);
  });

  it('loses the draft of a build that was killed', async () => {
    const home = scratchFolder();
    await write(home, 'first');
    mkdirSync(join(home, '.draft-killed/lib'), { recursive: true });
    await write(home, 'second');
    expect(existsSync(join(home, '.draft-killed'))).toBe(false);
  });

  it.each([VM_LIBRARY, 'bin/javac', 'lib/jvm.cfg', 'lib/modules'])('is not intact without %s', async (name) => {
    const home = scratchFolder();
    await write(home, 'first');
    rmSync(join(home, name));
    expect(isIntact(home, manifestOf(home))).toBe(false);
  });

  it('is not written over a folder that holds something else', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'notes.txt'), 'mine');
    await expect(write(folder, 'first')).rejects.toThrow('is not an Ouro image');
    expect(readdirSync(folder)).toEqual(['notes.txt']);
  });
});
