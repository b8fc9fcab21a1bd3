import { allowPreviewFeatures } from '../../vm/classfile/version';
import { shutDownJdk } from '../../vm/jdk/shut-down';
import { startJdk } from '../../vm/jdk/start-up';
import { jdkOptions, withEnvironmentOptions } from '../../vm/jdk/vm-arguments';
import { OptionError } from '../../vm/runtime/flags';
import { configureRuntime } from '../../vm/runtime/start-up';
import type { RunScheme } from './run';

/** Starts the JDK's class library, and leaves it to the launcher to find the main class and call it. */
export class JavaRun implements RunScheme {
  readonly name: string = 'java';

  start(commandLine: string[], ignoresUnrecognised: boolean): boolean {
    jdkOptions.commandLine = withEnvironmentOptions(commandLine);
    const others = configureRuntime(jdkOptions.commandLine);
    if (others === null) return false;
    const isLenient = ignoresUnrecognised || jdkOptions.commandLine.includes('-XX:+IgnoreUnrecognizedVMOptions');
    for (const option of others) {
      if (!jdkOptions.parse(option) && !isLenient) throw new OptionError(`Unrecognized option: ${option}`);
    }
    if (jdkOptions.enablesPreview) allowPreviewFeatures();
    startJdk();
    return true;
  }

  finish(): void {
    shutDownJdk();
  }
}
