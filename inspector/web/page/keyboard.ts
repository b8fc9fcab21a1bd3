// The keys. One table both binds them and makes the help.

import { pause, resume } from './control';
import { byId, element, fill, span } from './dom';
import { showHelp, switchTheme } from './header';
import { attempt } from './state';
import { cell, table } from './widgets';

interface Binding {
  readonly help: string;
  readonly keys: Record<string, () => void>;
}

const KEY_NAMES: Record<string, string> = { ArrowDown: '↓', ArrowUp: '↑', ArrowLeft: '←', ArrowRight: '→' };

const BINDINGS: Binding[] = [
  {
    help: 'Next or previous row',
    keys: { j: () => moveRow(1), k: () => moveRow(-1), ArrowDown: () => moveRow(1), ArrowUp: () => moveRow(-1) },
  },
  {
    help: 'Previous or next pane',
    keys: { h: () => movePane(-1), l: () => movePane(1), ArrowLeft: () => movePane(-1), ArrowRight: () => movePane(1) },
  },
  { help: 'Follow the row’s link', keys: { Enter: () => click(inRow('.primary') ?? inRow('a')) } },
  { help: 'Back or forward', keys: { '[': () => history.back(), ']': () => history.forward() } },
  {
    help: 'Previous or next page of a list',
    keys: { ',': () => click(inMain('.previous-page')), '.': () => click(inMain('.next-page')) },
  },
  { help: 'Next or previous frame, or pass', keys: { J: () => moveChoice(1), K: () => moveChoice(-1) } },
  { help: 'Go to an address, class, method or field', keys: { '/': () => document.getElementById('go-to')?.focus() } },
  {
    help: 'Choose a view',
    keys: Object.fromEntries([1, 2, 3, 4, 5, 6].map((digit) => [digit, () => click(byId('tabs').children[digit - 1])])),
  },
  { help: 'Continue, or pause', keys: { c: () => attempt(() => resume('continue')), p: () => attempt(pause) } },
  {
    help: 'Step into, over or out',
    keys: {
      s: () => attempt(() => resume('step')),
      n: () => attempt(() => resume('next')),
      f: () => attempt(() => resume('finish')),
    },
  },
  {
    help: 'Break at this row, or at a place you type',
    keys: { b: () => click(inRow('.breakpoint')), B: () => document.getElementById('new-breakpoint')?.focus() },
  },
  { help: 'Watch this field', keys: { w: () => click(inRow('.watch')) } },
  { help: 'Light or dark', keys: { t: switchTheme } },
  { help: 'This help', keys: { '?': showHelp } },
];

export function listenToKeys(): void {
  const rows = BINDINGS.map(({ help, keys }) =>
    element(
      'tr',
      '',
      cell('', ...Object.keys(keys).map((key) => element('kbd', '', KEY_NAMES[key] ?? key))),
      cell('prose', help),
    ),
  );
  fill('help', element('h2', '', 'Keys', span('faint', 'Escape closes this')), table([], rows));
  document.addEventListener('keydown', (event) => {
    const target = event.target as HTMLElement;
    if (event.key === 'Escape' && target instanceof HTMLInputElement) return target.blur();
    if (event.ctrlKey || event.metaKey || event.altKey || target.closest('form, dialog[open]') !== null) return;
    if (event.key === 'Enter' && !target.matches('.row')) return;
    const action = BINDINGS.find(({ keys }) => Object.hasOwn(keys, event.key))?.keys[event.key];
    if (action === undefined) return;
    event.preventDefault();
    action();
  });
}

function click(target: Element | null | undefined): void {
  if (target instanceof HTMLElement) target.click();
}

function inMain(selector: string): Element | null {
  return byId('main').querySelector(selector);
}

function focusedRow(): HTMLElement | null {
  return document.activeElement?.closest('.row') ?? null;
}

function inRow(selector: string): Element | null {
  return focusedRow()?.querySelector(selector) ?? null;
}

function rowsOf(pane: Element): HTMLElement[] {
  return [...pane.querySelectorAll<HTMLElement>('.row')];
}

function enter(pane: Element | null | undefined): void {
  const candidates = ['.row.linked', '.row.current', '.row.chosen', '.row'].map((selector) =>
    pane?.querySelector<HTMLElement>(selector),
  );
  candidates.find((candidate) => candidate)?.focus();
}

function moveRow(distance: number): void {
  const current = focusedRow();
  if (current === null) return enter(inMain('.pane:has(.row)') ?? byId('side'));
  const rows = rowsOf(current.closest('.pane')!);
  const next = rows[rows.indexOf(current) + distance];
  next?.focus({ preventScroll: true });
  next?.firstElementChild?.scrollIntoView({ block: 'nearest' });
}

function movePane(distance: number): void {
  const current = focusedRow()?.closest('.pane');
  if (!current) return moveRow(0);
  const panes = [...document.querySelectorAll('.pane:has(.row)')];
  enter(panes.at((panes.indexOf(current) + distance) % panes.length));
}

/** The sidebar's second pane holds the stack or the passes. */
function moveChoice(distance: number): void {
  const choices = [...byId('side').querySelectorAll('.pane:nth-child(2) .choice')];
  click(choices[choices.findIndex((choice) => choice.matches('.chosen')) + distance]?.querySelector('a'));
}
