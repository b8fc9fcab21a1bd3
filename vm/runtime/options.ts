// The options that tune the VM. Those that concern the class library, such as -D, are left for it.

import { longToAddress } from '../system/numbers';
import type { Address, int, long } from '../system/types';
import { BooleanFlag, findFlag, NOT_A_SIZE, OptionError, parseSize, SizeFlag, type Flag } from './flags';
import { IGNORED_SETTINGS, IGNORED_SWITCHES } from './ignored-flags';

export enum ExecutionMode {
  Mixed,
  /** -Xint: baseline code only. */
  BaselineOnly,
  /** -Xcomp: optimise at the first call. */
  OptimiseAlways,
}

const SMALLEST_HEAP: int = 2 * 1024 * 1024;
const SMALLEST_STACK: int = 136 * 1024;
const LARGEST_STACK: int = 1024 * 1024 * 1024;

const STACK_KILOBYTES = '-XX:ThreadStackSize=';

/** To ignore these would be to run another program than the one that was asked for. */
const REFUSED_PREFIXES: string[] = [
  '-javaagent:',
  '-agentlib:',
  '-agentpath:',
  '-Xrun',
  '-XX:StartFlightRecording',
  '-XX:Flags=',
  '--patch-module=java.base=',
];

export const DEFAULT_STACK_SIZE: int = 1024 * 1024;

export const printCompilation: BooleanFlag = new BooleanFlag('PrintCompilation', false, 'Print a line per compilation');
export const printFlagsFinal: BooleanFlag = new BooleanFlag('PrintFlagsFinal', false, 'Print every flag at start-up');
export const verboseGc: BooleanFlag = new BooleanFlag('PrintGC', false, 'Print a line per collection (-verbose:gc)');
export const initialHeapSize: SizeFlag = new SizeFlag('InitialHeapSize', 0, 'Bytes of heap to start with (-Xms)');
export const maximumHeapSize: SizeFlag = new SizeFlag('MaxHeapSize', 0, 'Bytes that the heap may grow to (-Xmx)');
export const verifyRemote: BooleanFlag = new BooleanFlag('BytecodeVerificationRemote', true, 'Verify loaded classes');
export const verifyLocal: BooleanFlag = new BooleanFlag('BytecodeVerificationLocal', false, 'Verify boot classes too');
const ignoreUnrecognised: BooleanFlag = new BooleanFlag('IgnoreUnrecognizedVMOptions', false, 'Skip unknown flags');

export class Options {
  mode: ExecutionMode = ExecutionMode.Mixed;
  stackSize: Address = DEFAULT_STACK_SIZE;
  verboseClass: boolean = false;
}

export const options: Options = new Options();

/** Takes the options that are the runtime's and returns the others, in order. Throws `OptionError`. */
export function parseOptions(commandLine: string[]): string[] {
  if (commandLine.includes('-XX:+IgnoreUnrecognizedVMOptions')) ignoreUnrecognised.value = true;
  const others: string[] = [];
  for (const option of commandLine) {
    if (!parseOption(option)) others.push(option);
  }
  checkHeapSizes();
  return others;
}

function parseOption(option: string): boolean {
  if (option === '-Xint') options.mode = ExecutionMode.BaselineOnly;
  else if (option === '-Xcomp') options.mode = ExecutionMode.OptimiseAlways;
  else if (option === '-Xmixed') options.mode = ExecutionMode.Mixed;
  else if (option === '-verbose' || option === '-verbose:class') options.verboseClass = true;
  else if (option === '-verbose:gc' || option === '-Xlog:gc' || option === '-Xlog:gc*') verboseGc.value = true;
  else if (option.startsWith('-Xmx')) parseHeapSize(maximumHeapSize, option, 'maximum');
  else if (option.startsWith('-Xms')) parseHeapSize(initialHeapSize, option, 'initial');
  else if (option.startsWith('-Xss')) parseStackSize(option, '-Xss', 1n);
  else if (option.startsWith('-Xmn')) parseFlag(`MaxNewSize=${option.slice('-Xmn'.length)}`);
  else if (option.startsWith(STACK_KILOBYTES)) parseStackSize(option, STACK_KILOBYTES, 1024n);
  else if (REFUSED_PREFIXES.some((prefix) => option.startsWith(prefix))) refuse(option);
  else if (option.startsWith('-Xverify')) parseVerification(option);
  else if (option.startsWith('-XX:')) parseFlag(option.slice('-XX:'.length));
  else return false;
  return true;
}

function refuse(option: string): never {
  throw new OptionError(`Ouro does not implement the option ${option}`);
}

function parseHeapSize(flag: SizeFlag, option: string, which: string): void {
  if (!flag.parse(option.slice('-Xmx'.length)) || (flag.value === 0 && flag === maximumHeapSize)) {
    throw new OptionError(`Invalid ${which} heap size: ${option}`);
  }
  flag.isSet = true;
}

/** The launcher turns `-noverify` into `-Xverify:none`. */
function parseVerification(option: string): void {
  verifyLocal.value = option === '-Xverify' || option === '-Xverify:all';
  verifyRemote.value = verifyLocal.value || option === '-Xverify:remote';
  if (!verifyRemote.value && option !== '-Xverify:none')
    throw new OptionError(`Unrecognized verification option: ${option}`);
}

function checkHeapSizes(): void {
  if (maximumHeapSize.value === 0) return;
  if (maximumHeapSize.value < SMALLEST_HEAP) throw new StartUpError('Too small maximum heap');
  if (initialHeapSize.value > maximumHeapSize.value) {
    throw new StartUpError('Initial heap size set to a larger value than the maximum heap size');
  }
}

/** Options that make sense one by one but not together. HotSpot reports these on standard output, and exits. */
export class StartUpError extends OptionError {
  constructor(reason: string) {
    super(`Error occurred during initialization of VM\n${reason}`);
  }
}

function parseStackSize(option: string, prefix: string, unit: long): void {
  const size = parseSize(option.slice(prefix.length));
  if (size === NOT_A_SIZE) throw new OptionError(`Invalid thread stack size: ${option}`);
  const bytes = longToAddress(size * unit);
  if (bytes > LARGEST_STACK) {
    throw new OptionError(
      `Invalid thread stack size: ${option}\nThe specified size exceeds the maximum representable size.`,
    );
  }
  if (bytes !== 0 && bytes < SMALLEST_STACK) {
    throw new OptionError('\nThe Java thread stack size specified is too small. Specify at least 136k');
  }
  options.stackSize = bytes === 0 ? DEFAULT_STACK_SIZE : bytes;
}

/** `setting` is `+Name`, `-Name` or `Name=value`. */
function parseFlag(setting: string): void {
  const hasSign = setting.startsWith('+') || setting.startsWith('-');
  const unsigned = hasSign ? setting.slice(1) : setting;
  const equals = unsigned.indexOf('=');
  const name = equals < 0 ? unsigned : unsigned.slice(0, equals);
  const flag: Flag | null = findFlag(name);
  const isSwitch = flag === null ? IGNORED_SWITCHES.has(name) : flag instanceof BooleanFlag;
  if (flag === null && !isSwitch && !IGNORED_SETTINGS.has(name)) {
    if (ignoreUnrecognised.value) return;
    throw new OptionError(`Unrecognized VM option '${unsigned}'`);
  }
  if (isSwitch && !hasSign) throw new OptionError(`Missing +/- setting for VM option '${unsigned}'`);
  if (!isSwitch && hasSign) throw new OptionError(`Unexpected +/- setting in VM option '${unsigned}'`);
  const hasValue = equals >= 0;
  if (hasValue === isSwitch || (hasValue && flag !== null && !flag.parse(unsigned.slice(equals + 1)))) {
    throw new OptionError(`Improperly specified VM option '${unsigned}'`);
  }
  if (flag instanceof BooleanFlag) flag.value = setting.startsWith('+');
  if (flag !== null) flag.isSet = true;
}
