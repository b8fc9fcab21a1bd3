import { BooleanFlag, StringFlag } from '../runtime/flags';

export const useSavedState: BooleanFlag = new BooleanFlag('UseSavedState', true, 'Start from a saved state that fits');
export const requireSavedState: BooleanFlag = new BooleanFlag('RequireSavedState', false, 'Fail if none fits');
export const printSavedState: BooleanFlag = new BooleanFlag(
  'PrintSavedState',
  false,
  'Say which saved state is used, or why none is',
);

// The image builder's.
export const recordTraining: StringFlag = new StringFlag('RecordTraining', '', 'At exit, list what ran in this file');
export const saveState: StringFlag = new StringFlag('SaveState', '', 'Start the JDK, save it in this file and exit');
export const rehearseLibrary: StringFlag = new StringFlag(
  'RehearseLibrary',
  '',
  "Before saving, prepare the JDK's classes that this training record lists",
);
export const rehearseApplication: StringFlag = new StringFlag(
  'RehearseApplication',
  '',
  'Before saving, prepare all that this training record lists',
);
