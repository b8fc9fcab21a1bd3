// The schemes that an image can be built with. This file loads none of them, so the command line starts quickly.

import { UserError } from '../user-error';

/** The first of each kind is the default. */
export const SCHEMES = {
  layout: {
    ohm: 'a reference points at the header',
    hom: 'a reference points just past the header',
  },
  reference: { direct: 'a reference is a 64-bit address' },
  heap: { semispace: 'copies the live objects between two spaces' },
  monitor: { thin: 'a lock is a word in the header until it is contended or waited on' },
  run: { java: 'starts the JDK and runs a Java program' },
} as const;

export type SchemeKind = keyof typeof SCHEMES;
export type SchemeChoice = { readonly [Kind in SchemeKind]: keyof (typeof SCHEMES)[Kind] };

export const SCHEME_KINDS = Object.keys(SCHEMES) as SchemeKind[];

/** Fills in the defaults, and refuses a name that is not a scheme. */
export function chooseSchemes(wanted: Partial<Record<SchemeKind, string>> = {}): SchemeChoice {
  const entries = SCHEME_KINDS.map((kind) => {
    const names = Object.keys(SCHEMES[kind]);
    const name = wanted[kind] ?? names[0];
    if (!names.includes(name))
      throw new UserError(`There is no ${kind} scheme "${name}". Choose from: ${names.join(', ')}.`);
    return [kind, name];
  });
  return Object.fromEntries(entries) as SchemeChoice;
}

/** A name for the choice: `default`, or the schemes that differ from the default. */
export function nameOfChoice(choice: SchemeChoice): string {
  const defaults = chooseSchemes();
  const differing = SCHEME_KINDS.filter((kind) => choice[kind] !== defaults[kind]).map((kind) => choice[kind]);
  return differing.length === 0 ? 'default' : differing.join('-');
}
