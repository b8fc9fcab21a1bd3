// What the page and the server say to each other. The page posts a JSON array of arguments to `api/NAME`, and gets
// lines of JSON: any number of progress reports, then a result or an error.

import type { Session } from '../model/session';
import type { Status } from '../model/views';

/** The slow requests, each with the number of arguments that come before its `Progress`. */
export const SEARCHES = { histogram: 1, instances: 2, whyAlive: 1 } as const;

export const RESUMPTIONS = ['continue', 'step', 'next', 'finish'] as const;

export const QUERIES = [
  'threads',
  'stack',
  'frame',
  'registers',
  'locks',
  'object',
  'statics',
  'whatis',
  'memory',
  'regions',
  'code',
  'bytecode',
  'log',
  'complete',
  'breakpoints',
  'setBreakpoint',
  'watch',
  'deleteBreakpoint',
  'interrupt',
  'detach',
] as const;

export type Resumption = (typeof RESUMPTIONS)[number];

export interface Api extends Pick<Session, keyof typeof SEARCHES | Resumption | (typeof QUERIES)[number]> {
  /** Null when the server has only a dump. */
  status(): Status | null;
  /** Answers once the target is not running, whichever page resumed it. */
  untilStopped(): void;
  dump(): { readonly name: string; readonly text: string } | null;
}

export type Reply = { readonly progress: number } | { readonly result: unknown } | { readonly error: string };
