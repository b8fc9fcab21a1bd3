// Reads the file that -XX:DumpCompilation writes. Both the server and the page use this.

import { InspectorError } from '../inspector-error';

/** How the first line starts. */
export const DUMP_SIGNATURE = '{"record":"ouro-compilations"';
const READABLE_VERSION = 1;

export interface IrNode {
  readonly id: number;
  readonly text: string;
  readonly place?: string;
}

export interface IrBlock {
  readonly id: number;
  readonly predecessors: number[];
  readonly successors: number[];
  readonly weights: number[];
  readonly loopDepth: number;
  readonly cold: boolean;
  readonly nodes: IrNode[];
}

export interface Pass {
  readonly name: string;
  readonly microseconds: number;
  readonly blocks: IrBlock[];
  readonly isUnchanged: boolean;
}

export interface Call {
  readonly id: number;
  /** The inlined call that this one is in, or -1. */
  readonly parent: number;
  readonly bci: number;
  readonly line: number;
  readonly callee: string;
  readonly descriptor: string;
  readonly size: number;
  readonly inlined: boolean;
  readonly reason: string;
}

/** A block of bytecode in a region or a tree, a call of an inner loop's tree, or a side exit. */
export interface OutlineNode {
  /** Its index in the outline. */
  readonly id: number;
  readonly kind: 'block' | 'tree' | 'exit';
  readonly method: string;
  readonly bci: number;
  readonly line: number;
  readonly successors: number[];
  /** The first blocks of the methods that are inlined here. */
  readonly callees: number[];
  /** In a tree, the trace that first came here. */
  readonly trace?: number;
  readonly exit?: number;
  readonly reason?: string;
}

export interface ExitCounts {
  /** Failed guards included. */
  readonly total: number;
  readonly byExit: Map<number, number>;
}

interface ExitsRecord {
  readonly compilation: number;
  readonly total: number;
  readonly taken: { readonly exit: number; readonly count: number }[];
}

interface CompilationHeader {
  readonly id: number;
  readonly method: string;
  readonly descriptor: string;
  readonly size: number;
  readonly entryBci: number;
  readonly scope?: string;
}

export interface Compilation extends CompilationHeader {
  readonly scope: string;
  /** Empty if the scope is a method. */
  outline: OutlineNode[];
  /** Null unless the VM lived to write them. */
  exitCounts: ExitCounts | null;
  readonly passes: Pass[];
  readonly calls: Call[];
  outcome: string;
}

export interface Dump {
  readonly name: string;
  readonly compilations: Compilation[];
  /** Why the file was not read to its end. */
  readonly problem: string | null;
}

type DumpRecord =
  | { readonly record: 'ouro-compilations'; readonly version: number }
  | ({ readonly record: 'compilation' } & CompilationHeader)
  | ({ readonly record: 'call' } & Call)
  | { readonly record: 'pass'; readonly name: string; readonly microseconds: number; readonly blocks?: IrBlock[] }
  | { readonly record: 'outline'; readonly nodes: OutlineNode[] }
  | ({ readonly record: 'exits' } & ExitsRecord)
  | { readonly record: 'compiled'; readonly size: number }
  | { readonly record: 'failed'; readonly reason: string };

/** A VM that died while writing leaves half a line. All that comes before it is kept. */
export function parseDump(name: string, text: string): Dump {
  const lines = text.trimEnd().split('\n');
  const header = parseRecord(lines[0]);
  if (header?.record !== 'ouro-compilations') throw new InspectorError(`${name} is not a dump of compilations.`);
  if (header.version !== READABLE_VERSION) {
    throw new InspectorError(
      `${name} has version ${header.version} of the format. This inspector reads version ${READABLE_VERSION}.`,
    );
  }
  const compilations: Compilation[] = [];
  for (let index = 1; index < lines.length; index++) {
    const record = parseRecord(lines[index]);
    if (record === null)
      return { name, compilations, problem: `Line ${index + 1} of ${name} is damaged. This is what comes before it.` };
    if (record.record === 'compilation') compilations.push(newCompilation(record));
    else if (record.record === 'exits') addExitCounts(compilations, record);
    else if (compilations.length > 0) addRecord(compilations[compilations.length - 1], record);
  }
  return { name, compilations, problem: null };
}

function newCompilation(header: CompilationHeader): Compilation {
  return { scope: 'method', ...header, outline: [], exitCounts: null, passes: [], calls: [], outcome: 'unfinished' };
}

function addExitCounts(compilations: Compilation[], { compilation, total, taken }: ExitsRecord): void {
  const counted = compilations.find(({ id }) => id === compilation);
  if (counted !== undefined)
    counted.exitCounts = { total, byExit: new Map(taken.map(({ exit, count }) => [exit, count])) };
}

function parseRecord(line: string): DumpRecord | null {
  try {
    return JSON.parse(line) as DumpRecord | null;
  } catch {
    return null;
  }
}

function addRecord(compilation: Compilation, record: DumpRecord): void {
  if (record.record === 'call') compilation.calls.push(record);
  if (record.record === 'outline') compilation.outline = record.nodes;
  if (record.record === 'compiled') compilation.outcome = `${record.size} bytes of machine code`;
  if (record.record === 'failed') compilation.outcome = `failed: ${record.reason}`;
  if (record.record === 'pass') {
    const blocks = record.blocks ?? compilation.passes.at(-1)?.blocks ?? [];
    compilation.passes.push({ ...record, blocks, isUnchanged: record.blocks === undefined });
  }
}
