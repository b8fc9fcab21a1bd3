import { HOSTED, type int } from '../../../../vm/system/types';

class Failure extends Error {
  constructor(readonly code: int) {
    super(`failure ${code}`);
  }
}

let log: string[] = [];

function fail(code: int): never {
  throw new Failure(code);
}

function guarded(action: int): int {
  for (let turn = 0; turn < 2; turn++) {
    try {
      try {
        if (action === 0) return turn + 100;
        if (action === 1) continue;
        if (action === 2) break;
        if (action === 3) throw new Error('plain');
        log.push(`${action === 4 ? fail(turn) : 'passed'}`);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        log.push(`${error.message} ${error.code}`);
        if (turn === 1) return -1;
      } finally {
        log.push('inner');
      }
    } finally {
      log.push('outer');
    }
  }
  return 0;
}

function throwsFromFinally(): int {
  try {
    return 1;
  } catch {
    log.push('must not catch what its own finally throws');
    return 2;
  } finally {
    fail(9);
  }
}

function classify(value: int): string {
  let text = '';
  switch (value) {
    case 0:
      text += 'zero';
    // falls through
    case 1:
    case 2: {
      const doubled = value * 2;
      text += doubled;
      break;
    }
    default:
      text += 'other';
    // falls through
    case 4:
      text += 'four';
  }
  switch (value * 1000) {
    case -1000:
      return 'sparse';
    case 5000:
      return `${text}5`;
  }
  return text;
}

function loops(): string {
  const found: int[] = [];
  rows: for (let row = 0; ; row++) {
    let column = 0;
    do {
      if (row > 3) break rows;
      if (column > row) continue rows;
      if (column % 2 === 1) continue;
      found.push(10 * row + column);
    } while (++column < 3);
  }
  while (found.length > 5) found.pop();
  return found.join();
}

function onEitherSide(): int {
  if (!HOSTED) return 7;
  return JSON.parse('7') as int;
}

export function run(): string {
  log = [];
  for (let action = 0; action <= 6; action++) {
    try {
      log.push(`${action === 6 ? throwsFromFinally() : guarded(action)}\n`);
    } catch (error) {
      log.push(`caught ${(error as Error).message}\n`);
    }
  }
  return `${log} ${[-1, 0, 1, 2, 3, 4, 5].map(classify)} ${loops()} ${onEitherSide()}`;
}
