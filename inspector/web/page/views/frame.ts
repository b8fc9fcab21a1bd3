// One frame of a stack: its code, its variables and its thread's registers.

import type { Frame } from '../../../model/views';
import { ask } from '../api';
import { div, span } from '../dom';
import { withoutPackage } from '../format';
import { Route } from '../route';
import { placeOf } from '../sidebar';
import { state } from '../state';
import {
  actions,
  addressLink,
  memoryLink,
  note,
  objectLink,
  pane,
  table,
  variableRow,
  wordRow,
  type View,
} from '../widgets';
import { instructionAt, listing, methodName, versionAt, WHOLE_METHOD } from './code';

/** More than the optimiser ever nests. */
const DEEPEST_INLINING = 100;

export const frameView: View = async () => {
  if (state.thread === null)
    return note('No thread has started. Set a breakpoint and continue, or look at the heap.', 'alone');
  const { thread, frames } = await ask('stack', state.thread, { limit: 1 });
  if (frames.total === 0) return note(`${thread.name} has no frames.`, 'alone');
  const { frame, variables, note: caveat } = await ask('frame', thread.id, state.frame);
  const registers = await ask('registers', thread.id).catch(() => []);
  const title = div(
    'title',
    frame.method === null ? span('subject', frame.name) : methodName(frame.name),
    span('faint', [placeOf(frame), frame.isInlined ? 'inlined' : frame.tier].filter(Boolean).join(' · ')),
    actions(
      span('faint', 'pc ', addressLink(frame.pc)),
      span('faint', 'frame ', memoryLink(frame.fp)),
      frame.method !== null && new Route('code', { method: frame.method }).link('', 'All versions'),
      thread.object !== null && objectLink(thread.object, 'Thread object'),
    ),
  );
  const variableRows = variables.map((variable) => variableRow(variable));
  return div(
    'rows',
    title,
    await frameListing(thread.id, frame, frames.items[0]),
    div(
      'columns lower',
      pane(
        'Variables',
        [],
        variables.length > 0 && table(['Name', 'Type', 'Value', 'Stored at'], variableRows),
        caveat !== null ? note(caveat) : variables.length === 0 && note('None.'),
      ),
      pane('Registers', [span('faint', 'of the innermost frame')], table([], registers.map(wordRow))),
    ),
  );
};

async function frameListing(thread: number, frame: Frame, innermost: Frame): Promise<HTMLElement> {
  if (frame.method === null)
    return div('columns listing', pane('Code', [], note('This frame is of a stub or of C code, and has no method.')));
  const callers = frame.isInlined
    ? (await ask('stack', thread, { offset: frame.index, limit: DEEPEST_INLINING })).frames.items
    : [];
  const host = callers.find(({ isInlined }) => !isInlined) ?? frame;
  const [compiled] = await ask('code', host.method!, WHOLE_METHOD);
  const [method] = host === frame ? [compiled] : await ask('bytecode', frame.method);
  const version = versionAt(compiled.versions, frame.pc);
  // A caller's pc is the address to return to, which is just after the call.
  const isCaller = frame.fp !== innermost.fp || frame.pc !== innermost.pc;
  const address = version && instructionAt(version, BigInt(frame.pc) - (isCaller ? 1n : 0n))?.address;
  const inlinedIn = host === frame ? undefined : withoutPackage(host.name);
  return listing({ method, version, inlinedIn, current: { line: frame.line, bci: frame.bci, address } });
}
