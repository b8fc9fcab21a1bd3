// Draws a control-flow graph.

import { graphlib, layout } from '@dagrejs/dagre';
import type { IrBlock } from '../../dump-format';
import { svg } from '../dom';
import { counted } from '../format';

const BLOCK_HEIGHT = 22;
const CHARACTER_WIDTH = 6.7;
const PADDING = 8;
/** A wide graph shrinks to fit its pane, but no further than this. */
const SMALLEST_SCALE = 0.7;

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Drawing {
  readonly picture: SVGElement;
  /** By block id. */
  readonly shapes: Map<number, SVGElement>;
}

/** Edges to blocks that are not among `blocks` are left out. */
export function drawGraph(blocks: IrBlock[], choose: (id: number) => void): Drawing {
  const graph = layOut(blocks);
  const { width = 0, height = 0 } = graph.graph();
  const picture = svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, class: 'graph', role: 'img', 'aria-label': 'Control-flow graph' },
    arrowHead(),
  );
  Object.assign(picture.style, { maxWidth: `${width}px`, minWidth: `${width * SMALLEST_SCALE}px` });
  const byId = new Map(blocks.map((block) => [String(block.id), block]));
  for (const edge of graph.edges()) {
    const isBackward = graph.node(edge.w).y <= graph.node(edge.v).y;
    picture.append(drawEdge(byId.get(edge.v)!, byId.get(edge.w)!, graph.edge(edge).points, isBackward));
  }
  const shapes = new Map<number, SVGElement>();
  for (const block of blocks) {
    const shape = drawBlock(block, graph.node(String(block.id)));
    shape.addEventListener('click', () => choose(block.id));
    shapes.set(block.id, shape);
    picture.append(shape);
  }
  return { picture, shapes };
}

function layOut(blocks: IrBlock[]): graphlib.Graph {
  const graph = new graphlib.Graph().setGraph({ nodesep: 16, edgesep: 12, ranksep: 26, marginx: 16, marginy: 16 });
  for (const block of blocks) {
    graph.setNode(String(block.id), {
      width: labelOf(block).length * CHARACTER_WIDTH + 2 * PADDING,
      height: BLOCK_HEIGHT,
    });
  }
  for (const block of blocks) {
    block.successors.forEach((successor, index) => {
      // A heavier edge is drawn straighter, so the likely path runs down the page.
      const weight = !block.cold && shareOf(block, index) >= 0.5 ? 4 : 1;
      if (graph.hasNode(String(successor))) graph.setEdge(String(block.id), String(successor), { weight });
    });
  }
  layout(graph);
  return graph;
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

function drawBlock(block: IrBlock, { x, y, width }: Point & { width: number }): SVGElement {
  return svg(
    'g',
    {
      class: `block ${block.cold ? 'cold' : ''} ${block.loopDepth > 0 ? 'in-loop' : ''}`,
      transform: `translate(${x} ${y})`,
    },
    svg('title', {}, counted(block.nodes.length, 'node')),
    svg('rect', { x: -width / 2, y: -BLOCK_HEIGHT / 2, width, height: BLOCK_HEIGHT, rx: 4 }),
    svg('text', {}, labelOf(block)),
  );
}

function drawEdge(from: IrBlock, to: IrBlock, points: Point[], isBackward: boolean): SVGElement {
  const share = shareOf(from, from.successors.indexOf(to.id));
  const className = `edge ${isBackward ? 'backward' : ''} ${from.cold || to.cold ? 'cold' : ''}`;
  const attributes = {
    class: className,
    d: curveThrough(points),
    'stroke-width': 0.8 + share,
    'marker-end': 'url(#arrow)',
  };
  return svg(
    'path',
    attributes,
    svg('title', {}, `b${from.id} → b${to.id}, taken ${Math.round(share * 100)}% of the time`),
  );
}

function curveThrough(points: Point[]): string {
  const parts = [`M${points[0].x} ${points[0].y}`];
  for (let index = 1; index < points.length - 1; index++) {
    const [corner, next] = [points[index], points[index + 1]];
    parts.push(`Q${corner.x} ${corner.y} ${(corner.x + next.x) / 2} ${(corner.y + next.y) / 2}`);
  }
  const last = points[points.length - 1];
  return `${parts.join('')}L${last.x} ${last.y}`;
}

function arrowHead(): SVGElement {
  const size = { markerWidth: 6, markerHeight: 6, markerUnits: 'userSpaceOnUse' };
  return svg('marker', { id: 'arrow', refX: 6, refY: 3, orient: 'auto', ...size }, svg('path', { d: 'M0 0L6 3L0 6z' }));
}
