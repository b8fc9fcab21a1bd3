// Proves that a method locks in a structured way (JVMS 2.11.10): it gives up exactly the locks that it takes, on every
// path and whatever is thrown. Compilers emit only such code, which then needs no checks as it runs.
//
// A lock is known by the local variable that holds its object. The state at an instruction is the list of those
// variables, and must be the same on every path to it.

import { slotCount } from '../system/kind';
import { newFixedArray, type FixedArray, type int } from '../system/types';
import { BytecodeReader } from './bytecode-reader';
import { CATCH_ANY, type MethodBody } from './code';
import { Opcode, OpcodeFlag } from './opcodes';

const NO_LOCAL: int = -1;

export function hasPairedLocks(body: MethodBody): boolean {
  return !usesMonitors(body.code) || new Pairing(body).holds();
}

function usesMonitors(code: Uint8Array): boolean {
  const reader = new BytecodeReader(code);
  while (reader.next()) if (reader.opcode === Opcode.Monitorenter || reader.opcode === Opcode.Monitorexit) return true;
  return false;
}

class Pairing {
  private readonly reader: BytecodeReader;
  /** By bci: the variable whose object is on top of the operand stack as the instruction starts. */
  private readonly localOnTop: Int32Array;
  private readonly states: FixedArray<int[] | null>;
  private readonly pending: int[] = [];
  private isPaired: boolean = true;

  constructor(private readonly body: MethodBody) {
    this.reader = new BytecodeReader(body.code);
    this.localOnTop = new Int32Array(body.code.length + 1).fill(NO_LOCAL);
    this.states = newFixedArray<int[] | null>(body.code.length + 1);
  }

  holds(): boolean {
    this.findLocalsOnTop(this.findJoins());
    this.reach(0, []);
    while (this.isPaired && this.pending.length > 0) this.visit(this.pending.pop() as int);
    return this.isPaired;
  }

  private findJoins(): Set<int> {
    const joins = new Set<int>();
    const reader = new BytecodeReader(this.body.code);
    while (reader.next()) for (const target of jumpTargets(reader)) joins.add(target);
    for (const handler of this.body.handlers) joins.add(handler.handlerBci);
    return joins;
  }

  /** It is known after `aload`, and after `dup` and `astore`. */
  private findLocalsOnTop(joins: Set<int>): void {
    const reader = new BytecodeReader(this.body.code);
    let followsDup = false;
    while (reader.next()) {
      const isCopy = reader.info.has(OpcodeFlag.LoadsLocal) || (followsDup && reader.info.has(OpcodeFlag.StoresLocal));
      const isOnlyWayOn = !joins.has(reader.nextBci);
      if (isCopy && isOnlyWayOn) this.localOnTop[reader.nextBci] = reader.localIndex;
      followsDup = reader.opcode === Opcode.Dup && isOnlyWayOn;
    }
  }

  private visit(bci: int): void {
    const reader = this.reader;
    reader.moveTo(bci);
    const held = this.states[bci] as int[];
    // To give up a lock that is held cannot fail.
    if (reader.info.has(OpcodeFlag.Throws) && reader.opcode !== Opcode.Monitorexit) this.reachHandlers(bci, held);
    if (reader.info.has(OpcodeFlag.Returns)) this.require(held.length === 0);
    if (reader.info.has(OpcodeFlag.StoresLocal)) this.require(!overwritesAny(reader, held));
    for (const target of jumpTargets(reader)) this.reach(target, held);
    if (!reader.info.has(OpcodeFlag.Stops)) this.reach(reader.nextBci, this.heldAfter(held));
  }

  private heldAfter(held: int[]): int[] {
    const { opcode, bci } = this.reader;
    if (opcode !== Opcode.Monitorenter && opcode !== Opcode.Monitorexit) return held;
    const local = this.localOnTop[bci];
    const after = held.slice();
    if (opcode === Opcode.Monitorenter) after.push(local);
    else this.require(after.length > 0 && after.pop() === local);
    this.require(local !== NO_LOCAL);
    return after;
  }

  private reachHandlers(bci: int, held: int[]): void {
    for (const handler of this.body.handlers) {
      if (!handler.covers(bci)) continue;
      this.reach(handler.handlerBci, held);
      if (handler.catchTypeIndex === CATCH_ANY) return;
    }
    this.require(held.length === 0);
  }

  private reach(bci: int, held: int[]): void {
    const known = this.states[bci];
    if (known !== null) return this.require(known === held || known.join(' ') === held.join(' '));
    this.states[bci] = held;
    if (bci < this.body.code.length) this.pending.push(bci);
  }

  private require(condition: boolean): void {
    if (!condition) this.isPaired = false;
  }
}

function overwritesAny(store: BytecodeReader, locals: int[]): boolean {
  const first = store.localIndex;
  const end = first + slotCount(store.info.pops[0]);
  return locals.some((local) => local >= first && local < end);
}

function jumpTargets(reader: BytecodeReader): int[] {
  if (reader.info.has(OpcodeFlag.Branches)) return [reader.branchTarget];
  if (!reader.info.has(OpcodeFlag.Switches)) return [];
  const targets: int[] = [reader.defaultTarget];
  for (let index = 0; index < reader.caseCount; index++) targets.push(reader.caseTarget(index));
  return targets;
}
