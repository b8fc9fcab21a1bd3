// The bar at the top, and the status line at the bottom.

import type { Resumption } from '../protocol';
import { detach, pause, resume } from './control';
import { button, byId, fill, span, titled, type Child } from './dom';
import { DUMP_VIEWS, Route, type ViewName } from './route';
import { attempt, state } from './state';
import { routeTo } from './views/objects';
import { nameInput } from './widgets';

interface Tab {
  readonly label: string;
  /** The tab leads to the first. */
  readonly views: ViewName[];
}

const TABS: Tab[] = [
  { label: 'Frame', views: ['frame'] },
  { label: 'Heap', views: ['heap'] },
  { label: 'Classes', views: ['classes', 'instances'] },
  { label: 'Locks', views: ['locks'] },
  { label: 'Log', views: ['log'] },
  { label: 'Compilations', views: DUMP_VIEWS },
];

const STEPS: Record<Exclude<Resumption, 'continue'>, string> = { step: 'Step', next: 'Next', finish: 'Finish' };

export function showSearchBox(): void {
  fill(
    'search',
    nameInput('go-to', 'Go to an address, class, method or field   /', async (name) => (await routeTo(name)).go()),
  );
}

export function showHeader(route: Route): void {
  const tabs = state.status === null ? TABS.slice(-1) : TABS;
  fill(
    'tabs',
    ...tabs.map((tab, index) =>
      titled(routeOf(tab).link(tab.views.includes(route.view) ? 'tab chosen' : 'tab', tab.label), `Key ${index + 1}`),
    ),
  );
  fill(
    'controls',
    ...runControls(),
    titled(button('◐', switchTheme, 'quiet'), 'Light or dark (t)'),
    titled(button('?', showHelp, 'quiet'), 'Keys (?)'),
  );
  showStatus();
}

function routeOf({ views: [view] }: Tab): Route {
  return new Route(view, view === 'frame' && state.thread !== null ? { thread: state.thread, index: state.frame } : {});
}

function runControls(): Child[] {
  const { status } = state;
  if (status?.kind !== 'process') return [];
  const control = (label: string, action: () => Promise<void>, isEnabled: boolean, key?: string): Child => {
    const made = titled(
      button(label, () => attempt(action), label.toLowerCase()),
      key === undefined ? 'Let the program run on' : `Key ${key}`,
    );
    made.disabled = !isEnabled;
    return made;
  };
  const isStopped = status.state === 'stopped';
  const isRunning = status.state === 'running';
  return [
    isRunning ? control('Pause', pause, true, 'p') : control('Continue', () => resume('continue'), isStopped, 'c'),
    ...Object.entries(STEPS).map(([how, label]) => control(label, () => resume(how as Resumption), isStopped, how[0])),
    control('Detach', detach, isStopped || isRunning),
  ];
}

function showStatus(): void {
  const { status, dump } = state;
  document.title = `${status?.name ?? dump?.name} · Ouro inspector`;
  if (status === null) {
    fill('message');
    return fill('target', dump?.name ?? null);
  }
  fill('state', span(`state ${status.state}`, status.kind === 'process' ? status.state : status.kind));
  fill('message', status.stop?.text ?? null, ...status.warnings.map((warning) => span('bad', ` ${warning}`)));
  fill('target', [status.name, Object.values(status.schemes).join(', ')].join(' · '));
}

export function showHelp(): void {
  (byId('help') as HTMLDialogElement).showModal();
}

/** The page follows the system until this is used. */
export function switchTheme(): void {
  const isDark =
    (localStorage.getItem('theme') ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light')) ===
    'dark';
  localStorage.setItem('theme', isDark ? 'light' : 'dark');
  applyTheme();
}

export function applyTheme(): void {
  document.documentElement.style.colorScheme = localStorage.getItem('theme') ?? '';
}
