// The second stage of a build runs the new VM, to save the started JDK and perhaps an application: docs/startup.md.

import { spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { APPLICATION_STATE, JDK_STATE } from '../../schemes/run/state-names';
import type { Jdk } from '../home/jdk';
import { UserError } from '../user-error';
import { step } from './progress';
import { TRAINING_PROGRAM } from './sources';

const TYPICAL_PROGRAM = basename(TRAINING_PROGRAM, '.java');
/** Nothing of the builder's environment may reach a saved state. The locale lets paths have any letter. */
const FIXED_ENVIRONMENT = { LC_ALL: 'C.UTF-8' };
/** The nursery is large enough that nothing which is held weakly dies early. */
const HEAP = ['-Xms1g', '-Xmx1g'];
const QUIET: StdioOptions = ['ignore', 'ignore', 'pipe'];

/** `training` is what `java` takes to run the application, or is empty. */
export async function saveStates(home: string, jdk: Jdk, training: readonly string[]): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'ouro-'));
  try {
    const stage = new SecondStage(home, scratch);
    if (training.length > 0) await stage.saveBoth(jdk, training);
    else await stage.saveJdkIfPossible(jdk);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

class SecondStage {
  private readonly java: string;

  constructor(
    private readonly home: string,
    private readonly scratch: string,
  ) {
    this.java = join(home, 'bin/java');
  }

  /** The image works without it, so a JDK or a scheme that cannot be saved costs only time. */
  async saveJdkIfPossible(jdk: Jdk): Promise<void> {
    try {
      await step('Saving the started JDK', async () => this.save(JDK_STATE, await this.trainLibrary(jdk)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      rmSync(join(this.home, JDK_STATE), { force: true });
      process.stderr.write(`\nThis image will start the JDK afresh each time. ${error.message}\n`);
    }
  }

  async saveBoth(jdk: Jdk, training: readonly string[]): Promise<void> {
    const library = await step('Training the JDK', () => this.trainLibrary(jdk));
    const application = await this.trainApplication(training);
    await step('Saving the started JDK', () => this.save(JDK_STATE, library));
    await step('Saving the application', () => this.save(APPLICATION_STATE, library, application));
  }

  /**
   * Returns the flag that rehearses it. Training starts from a state that has no code, so it compiles, and records,
   * just what a resumed run calls.
   */
  private async trainLibrary(jdk: Jdk): Promise<string> {
    const record = join(this.scratch, 'library');
    const javac = [
      '-J-XX:TieredStopAtLevel=1',
      '-J-XX:+UseSerialGC',
      '-encoding',
      'UTF-8',
      '-d',
      'classes',
      TRAINING_PROGRAM,
    ];
    await Promise.all([this.run(join(jdk.home, 'bin/javac'), javac), this.save(JDK_STATE)]);
    await this.run(this.java, [
      ...HEAP,
      '-XX:+RequireSavedState',
      `-XX:RecordTraining=${record}`,
      '-cp',
      'classes',
      TYPICAL_PROGRAM,
    ]);
    return `-XX:RehearseLibrary=${record}`;
  }

  /** It runs in the user's folder and environment, with its output among the builder's. */
  private async trainApplication(training: readonly string[]): Promise<string> {
    const record = join(this.scratch, 'application');
    process.stderr.write(`Training run: java ${training.join(' ')}\n`);
    const child = spawn(this.java, [`-XX:RecordTraining=${record}`, ...training], {
      stdio: ['inherit', process.stderr, process.stderr],
    });
    const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
    if (status !== 0 || !existsSync(record)) {
      throw new UserError(`The training run must end with status 0, but it ended with ${signal ?? status}.`);
    }
    return `-XX:RehearseApplication=${record}`;
  }

  /** The launcher starts no VM unless it has something to do. An application's class path may be relative. */
  private async save(name: string, ...rehearsals: string[]): Promise<void> {
    const flags = [...HEAP, `-XX:SaveState=${join(this.home, name)}`, ...rehearsals, '-version'];
    await this.run(this.java, flags, name === APPLICATION_STATE ? process.cwd() : this.scratch);
  }

  private async run(command: string, commandArguments: string[], cwd: string = this.scratch): Promise<void> {
    if (!existsSync(command)) throw new UserError(`There is no ${command}.`);
    const child = spawn(command, commandArguments, { cwd, env: FIXED_ENVIRONMENT, stdio: QUIET });
    let errors = '';
    child.stderr?.on('data', (text: Buffer) => (errors += text.toString()));
    const [status, signal] = (await once(child, 'close')) as [number | null, string | null];
    if (status !== 0) throw new UserError(errors.trim() || `${command} ended with ${signal ?? status}.`);
  }
}
