// Which nodes a pass added and removed.

import type { IrBlock, IrNode } from '../../dump-format';

export interface Changes {
  readonly added: Set<IrNode>;
  readonly removed: Set<IrNode>;
}

/** Values and blocks are numbered afresh after each pass, and a frame state changes whenever a value in it does. */
function shapeOf(node: IrNode): string {
  return withoutStates(node.text).replace(/\b[vb]\d+\b/g, '');
}

export function withoutStates(text: string): string {
  return text.replace(/ \[[^ ]+@\d+.*\]/, '');
}

/** Nodes keep their ids through most passes. Those of a pass that numbers them again are paired by shape alone. */
export function changesBetween(before: IrBlock[], after: IrBlock[]): Changes {
  const removed = new Set(before.flatMap(({ nodes }) => nodes));
  const added = new Set(after.flatMap(({ nodes }) => nodes));
  for (const keyOf of [(node: IrNode) => `${node.id} ${shapeOf(node)}`, shapeOf]) {
    const unpaired = new Map<string, IrNode[]>();
    for (const node of removed) {
      const key = keyOf(node);
      if (!unpaired.has(key)) unpaired.set(key, []);
      unpaired.get(key)!.push(node);
    }
    for (const node of added) {
      const partner = unpaired.get(keyOf(node))?.pop();
      if (partner === undefined) continue;
      removed.delete(partner);
      added.delete(node);
    }
  }
  return { added, removed };
}
