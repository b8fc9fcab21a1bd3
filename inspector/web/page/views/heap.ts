// The heap as a whole: how full its spaces are, and what is in them.

import type { Region } from '../../../model/views';
import { ask, askWatching } from '../api';
import { div, span } from '../dom';
import { bytes, count, counted } from '../format';
import { Route } from '../route';
import { actions, cell, memoryLink, note, pager, pane, rangeOf, row, table, valueOf, type View } from '../widgets';

const GROUPS: Record<Region['kind'], string> = { heap: 'Heap', image: 'Image', code: 'Code', stack: 'Stacks' };

export const heapView: View = async () => {
  const regions = await ask('regions');
  const rows = Object.entries(GROUPS).flatMap(([kind, name]) =>
    groupRows(
      name,
      regions.filter((region) => region.kind === kind),
    ),
  );
  const headings = ['', '', '>Used', '>Capacity', '>Full', '>From', '>To'];
  return div(
    'rows',
    pane('Spaces', [span('faint', 'those of the heap are drawn to one scale')], table(headings, rows, 'spaces')),
  );
};

function groupRows(name: string, regions: Region[]): HTMLElement[] {
  if (regions.length === 0) return [];
  const largest = Math.max(...regions.map(({ capacity }) => capacity));
  const used = regions.reduce((sum, region) => sum + region.used, 0);
  const heading = row(name, '', cell('number', bytes(used)), '', '', '', '');
  heading.className = 'group';
  return [heading, ...regions.map((region) => regionRow(region, largest))];
}

function regionRow({ name, kind, start, end, used, capacity }: Region, largest: number): HTMLElement {
  const share = capacity === 0 ? 0 : used / capacity;
  const track = sized(
    div(`track ${kind}`, used > 0 && sized(div('bar'), share)),
    kind === 'heap' ? capacity / largest : 1,
  );
  const figures = [
    bytes(used),
    bytes(capacity),
    share > 0 && share < 0.01 ? '<1%' : `${Math.round(share * 100)}%`,
    memoryLink(start),
    memoryLink(end),
  ];
  return row(name, cell('wide', track), ...figures.map((figure) => cell('number', figure)));
}

function sized(bar: HTMLElement, share: number): HTMLElement {
  bar.style.width = `${Math.min(share, 1) * 100}%`;
  return bar;
}

export const classesView: View = async (route, watcher) => {
  const histogram = await askWatching(watcher, 'histogram', rangeOf(route));
  const rows = histogram.rows.items.map((entry) =>
    row(
      cell('number', count(entry.count)),
      cell('number', bytes(entry.bytes)),
      cell('share', div('track heap', sized(div('bar'), entry.bytes / histogram.bytes))),
      cell('wide', new Route('instances', { class: entry.className }).link('', entry.className)),
    ),
  );
  const total = span('faint', `${counted(histogram.count, 'reachable object')}, ${bytes(histogram.bytes)}`);
  return div(
    'rows',
    histogram.badReferences > 0 &&
      div('banner', `${counted(histogram.badReferences, 'reference')} led to something that is no object.`),
    pane(
      'Classes',
      [total, actions(pager(route, histogram.rows))],
      table(['>Objects', '>Size', 'Share', 'Class'], rows),
    ),
  );
};

export const instancesView: View = async (route, watcher) => {
  const page = await askWatching(watcher, 'instances', route.text('class'), rangeOf(route));
  const rows = page.items.map((value, index) =>
    row(cell('number faint', count(page.offset + index + 1)), cell('wide', valueOf(value))),
  );
  return div(
    'rows',
    div('title', span('subject', route.text('class'))),
    pane(
      'Instances',
      [span('faint', count(page.total)), actions(pager(route, page))],
      rows.length === 0 ? note('None is reachable.') : table([], rows),
    ),
  );
};
