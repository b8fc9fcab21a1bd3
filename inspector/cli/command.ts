// The options of `ouro inspect`. The rest is loaded only when it is used, so that other commands start quickly.

import type { Command } from 'commander';
import type { InspectFlags } from './main';

export function addInspectCommand(program: Command): void {
  const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  program
    .command('inspect')
    .description('look into a VM from another process, and control it')
    .usage('[options] (PID | CORE | IMAGE | -- DIR/bin/java ARGUMENTS...)')
    .argument('<target...>', 'a process id, a core file, an image folder, or a command to start stopped')
    .option('-e, --execute <command>', 'run this command and leave; may be repeated', append)
    .option('--json', 'print each result as a line of JSON')
    .option('--web', 'serve a page instead of the prompt; the target may also be a compiler dump')
    .option('--source-path <folder>', 'where to look for Java sources besides this folder; may be repeated', append)
    .action(async (target: string[], flags: InspectFlags) => {
      const { inspect } = await import('./main');
      process.exitCode = await inspect(target, flags);
    });
}
