// The tree of calls that a compilation met, each with why it was or was not inlined.

import type { Call } from '../../dump-format';
import { div, span, titled } from '../dom';
import { counted, withoutPackage } from '../format';
import { cell, note, pane, row, table, type View } from '../widgets';
import { compilationTitle, NO_DUMP } from './passes';
import { chosenCompilation } from './sidebar';

const ROOT = -1;

export const inliningView: View = async (route) => {
  const compilation = chosenCompilation(route);
  if (compilation === undefined) return note(NO_DUMP, 'alone');
  const { calls } = compilation;
  const summary = span(
    'faint',
    `${calls.filter(({ inlined }) => inlined).length} of ${counted(calls.length, 'call')} inlined`,
  );
  const content = table(
    ['Callee', '>At line', '>At bytecode', '>Size', 'Decision', 'Reason'],
    rowsWithin(calls, ROOT, 0),
  );
  return div(
    'rows',
    compilationTitle(route, compilation),
    pane('Inlining', [summary], calls.length === 0 ? note('The method calls nothing.') : content),
  );
};

function rowsWithin(calls: Call[], parent: number, depth: number): HTMLElement[] {
  const children = calls.filter((call) => call.parent === parent).sort((first, second) => first.bci - second.bci);
  return children.flatMap((call) => [callRow(call, depth), ...rowsWithin(calls, call.id, depth + 1)]);
}

function callRow({ callee, descriptor, line, bci, size, inlined, reason }: Call, depth: number): HTMLElement {
  const guides = Array.from({ length: depth }, () => span('guide'));
  return row(
    titled(cell('', ...guides, withoutPackage(callee)), callee + descriptor),
    cell('number faint', line >= 0 && String(line)),
    cell('number faint', String(bci)),
    cell('number faint', size > 0 && `${size} B`),
    cell(inlined ? 'good' : 'bad', inlined ? 'inlined' : 'called'),
    cell('wide prose', reason),
  );
}
