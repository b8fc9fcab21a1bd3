// Starts from the first saved state that fits this run, if there is one.

import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { jdkOptions } from '../jdk/vm-arguments';
import { compilerHooks } from '../runtime/compiler-hooks';
import { OptionError } from '../runtime/flags';
import { printError } from '../runtime/log';
import { unpackCarriedNumbers } from './carried';
import { objectionOfOptions, objectionOfRun } from './conditions';
import { printSavedState, requireSavedState, useSavedState } from './flags';
import { StateFile } from './state-file';

/** False if the JDK must start from the beginning. No class may have been loaded, and no thread started. */
export function resumeFirstThatFits(paths: string[]): boolean {
  if (!useSavedState.value || jdkOptions.commandLine.includes('-Xshare:off')) return false;
  for (const path of paths) {
    const file = new StateFile(path);
    const objection = file.problem() ?? objectionOfProcess() ?? objectionOfOptions() ?? objectionOfRun(file);
    if (objection === null) file.map();
    file.close();
    if (printSavedState.value || (requireSavedState.value && objection !== null)) {
      printError(objection === null ? `Using ${path}` : `Not using ${path}: ${objection}`);
    }
    if (objection !== null) continue;
    unpackCarriedNumbers();
    compilerHooks?.resumed();
    return true;
  }
  if (requireSavedState.value) throw new OptionError('No saved state fits this run.');
  return false;
}

function objectionOfProcess(): string | null {
  return pinnedSpace.usedBytes === 0 ? null : 'its place in memory is in use';
}
