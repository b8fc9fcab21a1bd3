// Draws ratios to HotSpot as an SVG: a panel for each figure, a row for each workload, and bars that start at 1.

export interface ChartRow {
  name: string;
  /** One for each panel. */
  ratios: number[];
}

const LABEL_WIDTH = 120;
const PANEL_WIDTH = 190;
const ROW_HEIGHT = 18;
const BAR_HEIGHT = 12;
const TEXT_BASELINE = 10;
const GAP = 4;
const PIXELS_PER_DOUBLING = 42;
const LONGEST_BAR = PANEL_WIDTH / 2 - GAP;
const BETTER = '#2a7f62';
const WORSE = '#c8553d';

export function drawChart(panels: string[], rows: ChartRow[]): string {
  const width = LABEL_WIDTH + panels.length * PANEL_WIDTH;
  const height = topOf(rows.length) + GAP;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...panels.flatMap((title, panel) => [
      text(axisOf(panel), GAP, 'middle', `${title} / HotSpot`),
      `<path d="M${axisOf(panel)} ${topOf(0) - GAP}V${height}" stroke="gray"/>`,
    ]),
    ...rows.flatMap(({ name, ratios }, row) => [
      text(LABEL_WIDTH - GAP, topOf(row), 'end', name),
      ...ratios.map((ratio, panel) => bar(axisOf(panel), topOf(row), ratio)),
    ]),
    '</svg>\n',
  ].join('\n');
}

function topOf(row: number): number {
  return (row + 1.5) * ROW_HEIGHT;
}

function axisOf(panel: number): number {
  return LABEL_WIDTH + (panel + 0.5) * PANEL_WIDTH;
}

/** The scale is logarithmic, so that half and double look equally far from 1. The number stands on the empty side. */
function bar(axis: number, top: number, ratio: number): string {
  const length = Math.round(Math.min(LONGEST_BAR, Math.abs(Math.log2(ratio)) * PIXELS_PER_DOUBLING));
  const isBetter = ratio < 1;
  const place = `x="${isBetter ? axis - length : axis}" y="${top}" width="${length}" height="${BAR_HEIGHT}"`;
  const label = text(isBetter ? axis + GAP : axis - GAP, top, isBetter ? 'start' : 'end', ratio.toFixed(2));
  return `<rect ${place} fill="${isBetter ? BETTER : WORSE}"/>${label}`;
}

function text(x: number, top: number, anchor: 'start' | 'middle' | 'end', content: string): string {
  return `<text x="${x}" y="${top + TEXT_BASELINE}" text-anchor="${anchor}">${content}</text>`;
}
