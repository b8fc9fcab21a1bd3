// Verification by type inference (JVMS 4.10.2), for files that have no stack maps. Types flow along every path and are
// merged where paths meet, until nothing changes. A merge only ever makes a type more general, so that time comes.

import { newFixedArray, type FixedArray, type int } from '../../system/types';
import { BytecodeReader } from '../bytecode-reader';
import { Opcode, OpcodeFlag, Operands } from '../opcodes';
import { isCall } from '../subroutines';
import { ActiveSubroutines } from './active-subroutines';
import type { Context } from './context';
import { Frame, type SavedFrame } from './frame';
import { execute, rejectLocal } from './instructions';
import { Join, NO_RETURN } from './join';
import { callsConstructor, checkSpecialCall } from './members';
import { caughtType, checkHandlers, checkOperands, findInstructions } from './static-constraints';
import { makeType, payloadOf, Sort, sortOf } from './types';

/** If the method has subroutines, returns for each `ret` where the one that it leaves starts. */
export function inferTypes(context: Context): Int32Array | null {
  findInstructions(context);
  return new TypeInference(context).run();
}

class TypeInference {
  private readonly frame: Frame;
  private subroutines: ActiveSubroutines = new ActiveSubroutines();
  /** By position. Each `jsr` and `ret` is a join too, since returning needs the types at both. */
  private readonly joins: FixedArray<Join | null>;
  private readonly callBcis: int[] = [];
  private leftSubroutines: Int32Array | null = null;
  /** For each handler, the version of the frame that last flowed to it. */
  private readonly mergedVersions: Int32Array;
  private readonly handlerStack: Int32Array = new Int32Array(1);

  constructor(private readonly context: Context) {
    this.frame = new Frame(context);
    this.joins = newFixedArray<Join | null>(context.body.code.length);
    this.mergedVersions = new Int32Array(context.body.handlers.length);
  }

  run(): Int32Array | null {
    const context = this.context;
    while (context.reader.next()) this.survey();
    if (context.body.handlers.length > 0 && context.maxStack === 0) context.reject('Stack size too large');
    checkHandlers(context);
    for (const handler of context.body.handlers) this.addJoin(handler.handlerBci);
    if (this.callBcis.length > 0) this.leftSubroutines = new Int32Array(this.joins.length);
    this.addJoin(0);
    this.flowTo(0);
    let isSettled = false;
    while (!isSettled) isSettled = !this.sweep();
    return this.leftSubroutines;
  }

  /** Checks what can be checked of an instruction even if it is never reached, and finds the joins. */
  private survey(): void {
    const context = this.context;
    const reader = context.reader;
    checkOperands(context);
    if (reader.opcode === Opcode.Invokespecial && !callsConstructor(context)) checkSpecialCall(context);
    const localSlots = this.localSlots();
    if (localSlots > 0 && reader.localIndex + localSlots > context.maxLocals) {
      context.reject('Illegal local variable number');
    }
    if (reader.info.has(OpcodeFlag.Branches)) {
      this.addTarget(reader.branchTarget, 'Illegal target of jump or branch');
    } else if (reader.info.has(OpcodeFlag.Switches)) {
      this.addTarget(reader.defaultTarget, 'Illegal default target in switch');
      for (let i = 0; i < reader.caseCount; i++) this.addTarget(reader.caseTarget(i), 'Illegal branch in tableswitch');
    }
    if (isCall(reader.opcode) || reader.opcode === Opcode.Ret) this.addJoin(reader.bci);
    if (isCall(reader.opcode)) {
      this.callBcis.push(reader.bci);
      if (context.isInstruction(reader.nextBci)) this.addJoin(reader.nextBci);
    }
  }

  /** How many local variables the instruction in hand names. */
  private localSlots(): int {
    const info = this.context.reader.info;
    if (info.operands === Operands.Increment || info.opcode === Opcode.Ret) return 1;
    return info.has(OpcodeFlag.LoadsLocal | OpcodeFlag.StoresLocal) ? info.poppedSlots + info.pushedSlots : 0;
  }

  private addTarget(bci: int, problem: string): void {
    if (!this.context.isInstruction(bci)) this.context.reject(problem);
    this.addJoin(bci);
  }

  private addJoin(bci: int): void {
    if (this.joins[bci] === null) this.joins[bci] = new Join();
  }

  private joinAt(bci: int): Join {
    return this.joins[bci] as Join;
  }

  /** False if there was nothing to do. */
  private sweep(): boolean {
    let hasFlowed = false;
    for (let bci = 0; bci < this.joins.length; bci++) {
      const join = this.joins[bci];
      if (join === null || !join.hasChanged) continue;
      join.hasChanged = false;
      hasFlowed = true;
      this.frame.restore(join.types as SavedFrame);
      this.subroutines = join.subroutines.copy();
      this.flowFrom(bci);
    }
    return hasFlowed;
  }

  /** As far as the next join, or an instruction that control does not pass. */
  private flowFrom(start: int): void {
    const reader = this.context.reader;
    reader.moveTo(start);
    this.step();
    while (!reader.info.has(OpcodeFlag.Stops)) {
      if (reader.nextBci === this.joins.length || this.joins[reader.nextBci] !== null) {
        return this.flowTo(reader.nextBci);
      }
      reader.next();
      this.step();
    }
  }

  private step(): void {
    const reader = this.context.reader;
    this.flowToHandlers();
    if (isCall(reader.opcode)) return this.callSubroutine();
    if (reader.opcode === Opcode.Ret) return this.leaveSubroutine();

    const wasThisUninitialised = this.frame.isThisUninitialised;
    if (this.subroutines.isEmpty) execute(this.context, this.frame);
    else this.executeInSubroutine();
    if (this.mergedVersions.length > 0 && callsConstructor(this.context)) {
      // A constructor that throws leaves its object neither fresh nor complete: a handler must suit both.
      const isThisUninitialised = this.frame.isThisUninitialised;
      this.frame.isThisUninitialised = wasThisUninitialised;
      this.flowToHandlers();
      this.frame.isThisUninitialised = isThisUninitialised;
    }

    if (reader.info.has(OpcodeFlag.Branches)) {
      this.flowTo(reader.branchTarget);
    } else if (reader.info.has(OpcodeFlag.Switches)) {
      this.flowTo(reader.defaultTarget);
      for (let i = 0; i < reader.caseCount; i++) this.flowTo(reader.caseTarget(i));
    }
  }

  private flowTo(bci: int): void {
    const { context, frame } = this;
    if (bci === this.joins.length) context.reject('Falling off the end of the code');
    this.joinAt(bci).merge(context, frame, frame.stack, frame.depth, this.subroutines);
  }

  private flowToHandlers(): void {
    const { context, frame } = this;
    for (let i = 0; i < this.mergedVersions.length; i++) {
      const handler = context.body.handlers[i];
      if (this.mergedVersions[i] === frame.version || !handler.covers(context.reader.bci)) continue;
      this.mergedVersions[i] = frame.version;
      this.handlerStack[0] = caughtType(context, handler);
      this.joinAt(handler.handlerBci).merge(context, frame, this.handlerStack, 1, this.subroutines);
    }
  }

  private executeInSubroutine(): void {
    const { context, frame } = this;
    const before = frame.locals.slice(0, frame.localCount);
    execute(context, frame);
    for (let i = 0; i < before.length; i++) if (frame.locals[i] !== before[i]) this.subroutines.use(i);
    for (let i = 0; i < this.localSlots(); i++) this.subroutines.use(context.reader.localIndex + i);
    frame.version++;
  }

  private callSubroutine(): void {
    const { context, frame } = this;
    const entryBci = context.reader.branchTarget;
    if (this.subroutines.includes(entryBci)) context.reject('Recursive call to jsr entry');
    frame.push(makeType(Sort.ReturnAddress, 0, entryBci));
    this.subroutines.enter(entryBci, context.maxLocals);
    this.forgetNewObjects();
    this.flowTo(entryBci);
    // What the subroutine leaves alone may have changed, though nothing changed for the subroutine.
    const returnBci = this.joinAt(context.reader.bci).returnBci;
    if (returnBci !== NO_RETURN) this.joinAt(returnBci).hasChanged = true;
  }

  private leaveSubroutine(): void {
    const { context, frame } = this;
    const reader = context.reader;
    const address = frame.local(reader.localIndex);
    if (sortOf(address) !== Sort.ReturnAddress) rejectLocal(context, frame, Sort.ReturnAddress);
    const entryBci = payloadOf(address);
    if (!this.subroutines.includes(entryBci)) context.reject('Illegal return from subroutine');
    (this.leftSubroutines as Int32Array)[reader.bci] = entryBci;
    this.subroutines.use(reader.localIndex);
    const used = this.subroutines.leave(entryBci).used;
    this.forgetNewObjects();

    const call = new BytecodeReader(reader.code);
    for (const callBci of this.callBcis) {
      call.moveTo(callBci);
      if (call.branchTarget === entryBci) this.returnTo(this.joinAt(callBci), call.nextBci, used);
    }
  }

  private returnTo(call: Join, nextBci: int, used: Uint8Array): void {
    const { context, frame } = this;
    if (nextBci === this.joins.length) context.reject('Falling off the end of the code');
    if (call.returnBci !== NO_RETURN && call.returnBci !== context.reader.bci) {
      context.reject('Multiple returns to single jsr');
    }
    call.returnBci = context.reader.bci;
    if (call.types === null) return;
    const callersLocals = call.types.locals;
    while (frame.localCount < callersLocals.length) frame.setLocal(frame.localCount, Sort.Top);
    for (let i = 0; i < frame.localCount; i++) {
      if (used[i] === 0) frame.locals[i] = i < callersLocals.length ? callersLocals[i] : Sort.Top;
    }
    this.flowTo(nextBci);
  }

  /** No object from `new` may go into or out of a subroutine before it is initialised. */
  private forgetNewObjects(): void {
    const { locals, localCount, stack, depth } = this.frame;
    for (let i = 0; i < localCount; i++) if (sortOf(locals[i]) === Sort.Uninitialised) locals[i] = Sort.Top;
    for (let i = 0; i < depth; i++) if (sortOf(stack[i]) === Sort.Uninitialised) stack[i] = Sort.Top;
  }
}
