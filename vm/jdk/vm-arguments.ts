// The options that concern the class library. Most reach it as system properties.

import { mapFile } from '../classfile/mapped-file';
import { decodeText, fromCStringOrNull, toCString } from '../os/c-strings';
import { free, getenv } from '../os/libc';
import { BooleanFlag, IntFlag, OptionError, SizeFlag } from '../runtime/flags';
import { printError } from '../runtime/log';
import { addressToInt } from '../system/numbers';
import type { int } from '../system/types';
import { assertionSettings } from './assertions';
import { fileSize } from './files';

class ModuleOption {
  constructor(
    readonly prefix: string,
    readonly property: string,
    /** Each use then gets a property of its own, with a number at the end. */
    readonly isRepeatable: boolean,
  ) {}
}

const MODULE_OPTIONS: ModuleOption[] = [
  new ModuleOption('--add-modules=', 'jdk.module.addmods', true),
  new ModuleOption('--add-reads=', 'jdk.module.addreads', true),
  new ModuleOption('--add-exports=', 'jdk.module.addexports', true),
  new ModuleOption('--add-opens=', 'jdk.module.addopens', true),
  new ModuleOption('--patch-module=', 'jdk.module.patch', true),
  new ModuleOption('--enable-native-access=', 'jdk.module.enable.native.access', true),
  new ModuleOption('--limit-modules=', 'jdk.module.limitmods', false),
  new ModuleOption('--module-path=', 'jdk.module.path', false),
  new ModuleOption('--upgrade-module-path=', 'jdk.module.upgrade.path', false),
];

/** These tune or check parts of HotSpot that Ouro does not have. None changes what a program computes. */
const IGNORED_PREFIXES: string[] = [
  '-Xshare:',
  '-Xcheck:jni',
  '-Xbatch',
  '-Xnoclassgc',
  '-Xdebug',
  '-Xnoagent',
  '-Xlog',
  '-Xminf',
  '-Xmaxf',
  '-verbose:',
  '-Xfuture',
];
/** A C program may offer these to be told of the VM's output and its end. They are not called. */
const HOOKS: string[] = ['vfprintf', 'exit', 'abort'];
const JMX_PORT = 'com.sun.management.jmxremote.port=';
const OPTIONS_FILE = '-XX:VMOptionsFile=';

const APPEND_TO_BOOT_PATH = '-Xbootclasspath/a:';
export const BOOT_PATH_PROPERTY = 'jdk.boot.class.path.append';
const WHITE_SPACE = ' \t\n\r\f';

export const maximumDirectMemory: SizeFlag = new SizeFlag('MaxDirectMemorySize', 0, 'Bytes for direct buffers');
export const largestCachedInteger: IntFlag = new IntFlag('AutoBoxCacheMax', 127, 'The largest Integer that is shared');
export const reducesSignalUse: BooleanFlag = new BooleanFlag(
  'ReduceSignalUsage',
  false,
  'Leave SIGHUP, SIGINT, SIGTERM and SIGQUIT alone (-Xrs)',
);

export class JdkOptions {
  /** In the order in which they were first set. */
  readonly properties: Map<string, string> = new Map<string, string>();
  /** Every option that the VM was given. */
  commandLine: string[] = [];
  enablesPreview: boolean = false;

  /** False if the option means nothing to the class library. */
  parse(option: string): boolean {
    if (option.startsWith('-D')) this.define(option.slice('-D'.length));
    else if (option.startsWith(APPEND_TO_BOOT_PATH)) this.appendToBootPath(option.slice(APPEND_TO_BOOT_PATH.length));
    else if (option === '-Xrs') reducesSignalUse.value = true;
    else if (option === '--enable-preview') this.enablesPreview = true;
    else if (option.startsWith('--illegal-access=')) printError(`Ouro warning: Ignoring option ${option}`);
    else return this.parseModuleOption(option) || assertionSettings.parse(option) || isIgnored(option);
    return true;
  }

  private define(definition: string): void {
    if (definition.startsWith(JMX_PORT)) printError(`Ouro warning: there is no JMX agent to act on -D${definition}`);
    const equals = definition.indexOf('=');
    if (equals < 0) this.properties.set(definition, '');
    else this.properties.set(definition.slice(0, equals), definition.slice(equals + 1));
  }

  private appendToBootPath(path: string): void {
    const before = this.properties.get(BOOT_PATH_PROPERTY);
    this.properties.set(BOOT_PATH_PROPERTY, before === undefined ? path : `${before}:${path}`);
  }

  private parseModuleOption(option: string): boolean {
    for (const known of MODULE_OPTIONS) {
      if (!option.startsWith(known.prefix)) continue;
      const property = known.isRepeatable ? `${known.property}.${this.countUses(known)}` : known.property;
      this.properties.set(property, option.slice(known.prefix.length));
      return true;
    }
    return false;
  }

  private countUses(option: ModuleOption): int {
    let count = 0;
    while (this.properties.has(`${option.property}.${count}`)) count++;
    return count;
  }
}

export const jdkOptions: JdkOptions = new JdkOptions();

function isIgnored(option: string): boolean {
  return HOOKS.includes(option) || IGNORED_PREFIXES.some((prefix) => option.startsWith(prefix));
}

export function systemProperty(name: string): string | null {
  return jdkOptions.properties.get(name) ?? null;
}

export function environmentVariable(name: string): string | null {
  const nameText = toCString(name);
  const value = fromCStringOrNull(getenv(nameText));
  free(nameText);
  return value;
}

/** Later options win, so one variable gives defaults and the other overrides. */
export function withEnvironmentOptions(commandLine: string[]): string[] {
  let all: string[] = [];
  for (const option of optionsIn('JAVA_TOOL_OPTIONS').concat(commandLine).concat(optionsIn('_JAVA_OPTIONS'))) {
    if (option.startsWith(OPTIONS_FILE)) all = all.concat(optionsInFile(option.slice(OPTIONS_FILE.length)));
    else all.push(option);
  }
  return all;
}

function optionsInFile(path: string): string[] {
  const file = mapFile(path);
  if (file === null && fileSize(path) === 0) return [];
  if (file === null) throw new OptionError(`Could not open options file '${path}'`);
  const text = decodeText(file.start, addressToInt(file.size));
  file.unmap();
  return splitOptions(text, path);
}

function optionsIn(variable: string): string[] {
  const text = environmentVariable(variable);
  if (text === null) return [];
  printError(`Picked up ${variable}: ${text}`);
  return splitOptions(text, variable);
}

/** Splits at white space outside quotes, and drops the quotes. */
export function splitOptions(text: string, origin: string): string[] {
  const options: string[] = [];
  let option = '';
  let openQuote = '';
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === openQuote) {
      openQuote = '';
    } else if (openQuote === '' && (character === '"' || character === "'")) {
      openQuote = character;
    } else if (openQuote === '' && WHITE_SPACE.includes(character)) {
      if (option !== '') options.push(option);
      option = '';
    } else {
      option += character;
    }
  }
  if (openQuote !== '') throw new OptionError(`Unmatched quote in ${origin}`);
  if (option !== '') options.push(option);
  return options;
}
