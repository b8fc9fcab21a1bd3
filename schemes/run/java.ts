import { allowPreviewFeatures } from '../../vm/classfile/version';
import { findJavaHome } from '../../vm/jdk/java-home';
import { shutDownJdk } from '../../vm/jdk/shut-down';
import { startJdk } from '../../vm/jdk/start-up';
import { jdkOptions, withEnvironmentOptions } from '../../vm/jdk/vm-arguments';
import { onExit } from '../../vm/runtime/exit-actions';
import { OptionError } from '../../vm/runtime/flags';
import { configureRuntime } from '../../vm/runtime/start-up';
import { saveState } from '../../vm/saved/flags';
import { resumeFirstThatFits } from '../../vm/saved/resuming';
import { saveStateAndExit } from '../../vm/saved/saving';
import { writeTrainingRecordIfAsked } from '../../vm/saved/training-record';
import type { RunScheme } from './run';
import { JDK_STATE } from './state-names';

/** Starts the JDK's class library, and leaves it to the launcher to find the main class and call it. */
export class JavaRun implements RunScheme {
  /** `states` are the saved states to start from, the best first. */
  constructor(
    readonly name: string = 'java',
    private readonly states: string[] = [JDK_STATE],
  ) {
    onExit(() => writeTrainingRecordIfAsked());
  }

  start(commandLine: string[], ignoresUnrecognised: boolean): boolean {
    jdkOptions.commandLine = withEnvironmentOptions(commandLine);
    const others = configureRuntime(jdkOptions.commandLine);
    if (others === null) return false;
    const isLenient = ignoresUnrecognised || jdkOptions.commandLine.includes('-XX:+IgnoreUnrecognizedVMOptions');
    for (const option of others) {
      if (!jdkOptions.parse(option) && !isLenient) throw new OptionError(`Unrecognized option: ${option}`);
    }
    const home = findJavaHome();
    if (saveState.isSet) saveStateAndExit(home, saveState.value);
    const isResumed = resumeFirstThatFits(this.states.map((state) => `${home}/${state}`));
    allowPreviewFeatures(jdkOptions.enablesPreview);
    startJdk(home, isResumed);
    return true;
  }

  finish(): void {
    shutDownJdk();
  }
}
