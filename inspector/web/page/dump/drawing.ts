// Lays out and draws boxes joined by arrows.

import { graphlib, layout } from '@dagrejs/dagre';
import { reveal, svg } from '../dom';

/** Laying out more than this would freeze the page for many seconds. */
export const MOST_BOXES = 600;

const BOX_HEIGHT = 22;
const CHARACTER_WIDTH = 6.7;
const PADDING = 8;
/** A wide graph shrinks to fit its pane, but no further than this. */
const SMALLEST_SCALE = 0.7;
const MAIN_WEIGHT = 4;

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Arrow {
  readonly to: number;
  readonly className: string;
  readonly width: number;
  /** Drawn straighter, so that the path of such arrows runs down the page. */
  readonly isMain: boolean;
  readonly tip: string;
}

export interface Box {
  readonly id: number;
  readonly label: string;
  readonly className: string;
  readonly tip: string;
  readonly arrows: Arrow[];
}

export interface Drawing {
  readonly picture: SVGElement;
  /** By the id of the box. */
  readonly shapes: Map<number, SVGElement>;
}

/** Arrows to boxes that are not among `boxes` are left out. */
export function drawBoxes(name: string, boxes: Box[], choose: (id: number) => void): Drawing {
  const graph = layOut(boxes);
  const { width = 0, height = 0 } = graph.graph();
  const picture = svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, class: 'graph', role: 'img', 'aria-label': name },
    arrowHead(),
  );
  Object.assign(picture.style, { maxWidth: `${width}px`, minWidth: `${width * SMALLEST_SCALE}px` });
  for (const edge of graph.edges()) {
    const { arrow, points } = graph.edge(edge);
    picture.append(drawArrow(arrow as Arrow, points, graph.node(edge.w).y <= graph.node(edge.v).y));
  }
  const shapes = new Map<number, SVGElement>();
  for (const box of boxes) {
    const shape = drawBox(box, graph.node(String(box.id)));
    shape.addEventListener('click', () => choose(box.id));
    shapes.set(box.id, shape);
    picture.append(shape);
  }
  return { picture, shapes };
}

export function markChosen({ shapes }: Drawing, chosen: number): void {
  for (const [id, shape] of shapes) shape.classList.toggle('chosen', id === chosen);
  reveal(shapes.get(chosen));
}

function layOut(boxes: Box[]): graphlib.Graph {
  const graph = new graphlib.Graph().setGraph({ nodesep: 16, edgesep: 12, ranksep: 26, marginx: 16, marginy: 16 });
  for (const { id, label } of boxes) {
    graph.setNode(String(id), { width: label.length * CHARACTER_WIDTH + 2 * PADDING, height: BOX_HEIGHT });
  }
  for (const { id, arrows } of boxes) {
    for (const arrow of arrows.filter(({ to }) => graph.hasNode(String(to)))) {
      graph.setEdge(String(id), String(arrow.to), { weight: arrow.isMain ? MAIN_WEIGHT : 1, arrow });
    }
  }
  layout(graph);
  return graph;
}

function drawBox({ label, className, tip }: Box, { x, y, width }: Point & { width: number }): SVGElement {
  return svg(
    'g',
    { class: `block ${className}`, transform: `translate(${x} ${y})` },
    svg('title', {}, tip),
    svg('rect', { x: -width / 2, y: -BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 4 }),
    svg('text', {}, label),
  );
}

function drawArrow({ className, width, tip }: Arrow, points: Point[], isBackward: boolean): SVGElement {
  const attributes = {
    class: `edge ${isBackward ? 'backward' : ''} ${className}`,
    d: curveThrough(points),
    'stroke-width': width,
    'marker-end': 'url(#arrow)',
  };
  return svg('path', attributes, svg('title', {}, tip));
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
