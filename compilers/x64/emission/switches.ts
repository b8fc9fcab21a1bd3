// Machine code for a switch: a binary search that ends in jump tables where the keys are dense, and in a few
// comparisons where they are not.

import { word } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import type { SwitchTable } from '../../optimizer/ir/node';
import type { Instruction } from '../lir/instruction';
import { SCRATCH } from '../lir/locations';
import { Arithmetic } from '../mnemonics';
import { at, atIndex, direct } from '../operand';
import { ConditionCode, Width, type Register } from '../registers';
import { JumpTable, type Emitter } from './emitter';
import { ALWAYS, Mark, MarkOperand } from './relaxing-assembler';

const MOST_KEYS_TO_TRY_IN_TURN: int = 4;
/** A table may have this many entries for each key. */
const TABLE_SPARSENESS: int = 5;
const TABLE_ENTRY_SHIFT: int = 2;

export class SwitchEmitter {
  private readonly table: SwitchTable;
  private readonly key: Register;
  private readonly temporary: Register;

  constructor(
    private readonly emitter: Emitter,
    instruction: Instruction,
    private readonly successors: Mark[],
  ) {
    this.table = instruction.node.switchTable;
    this.key = instruction.inputs[0].location;
    this.temporary = instruction.outputRegister;
  }

  emit(): void {
    this.search(0, this.table.keys.length);
  }

  private get defaultTarget(): Mark {
    return this.successors[this.table.defaultTarget];
  }

  private targetAt(index: int): Mark {
    return this.successors[this.table.targets[index]];
  }

  private search(start: int, end: int): void {
    if (end - start <= MOST_KEYS_TO_TRY_IN_TURN) this.tryInTurn(start, end);
    else if (this.isDense(start, end) && !this.emitter.isStencil) this.jumpThroughTable(start, end);
    else this.bisect(start, end);
  }

  private isDense(start: int, end: int): boolean {
    const keys = this.table.keys;
    return word(keys[end - 1]) - word(keys[start]) < (end - start) * TABLE_SPARSENESS;
  }

  private jumpIfKey(condition: ConditionCode, index: int, target: Mark): void {
    const assembler = this.emitter.assembler;
    assembler.arithmeticImmediate(Arithmetic.Compare, Width.Dword, direct(this.key), this.table.keys[index]);
    assembler.branch(condition, target);
  }

  private tryInTurn(start: int, end: int): void {
    for (let index = start; index < end; index++) this.jumpIfKey(ConditionCode.Equal, index, this.targetAt(index));
    this.emitter.assembler.branch(ALWAYS, this.defaultTarget);
  }

  private bisect(start: int, end: int): void {
    const middle = (start + end) >> 1;
    const upperHalf = new Mark();
    this.jumpIfKey(ConditionCode.GreaterOrEqual, middle, upperHalf);
    this.search(start, middle);
    this.emitter.assembler.place(upperHalf);
    this.search(middle, end);
  }

  /** The entries are distances from the table, so the code can be copied anywhere. */
  private jumpThroughTable(start: int, end: int): void {
    const assembler = this.emitter.assembler;
    const temporary = this.temporary;
    const table = this.buildTable(start, end);
    assembler.loadAddress(Width.Dword, temporary, at(this.key, (0 - this.table.keys[start]) | 0));
    assembler.arithmeticImmediate(Arithmetic.Compare, Width.Dword, direct(temporary), table.targets.length);
    assembler.branch(ConditionCode.AboveOrEqual, this.defaultTarget);
    assembler.loadAddress(Width.Qword, SCRATCH, new MarkOperand(table.start));
    assembler.signExtend(Width.Dword, Width.Qword, temporary, atIndex(SCRATCH, temporary, TABLE_ENTRY_SHIFT));
    assembler.arithmetic(Arithmetic.Add, Width.Qword, temporary, direct(SCRATCH));
    assembler.jumpThrough(direct(temporary));
  }

  private buildTable(start: int, end: int): JumpTable {
    const keys = this.table.keys;
    const table = new JumpTable();
    for (let index = start; index < end; index++) {
      while (table.targets.length < keys[index] - keys[start]) table.targets.push(this.defaultTarget);
      table.targets.push(this.targetAt(index));
    }
    this.emitter.jumpTables.push(table);
    return table;
  }
}
