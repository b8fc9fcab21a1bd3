// Finds the exception handlers that cover a bytecode without reading the whole table, which may have thousands.

import { newFixedArray, type FixedArray, type int } from '../system/types';
import type { ExceptionHandler } from './code';

const MOST_TO_SEARCH: int = 8;
const STRETCH_SHIFT: int = 5;

export class HandlerIndex {
  /** For each stretch of code, the handlers that cover some of it. */
  private readonly stretches: FixedArray<ExceptionHandler[]>;

  private constructor(handlers: readonly ExceptionHandler[], codeLength: int) {
    this.stretches = newFixedArray<ExceptionHandler[]>((codeLength >> STRETCH_SHIFT) + 1);
    for (let stretch = 0; stretch < this.stretches.length; stretch++) this.stretches[stretch] = [];
    for (const handler of handlers) {
      const last = Math.min(handler.endBci - 1, codeLength) >> STRETCH_SHIFT;
      for (let stretch = handler.startBci >> STRETCH_SHIFT; stretch <= last; stretch++) {
        this.stretches[stretch].push(handler);
      }
    }
  }

  /** Null for a table so short that it is quicker to search it all. */
  static of(handlers: readonly ExceptionHandler[], codeLength: int): HandlerIndex | null {
    return handlers.length > MOST_TO_SEARCH ? new HandlerIndex(handlers, codeLength) : null;
  }

  near(bci: int): readonly ExceptionHandler[] {
    return this.stretches[bci >> STRETCH_SHIFT];
  }
}
