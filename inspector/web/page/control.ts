// Running, stepping and breakpoints.

import type { Resumption } from '../protocol';
import { ask } from './api';
import { Route } from './route';
import { isStoppedProcess, redraw, state } from './state';

/** A step that takes less than this never shows the page as running, so stepping does not flicker. */
const QUICK_STEP_MILLISECONDS = 150;

let isResuming = false;

export async function readStatus(): Promise<void> {
  const status = await ask('status');
  state.status = status;
  state.breakpoints = status?.state === 'stopped' && status.kind === 'process' ? await ask('breakpoints') : [];
  if (status?.stop?.thread != null) state.thread = status.stop.thread;
}

export async function resume(how: Resumption): Promise<void> {
  if (!isStoppedProcess() || isResuming) return;
  await followRun(how === 'continue' ? ask(how) : ask(how, state.thread ?? undefined));
}

/** Shows the target as running until `stop` settles, and then shows where it is. */
export async function followRun(stop: Promise<unknown>): Promise<void> {
  isResuming = true;
  const timer = setTimeout(() => {
    state.status = { ...state.status!, state: 'running', stop: null };
    redraw();
  }, QUICK_STEP_MILLISECONDS);
  try {
    await stop;
  } catch (error) {
    if (state.status?.state === 'running') await showStop();
    throw error;
  } finally {
    clearTimeout(timer);
    isResuming = false;
  }
  await showStop();
}

async function showStop(): Promise<void> {
  await readStatus();
  state.epoch = Date.now();
  state.frame = state.status?.stop?.frame?.index ?? 0;
  const route = new Route('frame', state.thread === null ? {} : { thread: state.thread, index: state.frame });
  if (location.hash !== route.href) history.pushState(null, '', route.href);
  redraw();
}

export async function pause(): Promise<void> {
  if (isResuming) await ask('interrupt');
}

export async function detach(): Promise<void> {
  await ask('detach');
  await readStatus();
  redraw();
}

export async function changeBreakpoints(change: Promise<unknown>): Promise<void> {
  await change;
  state.breakpoints = await ask('breakpoints');
  redraw();
}

export function toggleBreakpoint(location: string): Promise<void> {
  const existing = state.breakpoints.find((breakpoint) => breakpoint.location === location);
  return changeBreakpoints(
    existing === undefined ? ask('setBreakpoint', location) : ask('deleteBreakpoint', existing.id),
  );
}
