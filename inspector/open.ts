import { PROJECT_ROOT, sourceFingerprint } from '../boot/image/sources';
import { loadModel } from './model-bundle';
import type { Session } from './model/session';
import { readDescriptor } from './target/descriptor';
import { openElfFile } from './target/elf-file';
import { attachToProcess, startProcess } from './target/process';
import type { Target } from './target/target';

/** A process, a core file or an image, or a command to start stopped. */
export type TargetChoice = { readonly pid: number } | { readonly path: string } | { readonly command: string[] };

export interface SessionOptions {
  /** Folders to look in for Java sources. */
  readonly sourcePath?: string[];
  /** The file descriptor for the standard output of a command. */
  readonly output?: number;
}

export async function openSession(choice: TargetChoice, options: SessionOptions = {}): Promise<Session> {
  const sources = sourceFingerprint();
  const { createSession } = await loadModel(sources);
  const target = openTarget(choice, options);
  try {
    const descriptor = readDescriptor(target);
    if (descriptor.sources !== sources)
      target.warnings.push('The VM was built from other sources than this inspector, which may misread it.');
    return createSession(target, descriptor, [...(options.sourcePath ?? []), process.cwd(), PROJECT_ROOT]);
  } catch (error) {
    target.close();
    throw error;
  }
}

function openTarget(choice: TargetChoice, { output = process.stdout.fd }: SessionOptions): Target {
  if ('pid' in choice) return attachToProcess(choice.pid);
  return 'path' in choice ? openElfFile(choice.path) : startProcess(choice.command, output);
}
