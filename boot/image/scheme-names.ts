// The schemes that an image can be built with. This file loads none of them, so the command line starts quickly.

import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { UserError } from '../user-error';

/** The first of each kind is the default. */
export const SCHEMES = {
  layout: {
    compact: 'the header is one 8-byte word',
    ohm: 'a reference points at the header',
    hom: 'a reference points just past the header',
  },
  reference: {
    compressed: 'a stored reference is 32 bits, and the heap lies below 32 GiB',
    direct: 'a reference is a 64-bit address',
  },
  heap: {
    generational: 'copies the survivors of a nursery, and now and then compacts the old objects',
    semispace: 'copies the live objects between two spaces',
    'mark-sweep': 'never moves an object, and allocates by size class',
    'no-gc': 'never collects',
  },
  monitor: {
    thin: 'a lock is a word in the header unless it is contended or waited on',
    biased: 'the first thread to lock an object needs no atomic instruction to do so again',
    heavy: 'every lock is a whole monitor',
    ignore: 'locking compiles to nothing, which suits only programs with one thread',
  },
  run: {
    java: 'starts the JDK and runs a Java program',
    application: 'the same, but starts with the classes and code of a training run',
  },
} as const;

export type SchemeKind = keyof typeof SCHEMES;

/** For each kind, a name from `SCHEMES` or the absolute path of a module whose default export is a scheme's class. */
export type SchemeChoice = Readonly<Record<SchemeKind, string>> & { readonly checked: boolean };

export const SCHEME_KINDS = Object.keys(SCHEMES) as SchemeKind[];

const OUTSIDE_SUFFIX = '.ts';

/** Fills in the defaults, and refuses a name that is not a scheme. */
export function chooseSchemes(wanted: Partial<SchemeChoice> = {}): SchemeChoice {
  const entries = SCHEME_KINDS.map((kind) => [kind, chooseScheme(kind, wanted[kind])]);
  return { ...(Object.fromEntries(entries) as Record<SchemeKind, string>), checked: wanted.checked ?? false };
}

function chooseScheme(kind: SchemeKind, wanted: string | undefined): string {
  const names = Object.keys(SCHEMES[kind]);
  if (wanted === undefined || names.includes(wanted)) return wanted ?? names[0];
  if (!isOutside(wanted)) {
    throw new UserError(`There is no ${kind} scheme "${wanted}". Choose from: ${names.join(', ')}, or a .ts file.`);
  }
  if (!statSync(wanted, { throwIfNoEntry: false })?.isFile()) throw new UserError(`There is no file ${wanted}.`);
  return resolve(wanted);
}

function isOutside(scheme: string): boolean {
  return scheme.endsWith(OUTSIDE_SUFFIX);
}

/** The paths of the schemes that are not the project's own. */
export function outsideSchemes(choice: SchemeChoice): string[] {
  return SCHEME_KINDS.map((kind) => choice[kind]).filter(isOutside);
}

export function describeChoice(choice: SchemeChoice): string {
  return [...SCHEME_KINDS.map((kind) => basename(choice[kind])), ...(choice.checked ? ['checked'] : [])].join(', ');
}

/** A name for the choice that can be a folder's: `default`, or how it differs from the default. */
export function nameOfChoice(choice: SchemeChoice): string {
  const defaults = chooseSchemes();
  const differing = SCHEME_KINDS.filter((kind) => choice[kind] !== defaults[kind]).map((kind) => choice[kind]);
  const parts = [...differing.map(nameOfScheme), ...(choice.checked ? ['checked'] : [])];
  return parts.length === 0 ? 'default' : parts.join('-');
}

/** Files in two folders may have one name. */
function nameOfScheme(scheme: string): string {
  if (!isOutside(scheme)) return scheme;
  return `${basename(scheme, OUTSIDE_SUFFIX)}-${createHash('sha256').update(scheme).digest('hex').slice(0, 6)}`;
}
