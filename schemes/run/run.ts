/** What the VM does once its own runtime is up, and what it does last. */
export interface RunScheme {
  readonly name: string;

  /**
   * Runs on the main thread inside `JNI_CreateJavaVM`, with the options that the launcher passed. It must configure
   * the runtime. If an option is wrong it throws `OptionError`, or prints why and returns false.
   */
  start(commandLine: string[], ignoresUnrecognised: boolean): boolean;

  /** Runs inside `DestroyJavaVM`, after which the launcher exits. */
  finish(): void;
}

/** @fold */
export let run: RunScheme;

/** @hostedOnly */
export function selectRun(scheme: RunScheme): void {
  run = scheme;
}
