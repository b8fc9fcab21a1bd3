// The table of commands.

import { InspectorError } from '../inspector-error';
import type { Progress, Session } from '../model/session';
import type { Page, Range, Stop } from '../model/views';
import * as render from './render';
import { table } from './terminal';

export interface Request {
  readonly session: Session;
  readonly words: string[];
  readonly range: Range;
  readonly progress: Progress;
  /** The selected frame. */
  readonly selection: { thread: number | null; frame: number };
}

export interface Answer {
  /** What `--json` prints. */
  readonly data: unknown;
  readonly lines: () => string[];
  readonly hasMore: boolean;
}

export interface Command {
  /** Its name and its arguments. Those in brackets may be left out. */
  readonly usage: string;
  readonly summary: string;
  readonly run: (request: Request) => Promise<Answer>;
}

function command<Data>(
  usage: string,
  summary: string,
  ask: (request: Request) => Data | Promise<Data>,
  show: (data: Data) => string[],
  pagesOf: (data: Data) => Page<unknown>[] = () => [],
): Command {
  const run = async (request: Request): Promise<Answer> => {
    const data = await ask(request);
    return { data, lines: () => show(data), hasMore: pagesOf(data).some(render.hasMore) };
  };
  return { usage, summary, run };
}

function wholeNumber(word: string): number {
  if (!/^\d+$/.test(word)) throw new InspectorError(`"${word}" is not a number.`);
  return Number(word);
}

/** By id or by name, or else the selected one. */
function threadOf({ session, selection }: Request, word: string | undefined): number {
  const id =
    word === undefined
      ? selection.thread
      : session.threads().find((each) => `${each.id}` === word || each.name === word)?.id;
  if (id === null || id === undefined)
    throw new InspectorError(`There is no thread${word === undefined ? ' yet' : ` ${word}`}.`);
  return id;
}

function stepping(kind: 'step' | 'next' | 'finish', summary: string): Command {
  return command(kind, summary, ({ session }) => session[kind](), render.stop);
}

function ending(kind: 'detach' | 'kill', summary: string): Command {
  const end = ({ session }: Request): Stop | null => {
    session[kind]();
    return session.status().stop;
  };
  return command(kind, summary, end, (stop) => (stop === null ? [] : render.stop(stop)));
}

export const COMMANDS: readonly Command[] = [
  command('status', 'the target and its schemes', ({ session }) => session.status(), render.status),
  command('threads', 'names and states', ({ session }) => session.threads(), render.threads),
  command(
    'stacks [THREAD]',
    'the frames of one thread, or of all',
    (request) => {
      const { session, words, range } = request;
      const ids = words.length > 0 ? [threadOf(request, words[0])] : session.threads().map(({ id }) => id);
      return ids
        .map((id) => session.stack(id, range))
        .filter(({ frames }) => frames.offset === 0 || frames.items.length > 0);
    },
    render.stacks,
    (stacks) => stacks.map(({ frames }) => frames),
  ),
  command(
    'frame [INDEX] [THREAD]',
    'select a frame, and show its local variables',
    (request) => {
      const { session, words, selection } = request;
      const detail = session.frame(
        threadOf(request, words[1]),
        words.length > 0 ? wholeNumber(words[0]) : selection.frame,
      );
      Object.assign(selection, { thread: detail.thread, frame: detail.frame.index });
      return detail;
    },
    render.frame,
  ),
  command(
    'registers [THREAD]',
    'registers, and what each points at',
    (request) => request.session.registers(threadOf(request, request.words[0])),
    render.words,
  ),
  command('locks', 'who holds and who waits, and deadlocks', ({ session }) => session.locks(), render.locks),

  command(
    'object ADDRESS',
    'header and fields, or elements',
    ({ session, words, range }) => session.object(words[0], range),
    render.object,
    ({ fields }) => [fields],
  ),
  command(
    'statics CLASS',
    'static fields',
    ({ session, words, range }) => session.statics(words[0], range),
    render.statics,
    ({ fields }) => [fields],
  ),
  command(
    'histogram',
    'count and bytes of reachable objects, by class',
    ({ session, range, progress }) => session.histogram(range, progress),
    render.histogram,
    ({ rows }) => [rows],
  ),
  command(
    'instances CLASS',
    'the reachable objects of a class',
    ({ session, words, range, progress }) => session.instances(words[0], range, progress),
    render.instances,
    (page) => [page],
  ),
  command(
    'why-alive ADDRESS',
    'a shortest path from a root',
    ({ session, words, progress }) => session.whyAlive(words[0], progress),
    render.rootPath,
  ),

  command(
    'whatis ADDRESS',
    'what lies at an address',
    ({ session, words }) => session.whatis(words[0]),
    render.meaning,
  ),
  command(
    'memory ADDRESS [WORDS]',
    'words, and what each points at',
    ({ session, words }) => session.memory(words[0], words.length > 1 ? wholeNumber(words[1]) : undefined),
    render.words,
  ),
  command(
    'regions',
    'spaces, code and stacks, and how full they are',
    ({ session }) => session.regions(),
    render.regions,
  ),
  command(
    'code METHOD',
    'each compiled version, with bytecodes, lines and safepoints',
    ({ session, words, range }) => session.code(words[0], range),
    render.code,
    (methods) => methods.flatMap(({ versions }) => versions.map(({ instructions }) => instructions)),
  ),
  command(
    'bytecode METHOD',
    'bytecodes, with lines and profiles',
    ({ session, words }) => session.bytecode(words[0]),
    render.bytecode,
  ),
  command('log', "the VM's recent events", ({ session }) => session.log(), render.log),

  command(
    'break LOCATION',
    'stop at a method, a line, an address or an event',
    ({ session, words }) => session.setBreakpoint(words[0]),
    (made) => render.breakpoints([made]),
  ),
  command(
    'watch PATH',
    'stop when a field or an element changes',
    ({ session, words }) => session.watch(words[0]),
    (made) => render.breakpoints([made]),
  ),
  command('breakpoints', 'breakpoints and watchpoints', ({ session }) => session.breakpoints(), render.breakpoints),
  command(
    'delete ID',
    'remove one of them',
    ({ session, words }) => (session.deleteBreakpoint(wholeNumber(words[0])), session.breakpoints()),
    render.breakpoints,
  ),
  command('continue', 'run until a breakpoint, a crash or Ctrl-C', ({ session }) => session.continue(), render.stop),
  stepping('step', 'run to another line, or into a call'),
  stepping('next', 'run to another line of the selected frame'),
  stepping('finish', 'run until the selected frame returns'),
  ending('detach', 'let the process run on, and leave'),
  ending('kill', 'end the process, and leave'),
  command('help', 'this list', help, (lines) => lines),
];

function help(): string[] {
  return [
    ...table([
      ...COMMANDS.map(({ usage, summary }) => [usage, summary]),
      ['more', 'the next page of the last list'],
      ['quit', 'the same as detach'],
    ]),
    '',
    'An ADDRESS is 0x7f3a10, $rax, or a PATH like Shop.stock.table[3] from a static field, a local or an address.',
    'A LOCATION is Class.method, File.java:12, file.ts:12, an address, collection, compilation or deoptimisation.',
    'A package may be left out, and a command may be shortened.',
  ];
}

export function nameOf({ usage }: Command): string {
  return usage.split(' ')[0];
}
