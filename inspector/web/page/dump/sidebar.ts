// The compilations of a dump, and the passes of the chosen one.

import { parseDump, type Compilation, type Pass } from '../../dump-format';
import { element, span, titled } from '../dom';
import { counted, withoutPackage } from '../format';
import { Route } from '../route';
import { attempt, redraw, state } from '../state';
import { actions, cell, choice, note, pane, row, table } from '../widgets';
import { changesBetween } from './changes';

export function compilationIndex(route: Route): number {
  return route.integer('compilation') ?? 0;
}

export function chosenCompilation(route: Route): Compilation | undefined {
  return state.dump?.compilations[compilationIndex(route)];
}

function unitOf(scope: string, entryBci: number): string {
  if (scope === 'method') return entryBci < 0 ? '' : `loop at ${entryBci} · `;
  return entryBci < 0 ? `${scope} · ` : `${scope} @${entryBci} · `;
}

export function dumpSidebar(route: Route): HTMLElement[] {
  const rows = (state.dump?.compilations ?? []).map(({ id, method, descriptor, entryBci, scope }, index) => {
    const link = new Route(route.view, { compilation: index }).link('', withoutPackage(method));
    return choice(
      index === compilationIndex(route),
      titled(cell('clip', link), method + descriptor),
      cell('remark', `${unitOf(scope, entryBci)}#${id}`),
    );
  });
  const problem = state.dump?.problem ?? null;
  return [
    pane('Compilations', [actions(openButton())], table([], rows, 'list'), problem !== null && note(problem, 'bad')),
    pane(
      'Passes',
      [actions(span('faint', 'nodes added, removed'))],
      table([], passRows(route, chosenCompilation(route)?.passes ?? []), 'list'),
    ),
  ];
}

/** A run of passes that changed nothing is folded into one row. */
function passRows(route: Route, passes: Pass[]): HTMLElement[] {
  const rows: HTMLElement[] = [];
  for (let index = 0; index < passes.length; index++) {
    if (!passes[index].isUnchanged) {
      rows.push(passRow(route, passes, index));
      continue;
    }
    const names = [passes[index].name];
    while (passes[index + 1]?.isUnchanged) names.push(passes[++index].name);
    const label = names.length === 1 ? names[0] : counted(names.length, 'pass', 'passes');
    const folded = titled(row(cell('clip', label), cell('remark', 'no change')), names.join('\n'));
    folded.className = 'folded';
    rows.push(folded);
  }
  return rows;
}

function passRow(route: Route, passes: Pass[], index: number): HTMLElement {
  const { added, removed } = changesBetween(passes[index - 1]?.blocks ?? [], passes[index].blocks);
  const link = new Route('passes', { compilation: compilationIndex(route), pass: index }).link('', passes[index].name);
  const isChosen = route.view === 'passes' && index === (route.integer('pass') ?? 0);
  const isRearranged = added.size === 0 && removed.size === 0;
  const counts = [
    added.size > 0 && span('good', `+${added.size}`),
    removed.size > 0 && span('bad', ` −${removed.size}`),
  ];
  return choice(isChosen, cell('clip', link), cell('remark', isRearranged && 'rearranged', ...counts));
}

/** The file is read by the browser, and never sent to the server. */
function openButton(): HTMLElement {
  const input = element('input', 'hidden');
  input.type = 'file';
  input.addEventListener('change', () =>
    attempt(async () => {
      const [file] = input.files!;
      state.dump = parseDump(file.name, await file.text());
      history.pushState(null, '', new Route('passes').href);
      redraw();
    }),
  );
  return element('label', 'button', 'Open…', input);
}
