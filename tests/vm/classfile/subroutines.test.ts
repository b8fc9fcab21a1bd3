import { describe, expect, it } from 'vitest';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import { ExceptionHandler, MethodBody } from '../../../vm/classfile/code';
import { Opcode, OpcodeFlag } from '../../../vm/classfile/opcodes';
import { inlineSubroutines } from '../../../vm/classfile/subroutines';

const { Astore0, Astore1, Athrow, Bipush, Goto, Jsr, Lookupswitch, Ret, Return } = Opcode;
const MAXIMUM_STEPS = 200;

/** Follows the control flow, and returns the constants that `bipush` pushes on the way. */
function trace({ code, handlers }: MethodBody): number[] {
  const reader = new BytecodeReader(code);
  const pushed: number[] = [];
  const locals: number[] = [];
  let top = 0;
  for (let bci = 0, steps = 0; steps < MAXIMUM_STEPS && pushed.length < 8; steps++) {
    reader.moveTo(bci);
    if (reader.opcode === Return) break;
    bci = reader.info.has(OpcodeFlag.Branches) ? reader.branchTarget : reader.nextBci;
    if (reader.opcode === Bipush) pushed.push(reader.immediate);
    else if (reader.opcode === Jsr) top = reader.nextBci;
    else if (reader.opcode === Ret) bci = locals[reader.localIndex];
    else if (reader.opcode === Athrow) bci = handlers.find((handler) => handler.covers(reader.bci))!.handlerBci;
    else if (reader.opcode === Lookupswitch) bci = reader.caseTarget(0);
    else if (reader.info.has(OpcodeFlag.StoresLocal)) locals[reader.localIndex] = top;
  }
  return pushed;
}

// prettier-ignore
const cases: [string, number[], ExceptionHandler[], number[]][] = [
  ['two calls', [Jsr, 0, 9, Bipush, 1, Jsr, 0, 4, Return, Astore0, Bipush, 2, Ret, 0], [], [2, 1, 2]],
  ['a return from an outer subroutine',
    [Jsr, 0, 6, Bipush, 1, Return, Astore0, Jsr, 0, 6, Bipush, 9, Return, Astore1, Bipush, 2, Ret, 0], [], [2, 1]],
  ['a jump out, and another call', [Bipush, 1, Jsr, 0, 3, Astore0, Bipush, 2, Goto, 0xff, 0xf8], [], [1, 2, 1, 2, 1, 2, 1, 2]],
  ['a handler inside', [Jsr, 0, 7, Jsr, 0, 4, Return, Astore0, Athrow, Bipush, 3, Ret, 0], [new ExceptionHandler(8, 9, 9, 0)], [3, 3]],
  ['a switch whose padding changes',
    [Jsr, 0, 4, Return, Astore0, Lookupswitch, 0, 0, 0, 0, 0, 19, 0, 0, 0, 1, 0, 0, 0, 5, 0, 0, 0, 21, Bipush, 9, Bipush, 4, Ret, 0], [], [4]],
];

describe('inlining subroutines', () => {
  it.each(cases)('keeps the control flow of %s', (_, code, handlers, expected) => {
    const body = new MethodBody(Uint8Array.from(code), handlers, null);
    const inlined = inlineSubroutines(body);
    expect(trace(body)).toEqual(expected);
    expect(trace(inlined)).toEqual(expected);
    for (const reader = new BytecodeReader(inlined.code); reader.next();) {
      expect([Jsr, Ret]).not.toContain(reader.opcode);
      if (reader.opcode === Bipush) expect(code[inlined.originalBcis![reader.bci] + 1]).toBe(reader.immediate);
    }
  });

  it('does not double the code at each subroutine that an exception can leave', () => {
    const parts = 100;
    // try { ... } finally { push 1 } catch: each handler leads on to the next part.
    const part = [Jsr, 0, 6, Goto, 0, 9, Astore0, Bipush, 1, Ret, 0, Astore1];
    const code = [...Array.from({ length: parts }, () => part).flat(), Return];
    const starts = Array.from({ length: parts }, (_, index) => index * part.length);
    const handlers = starts.map((start) => new ExceptionHandler(start, start + 11, start + 11, 0));
    const inlined = inlineSubroutines(new MethodBody(Uint8Array.from(code), handlers, null));
    expect(trace(inlined)).toEqual(Array(8).fill(1));
    expect(inlined.code.length).toBeLessThan(5 * code.length);
  });

  it('leaves other code alone', () => {
    const body = new MethodBody(Uint8Array.of(Bipush, Jsr, Return), [], null);
    expect(inlineSubroutines(body)).toBe(body);
  });
});
