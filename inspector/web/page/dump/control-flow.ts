// The blocks of the IR, as boxes to draw.

import type { IrBlock } from '../../dump-format';
import { counted } from '../format';
import type { Arrow, Box } from './drawing';

export function boxesOfBlocks(blocks: IrBlock[]): Box[] {
  const coldIds = new Set(blocks.filter(({ cold }) => cold).map(({ id }) => id));
  return blocks.map((block) => ({
    id: block.id,
    label: labelOf(block),
    className: `${block.cold ? 'cold' : ''} ${block.loopDepth > 0 ? 'in-loop' : ''}`,
    tip: counted(block.nodes.length, 'node'),
    arrows: block.successors.map((to, index) => arrowOf(block, index, coldIds.has(to))),
  }));
}

function arrowOf(from: IrBlock, index: number, leadsToCold: boolean): Arrow {
  const to = from.successors[index];
  const share = shareOf(from, index);
  return {
    to,
    className: from.cold || leadsToCold ? 'cold' : '',
    width: 0.8 + share,
    isMain: !from.cold && share >= 0.5,
    tip: `b${from.id} → b${to}, taken ${Math.round(share * 100)}% of the time`,
  };
}

function shareOf({ weights }: IrBlock, index: number): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return total === 0 ? 1 / weights.length : weights[index] / total;
}

/** The block's name, and how it ends unless that is a plain jump. */
function labelOf({ id, nodes }: IrBlock): string {
  const [ending] = nodes[nodes.length - 1].text.split(' ');
  return ending === 'Jump' ? `b${id}` : `b${id} ${ending}`;
}
