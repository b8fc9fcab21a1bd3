// What the page knows beyond its URL.

import { messageOf } from '../../inspector-error';
import type { Breakpoint, Status } from '../../model/views';
import type { Dump } from '../dump-format';
import { fill, span } from './dom';

interface State {
  /** Null when there is no VM, and only a dump. */
  status: Status | null;
  breakpoints: Breakpoint[];
  thread: number | null;
  frame: number;
  /** Changes whenever the target runs, after which objects may have moved. */
  epoch: number;
  dump: Dump | null;
}

export const state: State = { status: null, breakpoints: [], thread: null, frame: 0, epoch: 0, dump: null };

export const changes = new EventTarget();

/** Asks for the page to be drawn again. */
export function redraw(): void {
  changes.dispatchEvent(new Event('redraw'));
}

export function isStoppedProcess(): boolean {
  return state.status?.kind === 'process' && state.status.state === 'stopped';
}

/** Runs something that the user asked for. A failure goes to the status line. */
export function attempt(action: () => Promise<unknown>): void {
  action().catch((error: unknown) => fill('message', span('bad', messageOf(error))));
}
