// Which images the Java programs run on, and which programs an image can serve.

import { combinationsOf } from '../../boot/cli/compare';
import { chooseSchemes, SCHEMES, type SchemeChoice } from '../../boot/image/scheme-names';
import { programNames, textOf } from './programs';

/** As few images as hold every scheme. The two schemes that serve only some programs share one. */
export const EACH_SCHEME: SchemeChoice[] = [
  { layout: 'compact', reference: 'compressed', heap: 'generational', monitor: 'thin' },
  { layout: 'ohm', reference: 'direct', heap: 'semispace', monitor: 'biased' },
  { layout: 'hom', reference: 'direct', heap: 'mark-sweep', monitor: 'heavy' },
  { layout: 'hom', reference: 'compressed', heap: 'no-gc', monitor: 'ignore' },
].map((wanted) => chooseSchemes(wanted));

/** What gives a program away as one that a scheme cannot serve. */
const NEEDS_A_COLLECTOR = /-Xmx|\bgc\(\)/;
const NEEDS_LOCKS =
  /holdsLock|IllegalMonitorState|\.notify\(|new Thread\b|extends Thread\b|Executor|ForkJoin|[pP]arallel|finalize\(/;

export function programsServedBy({ heap, monitor }: SchemeChoice): string[] {
  return programNames
    .filter((name) => heap !== 'no-gc' || !NEEDS_A_COLLECTOR.test(textOf(name)))
    .filter((name) => monitor !== 'ignore' || !NEEDS_LOCKS.test(textOf(name)));
}

/** A heap that frees nothing needs room for all that a program ever allocates. */
export function flagsFor({ heap }: SchemeChoice): string[] {
  return heap === 'no-gc' ? ['-Xmx2g'] : [];
}

const KINDS = ['layout', 'reference', 'heap', 'monitor'] as const;

export function everyChoice(): SchemeChoice[] {
  return combinationsOf(Object.fromEntries(KINDS.map((kind) => [kind, Object.keys(SCHEMES[kind])])));
}

export function pairsIn(choice: SchemeChoice): string[] {
  return KINDS.flatMap((first, index) => KINDS.slice(index + 1).map((second) => `${choice[first]} ${choice[second]}`));
}

/**
 * Choices in which every two schemes of different kinds meet. It starts from those of `npm test`, whose images may be
 * there already, and keeps adding the choice that brings the most new pairs.
 */
export function pairwiseCover(): SchemeChoice[] {
  const candidates = everyChoice();
  const cover = [...EACH_SCHEME];
  for (;;) {
    const covered = new Set(cover.flatMap(pairsIn));
    const gains = candidates.map((choice) => pairsIn(choice).filter((pair) => !covered.has(pair)).length);
    const most = Math.max(...gains);
    if (most === 0) return cover;
    cover.push(candidates[gains.indexOf(most)]);
  }
}
