// Replaces the panes of the page without losing the user's place in them.

import { byId, reveal } from './dom';

function panesOf(area: HTMLElement): Map<string | null, Element> {
  return new Map([...area.querySelectorAll('.pane')].map((pane) => [pane.getAttribute('aria-label'), pane]));
}

/** With `keepsPlace`, each new pane takes over the scrolling and the focused row of the old one of its name. */
export function replacePanes(id: string, content: HTMLElement[], keepsPlace: boolean): void {
  const area = byId(id);
  const places = [...panesOf(area)].map(([name, pane]) => {
    const { scrollTop, scrollLeft } = pane.querySelector('.content')!;
    const focused = [...pane.querySelectorAll('.row')].findIndex((row) => row.contains(document.activeElement));
    return { name, scrollTop, scrollLeft, focused };
  });
  area.replaceChildren(...content);
  const panes = panesOf(area);
  for (const { name, scrollTop, scrollLeft, focused } of keepsPlace ? places : []) {
    panes.get(name)?.querySelector('.content')!.scrollTo(scrollLeft, scrollTop);
    panes.get(name)?.querySelectorAll<HTMLElement>('.row')[focused]?.focus({ preventScroll: true });
  }
  for (const row of area.querySelectorAll(keepsPlace ? '.row.chosen' : '.row.chosen, .row.current')) reveal(row);
}
