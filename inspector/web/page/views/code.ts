// Source, bytecode and machine code side by side. Choosing a row in one marks what corresponds to it in the others.

import type { Bytecode, CompiledVersion, Hex, Instruction, MethodBytecode, MethodCode } from '../../../model/views';
import { ask } from '../api';
import { toggleBreakpoint } from '../control';
import { button, div, reveal, span, titled, type Child } from '../dom';
import { bytes, fileName, shortened } from '../format';
import { Route } from '../route';
import { attempt, isStoppedProcess, state } from '../state';
import { actions, addressLink, cell, note, pane, row, table, withLinks, type View } from '../widgets';

/** Rows can only be linked to those that are on the page, so a method is fetched whole. */
export const WHOLE_METHOD = { limit: 50_000 };

/** Where a row is in the method whose source is shown. */
export interface Position {
  readonly line: number | null;
  readonly bci: number | null;
}

export interface Listing {
  readonly method: MethodBytecode;
  readonly version: CompiledVersion | undefined;
  /** The method that `version` is the code of, if that has `method` inlined in it. */
  readonly inlinedIn?: string;
  readonly versionLinks?: Child[];
  /** What to mark as running. */
  readonly current?: Position & { readonly address: Hex | undefined };
}

export const codeView: View = async (route) => {
  const overloads = await ask('code', route.text('method'), WHOLE_METHOD);
  return methodCode(overloads, route, null);
};

/** Shows the version that holds `address`, or else the one that the route names, or else the one in use. */
export function methodCode(overloads: MethodCode[], route: Route, address: Hex | null): HTMLElement {
  const method = overloads[route.integer('overload') ?? 0] ?? overloads[0];
  const { versions } = method;
  const version =
    versions.find(({ start }) => start === route.text('version')) ??
    (address === null ? undefined : versionAt(versions, address)) ??
    versions.find(({ isCurrent }) => isCurrent) ??
    versions[0];
  const at = address === null || version === undefined ? undefined : instructionAt(version, BigInt(address));
  const versionLinks = versions.map((each) =>
    titled(
      route.with({ version: each.start }).link(each === version ? 'tab chosen' : 'tab', each.tier),
      `${each.size} bytes at ${each.start}`,
    ),
  );
  const signatures = overloads.map((each, overload) =>
    overloads.length === 1
      ? span('faint', each.descriptor)
      : route.with({ overload }).link(each === method ? 'tab chosen' : 'tab', each.descriptor),
  );
  const breakHere = isStoppedProcess() && button('Break on entry', () => attempt(() => toggleBreakpoint(method.name)));
  const title = div('title', methodName(method.name), ...signatures, actions(span('faint', method.profile), breakHere));
  return div('rows', title, listing({ method, version, versionLinks, current: at }));
}

/** With a link to the static fields of its class. */
export function methodName(name: string): HTMLElement {
  const dot = name.lastIndexOf('.');
  if (dot < 0) return span('subject', name);
  const holder = new Route('statics', { class: name.slice(0, dot) }).link('', name.slice(0, dot));
  return span('subject', titled(holder, 'Static fields'), name.slice(dot));
}

export function versionAt(versions: CompiledVersion[], address: Hex): CompiledVersion | undefined {
  return versions.find(
    ({ start, size }) => BigInt(address) >= BigInt(start) && BigInt(address) <= BigInt(start) + BigInt(size),
  );
}

export function instructionAt(version: CompiledVersion, address: bigint): Instruction | undefined {
  return version.instructions.items.findLast((instruction) => BigInt(instruction.address) <= address);
}

export function listing(shown: Listing): HTMLElement {
  const links = new LinkedRows();
  return div('columns listing', sourcePane(shown, links), bytecodePane(shown, links), machineCodePane(shown, links));
}

class LinkedRows {
  private readonly positions = new Map<HTMLElement, Position>();

  add(made: HTMLElement, position: Position, isCurrent: boolean): HTMLElement {
    this.positions.set(made, position);
    made.classList.toggle('current', isCurrent);
    made.addEventListener('focus', () => this.select(made, position));
    return made;
  }

  private select(chosen: HTMLElement, { line, bci }: Position): void {
    const revealed = new Set([chosen.parentElement]);
    for (const [other, position] of this.positions) {
      const isLinked =
        bci !== null && position.bci !== null ? bci === position.bci : line !== null && line === position.line;
      other.classList.toggle('linked', isLinked);
      if (!isLinked || revealed.has(other.parentElement)) continue;
      revealed.add(other.parentElement);
      requestAnimationFrame(() => reveal(other));
    }
  }
}

function gutter(location: string | null, isSet = false): HTMLTableCellElement {
  if (location === null || !isStoppedProcess()) return cell('gutter');
  const toggle = button('', () => attempt(() => toggleBreakpoint(location)), 'breakpoint');
  toggle.classList.toggle('set', isSet || state.breakpoints.some((breakpoint) => breakpoint.location === location));
  toggle.tabIndex = -1;
  return cell('gutter', titled(toggle, `Break at ${location}`));
}

function sourcePane({ method: { source, bytecodes }, current }: Listing, links: LinkedRows): HTMLElement {
  if (source === null) return pane('Source', [], note('The source file was not found.'));
  const file = fileName(source.file);
  // Many of the VM's files share a name, so those need their folder too.
  const breakpointFile = file.endsWith('.ts') ? source.file.split('/').slice(-2).join('/') : file;
  const linesWithCode = new Set(bytecodes.map(({ line }) => line));
  const indent = Math.min(...source.lines.map((text) => text.search(/\S/)).filter((column) => column >= 0));
  const rows = source.lines.map((text, index) => {
    const line = source.firstLine + index;
    const location = linesWithCode.has(line) ? `${breakpointFile}:${line}` : null;
    const made = row(gutter(location), cell('number faint', String(line)), sourceCell(text.slice(indent)));
    return links.add(made, { line, bci: null }, line === current?.line);
  });
  return pane('Source', [titled(span('faint', file), source.file)], table([], rows, 'code'));
}

/** A long line wraps, and goes on a little to the right of where it began. */
function sourceCell(text: string): HTMLElement {
  const line = div('source-line', text.trimStart());
  line.style.marginLeft = `${text.replaceAll('\t', '    ').search(/\S|$/)}ch`;
  return cell('wrap', line);
}

function bytecodePane({ method, current }: Listing, links: LinkedRows): HTMLElement {
  if (method.bytecodes.length === 0) return pane('Bytecode', [], note('This method has no bytecode.'));
  const rows = method.bytecodes.map((bytecode) =>
    links.add(bytecodeRow(bytecode), bytecode, bytecode.bci === current?.bci),
  );
  return pane('Bytecode', [], table([], rows, 'code'));
}

function bytecodeRow({ bci, text, profile }: Bytecode): HTMLElement {
  return row(
    cell('number faint', String(bci)),
    titled(
      cell(
        'wrap',
        ...withMnemonic(text, (operands) => [operands.includes('"') ? operands : shortened(operands)]),
        profile !== null && div('comment', shortened(profile)),
      ),
      text,
    ),
  );
}

function withMnemonic(text: string, showOperands: (operands: string) => Child[]): Child[] {
  const [mnemonic] = text.split(' ', 1);
  return [span('keyword', mnemonic), ...showOperands(text.slice(mnemonic.length))];
}

function machineCodePane(
  { method, version, versionLinks = [], inlinedIn, current }: Listing,
  links: LinkedRows,
): HTMLElement {
  if (version === undefined) return pane('Machine code', [], note('This method has not been compiled.'));
  const { items, total } = version.instructions;
  const breaks = new Set(state.breakpoints.flatMap(({ addresses }) => addresses));
  const rows = items.map((instruction) => {
    const position = inlinedIn === undefined ? instruction : inlinedPosition(instruction, method.name);
    return links.add(
      instructionRow(instruction, breaks.has(instruction.address)),
      position,
      instruction.address === current?.address,
    );
  });
  const summary = inlinedIn === undefined ? bytes(version.size) : `of ${inlinedIn}`;
  const rest = total > items.length && note(`The last ${total - items.length} instructions are left out.`);
  return pane('Machine code', [span('faint', summary), actions(...versionLinks)], table([], rows, 'code'), rest);
}

function inlinedPosition({ inlined }: Instruction, method: string): Position {
  const line = inlined.find((place) => place.startsWith(`${method}(`))?.match(/:(\d+)\)$/)?.[1];
  return { line: line === undefined ? null : Number(line), bci: null };
}

function instructionRow(instruction: Instruction, hasBreakpoint: boolean): HTMLElement {
  const { address, text, target, inlined, referenceMap } = instruction;
  const destination =
    target !== null && new Route('address', { at: target.address }).link('primary', shortened(target.text));
  const remarks = [
    inlined.length > 0 && titled(div('comment', `in ${shortened(inlined[0])}`), inlined.join('\n')),
    referenceMap !== null &&
      div(
        'comment',
        `safepoint, ${referenceMap.length === 0 ? 'no references' : `references at ${referenceMap.join(' ')}`}`,
      ),
  ];
  return row(
    gutter(address, hasBreakpoint),
    titled(cell('', addressLink(address)), instruction.bytes),
    cell(
      'wrap',
      ...withMnemonic(text, (operands) => (target === null && text.startsWith('j') ? withLinks(operands) : [operands])),
      destination && '  ',
      destination,
      ...remarks,
    ),
  );
}
