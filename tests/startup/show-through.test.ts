// An image holds a JDK that has already started once. Nothing of that start may show: under any surroundings a program
// must see what it sees on HotSpot. `IMAGE=folder` tries another image than the default one.

import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { javaIn, TIME_LIMIT_MS } from '../java/java-process';
import { awkwardFolder, compileJava, runJdkTool, UTF8_LOCALE } from '../platform/support';
import { imageFor } from '../support/images';
import { folderForFile, scratchFolder } from '../support/scratch';

const HOTSPOT = findJdk().home;
const OURO = process.env.IMAGE ?? (await imageFor());
const folder = awkwardFolder();
const [classes, jar, elsewhere] = ['classes', 'probe.jar', 'elsewhere'].map((name) => join(folder, name));
/** Without a locale, no VM can find a folder whose name is not ASCII. */
const plainClasses = folderForFile();
const ONE_PROCESSOR = [
  '/usr/bin/taskset',
  '-c',
  /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1],
];

const properties = (values) => Object.entries(values).map(([name, value]) => `-D${name}=${value}`);

/** The text is read as Latin-1, so that every byte counts. */
function run(home, setting, main = ['-cp', classes, 'probe.Surroundings']) {
  const { prefix = [], options = [], env = UTF8_LOCALE, cwd = folder, launch = main } = setting;
  const [command, ...words] = [...prefix, javaIn(home), '-Xmx64m', ...options, ...launch];
  const limits = { timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL', maxBuffer: 1 << 24 };
  return new Promise((resolve) => {
    const done = (error, output, errors) => resolve({ status: error?.signal ?? error?.code ?? 0, output, errors });
    const child = execFile(command, words, { cwd, env, encoding: 'latin1', ...limits }, done);
    child.stdin.on('error', () => {}).end('typed é');
  });
}

beforeAll(() => {
  compileJava('../startup/probes', classes, ['-nowarn']);
  runJdkTool('jar', ['--create', '--file', jar, '--main-class', 'probe.Surroundings', '-C', classes, '.']);
  cpSync(classes, plainClasses, { recursive: true });
  writeFileSync(join(plainClasses, 'note'), 'plain');
  mkdirSync(elsewhere);
  mkdirSync(join(elsewhere, 'temporary'));
  const files = {
    note: 'here é',
    éж: '',
    'elsewhere/note': 'elsewhere',
    'elsewhere/security': 'probe=set\n',
    'elsewhere/logging': '.level=FINE\n',
    'elsewhere/policy': 'grant { permission java.security.AllPermission; };',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
});

/** Each has a sign: a line that shows that the setting had its effect on HotSpot. */
const SETTINGS = {
  'another folder, environment and time zone': {
    cwd: elsewhere,
    env: { ...UTF8_LOCALE, TZ: 'Asia/Kathmandu', GREETING: 'grüß', LD_LIBRARY_PATH: '/absent', HOME: '/absent' },
    launch: ['-cp', `.:${classes}`, 'probe.Surroundings', 'é', ''],
    sign: 'zone: [Asia/Kathmandu',
  },
  'no environment at all': { env: {}, cwd: plainClasses, launch: ['probe.Surroundings'], sign: 'charset: [US-ASCII' },
  'a class path and options from the environment': {
    env: { ...UTF8_LOCALE, CLASSPATH: jar, JAVA_TOOL_OPTIONS: '-Dgreeting=hello -ea', TZ: 'EST5EDT' },
    launch: ['probe.Surroundings'],
    sign: 'assert: java.lang.AssertionError',
  },
  'another locale': {
    options: properties({ 'user.language': 'tr', 'user.country': 'TR', 'user.language.format': 'de' }),
    sign: 'number: 1.234,50',
  },
  'another file encoding': { options: ['-Dfile.encoding=ISO-8859-5'], sign: 'charset: [ISO-8859-5' },
  'other line ends and stream encodings': {
    options: properties({ 'line.separator': '\r\n', 'sun.stdout.encoding': 'KOI8-R', 'sun.stderr.encoding': 'UTF-16' }),
    sign: 'lines: [13, 10, 13, 10]',
  },
  'folders and a zone from properties': {
    options: properties({
      'user.dir': elsewhere,
      'user.home': elsewhere,
      'user.name': 'somebody',
      'user.timezone': 'Pacific/Chatham',
      'java.io.tmpdir': join(elsewhere, 'temporary'),
      'java.library.path': elsewhere,
    }),
    sign: 'read by path: elsewhere',
  },
  'properties that the library reads once': {
    options: properties({
      'java.lang.Integer.IntegerCache.high': 1000,
      'java.util.concurrent.ForkJoinPool.common.parallelism': 5,
      'java.locale.useOldISOCodes': true,
      'java.locale.providers': 'COMPAT',
      'java.net.preferIPv6Addresses': true,
      'java.security.properties': 'elsewhere/security',
      'java.util.logging.config.file': 'elsewhere/logging',
      'jdk.serialFilter': 'maxdepth=3',
    }),
    sign: 'cached boxes: 1001',
  },
  'system assertions': { options: ['-esa', '-da:java.nio...'], sign: 'assertions: [false, true, false]' },
  'one processor and a small heap': { prefix: ONE_PROCESSOR, options: ['-Xmx32m'], sign: 'processors: [1, 1]' },
  'many processors and little direct memory': {
    options: ['-XX:ActiveProcessorCount=7', '-XX:+UseSerialGC', '-Xmx160m', '-XX:MaxDirectMemorySize=8m'],
    sign: 'processors: [7, 6]',
  },
  'a processor with fewer features': {
    options: ['-XX:UseAVX=0', '-XX:-UseCountLeadingZerosInstruction', '-XX:-UseAES', '-XX:-UseSHA'],
    sign: 'VM arguments: [-Xmx64m, -XX:UseAVX=0',
  },
  'opened and exported packages': {
    options: ['--add-opens=java.base/java.lang=ALL-UNNAMED', '--add-exports=java.base/sun.nio.ch=ALL-UNNAMED'],
    launch: ['-jar', jar],
    sign: 'opened: [java.lang]',
  },
  'an added module': { options: ['--add-modules=jdk.incubator.vector'], sign: 'vector: [7, 7, 7, 7]' },
  'fewer modules': { options: ['--limit-modules=java.logging,java.management'], sign: 'SQL: java.lang.ClassNotFound' },
  'a module path': { launch: ['-p', jar, '--add-modules=java.logging', '-m', 'probe'], sign: 'module: probe' },
  'a longer boot class path': { options: [`-Xbootclasspath/a:${elsewhere}`], sign: 'elsewhere/note' },
  'a security manager and a system loader': {
    options: properties({
      'java.security.manager': '',
      'java.security.policy': 'elsewhere/policy',
      'java.system.class.loader': 'probe.Surroundings$Loader',
    }).concat('-Xshare:off'),
    sign: 'security manager: true',
  },
};

test.each(Object.keys(SETTINGS))('%s', async (name) => {
  const setting = SETTINGS[name];
  const [expected, actual] = await Promise.all([HOTSPOT, OURO].map((home) => run(home, setting)));
  expect(expected.output, expected.errors).toContain(setting.sign);
  expect(expected.output).toContain('hook ran');
  const withoutHome = (outcome, home) => ({ ...outcome, errors: outcome.errors.replaceAll(home, 'HOME') });
  expect(withoutHome(actual, OURO)).toEqual(withoutHome(expected, HOTSPOT));
});

/** From lines of a name, a space and a value. */
async function valuesFrom(home, setting, ...main) {
  const { status, output, errors } = await run(home, setting, ['-cp', classes, ...main]);
  expect(status, errors).toBe(0);
  return new Map([...output.matchAll(/^(\S+) (.*)$/gm)].map(([, name, value]) => [name, value]));
}

const namesThatDiffer = (first, ...others) =>
  [...first.keys()].filter((name) => others.some((other) => other.get(name) !== first.get(name)));

test('every source of chance is seeded anew', async () => {
  const starts = await Promise.all([1, 2, 3, 4].map(() => valuesFrom(OURO, {}, 'probe.Seeds')));
  expect(namesThatDiffer(...starts)).toEqual([...starts[0].keys()]);
  expect(starts[0].size).toBe(11);
});

/** Those that the image holds, and those that the JDK's makers found most programs to use. */
async function commonClasses() {
  const { output } = await run(OURO, { options: ['-verbose:class'] }, ['-version']);
  const listed = readFileSync(join(HOTSPOT, 'lib/classlist'), 'utf8').replaceAll('/', '.');
  return new Set(`${output}\n${listed}`.match(/(?<=^| )(java|jdk|sun)(\.[\w$]+){2,}(?= |$)/gm));
}

/** A toss of a coin, a count of the VM's own threads, a clock that only collections move, and one in whole seconds. */
const MAY_STAY = [
  'java.util.ImmutableCollections.REVERSE',
  'java.lang.Thread.threadSeqNumber',
  'java.lang.ref.SoftReference.clock',
  'java.time.Clock.OFFSET_SEED',
  'java.time.Clock.offset',
];

// This finds what the probes above do not know to ask.
test('each static field of the JDK that follows the surroundings on HotSpot, or chance, does so here', async () => {
  const list = join(scratchFolder(), 'classes');
  writeFileSync(list, [...(await commonClasses())].sort().join('\n'));
  const unusual = {
    cwd: elsewhere,
    env: { ...UTF8_LOCALE, TZ: 'Asia/Tokyo' },
    options: ['-Xmx96m', '-XX:ActiveProcessorCount=7', '-Dfile.encoding=KOI8-R', '-Duser.language=tr'].concat(
      SETTINGS['folders and a zone from properties'].options,
    ),
  };
  const tuned = {
    options: properties({
      'java.lang.invoke.MethodHandle.COMPILE_THRESHOLD': 5,
      'java.lang.invoke.VarHandle.VAR_HANDLE_GUARDS': false,
      'java.util.Arrays.useLegacyMergeSort': true,
      'jdk.internal.lambda.disableEagerInitialization': true,
      'jdk.io.permissionsUseCanonicalPath': true,
      'jdk.nio.maxCachedBufferSize': 4096,
      'jdk.util.jar.version': 11,
      'sun.io.useCanonCaches': true,
      'sun.nio.PageAlignDirectMemory': true,
      'sun.reflect.noInflation': true,
    }),
  };
  const inBoth = (setting) =>
    Promise.all([HOTSPOT, OURO].map((home) => valuesFrom(home, setting, 'probe.Statics', list)));
  const [hotSpotBefore, ouroBefore] = await inBoth({});
  for (const setting of [unusual, tuned, { options: ['-esa'] }]) {
    const [hotSpotAfter, ouroAfter] = await inBoth(setting);
    const moved = namesThatDiffer(hotSpotBefore, hotSpotAfter);
    expect(moved).toContain('java.util.ImmutableCollections.SALT32L');
    const stuck = moved.filter((name) => !MAY_STAY.includes(name) && ouroBefore.get(name) === ouroAfter.get(name));
    expect(stuck.map((name) => `${name} ${ouroAfter.get(name)}, not ${hotSpotAfter.get(name)}`)).toEqual([]);
  }
});
