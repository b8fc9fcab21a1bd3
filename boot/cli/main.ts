// The `ouro` command.

import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { addInspectCommand } from '../../inspector/cli/command';
import { buildImage, defaultHome, ensureImage } from '../image/images';
import { chooseSchemes, SCHEME_KINDS, SCHEMES, type SchemeChoice } from '../image/scheme-names';
import { PROJECT_ROOT } from '../image/sources';
import { UserError } from '../user-error';
import { addCompareCommand } from './compare';
import { exampleArguments, runJava } from './run-java';

type SchemeFlags = Partial<SchemeChoice>;

const { version, description } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8')) as {
  version: string;
  description: string;
};
const program = new Command('ouro').description(description).version(version);

function commandWithSchemes(name: string, summary: string): Command {
  const command = program.command(name).description(summary);
  for (const kind of SCHEME_KINDS)
    command.option(`--${kind} <scheme>`, `${Object.keys(SCHEMES[kind]).join(', ')}, or a .ts file`);
  return command.option('--checked', 'make a slower VM that checks its heap, its compilers and its arithmetic');
}

commandWithSchemes('image', 'build an image: a folder that works as JAVA_HOME')
  .option('--out <folder>', 'where to put it (default: build/default, or a folder beside it for other schemes)')
  .action(async (flags: SchemeFlags & { out?: string }) => {
    const schemes = chooseSchemes(flags);
    await buildImage(schemes, resolve(flags.out ?? defaultHome(schemes)));
  });

commandWithSchemes('run', 'build or reuse an image and run it; with no arguments, run an example')
  .usage('[options] -- [java arguments]')
  .argument('[arguments...]', 'what `java` takes')
  .action(async (javaArguments: string[], flags: SchemeFlags) => {
    const home = await ensureImage(chooseSchemes(flags));
    process.exitCode = await runJava(home, javaArguments.length > 0 ? javaArguments : exampleArguments());
  });

commandWithSchemes('home', 'build or reuse an image and print its folder').action(async (flags: SchemeFlags) => {
  console.log(await ensureImage(chooseSchemes(flags)));
});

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

try {
  await program.parseAsync();
} catch (error) {
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof UserError || isSystemError)) throw error;
  console.error(`ouro: ${error.message}`);
  process.exitCode = 1;
}
