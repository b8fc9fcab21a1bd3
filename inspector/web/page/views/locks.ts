// Who holds each lock, and who wants it.

import type { Thread } from '../../../model/views';
import { ask } from '../api';
import { div, span } from '../dom';
import { Route } from '../route';
import { cell, note, pane, row, table, valueOf, type View } from '../widgets';

export const locksView: View = async () => {
  const { locks, deadlocks } = await ask('locks');
  const rows = locks.map(({ object, owner, blocked, waiting }) =>
    row(
      valueOf(object),
      threadLinks(owner === null ? [] : [owner]),
      threadLinks(blocked),
      cell('wide', threadLinks(waiting)),
    ),
  );
  return div(
    'rows',
    ...deadlocks.map((cycle) => div('banner', 'Deadlock: ', threadLinks([...cycle, cycle[0]], ' waits for '))),
    pane(
      'Locks',
      [],
      rows.length === 0
        ? note('No lock is held or waited for.')
        : table(['Object', 'Held by', 'Blocked', 'In wait()'], rows),
    ),
  );
};

function threadLinks(threads: Thread[], separator = ', '): HTMLElement {
  if (threads.length === 0) return span('faint', '–');
  return span(
    '',
    ...threads.flatMap(({ id, name }, index) => [
      index > 0 && separator,
      new Route('frame', { thread: id }).link('', name),
    ]),
  );
}
