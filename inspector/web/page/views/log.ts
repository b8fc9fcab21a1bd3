// The VM's ring of recent events.

import { ask } from '../api';
import { div, span } from '../dom';
import { addressLink, cell, note, pane, row, table, type View } from '../widgets';

export const logView: View = async () => {
  const [events, threads] = await Promise.all([ask('log'), ask('threads')]);
  const rows = events
    .toReversed()
    .map(({ number, thread, action, text, address }) =>
      row(
        cell('number faint', String(number)),
        cell('faint', threads.find(({ id }) => id === thread)?.name ?? `thread ${thread}`),
        cell('keyword', action),
        cell('wide', text, ' ', address !== null && addressLink(address)),
      ),
    );
  const content =
    rows.length === 0 ? note('Nothing has happened yet.') : table(['>Number', 'Thread', 'Event', ''], rows);
  return div('rows', pane('Log', [span('faint', 'newest first')], content));
};
