// The one place that picks scheme implementations.

import { selectHeap, type Heap } from '../../schemes/heap/heap';
import { SemispaceHeap } from '../../schemes/heap/semispace';
import { HomLayout } from '../../schemes/layout/hom';
import { selectLayout, type Layout } from '../../schemes/layout/layout';
import { OhmLayout } from '../../schemes/layout/ohm';
import { selectMonitors, type MonitorScheme } from '../../schemes/monitor/monitor';
import { ThinMonitors } from '../../schemes/monitor/thin';
import { DirectReferences } from '../../schemes/reference/direct';
import { selectReferences, type ReferenceScheme } from '../../schemes/reference/reference';
import { JavaRun } from '../../schemes/run/java';
import { selectRun, type RunScheme } from '../../schemes/run/run';
import type { SchemeChoice, SchemeKind } from './scheme-names';

type Implementations<Kind extends SchemeKind, Scheme> = Record<SchemeChoice[Kind], new () => Scheme>;

const layouts: Implementations<'layout', Layout> = { ohm: OhmLayout, hom: HomLayout };
const references: Implementations<'reference', ReferenceScheme> = { direct: DirectReferences };
const heaps: Implementations<'heap', Heap> = { semispace: SemispaceHeap };
const monitors: Implementations<'monitor', MonitorScheme> = { thin: ThinMonitors };
const runs: Implementations<'run', RunScheme> = { java: JavaRun };

export function selectSchemes(choice: SchemeChoice): void {
  selectReferences(new references[choice.reference]());
  selectLayout(new layouts[choice.layout]());
  selectHeap(new heaps[choice.heap]());
  selectMonitors(new monitors[choice.monitor]());
  selectRun(new runs[choice.run]());
}
