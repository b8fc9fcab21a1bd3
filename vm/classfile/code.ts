// The Code attribute. Each function takes the offset of its contents in the class file.

import type { int } from '../system/types';
import { ATTRIBUTE_HEADER_SIZE, attributeIsNamed, nextAttribute } from './attributes';
import { readS4, readU2 } from './bytes';
import type { ConstantPool } from './constant-pool';
import { HandlerIndex } from './handler-index';

const CODE_HEADER_SIZE: int = 8;
const HANDLER_SIZE: int = 8;
export const CATCH_ANY: int = 0;
export const NO_LINE: int = -1;

export class ExceptionHandler {
  constructor(
    readonly startBci: int,
    /** Exclusive. */
    readonly endBci: int,
    readonly handlerBci: int,
    /** A constant pool index, or `CATCH_ANY`. */
    readonly catchTypeIndex: int,
  ) {}

  covers(bci: int): boolean {
    return this.startBci <= bci && bci < this.endBci;
  }
}

const NO_HANDLERS: readonly ExceptionHandler[] = [];

export class MethodBody {
  private readonly handlerIndex: HandlerIndex | null;

  constructor(
    readonly code: Uint8Array,
    readonly handlers: readonly ExceptionHandler[],
    /** If the code was rewritten, where each instruction came from. */
    readonly originalBcis: Int32Array | null,
  ) {
    this.handlerIndex = HandlerIndex.of(handlers, code.length);
  }

  /** Every handler that covers `bci` and few others, in the order of the table. */
  handlersNear(bci: int): readonly ExceptionHandler[] {
    return this.handlerIndex?.near(bci) ?? this.handlers;
  }
}

export const EMPTY_BODY = new MethodBody(new Uint8Array(0), NO_HANDLERS, null);

export function readMaxStack(pool: ConstantPool, attribute: int): int {
  return readU2(pool.bytes, attribute);
}

export function readMaxLocals(pool: ConstantPool, attribute: int): int {
  return readU2(pool.bytes, attribute + 2);
}

export function readCodeLength(pool: ConstantPool, attribute: int): int {
  return readS4(pool.bytes, attribute + 4);
}

function handlerTable(pool: ConstantPool, attribute: int): int {
  return attribute + CODE_HEADER_SIZE + readCodeLength(pool, attribute);
}

/** Where the code's own table of attributes is. */
export function codeAttributeTable(pool: ConstantPool, attribute: int): int {
  const handlers = handlerTable(pool, attribute);
  return handlers + 2 + HANDLER_SIZE * readU2(pool.bytes, handlers);
}

export function readBody(pool: ConstantPool, attribute: int): MethodBody {
  const table = handlerTable(pool, attribute);
  return new MethodBody(pool.bytes.slice(attribute + CODE_HEADER_SIZE, table), readHandlers(pool.bytes, table), null);
}

function readHandlers(bytes: Uint8Array, table: int): readonly ExceptionHandler[] {
  const count = readU2(bytes, table);
  if (count === 0) return NO_HANDLERS;
  const handlers: ExceptionHandler[] = [];
  for (let i = 0; i < count; i++) {
    const entry = table + 2 + HANDLER_SIZE * i;
    const start = readU2(bytes, entry);
    const end = readU2(bytes, entry + 2);
    handlers.push(new ExceptionHandler(start, end, readU2(bytes, entry + 4), readU2(bytes, entry + 6)));
  }
  return handlers;
}

/** The line that starts nearest before `bci`. There may be several tables, each in any order. */
export function readLineAt(pool: ConstantPool, attribute: int, bci: int): int {
  const bytes = pool.bytes;
  const table = codeAttributeTable(pool, attribute);
  let nearestStart = -1;
  let line = NO_LINE;
  let contents = table + 2 + ATTRIBUTE_HEADER_SIZE;
  for (let remaining = readU2(bytes, table); remaining > 0; remaining--) {
    const count = attributeIsNamed(pool, contents, 'LineNumberTable') ? readU2(bytes, contents) : 0;
    for (let i = 0; i < count; i++) {
      const entry = contents + 2 + 4 * i;
      const start = readU2(bytes, entry);
      if (start === bci) return readU2(bytes, entry + 2);
      if (start < bci && start >= nearestStart) {
        nearestStart = start;
        line = readU2(bytes, entry + 2);
      }
    }
    contents = nextAttribute(pool, contents);
  }
  return line;
}
