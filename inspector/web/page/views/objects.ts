// Objects, static fields and raw memory, and the choice between them for an address or a name.

import type { Variable } from '../../../model/views';
import { ask, askWatching } from '../api';
import { changeBreakpoints } from '../control';
import { button, div, span, type Child } from '../dom';
import { bytes, count } from '../format';
import { Route } from '../route';
import { attempt, isStoppedProcess } from '../state';
import {
  actions,
  addressLink,
  cell,
  memoryLink,
  note,
  objectLink,
  pager,
  pane,
  rangeOf,
  row,
  table,
  valueOf,
  variableRow,
  withLinks,
  wordRow,
  type View,
} from '../widgets';
import { methodCode, WHOLE_METHOD } from './code';

const WORD_SIZE = 8n;
const WORDS_PER_PAGE = 64;
const COLUMNS = ['Name', 'Type', 'Value', 'Stored at', ''];

export const objectView: View = async (route) => {
  const object = await ask('object', route.text('at'), rangeOf(route));
  const { address, className, fields } = object;
  const title = div(
    'title',
    span('subject', className),
    span('faint', memoryLink(address), ` · ${bytes(object.size)} · ${object.region}`),
    actions(
      new Route('alive', { at: address }).link('', 'Why alive'),
      new Route('instances', { class: className }).link('', 'Instances'),
      !className.endsWith(']') && new Route('statics', { class: className }).link('', 'Statics'),
    ),
  );
  const header = object.header.map((word) => variableRow(word, ''));
  for (const made of header) made.classList.add('header-word');
  const rows = fields.items.map((field) => variableRow(field, watchButton(address, field)));
  return div(
    'rows',
    title,
    object.forwardedTo !== null &&
      div('banner', 'The collector has moved this object to ', addressLink(object.forwardedTo, '')),
    object.text !== className && !className.endsWith(']') && div('summary', object.text),
    pane(
      'Fields',
      [span('faint', count(fields.total)), actions(pager(route, fields))],
      table(COLUMNS, [...header, ...rows], 'fields'),
    ),
  );
};

function watchButton(holder: string, { name }: Variable): Child {
  const path = name.startsWith('[') ? holder + name : `${holder}.${name}`;
  return cell(
    'wide',
    isStoppedProcess() && button('Watch', () => attempt(() => changeBreakpoints(ask('watch', path))), 'quiet watch'),
  );
}

export const staticsView: View = async (route) => {
  const { className, fields } = await ask('statics', route.text('class'), rangeOf(route));
  const members = await ask('complete', `${className}.`);
  const fieldNames = new Set(fields.items.map(({ name }) => `${className}.${name}`));
  const others = members.filter(
    (member) => !fieldNames.has(member) && !member.slice(className.length + 1).includes('.'),
  );
  const memberRows = others.map((name) =>
    row(cell('wide', new Route('code', { method: name }).link('', name.slice(className.length + 1)))),
  );
  const rows = fields.items.map((field) => variableRow(field, watchButton(className, field)));
  return div(
    'rows',
    div(
      'title',
      span('subject', className),
      actions(new Route('instances', { class: className }).link('', 'Instances')),
    ),
    div(
      'columns with-index',
      pane(
        'Static fields',
        [actions(pager(route, fields))],
        rows.length === 0 ? note('None.') : table(COLUMNS, rows, 'fields'),
      ),
      pane('Methods', [], table([], memberRows)),
    ),
  );
};

export const memoryView: View = async (route) => {
  const meaning = await ask('whatis', route.text('at'));
  const title = div(
    'title',
    span('subject', meaning.address),
    span('faint', ...withLinks(meaning.text)),
    actions(meaning.object !== null && objectLink(meaning.object, 'Object')),
  );
  if (meaning.kind === 'unmapped') return div('rows', title, note('There is no memory at this address.', 'alone'));
  const words = await ask('memory', meaning.address, WORDS_PER_PAGE);
  const turn = (label: string, className: string, direction: bigint): Child => {
    const start = BigInt(meaning.address) + direction * WORD_SIZE * BigInt(WORDS_PER_PAGE);
    return new Route('memory', { at: `0x${start.toString(16)}` }).link(className, label);
  };
  const turns = actions(turn('‹ Lower', 'previous-page', -1n), turn('Higher ›', 'next-page', 1n));
  return div('rows', title, pane('Memory', [turns], table(['Address', '>Word', 'Points at'], words.map(wordRow))));
};

export const aliveView: View = async (route, watcher) => {
  const { root, steps } = await askWatching(watcher, 'whyAlive', route.text('at'));
  const title = div('title', span('subject', 'Why ', addressLink(route.text('at'), ''), ' is alive'));
  if (root === null) return div('rows', title, note('No root reaches this object, so it is garbage.', 'alone'));
  const rows = steps.map(({ through, object }) =>
    row(cell('', through ?? span('faint', root)), cell('faint', '→'), cell('wide', valueOf(object))),
  );
  return div('rows', title, pane('Path from a root', [], table([], rows)));
};

/** Shows an address as whatever it points at. */
export const addressView: View = async (route, watcher) => {
  const { kind, method, address } = await ask('whatis', route.text('at'));
  if (kind === 'object' || kind === 'forwarded') return objectView(route, watcher);
  if (kind === 'code' && method !== null) return methodCode(await ask('code', method, WHOLE_METHOD), route, address);
  return memoryView(route, watcher);
};

/** The view for what was typed in the search box: a class, a method, or else an address or a path. */
export async function routeTo(name: string): Promise<Route> {
  const succeeds = (request: Promise<unknown>): Promise<boolean> =>
    request.then(
      () => true,
      () => false,
    );
  const isName = !/^(0x|\$)/.test(name);
  if (isName && (await succeeds(ask('statics', name, { limit: 1 })))) return new Route('statics', { class: name });
  if (isName && (await succeeds(ask('bytecode', name)))) return new Route('code', { method: name });
  await ask('whatis', name);
  return new Route('address', { at: name });
}
