// The `ouro` command.

import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { addInspectCommand } from '../../inspector/cli/command';
import { CACHE_FOLDER, clearCache } from '../image/cache';
import { buildImage, defaultHome, ensureImage, filesBehindImage, isUpToDate } from '../image/images';
import { chooseSchemes, SCHEME_KINDS, SCHEMES, type SchemeChoice } from '../image/scheme-names';
import { PROJECT_ROOT } from '../image/sources';
import { UserError } from '../user-error';
import { addCompareCommand } from './compare';
import { exampleArguments, runJava } from './run-java';
import { takeShortcutPath, writeShortcut } from './shortcut';

type SchemeFlags = Partial<SchemeChoice> & { quick?: boolean };

const { version, description } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8')) as {
  version: string;
  description: string;
};
const program = new Command('ouro').description(description).version(version);
program.configureHelp({ showGlobalOptions: true });

function commandWithSchemes(name: string, summary: string): Command {
  const command = program.command(name).description(summary);
  for (const kind of SCHEME_KINDS)
    command.option(`--${kind} <scheme>`, `${Object.keys(SCHEMES[kind]).join(', ')}, or a .ts file`);
  return command
    .option('--checked', 'make a slower VM that checks its heap, its compilers and its arithmetic')
    .option('--quick', 'skip the second stage, which saves the started JDK: a shorter build and a slower start');
}

/** Builds or reuses the image, and leaves a shortcut to it if bin/ouro asked for one. */
async function readyImage(flags: SchemeFlags): Promise<string> {
  const shortcut = takeShortcutPath();
  const schemes = chooseSchemes(flags);
  const home = await ensureImage(schemes, flags);
  if (shortcut !== undefined)
    writeShortcut(shortcut, home, filesBehindImage(home), () => isUpToDate(schemes, home, flags));
  return home;
}

commandWithSchemes('image', 'build an image: a folder that works as JAVA_HOME')
  .usage('[options] [-- java arguments]')
  .argument('[arguments...]', 'with `--run application`, what `java` takes for the training run')
  .option('--out <folder>', 'where to put it (default: the folder that `ouro home` prints)')
  .action(async (training: string[], flags: SchemeFlags & { out?: string }) => {
    const schemes = chooseSchemes(flags);
    if (training.length > 0 && (schemes.run === 'java' || flags.quick))
      throw new UserError('Java arguments are for a training run, which needs `--run application` and no `--quick`.');
    await buildImage(schemes, resolve(flags.out ?? defaultHome(schemes)), { quick: flags.quick, training });
  });

commandWithSchemes('run', 'build or reuse an image and run it; with no arguments, run an example')
  .usage('[options] -- [java arguments]')
  .argument('[arguments...]', 'what `java` takes')
  .action(async (javaArguments: string[], flags: SchemeFlags) => {
    const home = await readyImage(flags);
    process.exitCode = await runJava(home, javaArguments.length > 0 ? javaArguments : exampleArguments());
  });

commandWithSchemes('home', 'build or reuse an image and print its folder').action(async (flags: SchemeFlags) => {
  console.log(await readyImage(flags));
});

program.command('clean').description(`remove every image and all else in ${CACHE_FOLDER}`).action(clearCache);

addCompareCommand(program);

program
  .command('schemes')
  .description('list the schemes; the first of each kind is the default')
  .action(() => {
    for (const kind of SCHEME_KINDS) {
      for (const [name, summary] of Object.entries(SCHEMES[kind]))
        console.log(`--${kind} ${name}`.padEnd(25) + summary);
    }
  });

addInspectCommand(program);

// A reader such as `head` may leave early. The command still finishes, so that no build is left half done.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof UserError || isSystemError)) throw error;
  console.error(`ouro: ${error.message}`);
  process.exitCode = 1;
}
