// The builder's process. It takes its order as JSON in its one argument.

import { UserError } from '../user-error';
import { buildLibrary, type BuildOrder } from './builder';

/** Waits a turn, until every module of the VM has been initialised. */
setImmediate(() => {
  buildLibrary(JSON.parse(process.argv[2]) as BuildOrder).catch((error: unknown) => {
    console.error(error instanceof UserError ? error.message : error);
    process.exit(1);
  });
});
