import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const HARNESS = fileURLToPath(new URL('Harness.java', import.meta.url));

function u4(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Verifies every class and calls `run()` in each of `programs`, on HotSpot unless another `java` is named. */
export function runClasses(
  classFiles: Map<string, Uint8Array>,
  programs: string[] = [],
  java: string = 'java',
): { verifyErrors: string; results: string[] } {
  const parts = [...classFiles].flatMap(([name, bytes]) => [
    u4(Buffer.byteLength(name)),
    Buffer.from(name),
    u4(bytes.length),
    bytes,
  ]);
  const input = Buffer.concat([u4(classFiles.size), ...parts]);
  const output = execFileSync(java, ['-Xmx256m', HARNESS, ...programs], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
    timeout: 100_000,
  });
  const [verifyErrors, ...results] = output.split('\0').slice(0, -1);
  return { verifyErrors, results };
}
