// The translation of the VM holds all of the project's schemes and does not depend on the JDK, so images share it.
// Only checks for overflow, and schemes from outside, need one of their own.

import { createHash } from 'node:crypto';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { UserError } from '../user-error';
import { CACHE_FOLDER, removeOldEntries } from './cache';
import { withFolderLocked } from './folder-lock';
import { step } from './progress';
import { outsideSchemes, type SchemeChoice } from './scheme-names';
import { PROJECT_ROOT, sourceFingerprint, vmSources, withTheirImports } from './sources';

const CACHE = join(CACHE_FOLDER, 'translations');
/** Written last. It holds the hash of the other files. */
const RECEIPT = 'hash';

export interface TranslatedVm {
  /** The path of the builder, bundled with the VM's modules in the form that it can look into. */
  readonly builder: string;
  /** The path of a serialised `Map` from class names to class files. */
  readonly classFiles: string;
}

export async function translatedVm(choice: SchemeChoice): Promise<TranslatedVm> {
  const folder = join(CACHE, sourceFingerprint(outsideSchemes(choice)) + (choice.checked ? '-checked' : ''));
  await withFolderLocked(folder, () =>
    step('Translating TypeScript to class files', async () => {
      utimesSync(folder, new Date(), new Date());
      if (isComplete(folder)) return;
      removeOldEntries(CACHE);
      await translateInto(filesIn(folder), choice);
      writeFileSync(join(folder, RECEIPT), hashOf(filesIn(folder)));
    }),
  );
  return filesIn(folder);
}

function isComplete(folder: string): boolean {
  try {
    return readFileSync(join(folder, RECEIPT), 'utf8') === hashOf(filesIn(folder));
  } catch {
    return false;
  }
}

function hashOf({ builder, classFiles }: TranslatedVm): string {
  return createHash('sha1').update(readFileSync(builder)).update(readFileSync(classFiles)).digest('hex');
}

function filesIn(folder: string): TranslatedVm {
  return { builder: join(folder, 'builder.mjs'), classFiles: join(folder, 'class-files.bin') };
}

/** Loading TypeScript takes a while, so it is imported only when there is work for it. */
async function translateInto({ builder, classFiles }: TranslatedVm, choice: SchemeChoice): Promise<void> {
  const { translate } = await import('../translator/translator');
  const { TranslationError } = await import('../translator/errors');
  const { bundleHosted } = await import('../translator/hosted-bundle');
  try {
    const outside = outsideSchemes(choice);
    const translation = translate([...vmSources(), ...outside], {
      checksOverflow: choice.checked,
      untypechecked: [...withTheirImports(outside)],
    });
    writeFileSync(classFiles, serialize(translation.classFiles));
    await bundleHosted(join(PROJECT_ROOT, 'boot/image/builder-main.ts'), translation, builder, registration(outside));
  } catch (error) {
    throw error instanceof TranslationError ? new UserError(error.message) : error;
  }
}

/** Source that hands the builder each of these modules. */
function registration(paths: readonly string[]): string {
  const lines = paths
    .map((path) => JSON.stringify(path))
    .map((path, index) => `import * as outside${index} from ${path}; outsideModules.set(${path}, outside${index});`);
  return ["import { outsideModules } from './schemes';", ...lines].join('\n');
}
