// The threads, the chosen thread's stack, and the breakpoints.

import type { Breakpoint, Frame, Thread } from '../../model/views';
import { ask } from './api';
import { changeBreakpoints } from './control';
import { button, div, span, titled } from './dom';
import { counted, fileName, withoutPackage } from './format';
import { Route } from './route';
import { attempt, isStoppedProcess, state } from './state';
import { cell, choice, nameInput, note, pager, pane, row, table } from './widgets';

const FRAMES_PER_PAGE = 200;

/** Settles which thread and frame are meant, since a route need not say. */
export async function chooseFrame(route: Route): Promise<Thread[]> {
  const threads = await ask('threads');
  if (route.view === 'frame' && route.integer('thread') !== null) state.thread = route.integer('thread');
  if (!threads.some((thread) => thread.id === state.thread)) state.thread = threads[0]?.id ?? null;
  if (route.view === 'frame' && state.thread !== null)
    state.frame = route.integer('index') ?? (await firstJavaFrame(state.thread));
  return threads;
}

/** A thread that waits is deep in the VM, but what matters is usually the Java code that took it there. */
async function firstJavaFrame(thread: number): Promise<number> {
  const { frames } = await ask('stack', thread, { limit: FRAMES_PER_PAGE });
  return frames.items.find((frame) => !frame.isVm && frame.method !== null)?.index ?? 0;
}

export async function targetSidebar(threads: Thread[]): Promise<HTMLElement[]> {
  const panes = [
    pane('Threads', [span('faint', String(threads.length))], table([], threads.map(threadRow), 'list')),
    await stackPane(),
  ];
  return isStoppedProcess() ? [...panes, breakpointPane()] : panes;
}

function threadRow({ id, name, state: threadState }: Thread): HTMLElement {
  const link = new Route('frame', { thread: id }).link('', name);
  return choice(
    id === state.thread,
    titled(cell('clip', link), name),
    cell(`remark ${threadState === 'blocked' ? 'bad' : ''}`, threadState),
  );
}

async function stackPane(): Promise<HTMLElement> {
  const thread = state.thread;
  if (thread === null) return pane('Stack', [], note('No thread has started.'));
  const offset = state.frame - (state.frame % FRAMES_PER_PAGE);
  const { frames, problem } = await ask('stack', thread, { offset, limit: FRAMES_PER_PAGE });
  const heading =
    pager(new Route('frame', { thread }), frames, 'index') ?? span('faint', counted(frames.total, 'frame'));
  const rows = frames.items.map((frame) => frameRow(thread, frame));
  return pane('Stack', [heading], table([], rows, 'list'), problem !== null && note(problem, 'bad'));
}

export function placeOf({ file, line }: Frame): string {
  if (file === null) return '';
  return line === null ? fileName(file) : `${fileName(file)}:${line}`;
}

function frameRow(thread: number, frame: Frame): HTMLElement {
  const name = frame.method === null ? frame.name : withoutPackage(frame.name);
  const link = new Route('frame', { thread, index: frame.index }).link(frame.isVm ? 'faint' : '', name);
  const line = frame.line !== null && span('faint', `:${frame.line}`);
  const tier = frame.isInlined ? 'inlined' : frame.isVm && frame.method !== null ? 'VM' : frame.tier;
  return choice(
    frame.index === state.frame,
    titled(cell('clip', link, line), `${frame.name} ${placeOf(frame)}`),
    cell('remark', tier),
  );
}

function breakpointPane(): HTMLElement {
  const input = nameInput('new-breakpoint', 'Class.method or File.java:12', (location) =>
    changeBreakpoints(ask('setBreakpoint', location)),
  );
  return pane('Breakpoints', [], table([], state.breakpoints.map(breakpointRow), 'list'), input);
}

function breakpointRow({ id, kind, location, addresses, hits, note: caveat }: Breakpoint): HTMLElement {
  const remove = titled(
    button('×', () => attempt(() => changeBreakpoints(ask('deleteBreakpoint', id))), 'quiet primary'),
    `Delete ${location}`,
  );
  const progress = addresses.length === 0 && hits === 0 ? 'pending' : counted(hits, 'hit');
  const label = cell(
    'clip',
    span('faint', `${id} `),
    kind === 'watch' ? `watch ${location}` : location,
    caveat !== null && div('caveat', caveat),
  );
  return row(titled(label, location), cell('remark', progress, remove));
}
