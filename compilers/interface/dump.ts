// What -XX:DumpCompilation writes: one JSON object on each line. docs/inspector-web.md describes the records.

import type { OutputFile } from '../../vm/os/output-file';
import type { int } from '../../vm/system/types';
import type { CodePosition } from './machine-code';
import type { JavaMethod } from './vm';

export { createOutputFile, OutputFile } from '../../vm/os/output-file';

export const DUMP_FORMAT: string = 'ouro-compilations';
/** Goes up when a record loses a field, or a field changes its meaning. */
export const DUMP_VERSION: int = 1;

const NO_CALL: int = -1;
const FIRST_PRINTABLE: int = 0x20;
const LAST_PRINTABLE: int = 0x7e;

/** A JSON object, built a field at a time. */
export class JsonObject {
  private readonly fields: string[] = [];

  text(name: string, value: string): JsonObject {
    return this.field(name, quoted(value));
  }

  integer(name: string, value: int): JsonObject {
    return this.field(name, `${value}`);
  }

  real(name: string, value: number): JsonObject {
    return this.field(name, jsonNumber(value));
  }

  flag(name: string, value: boolean): JsonObject {
    return this.field(name, value ? 'true' : 'false');
  }

  /** The elements are JSON already. */
  list(name: string, elements: string[]): JsonObject {
    return this.field(name, `[${elements.join(',')}]`);
  }

  get json(): string {
    return `{${this.fields.join(',')}}`;
  }

  private field(name: string, json: string): JsonObject {
    this.fields.push(`"${name}":${json}`);
    return this;
  }
}

export function jsonNumber(value: number): string {
  return Number.isFinite(value) ? `${value}` : '0';
}

function quoted(text: string): string {
  const parts: string[] = [];
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= FIRST_PRINTABLE && code <= LAST_PRINTABLE && text[i] !== '"' && text[i] !== '\\') continue;
    parts.push(text.slice(start, i));
    parts.push(`\\u${code.toString(16).padStart(4, '0')}`);
    start = i + 1;
  }
  return `"${parts.join('')}${text.slice(start)}"`;
}

export function newRecord(kind: string): JsonObject {
  return new JsonObject().text('record', kind);
}

/** `java.lang.String.charAt` */
export function dumpedName(method: JavaMethod): string {
  return `${method.holder.externalName}.${method.name}`;
}

/** The records of one compilation. */
export class CompilationDump {
  /** The blocks that were last written, which a pass that changes nothing does not repeat. */
  lastBlocks: string = '';
  // By the number of a call.
  private readonly sites: CodePosition[] = [];
  private readonly callees: JavaMethod[] = [];

  constructor(private readonly file: OutputFile) {}

  write(record: JsonObject): void {
    this.file.write(`${record.json}\n`);
  }

  writeCall(site: CodePosition, callee: JavaMethod, isInlined: boolean, reason: string): void {
    this.write(
      newRecord('call')
        .integer('id', this.sites.length)
        .integer('parent', this.callThatHolds(site))
        .integer('bci', site.bci)
        .integer('line', site.method.lineAt(site.bci))
        .text('callee', dumpedName(callee))
        .text('descriptor', callee.descriptor)
        .integer('size', callee.hasCode ? callee.codeSize : 0)
        .flag('inlined', isInlined)
        .text('reason', reason),
    );
    this.sites.push(site);
    this.callees.push(callee);
  }

  private callThatHolds(site: CodePosition): int {
    for (let id = this.sites.length - 1; id >= 0; id--) {
      if (this.sites[id] === site.caller && this.callees[id] === site.method) return id;
    }
    return NO_CALL;
  }
}
