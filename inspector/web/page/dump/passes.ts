// The graph after one pass, as text and as a drawing. Choosing a block in either chooses it in both.

import type { Compilation, IrBlock, IrNode } from '../../dump-format';
import { div, element, reveal, span, titled, withChildren, type Child } from '../dom';
import { count, counted, withoutPackage } from '../format';
import { Route, type ViewName } from '../route';
import { redraw } from '../state';
import { actions, cell, note, pane, row, table, type View } from '../widgets';
import { changesBetween, withoutStates, type Changes } from './changes';
import { boxesOfBlocks } from './control-flow';
import { drawBoxes, markChosen, MOST_BOXES } from './drawing';
import { chosenCompilation, compilationIndex } from './sidebar';

const shown = { states: false, coldBlocks: true };

export const NO_DUMP =
  'Run a program with -XX:DumpCompilation=Class.method, and open the compilations.jsonl that it writes.';

export function outlineName({ scope }: Compilation): string {
  return scope === 'trace' ? 'Trace tree' : 'Region';
}

export function compilationTitle(route: Route, compilation: Compilation): HTMLElement {
  const { method, size, outcome, outline } = compilation;
  const tab = (view: ViewName, label: string): Child =>
    new Route(view, { compilation: compilationIndex(route) }).link(route.view === view ? 'tab chosen' : 'tab', label);
  const summary = span(outcome.startsWith('failed') ? 'bad' : 'faint', `${size} bytes of bytecode → ${outcome}`);
  const outlineTab = outline.length > 0 && tab('outline', outlineName(compilation));
  const tabs = actions(tab('passes', 'Graph'), tab('inlining', 'Inlining'), outlineTab);
  return div('title', span('subject', method), summary, tabs);
}

export const passesView: View = async (route) => {
  const compilation = chosenCompilation(route);
  if (compilation === undefined) return note(NO_DUMP, 'alone');
  const index = route.integer('pass') ?? 0;
  const pass = compilation.passes[index];
  if (pass === undefined)
    return div('rows', compilationTitle(route, compilation), note('The compilation did not get this far.', 'alone'));
  const text = new GraphText(
    pass.blocks,
    index === 0 ? null : changesBetween(compilation.passes[index - 1].blocks, pass.blocks),
  );
  const nodeCount = pass.blocks.reduce((sum, block) => sum + block.nodes.length, 0);
  const summary = span('faint', `after ${pass.name} · ${counted(nodeCount, 'node')} · ${count(pass.microseconds)} µs`);
  return div(
    'rows',
    compilationTitle(route, compilation),
    div(
      'columns with-graph',
      pane('IR', [summary, actions(toggle('Frame states', 'states'))], ...text.content()),
      drawingPane(pass.blocks, text),
    ),
  );
};

function toggle(label: string, setting: keyof typeof shown): HTMLElement {
  const box = Object.assign(element('input'), { type: 'checkbox', checked: shown[setting] });
  box.addEventListener('change', () => {
    shown[setting] = box.checked;
    redraw();
  });
  return element('label', 'toggle', box, label);
}

function drawingPane(blocks: IrBlock[], text: GraphText): HTMLElement {
  const drawn = blocks.filter((block, index) => shown.coldBlocks || !block.cold || index === 0);
  const heading = [
    span('faint', `${counted(blocks.length, 'block')} · blue in loops, dashed if cold`),
    actions(toggle('Cold blocks', 'coldBlocks')),
  ];
  if (drawn.length > MOST_BOXES)
    return pane('Control flow', heading, note(`No more than ${MOST_BOXES} blocks are drawn.`));
  const drawing = drawBoxes('Control-flow graph', boxesOfBlocks(drawn), (id) => text.goToBlock(id));
  text.onBlockChosen = (chosen) => markChosen(drawing, chosen);
  requestAnimationFrame(() => reveal(drawing.shapes.get(blocks[0].id)));
  return pane('Control flow', heading, drawing.picture);
}

class GraphText {
  onBlockChosen: (id: number) => void = () => {};
  private readonly labels = new Map<number, HTMLElement>();
  /** Each mention of each name. */
  private readonly mentions = new Map<string, HTMLElement[]>();
  private readonly definitions = new Map<string, HTMLElement>();
  private marked: HTMLElement[] = [];

  constructor(
    private readonly blocks: IrBlock[],
    private readonly changes: Changes | null,
  ) {}

  content(): Child[] {
    const rows = this.blocks.flatMap((block) => [
      this.labelRow(block),
      ...block.nodes.map((node) => this.nodeRow(block, node)),
    ]);
    return [this.removedNodes(), table([], rows, 'code ir')];
  }

  goToBlock(id: number): void {
    reveal(this.labels.get(id));
    this.labels.get(id)?.focus();
  }

  private removedNodes(): Child {
    const removed = [...(this.changes?.removed ?? [])];
    if (removed.length === 0) return null;
    const summary = element(
      'summary',
      '',
      `${counted(removed.length, 'node')} removed, with the names that they had before`,
    );
    return withChildren(
      element('details', 'removed', summary),
      removed.map(({ text }) => div('', withoutStates(text))),
    );
  }

  private labelRow({ id, predecessors, loopDepth, cold }: IrBlock): HTMLElement {
    const sources =
      predecessors.length > 0 &&
      span('faint', ...this.tokens(`  from ${predecessors.map((source) => `b${source}`).join(' ')}`));
    const remarks = [loopDepth > 0 ? `loop depth ${loopDepth}` : '', cold ? 'cold' : ''].filter(
      (remark) => remark !== '',
    );
    const made = row(cell('wide', span('subject', `b${id}`), sources), cell('remark', remarks.join(' · ')));
    made.classList.add('label');
    made.addEventListener('focus', () => this.onBlockChosen(id));
    this.labels.set(id, made);
    return made;
  }

  private nodeRow(block: IrBlock, node: IrNode): HTMLElement {
    const [, value, operation, operands] = /^(?:(v\d+) = )?(\S*)(.*)$/s.exec(
      shown.states ? node.text : withoutStates(node.text),
    )!;
    const result = value === undefined ? [] : [...this.tokens(value), ' = '];
    const place = titled(cell('remark', node.place !== undefined && withoutPackage(node.place)), node.place ?? '');
    const made = row(cell('wrap', ...result, span('keyword', operation), ...this.tokens(operands)), place);
    made.classList.toggle('added', this.changes?.added.has(node) ?? false);
    if (value !== undefined) this.definitions.set(value, made);
    made.addEventListener('focus', () => {
      this.markUses(value);
      this.onBlockChosen(block.id);
    });
    return made;
  }

  /** The name of a value leads to its definition, and that of a block to its label. */
  private tokens(text: string): Child[] {
    return text.split(/(?<![^ ])([vb]\d+)(?![^ \]])/).map((part, index) => {
      if (index % 2 === 0) return part;
      const token = span('token', part);
      if (!this.mentions.has(part)) this.mentions.set(part, []);
      this.mentions.get(part)!.push(token);
      token.addEventListener('click', () =>
        part.startsWith('b') ? this.goToBlock(Number(part.slice(1))) : this.definitions.get(part)?.focus(),
      );
      return token;
    });
  }

  private markUses(value: string | undefined): void {
    for (const token of this.marked) token.classList.remove('marked');
    this.marked = this.mentions.get(value ?? '') ?? [];
    for (const token of this.marked) token.classList.add('marked');
  }
}
