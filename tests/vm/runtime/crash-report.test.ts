import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { javaIn, runJava } from '../../java/java-process';
import { imageFor } from '../../support/images';
import { scratchFolder } from '../../support/scratch';

const CRASH = `public class Crash {
    public static void main(String[] args) throws Exception {
        var field = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        ((sun.misc.Unsafe) field.get(null)).putInt(8, 1);
    }
}`;

test('a crash shows the stack with its .ts and .java lines, the registers and the latest events', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'Crash.java'), CRASH);
  execFileSync('javac', ['Crash.java'], { cwd: folder, stdio: 'pipe' });
  const { status, errors } = await runJava(javaIn(await imageFor()), ['-cp', folder, 'Crash']);
  expect(status).toBe('SIGABRT');
  expect(errors).toMatch(/SIGSEGV at pc 0x[0-9a-f]+, address 0x8\n/);
  expect(errors).toMatch(/Crash\.main \(Crash\.java:5,/);
  expect(errors).toMatch(/\(vm\/[\w/-]+\.ts:\d+\) \[inlined\]/);
  expect(errors).toMatch(/rax.*0x/);
  expect(errors).toMatch(/events[^]*putInt/i);
});
