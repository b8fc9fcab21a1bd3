// Makes elements. A string always becomes a text node, so nothing that comes from the target is ever read as HTML.

export type Child = Node | string | null | false;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== null && child !== false);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  made.append(...present(children));
  return made;
}

export function span(className: string, ...children: Child[]): HTMLElement {
  return element('span', className, ...children);
}

export function div(className: string, ...children: Child[]): HTMLElement {
  return element('div', className, ...children);
}

/** For lists that may be too long to spread into arguments. */
export function withChildren<Parent extends Element>(parent: Parent, children: Iterable<Node>): Parent {
  for (const child of children) parent.append(child);
  return parent;
}

export function titled<Target extends HTMLElement>(target: Target, title: string): Target {
  target.title = title;
  return target;
}

export function button(label: string, action: () => void, className = ''): HTMLButtonElement {
  const made = element('button', className, label);
  made.type = 'button';
  made.addEventListener('click', action);
  return made;
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...present(children));
  return made;
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}

export function fill(id: string, ...children: Child[]): void {
  byId(id).replaceChildren(...present(children));
}

/** Brings an element to the middle of its pane, unless it is in sight already. */
export function reveal(target: Element | null | undefined): void {
  const scroller = target?.closest('.content');
  if (!target || !scroller) return;
  const box = target.getBoundingClientRect();
  const view = scroller.getBoundingClientRect();
  if (box.top < view.top || box.bottom > view.bottom) scroller.scrollTop += box.top - view.top - view.height / 3;
  if (target instanceof SVGElement && (box.left < view.left || box.right > view.right)) {
    scroller.scrollLeft += box.left - view.left - view.width / 2;
  }
}
