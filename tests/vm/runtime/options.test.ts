import { beforeEach, expect, test } from 'vitest';
import { IntFlag, StringFlag } from '../../../vm/runtime/flags';
import { ExecutionMode, initialHeapSize, maximumHeapSize, options, parseOptions } from '../../../vm/runtime/options';
import { printCompilation, verboseGc } from '../../../vm/runtime/options';

const count = new IntFlag('Count', 1, '');
const scope = new StringFlag('Scope', 'method', '');

beforeEach(() => {
  initialHeapSize.value = maximumHeapSize.value = 0;
});

test('the runtime takes its own options and leaves the rest in order', () => {
  const commandLine = '-Da=b -Xint -Xmx3g -Xms8192K -ea -Xss2m -verbose:gc -XX:+PrintCompilation -XX:+UseSerialGC';
  expect(parseOptions(commandLine.split(' '))).toEqual(['-Da=b', '-ea']);
  expect(options.mode).toBe(ExecutionMode.BaselineOnly);
  expect([maximumHeapSize.value, initialHeapSize.value, options.stackSize]).toEqual([3 * 2 ** 30, 2 ** 23, 2 ** 21]);
  expect([verboseGc.value, printCompilation.value]).toEqual([true, true]);
});

test('a size may be hexadecimal', () => {
  parseOptions(['-Xmx0x4A00000', '-Xms0X10m']);
  expect([maximumHeapSize.value, initialHeapSize.value]).toEqual([0x4a00000, 2 ** 24]);
});

test('any module may declare a flag, and the last setting wins', () => {
  parseOptions(['-XX:Count=2k', '-XX:Count=-17', '-XX:Scope=a=b']);
  expect([count.value, count.isSet, scope.value]).toEqual([-17, true, 'a=b']);
});

test.each([
  ['-XX:+Nonsense', "Unrecognized VM option 'Nonsense'"],
  ['-XX:Nonsense=3', "Unrecognized VM option 'Nonsense=3'"],
  ['-XX:PrintCompilation', "Missing +/- setting for VM option 'PrintCompilation'"],
  ['-XX:+Count', "Unexpected +/- setting in VM option 'Count'"],
  ['-XX:Count=many', "Improperly specified VM option 'Count=many'"],
  ['-XX:Count=4g', "Improperly specified VM option 'Count=4g'"],
  ['-XX:UseG1GC', "Missing +/- setting for VM option 'UseG1GC'"],
  ['-javaagent:a.jar', 'does not implement the option -javaagent:a.jar'],
  ['-Xmx', 'Invalid maximum heap size: -Xmx'],
  ['-Xmx1.5g', 'Invalid maximum heap size: -Xmx1.5g'],
  ['-Xmx1fm', 'Invalid maximum heap size: -Xmx1fm'],
  ['-Xmx0x', 'Invalid maximum heap size: -Xmx0x'],
  ['-Xms99999999999999999999', 'Invalid initial heap size'],
  ['-Xmx1k', 'Too small maximum heap'],
  ['-Xmx8m -Xms16m', 'Initial heap size set to a larger value than the maximum heap size'],
  ['-Xssm', 'Invalid thread stack size: -Xssm'],
  ['-Xss1k', 'The Java thread stack size specified is too small'],
])('%s is refused', (commandLine, message) => {
  expect(() => parseOptions(commandLine.split(' '))).toThrow(message);
});
