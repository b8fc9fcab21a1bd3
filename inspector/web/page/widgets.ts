// The parts that views are made of: panes, tables of rows, and links to what addresses point at.

import type { Hex, Page, Range, Value, Variable, Word } from '../../model/views';
import { ask, type Watcher } from './api';
import { div, element, span, titled, withChildren, type Child } from './dom';
import { count, shortened } from './format';
import { Route } from './route';
import { attempt } from './state';

/** Makes the contents of the main area. */
export type View = (route: Route, watcher: Watcher) => Promise<HTMLElement>;

const PAGE_SIZE = 200;

/** A heading, and content that scrolls. The name labels it, and lets the focus return to it after a redraw. */
export function pane(name: string, heading: Child[], ...content: Child[]): HTMLElement {
  const scroller = div('content', ...content);
  const made = element('section', 'pane', element('h2', '', span('name', name), ...heading), scroller);
  made.setAttribute('aria-label', name);
  return made;
}

export function actions(...children: Child[]): HTMLElement {
  return span('actions', ...children);
}

export function note(text: string, className = ''): HTMLElement {
  return element('p', `note ${className}`, text);
}

/** A row can have the focus. Enter follows its `.primary` link, or else its first. */
export function row(...cells: Child[]): HTMLTableRowElement {
  const made = element(
    'tr',
    'row',
    ...cells.map((child) => (child instanceof HTMLTableCellElement ? child : cell('', child))),
  );
  made.tabIndex = -1;
  return made;
}

/** A click anywhere in the row follows its first link. */
export function choice(isChosen: boolean, ...cells: Child[]): HTMLTableRowElement {
  const made = row(...cells);
  made.classList.add('choice');
  made.classList.toggle('chosen', isChosen);
  made.addEventListener('click', (event) => {
    if ((event.target as Element).closest('a, button') === null) made.querySelector('a')?.click();
  });
  return made;
}

export function cell(className: string, ...children: Child[]): HTMLTableCellElement {
  return element('td', className, ...children);
}

/** A heading that starts with `>` is aligned to the right. */
export function table(headings: string[], rows: HTMLElement[], className = ''): HTMLElement {
  const cells = headings.map((text) => element('th', text.startsWith('>') ? 'number' : '', text.replace(/^>/, '')));
  const head = headings.length > 0 && element('thead', '', element('tr', '', ...cells));
  return element('table', className, head, withChildren(element('tbody'), rows));
}

export function rangeOf(route: Route): Range {
  return { offset: route.integer('offset') ?? 0, limit: PAGE_SIZE };
}

export function pager(route: Route, page: Page<unknown>, setting = 'offset'): Child {
  const end = page.offset + page.items.length;
  if (page.offset === 0 && end >= page.total) return null;
  const turn = (label: string, offset: number, className: string, isPossible: boolean): Child =>
    isPossible ? route.with({ [setting]: offset }).link(className, label) : span('faint', label);
  return span(
    'pager',
    turn('‹ Previous', Math.max(0, page.offset - PAGE_SIZE), 'previous-page', page.offset > 0),
    span('faint', `${count(page.offset + 1)}–${count(end)} of ${count(page.total)}`),
    turn('Next ›', end, 'next-page', end < page.total),
  );
}

export function addressLink(address: Hex, className = 'address'): HTMLElement {
  return new Route('address', { at: address }).link(className, address);
}

export function memoryLink(address: Hex): HTMLElement {
  return new Route('memory', { at: address }).link('address', address);
}

export function objectLink(address: Hex, text: string): HTMLElement {
  return new Route('object', { at: address }).link('primary', text);
}

/** For the inspector's own descriptions, in which a long hexadecimal number is an address. */
export function withLinks(text: string): Child[] {
  return text
    .split(/(?<![-+\w])(0x[0-9a-f]{6,16})\b/)
    .map((part, index) => (index % 2 === 1 ? addressLink(part, '') : part));
}

export function valueOf({ text, address }: Value): HTMLElement {
  if (address === null) return span('', ...withLinks(text));
  return span(text.startsWith('"') ? 'string' : '', objectLink(address, text), ' ', addressLink(address));
}

export function variableRow(variable: Variable, ...more: Child[]): HTMLTableRowElement {
  const { name, type, value, location } = variable;
  return row(
    name,
    titled(cell('faint', shortened(type)), type),
    cell('wrap', valueOf(value)),
    location !== null && memoryLink(location),
    ...more,
  );
}

export function wordRow({ name, value, meaning }: Word): HTMLTableRowElement {
  const shown = meaning === '' ? value : addressLink(value, 'primary');
  return row(
    name.startsWith('0x') ? memoryLink(name) : name,
    cell('number', shown),
    cell('faint wide', ...withLinks(meaning)),
  );
}

/** A line of input that completes the names of classes and their members. */
export function nameInput(id: string, prompt: string, submit: (text: string) => Promise<void>): HTMLElement {
  const suggestions = element('datalist');
  suggestions.id = `${id}-suggestions`;
  const input = titled(element('input'), prompt);
  Object.assign(input, { id, placeholder: prompt, spellcheck: false, autocomplete: 'off' });
  input.setAttribute('list', suggestions.id);
  input.addEventListener('input', async () => {
    const prefix = input.value;
    const names = prefix.length < 2 ? [] : await ask('complete', prefix).catch(() => []);
    if (input.value === prefix) suggestions.replaceChildren(...names.slice(0, 30).map((name) => new Option(name)));
  });
  const form = element('form', '', input, suggestions);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (input.value.trim() === '') return;
    attempt(async () => {
      await submit(input.value.trim());
      input.value = '';
      input.blur();
    });
  });
  return form;
}
