// Each of the model's views as lines of text.

import type * as View from '../model/views';
import { grouped, indented, table } from './terminal';

export function hasMore({ items, offset, total }: View.Page<unknown>): boolean {
  return offset + items.length < total;
}

function rest(page: View.Page<unknown>): string[] {
  return hasMore(page) ? [`... and ${grouped(page.total - page.offset - page.items.length)} more: type \`more\``] : [];
}

function optional(text: string | null): string[] {
  return text === null ? [] : [text];
}

function value({ text, address }: View.Value): string {
  return address === null ? text : `${text} @${address}`;
}

function variables(list: View.Variable[]): string[] {
  return indented(table(list.map((each) => [each.name, each.type.replace(/^.*\./, ''), value(each.value)])));
}

function threadName({ id, name }: View.Thread): string {
  return `thread ${id} "${name}"`;
}

function frameLine({ index, name, file, line, tier, isInlined }: View.Frame): string {
  const place = file === null ? '' : `(${file}${line === null ? '' : `:${line}`})`;
  return `${`#${index}`.padEnd(4)}${name}${place} [${isInlined ? 'inlined' : tier}]`;
}

export function threads(list: View.Thread[]): string[] {
  if (list.length === 0) return ['No thread has started.'];
  const rows = list.map(({ id, systemId, name, state, object }) => [
    id,
    `${systemId ?? ''}`,
    state,
    name,
    object ?? '',
  ]);
  return table([['id', 'tid', 'state', 'name', 'object'], ...rows]);
}

export function stacks(list: View.Stack[]): string[] {
  if (list.length === 0) return threads([]);
  return list.flatMap(({ thread, frames, problem }, index) => [
    ...(index === 0 ? [] : ['']),
    `${threadName(thread)}, ${thread.state}`,
    ...indented([...frames.items.map(frameLine), ...rest(frames), ...optional(problem)]),
  ]);
}

export function frame(detail: View.FrameDetail): string[] {
  const { pc, fp, bci } = detail.frame;
  const place = `thread ${detail.thread}, pc ${pc}, fp ${fp}${bci === null ? '' : `, bci ${bci}`}`;
  return [frameLine(detail.frame), `  ${place}`, ...variables(detail.variables), ...indented(optional(detail.note))];
}

export function words(list: View.Word[]): string[] {
  return table(list.map(({ name, value, meaning }) => [name, value, meaning]));
}

export function locks({ locks, deadlocks }: View.Locks): string[] {
  if (locks.length === 0) return ['No lock is held or waited on.'];
  const lines = locks.flatMap(({ object, owner, blocked, waiting }) => [
    value(object),
    ...(owner === null ? [] : [`  held by ${threadName(owner)}`]),
    ...blocked.map((thread) => `  wanted by ${threadName(thread)}`),
    ...waiting.map((thread) => `  waited on by ${threadName(thread)}`),
  ]);
  const cycles = deadlocks.map((cycle) => `Deadlock: ${[...cycle, cycle[0]].map(threadName).join(' waits for ')}`);
  return [...lines, ...cycles];
}

export function object({ address, text, size, region, forwardedTo, header, fields }: View.ObjectDetail): string[] {
  return [
    `${text} @${address}, ${grouped(size)} bytes in ${region}${forwardedTo === null ? '' : `, forwarded to ${forwardedTo}`}`,
    `  (${header.map((each) => `${each.name} ${each.value.address ?? each.value.text}`).join(', ')})`,
    ...variables(fields.items),
    ...rest(fields),
  ];
}

export function statics({ className, fields }: View.Statics): string[] {
  return [className, ...variables(fields.items), ...rest(fields)];
}

export function histogram({ rows, count, bytes, badReferences }: View.Histogram): string[] {
  const body = rows.items.map((row) => [row.count, row.bytes, row.className]);
  return [
    ...table([['count', 'bytes', 'class'], ...body, [count, bytes, '(all that is reachable)']]),
    ...rest(rows),
    ...optional(
      badReferences === 0 ? null : `${grouped(badReferences)} references lead to something that is no object.`,
    ),
  ];
}

export function instances(page: View.Page<View.Value>): string[] {
  return page.total === 0 ? ['No instance is reachable.'] : [...page.items.map(value), ...rest(page)];
}

const LONGEST_PATH = 40;

export function rootPath({ root, steps }: View.RootPath): string[] {
  if (root === null) return ['No root reaches it.'];
  const rows = steps.map(({ through, object }) => [through ?? '', value(object)]);
  const surplus = rows.length - LONGEST_PATH;
  if (surplus > 1) rows.splice(LONGEST_PATH / 2, surplus, ['...', `${grouped(surplus)} more, which --json shows`]);
  return [`From ${root}:`, ...indented(table(rows))];
}

export function meaning({ address, text }: View.Meaning): string[] {
  return [`${address}: ${text}`];
}

export function regions(list: View.Region[]): string[] {
  const rows = list.map(({ name, start, end, used, capacity }) => [name, start, end, used, capacity]);
  return table([['region', 'start', 'end', 'used', 'capacity'], ...rows]);
}

function sourceLine({ source }: View.MethodBytecode, line: number): string {
  return `line ${line}: ${source?.lines[line - source.firstLine]?.trim() ?? ''}`.replace(/: $/, '');
}

function heading({ name, descriptor, profile }: View.MethodBytecode): string {
  return `${name}${descriptor}${profile === null ? '' : `, ${profile}`}`;
}

export function bytecode(methods: View.MethodBytecode[]): string[] {
  return methods.flatMap((method) => [
    heading(method),
    ...method.bytecodes.flatMap(({ bci, line, text, profile }, index) => [
      ...(line === null || line === method.bytecodes[index - 1]?.line ? [] : [`  ${sourceLine(method, line)}`]),
      `${`${bci}`.padStart(7)}  ${profile === null ? text : `${text.padEnd(40)} ; ${profile}`}`,
    ]),
  ]);
}

export function code(methods: View.MethodCode[]): string[] {
  return methods.flatMap((method) => [
    heading(method),
    ...(method.versions.length === 0 ? ['  It has not been compiled.'] : []),
    ...method.versions.flatMap(({ tier, start, size, isCurrent, instructions }) => [
      '',
      `${tier} code at ${start}, ${grouped(size)} bytes${isCurrent ? ', in use' : ''}`,
      ...listing(method, instructions.items),
      ...rest(instructions),
    ]),
  ]);
}

function listing(method: View.MethodCode, instructions: View.Instruction[]): string[] {
  const lines: string[] = [];
  let latest: View.Instruction | null = null;
  for (const instruction of instructions) {
    const { address, text, bci, line, inlined, target, referenceMap } = instruction;
    if (line !== null && line !== latest?.line) lines.push(`  ${sourceLine(method, line)}`);
    if (bci !== null && bci !== latest?.bci)
      lines.push(`    ${bci}: ${method.bytecodes.find((each) => each.bci === bci)?.text}`);
    if (bci !== null) latest = instruction;
    const notes = [
      ...optional(target?.text ?? null),
      ...optional(inlined.length === 0 ? null : `in ${inlined[0]}`),
      ...optional(referenceMap && `safepoint [${referenceMap.join(' ')}]`),
    ];
    lines.push(`      ${address}  ${notes.length === 0 ? text : `${text.padEnd(36)} ; ${notes.join(', ')}`}`);
  }
  return lines;
}

export function log(events: View.LogEvent[]): string[] {
  if (events.length === 0) return ['The log is empty.'];
  return table(
    events.map((each) => [
      each.number,
      `thread ${each.thread}`,
      each.action,
      `${each.text} ${each.address ?? ''}`.trim(),
    ]),
  );
}

export function breakpoints(list: View.Breakpoint[]): string[] {
  if (list.length === 0) return ['There are no breakpoints.'];
  return list.flatMap(({ id, kind, location, addresses, hits, note }) => {
    const where =
      addresses.length === 0
        ? 'waiting for its code'
        : addresses.length === 1
          ? `at ${addresses[0]}`
          : `at ${addresses.length} places`;
    const title = `${kind === 'watch' ? 'Watchpoint' : 'Breakpoint'} ${id}, ${location}`;
    return [`${title}, ${where}${hits === 0 ? '' : `, hits: ${hits}`}`, ...indented(optional(note))];
  });
}

export function stop({ text, thread, frame }: View.Stop): string[] {
  return frame === null ? [text] : [`${text}, in thread ${thread}`, `  ${frameLine(frame)}`];
}

export function status({ name, schemes, state, warnings }: View.Status): string[] {
  return [`Ouro (${Object.values(schemes).join(', ')}), ${name}, ${state}`, ...warnings];
}
