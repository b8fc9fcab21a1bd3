// Verification by type checking (JVMS 4.10.1). The compiler has left a frame for each place that control can jump to,
// so one pass from first instruction to last is enough: every jump must fit the frame at its target.

import type { int } from '../../system/types';
import { readU2 } from '../bytes';
import { Opcode, OpcodeFlag } from '../opcodes';
import { isCall } from '../subroutines';
import type { Context } from './context';
import { Frame, type SavedFrame } from './frame';
import { execute } from './instructions';
import { callsConstructor } from './members';
import { readStackMaps, type StackMaps } from './stack-maps';
import { caughtType, checkHandlers, checkOperands, findInstructions } from './static-constraints';

const LOCAL_VARIABLE_SIZE: int = 10;

export function checkTypes(context: Context): void {
  findInstructions(context);
  checkHandlers(context);
  for (const table of context.codeAttributes.findAll('LocalVariableTable')) checkLocalVariableTable(context, table);
  new TypeChecker(context).run();
}

function checkLocalVariableTable(context: Context, table: int): void {
  const bytes = context.pool.bytes;
  const count = readU2(bytes, table);
  for (let i = 0; i < count; i++) {
    const entry = table + 2 + LOCAL_VARIABLE_SIZE * i;
    const start = readU2(bytes, entry);
    const length = readU2(bytes, entry + 2);
    if (!context.isInstruction(start)) context.rejectFormat(`Illegal local variable table start_pc ${start}`);
    if (start + length !== context.body.code.length && !context.isInstruction(start + length)) {
      context.rejectFormat(`Illegal local variable table length ${length}`);
    }
  }
}

class TypeChecker {
  private readonly frame: Frame;
  private readonly stackMaps: StackMaps;
  /** For each handler, the version of the frame that was last found to fit it. */
  private readonly fittingVersions: Int32Array;
  /** Why the frame did not fit. */
  private misfit: string = '';

  constructor(private readonly context: Context) {
    this.frame = new Frame(context);
    this.stackMaps = readStackMaps(context, this.frame);
    this.fittingVersions = new Int32Array(context.body.handlers.length);
  }

  run(): void {
    const context = this.context;
    const reader = context.reader;
    const { bcis, frames } = this.stackMaps;
    let nextMap = 0;
    let fallsThrough = true;
    reader.nextBci = 0;
    while (reader.next()) {
      if (nextMap < bcis.length && bcis[nextMap] === reader.bci) {
        const stackMap = frames[nextMap++];
        if (fallsThrough && !this.fits(stackMap)) this.rejectMisfit('Instruction type does not match stack map');
        this.frame.restore(stackMap);
      } else if (!fallsThrough) {
        context.reject('Expecting a stack map frame');
      }
      this.checkInstruction();
      fallsThrough = !reader.info.has(OpcodeFlag.Stops);
    }
    if (fallsThrough) context.reject('Control flow falls through code end');
  }

  private checkInstruction(): void {
    const { context, frame } = this;
    const reader = context.reader;
    const opcode: int = reader.opcode;
    if (isCall(opcode) || opcode === Opcode.Ret) {
      context.reject(`Bad instruction: ${opcode.toString(16)}`);
    }
    checkOperands(context);
    const wasThisUninitialised = frame.isThisUninitialised;
    const isStore = reader.info.has(OpcodeFlag.StoresLocal);
    // A constructor that throws leaves its object neither fresh nor complete: a handler must suit both.
    if (isStore || callsConstructor(context)) this.checkHandlerFrames(wasThisUninitialised);
    execute(context, frame);

    if (reader.info.has(OpcodeFlag.Branches)) {
      this.checkJump(reader.branchTarget);
    } else if (reader.info.has(OpcodeFlag.Switches)) {
      this.checkJump(reader.defaultTarget);
      for (let i = 0; i < reader.caseCount; i++) this.checkJump(reader.caseTarget(i));
    }
    if (!isStore) this.checkHandlerFrames(wasThisUninitialised);
  }

  private checkJump(target: int): void {
    if (!this.fits(this.stackMapForJump(target))) {
      this.rejectMisfit(`Inconsistent stackmap frames at branch target ${target}`);
    }
  }

  private checkHandlerFrames(isThisUninitialised: boolean): void {
    const { context, frame } = this;
    for (let i = 0; i < this.fittingVersions.length; i++) {
      const handler = context.body.handlers[i];
      if (this.fittingVersions[i] === frame.version || !handler.covers(context.reader.bci)) continue;
      if (context.maxStack === 0) context.reject('Operand stack overflow');
      const stackMap = this.stackMapForJump(handler.handlerBci);
      const fits =
        this.depthFits(1, stackMap) &&
        this.localsFit(isThisUninitialised, stackMap) &&
        this.slotFits(caughtType(context, handler), stackMap.stack[0], 'stack', 0);
      if (!fits) this.rejectMisfit(`Stack map does not match the one at exception handler ${handler.handlerBci}`);
      this.fittingVersions[i] = frame.version;
    }
  }

  private stackMapForJump(target: int): SavedFrame {
    const stackMap = this.stackMaps.find(target);
    if (stackMap === null) return this.context.reject(`Expecting a stackmap frame at branch target ${target}`);
    return stackMap;
  }

  private fits(stackMap: SavedFrame): boolean {
    const frame = this.frame;
    if (!this.depthFits(frame.depth, stackMap) || !this.localsFit(frame.isThisUninitialised, stackMap)) return false;
    for (let i = 0; i < frame.depth; i++)
      if (!this.slotFits(frame.stack[i], stackMap.stack[i], 'stack', i)) return false;
    return true;
  }

  private depthFits(depth: int, stackMap: SavedFrame): boolean {
    if (depth === stackMap.stack.length) return true;
    this.misfit = `The stack has ${depth} entries, and the stack map ${stackMap.stack.length}`;
    return false;
  }

  private localsFit(isThisUninitialised: boolean, stackMap: SavedFrame): boolean {
    const locals = stackMap.locals;
    for (let i = 0; i < locals.length; i++)
      if (!this.slotFits(this.frame.local(i), locals[i], 'locals', i)) return false;
    if (!isThisUninitialised || stackMap.isThisUninitialised) return true;
    this.misfit = 'The stack map forgets that this object is not initialised';
    return false;
  }

  private slotFits(actual: int, expected: int, area: string, index: int): boolean {
    const { subtyping, types } = this.context;
    if (subtyping.isAssignable(actual, expected)) return true;
    this.misfit = `Type ${types.describe(actual)} (${area}[${index}]) is not assignable to ${types.describe(expected)}`;
    return false;
  }

  private rejectMisfit(problem: string): never {
    return this.context.reject(problem, problem, this.misfit);
  }
}
