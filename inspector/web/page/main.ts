// The page: draws whatever the URL names, again each time that it or the target changes.

import { messageOf } from '../../inspector-error';
import { parseDump } from '../dump-format';
import { ask, type Watcher } from './api';
import { followRun, readStatus } from './control';
import { byId, div, fill } from './dom';
import { inliningView } from './dump/inlining';
import { outlineView } from './dump/outline';
import { passesView } from './dump/passes';
import { dumpSidebar } from './dump/sidebar';
import { count } from './format';
import { applyTheme, showHeader, showSearchBox } from './header';
import { listenToKeys } from './keyboard';
import { replacePanes } from './panes';
import { DUMP_VIEWS, Route, type ViewName } from './route';
import { chooseFrame, targetSidebar } from './sidebar';
import { attempt, changes, state } from './state';
import { codeView } from './views/code';
import { frameView } from './views/frame';
import { classesView, heapView, instancesView } from './views/heap';
import { locksView } from './views/locks';
import { logView } from './views/log';
import { addressView, aliveView, memoryView, objectView, staticsView } from './views/objects';
import { note, type View } from './widgets';

const VIEWS: Record<ViewName, View> = {
  frame: frameView,
  code: codeView,
  address: addressView,
  object: objectView,
  memory: memoryView,
  statics: staticsView,
  alive: aliveView,
  heap: heapView,
  classes: classesView,
  instances: instancesView,
  locks: locksView,
  log: logView,
  passes: passesView,
  inlining: inliningView,
  outline: outlineView,
};

const NOT_STOPPED = {
  running: 'The program is running. Press p to pause it.',
  exited: 'The program has exited.',
  detached: 'The inspector has detached, and the program runs on.',
};

let drawing = new AbortController();
/** The URL and the epoch of what is on the page. */
let drawn = '';

async function draw(): Promise<void> {
  drawing.abort();
  drawing = new AbortController();
  const { signal } = drawing;
  const route = currentRoute();
  const onProgress = (objects: number): void =>
    fill('main', note(`Tracing the heap: ${count(objects)} objects so far…`, 'alone'));
  byId('main').ariaBusy = 'true';
  let side: HTMLElement[] = [];
  let main: HTMLElement;
  try {
    side = await sidebarFor(route);
    main = await mainFor(route, { signal, onProgress });
  } catch (error) {
    main = note(messageOf(error), 'alone bad');
  }
  if (signal.aborted) return;
  const identity = `${route.href} ${state.epoch}`;
  showHeader(route);
  replacePanes('side', side, true);
  replacePanes('main', [...staleAddressWarning(route), main], identity === drawn);
  drawn = identity;
  byId('main').ariaBusy = 'false';
}

function currentRoute(): Route {
  const route = Route.current();
  if (state.status === null) return route !== null && isAboutDump(route) ? route : new Route('passes');
  return route !== null && Object.hasOwn(VIEWS, route.view)
    ? route
    : new Route(state.status.kind === 'image' ? 'heap' : 'frame');
}

function isAboutDump({ view }: Route): boolean {
  return DUMP_VIEWS.includes(view);
}

async function sidebarFor(route: Route): Promise<HTMLElement[]> {
  if (isAboutDump(route)) return dumpSidebar(route);
  return state.status?.state === 'stopped' ? targetSidebar(await chooseFrame(route)) : [];
}

async function mainFor(route: Route, watcher: Watcher): Promise<HTMLElement> {
  const targetState = state.status?.state ?? 'stopped';
  if (targetState !== 'stopped' && !isAboutDump(route)) return note(NOT_STOPPED[targetState], 'alone');
  return VIEWS[route.view](route, watcher);
}

/** Each entry of the history remembers when it was first shown. */
function staleAddressWarning(route: Route): HTMLElement[] {
  if (history.state === null) history.replaceState(state.epoch, '');
  const isStale = history.state < state.epoch && route.text('at').startsWith('0x');
  return isStale
    ? [div('banner', 'The program has run since you came to this address, so what was here may have moved.')]
    : [];
}

attempt(async () => {
  applyTheme();
  listenToKeys();
  const [file] = await Promise.all([ask('dump'), readStatus()]);
  if (file === null) showSearchBox();
  else state.dump = parseDump(file.name, file.text);
  window.addEventListener('hashchange', () => attempt(draw));
  changes.addEventListener('redraw', () => attempt(draw));
  await draw();
  if (state.status?.state === 'running') await followRun(ask('untilStopped'));
});
