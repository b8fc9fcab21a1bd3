import { JavaRun } from './java';
import { APPLICATION_STATE, JDK_STATE } from './state-names';

/** Starts from a state that also holds one application. A run that it does not fit starts as any other program does. */
export class ApplicationRun extends JavaRun {
  constructor() {
    super('application', [APPLICATION_STATE, JDK_STATE]);
  }
}
