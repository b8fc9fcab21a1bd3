// Runs one line at a time, and prints the answer as text or as JSON.

import { InspectorError, messageOf } from '../inspector-error';
import type { Session } from '../model/session';
import { COMMANDS, nameOf, type Command, type Request } from './commands';
import { grouped, harmless, printError, printLines, showProgress } from './terminal';

const PAGE_LENGTH = 100;
const NAMES = [...COMMANDS.map(nameOf), 'more', 'quit'];
/** These mean a command although others start the same. */
const SHORT_NAMES = new Map([
  ['b', 'break'],
  ['c', 'continue'],
  ['s', 'step'],
]);
const EVENTS = ['collection', 'compilation', 'deoptimisation'];

export class Interpreter {
  /** During the latest line. */
  isInterrupted: boolean = false;
  private readonly selection: Request['selection'] = { thread: null, frame: 0 };
  private nextPage: { command: Command; words: string[]; offset: number } | null = null;

  constructor(
    readonly session: Session,
    private readonly printsJson: boolean,
  ) {
    this.selectStoppedFrame();
  }

  get isFinished(): boolean {
    return ['detached', 'exited'].includes(this.session.status().state);
  }

  interrupt(): void {
    this.isInterrupted = true;
    this.session.interrupt();
  }

  /** False if the command failed. */
  async run(line: string): Promise<boolean> {
    const [name, ...words] = line.trim().split(/\s+/);
    this.isInterrupted = false;
    try {
      if (name !== '') await this.dispatch(fullName(name), words);
      return true;
    } catch (error) {
      showProgress('');
      if (this.printsJson) printLines([JSON.stringify({ error: messageOf(error) })]);
      else printError(messageOf(error));
      return false;
    }
  }

  private async dispatch(name: string, words: string[]): Promise<void> {
    if (name === 'more') {
      if (this.nextPage === null) throw new InspectorError('There is no more.');
      return this.execute(this.nextPage.command, this.nextPage.words, this.nextPage.offset);
    }
    const command = COMMANDS.find((each) => nameOf(each) === (name === 'quit' ? 'detach' : name)) as Command;
    const parameters = command.usage.split(' ').slice(1);
    const required = parameters.filter((parameter) => !parameter.startsWith('['));
    if (words.length < required.length || words.length > parameters.length)
      throw new InspectorError(`Usage: ${command.usage}`);
    // Objects are printed as `text @0x7f3a10`, so the sign may be pasted along.
    return this.execute(
      command,
      words.map((word) => word.replace(/^@/, '')),
      0,
    );
  }

  private async execute(command: Command, words: string[], offset: number): Promise<void> {
    const { session, selection } = this;
    const stopBefore = session.status().stop;
    const progress = (objects: number): boolean => {
      showProgress(`Tracing the heap: ${grouped(objects)} objects`);
      return !this.isInterrupted;
    };
    const answer = await command.run({ session, words, range: { offset, limit: PAGE_LENGTH }, progress, selection });
    showProgress('');
    this.nextPage = answer.hasMore ? { command, words, offset: offset + PAGE_LENGTH } : null;
    if (session.status().stop !== stopBefore) this.selectStoppedFrame();
    printLines(this.printsJson ? [JSON.stringify(answer.data)] : answer.lines());
  }

  private selectStoppedFrame(): void {
    const { stop } = this.session.status();
    Object.assign(this.selection, { thread: stop?.thread ?? null, frame: stop?.frame?.index ?? 0 });
  }

  /** What the last word of `line` could become, and that word. */
  complete(line: string): [string[], string] {
    const words = line.trimStart().split(/\s+/);
    const last = words.at(-1) as string;
    const matching = (names: string[]): string[] => names.filter((name) => name.startsWith(last));
    if (words.length === 1) return [matching(NAMES), last];
    try {
      const events = fullName(words[0]) === 'break' ? matching(EVENTS) : [];
      return [[...events, ...this.session.complete(last).filter((name) => name === harmless(name))], last];
    } catch {
      return [[], last];
    }
  }
}

function fullName(word: string): string {
  if (NAMES.includes(word)) return word;
  const short = SHORT_NAMES.get(word);
  const names = short === undefined ? NAMES.filter((name) => name.startsWith(word)) : [short];
  if (names.length === 0) throw new InspectorError(`There is no command "${word}". Try help.`);
  if (names.length > 1) throw new InspectorError(`"${word}" could be ${names.join(' or ')}.`);
  return names[0];
}
