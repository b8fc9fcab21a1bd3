// What is shown is in the URL's fragment, like `#object?at=0x7f3a10`, so the browser's history gives back and forward.

import { element, type Child } from './dom';

export type ViewName =
  | 'frame'
  | 'code'
  | 'address'
  | 'object'
  | 'memory'
  | 'statics'
  | 'alive'
  | 'heap'
  | 'classes'
  | 'instances'
  | 'locks'
  | 'log'
  | 'passes'
  | 'inlining'
  | 'outline';

export const DUMP_VIEWS: ViewName[] = ['passes', 'inlining', 'outline'];

type Settings = Record<string, string | number>;

export class Route {
  constructor(
    readonly view: ViewName,
    private readonly settings: Settings = {},
  ) {}

  static current(): Route | null {
    const [view, query] = location.hash.slice(1).split('?');
    return view === '' ? null : new Route(view as ViewName, Object.fromEntries(new URLSearchParams(query)));
  }

  text(name: string): string {
    return String(this.settings[name] ?? '');
  }

  integer(name: string): number | null {
    return /^\d+$/.test(this.text(name)) ? Number(this.text(name)) : null;
  }

  with(changes: Settings): Route {
    return new Route(this.view, { ...this.settings, ...changes });
  }

  get href(): string {
    const query = new URLSearchParams(Object.entries(this.settings).map(([name, value]) => [name, String(value)]));
    return query.size === 0 ? `#${this.view}` : `#${this.view}?${query}`;
  }

  link(className: string, ...children: Child[]): HTMLAnchorElement {
    const anchor = element('a', className, ...children);
    anchor.href = this.href;
    return anchor;
  }

  go(): void {
    location.hash = this.href;
  }
}
