// A region or a trace tree: the blocks of bytecode that it has, and its exits with how often each was taken.

import type { Compilation, OutlineNode } from '../../dump-format';
import { div, reveal, span, titled } from '../dom';
import { count, counted, withoutPackage } from '../format';
import { cell, note, pane, row, table, type View } from '../widgets';
import { drawBoxes, markChosen, MOST_BOXES, type Arrow, type Box, type Drawing } from './drawing';
import { compilationTitle, NO_DUMP, outlineName } from './passes';
import { chosenCompilation } from './sidebar';

const TRUNK = 1;
const NO_COUNTS = 'The VM writes the counts when it ends, and this dump has none.';

export const outlineView: View = async (route) => {
  const compilation = chosenCompilation(route);
  if (compilation === undefined) return note(NO_DUMP, 'alone');
  const title = compilationTitle(route, compilation);
  if (compilation.outline.length === 0) {
    return div('rows', title, note('This compilation has no region and no trace tree.', 'alone'));
  }
  const exitRows = new Map<number, HTMLElement>();
  const boxes = compilation.outline.map((node) => boxOf(compilation, node));
  const name = outlineName(compilation);
  const drawing = boxes.length > MOST_BOXES ? null : drawBoxes(name, boxes, (id) => exitRows.get(id)?.focus());
  for (const exit of hottestExitsFirst(compilation)) exitRows.set(exit.id, exitRow(compilation, exit, drawing));
  requestAnimationFrame(() => reveal(drawing?.shapes.get(boxes[0].id)));
  const picture = drawing?.picture ?? note(`No more than ${MOST_BOXES} blocks are drawn.`);
  const drawn = pane(name, [span('faint', legendOf(compilation))], picture);
  return div('rows', title, div('columns with-exits', drawn, exitsPane(compilation, [...exitRows.values()])));
};

function legendOf({ scope, outline }: Compilation): string {
  const blocks = counted(outline.filter(({ kind }) => kind !== 'exit').length, 'block');
  if (scope !== 'trace') return `${blocks} · dotted arrows are inlined calls`;
  const traces = new Set(outline.flatMap(({ trace }) => trace ?? []));
  return `${counted(traces.size, 'trace')}, ${blocks} · blue trunk, green branches · dotted arrows are inlined calls`;
}

function countOf({ exitCounts }: Compilation, { exit }: OutlineNode): number {
  return exitCounts?.byExit.get(exit!) ?? 0;
}

function hottestExitsFirst(compilation: Compilation): OutlineNode[] {
  return compilation.outline
    .filter(({ kind }) => kind === 'exit')
    .sort((first, second) => countOf(compilation, second) - countOf(compilation, first));
}

function placeOf({ method, bci }: OutlineNode): string {
  return `${method.slice(method.lastIndexOf('.') + 1)} @${bci}`;
}

function boxOf(compilation: Compilation, node: OutlineNode): Box {
  const tip = `${node.method}, line ${node.line}${node.trace === undefined ? '' : `, trace ${node.trace}`}`;
  const arrows = [
    ...node.successors.map((id) => jumpTo(compilation.outline[id], node)),
    ...node.callees.map((to) => ({ to, className: 'call', width: 1, isMain: false, tip: 'inlined call' })),
  ];
  if (node.kind !== 'exit') {
    const label = node.kind === 'tree' ? `call tree @${node.bci}` : placeOf(node);
    return {
      id: node.id,
      label,
      className: `${node.kind === 'tree' ? 'inner-tree' : ''} ${colourOf(node)}`,
      tip,
      arrows,
    };
  }
  const taken = countOf(compilation, node);
  const label = `exit @${node.bci}${compilation.exitCounts === null ? '' : ` ×${count(taken)}`}`;
  return {
    id: node.id,
    label,
    className: taken > 0 ? 'exit taken' : 'exit cold',
    tip: `${node.reason}: ${tip}`,
    arrows,
  };
}

function colourOf({ trace }: OutlineNode): string {
  if (trace === undefined) return '';
  return trace === TRUNK ? 'trunk' : 'branch';
}

function jumpTo(target: OutlineNode, source: OutlineNode): Arrow {
  const isExit = target.kind === 'exit';
  const isMain = !isExit && target.trace === source.trace;
  return { to: target.id, className: isExit ? 'cold' : '', width: 1.4, isMain, tip: `to ${placeOf(target)}` };
}

function exitRow(compilation: Compilation, exit: OutlineNode, drawing: Drawing | null): HTMLElement {
  const taken = countOf(compilation, exit);
  const made = row(
    cell(taken > 0 ? 'number bad' : 'number faint', compilation.exitCounts !== null && count(taken)),
    cell('prose', exit.reason ?? ''),
    titled(cell('clip', `${withoutPackage(exit.method)} @${exit.bci}`), exit.method),
    cell('number faint', exit.line >= 0 && String(exit.line)),
  );
  if (drawing !== null) made.addEventListener('focus', () => markChosen(drawing, exit.id));
  return made;
}

function exitsPane({ exitCounts }: Compilation, rows: HTMLElement[]): HTMLElement {
  const content = rows.length === 0 ? note('No path is left out.') : table(['>Taken', 'Kind', 'To', '>Line'], rows);
  if (exitCounts === null) return pane('Exits', [], note(NO_COUNTS), content);
  const sideExits = [...exitCounts.byExit.values()].reduce((sum, each) => sum + each, 0);
  const summary = `${count(sideExits)} taken, and ${counted(exitCounts.total - sideExits, 'failed guard')}`;
  return pane('Exits', [span('faint', summary)], content);
}
