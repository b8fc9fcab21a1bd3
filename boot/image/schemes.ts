// The one place that picks scheme implementations.

import { GenerationalHeap } from '../../schemes/heap/generational';
import { selectHeap, type Heap } from '../../schemes/heap/heap';
import { MarkSweepHeap } from '../../schemes/heap/mark-sweep';
import { NoGcHeap } from '../../schemes/heap/no-gc';
import { SemispaceHeap } from '../../schemes/heap/semispace';
import { CompactLayout } from '../../schemes/layout/compact';
import { HomLayout } from '../../schemes/layout/hom';
import { selectLayout, type Layout } from '../../schemes/layout/layout';
import { OhmLayout } from '../../schemes/layout/ohm';
import { BiasedMonitors } from '../../schemes/monitor/biased';
import { HeavyMonitors } from '../../schemes/monitor/heavy';
import { IgnoredMonitors } from '../../schemes/monitor/ignore';
import { selectMonitors, type MonitorScheme } from '../../schemes/monitor/monitor';
import { ThinMonitors } from '../../schemes/monitor/thin';
import { CompressedReferences } from '../../schemes/reference/compressed';
import { DirectReferences } from '../../schemes/reference/direct';
import { selectReferences, type ReferenceScheme } from '../../schemes/reference/reference';
import { ApplicationRun } from '../../schemes/run/application';
import { JavaRun } from '../../schemes/run/java';
import { selectRun, type RunScheme } from '../../schemes/run/run';
import { enableChecks } from '../../vm/system/checked';
import { UserError } from '../user-error';
import type { SchemeChoice, SchemeKind, SCHEMES } from './scheme-names';

type Implementations<Kind extends SchemeKind, Scheme> = Record<keyof (typeof SCHEMES)[Kind], new () => Scheme>;

const layouts: Implementations<'layout', Layout> = { ohm: OhmLayout, hom: HomLayout, compact: CompactLayout };
const references: Implementations<'reference', ReferenceScheme> = {
  direct: DirectReferences,
  compressed: CompressedReferences,
};
const heaps: Implementations<'heap', Heap> = {
  generational: GenerationalHeap,
  semispace: SemispaceHeap,
  'mark-sweep': MarkSweepHeap,
  'no-gc': NoGcHeap,
};
const monitors: Implementations<'monitor', MonitorScheme> = {
  thin: ThinMonitors,
  biased: BiasedMonitors,
  heavy: HeavyMonitors,
  ignore: IgnoredMonitors,
};
const runs: Implementations<'run', RunScheme> = { java: JavaRun, application: ApplicationRun };

/** By path. The bundle of a builder that has schemes from outside fills this in. */
export const outsideModules = new Map<string, { readonly default?: unknown }>();

/** Something that each kind of scheme has and no other, to tell a class that was given for the wrong kind. */
const TELLTALES: Record<SchemeKind, string> = {
  layout: 'hubOf',
  reference: 'read',
  heap: 'allocate',
  monitor: 'enter',
  run: 'finish',
};

export function selectSchemes(choice: SchemeChoice): void {
  const create = <Scheme>(kind: SchemeKind, own: Record<string, new () => Scheme>): Scheme =>
    new (own[choice[kind]] ?? outsideClass(kind, choice[kind]))();
  if (choice.checked) enableChecks();
  selectReferences(create('reference', references));
  selectLayout(create('layout', layouts));
  selectHeap(create('heap', heaps));
  selectMonitors(create('monitor', monitors));
  selectRun(create('run', runs));
}

function outsideClass<Scheme>(kind: SchemeKind, path: string): new () => Scheme {
  const exported = outsideModules.get(path)?.default;
  if (typeof exported === 'function' && TELLTALES[kind] in (exported.prototype ?? {}))
    return exported as new () => Scheme;
  throw new UserError(`\nThe default export of ${path} must be the class of a ${kind} scheme.`);
}
