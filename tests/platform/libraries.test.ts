import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { javaIn } from '../java/java-process';
import { imageFor } from '../support/images';
import { awkwardFolder, compileJava, expectAsOnHotSpot, runIn, UTF8_LOCALE } from './support';

const folder = awkwardFolder();

beforeAll(() => compileJava('programs', folder));

test.each(['FileSystems', 'Subprocesses', 'Loopback', 'Cryptography', 'Serialisation', 'Images', 'BeanServer'])(
  '%s does as on HotSpot',
  async (program) => {
    await expectAsOnHotSpot(['-cp', folder, program, folder]);
  },
);

test('the kernel knows threads by their names', async () => {
  expect(await expectAsOnHotSpot(['-cp', folder, 'ThreadNames'])).toContain('worker, worker');
});

test.each([
  ['-Xmx64m -XX:AutoBoxCacheMax=1000 -XX:ThreadStackSize=2k', 'shared boxes: true\nheap: 64, stack: 2048'],
  ['-XX:+ReduceSignalUsage', 'Signal already used by VM'],
])('%s act as on HotSpot', async (flags, sign) => {
  expect(await expectAsOnHotSpot([...flags.split(' '), '-cp', folder, 'Tuning'])).toContain(sign);
});

test('-XX:OnOutOfMemoryError runs its commands once, before the error is thrown', async () => {
  const flag = '-XX:OnOutOfMemoryError=echo 100%%; test %p = $PPID && echo ours';
  const { output } = await runIn(await imageFor(), ['-Xmx64m', flag, '-cp', folder, 'Tuning']);
  expect(output).toMatch(/Java heap space\n.*\n.*"echo 100%"...\n100%\n.*\nours\ncaught\ncaught\n$/);
});

test('-XX:+CrashOnOutOfMemoryError prints a crash report', async () => {
  const flags = ['-Xmx64m', '-XX:+CrashOnOutOfMemoryError'];
  const { output, errors } = await runIn(await imageFor(), [...flags, '-cp', folder, 'Tuning']);
  expect(errors).toMatch(/OutOfMemory encountered: Java heap space[^]*Tuning.main/);
  expect(output).not.toContain('caught');
});

test('a mapped file that has been cut short gives an InternalError', async () => {
  const options = ['-XX:-BackgroundCompilation', '-cp', folder, 'TruncatedMapping'];
  expect(await expectAsOnHotSpot(options)).toMatch(/^(.*: true\n){13}42\n$/);
});

async function startSignals() {
  const child = spawn(javaIn(await imageFor()), ['-Xmx64m', '-cp', folder, 'Signals'], { env: UTF8_LOCALE });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => (output += chunk));
  const printed = async (text: string) => {
    while (!output.includes(text)) await once(child.stdout, 'data');
    return output;
  };
  await printed('ready\n');
  return { child, printed };
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s runs the shutdown hooks', async (signal, status) => {
  const { child, printed } = await startSignals();
  child.kill(signal);
  expect(await once(child, 'close')).toEqual([status, null]);
  expect(await printed('hook')).toBe('ready\nhook\n');
});

test('SIGQUIT prints a thread dump, and the program goes on', async () => {
  const { child, printed } = await startSignals();
  child.kill('SIGQUIT');
  const dump = await printed('waiting to lock');
  expect(dump).toMatch(
    /"main" #1 prio=5\n.*\n(\tat .*\n)*\tat Signals.main\(Signals.java:\d+\)\n(.*\n)*\t- locked <\w+> \(a java.lang.Class\)/,
  );
  expect(dump).toMatch(/"rival".*\n.*State: BLOCKED.*\n\tat Signals.contend.*\n\t- waiting to lock/);
  child.kill('SIGTERM');
  expect(await once(child, 'close')).toEqual([143, null]);
});
