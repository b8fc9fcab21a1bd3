// Branches, switches and returns. A way that the profile has never seen taken is left to baseline code.

import { Opcode } from '../../../vm/classfile/opcodes';
import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { Condition } from '../ir/condition';
import { SwitchTable, type Node } from '../ir/node';
import { Op } from '../ir/op';
import type { MethodParser } from './method-parser';
import { unlockMethod } from './objects';
import { Heat, heatOfWay, LEAST_SAMPLE } from './regions';
import type { Scope } from './scope';

/** The weight of a way that was never taken but must be compiled. Zero would make it a slow path. */
const UNSEEN_WEIGHT: number = 0.5;

export function parseBranch(parser: MethodParser): void {
  const scope = parser.scope;
  const builder = scope.builder;
  const reader = scope.reader;
  const pops = reader.info.pops;
  if (pops.length === 0) {
    parser.goTo(builder.block, reader.branchTarget);
    return;
  }
  const right = pops.length === 2 ? scope.frame.pop(pops[1]) : builder.constants.zero(pops[0]);
  const left = scope.frame.pop(pops[0]);
  const profile = scope.maySpeculate ? scope.profile : null;
  const takenCount: number = profile === null ? 0 : profile.takenCount(reader.bci);
  const otherCount: number = profile === null ? 0 : profile.notTakenCount(reader.bci);
  const total = takenCount + otherCount;
  const condition = conditionOf(reader.opcode);
  const taken = builder.branchOff(condition, left, right, weigh(takenCount, total), weigh(otherCount, total));
  const other = builder.block;
  const isInformed = total >= LEAST_SAMPLE && taken !== null && other !== null;
  const target = reader.branchTarget;
  parser.follow(taken, target, isInformed ? heatOfWay(scope, target, takenCount, total) : Heat.Common);
  parser.follow(other, reader.nextBci, isInformed ? heatOfWay(scope, reader.nextBci, otherCount, total) : Heat.Common);
}

function weigh(count: number, total: number): number {
  return total < LEAST_SAMPLE ? 1 : Math.max(count, UNSEEN_WEIGHT);
}

/** Each family of opcodes has its conditions in the order of the enumeration. */
function conditionOf(opcode: Opcode): Condition {
  if (opcode >= Opcode.Ifnull) return (opcode - Opcode.Ifnull) as Condition;
  if (opcode >= Opcode.IfAcmpeq) return (opcode - Opcode.IfAcmpeq) as Condition;
  return (opcode - (opcode >= Opcode.IfIcmpeq ? Opcode.IfIcmpeq : Opcode.Ifeq)) as Condition;
}

export function parseSwitch(parser: MethodParser): void {
  const scope = parser.scope;
  const builder = scope.builder;
  const key = scope.frame.pop(Kind.Int);
  const cases = new SwitchCases(scope);
  if (key.isConstant || cases.targets.length === 1) {
    parser.goTo(builder.block, cases.targets[cases.table.targetOf(key.aux)]);
    return;
  }
  const block = builder.block!;
  const end = builder.graph.newNode(Op.Switch, Kind.Void, [key]);
  end.object = cases.table;
  block.terminate(end);
  for (let i = 0; i < cases.targets.length; i++) {
    const count = cases.counts[i];
    const successor = builder.newSuccessor(block, weigh(count, cases.total));
    const isInformed = cases.total >= LEAST_SAMPLE * cases.targets.length;
    const target = cases.targets[i];
    parser.follow(successor, target, isInformed ? heatOfWay(scope, target, count, cases.total) : Heat.Common);
  }
}

/** The distinct targets of a switch, the default's first, and how often each was taken. */
class SwitchCases {
  readonly table: SwitchTable = new SwitchTable([], [], 0);
  readonly targets: int[] = [];
  readonly counts: number[] = [];
  total: number = 0;

  constructor(private readonly scope: Scope) {
    const reader = scope.reader;
    const caseCount = reader.caseCount;
    this.add(reader.defaultTarget, caseCount);
    for (let i = 0; i < caseCount; i++) {
      const target = this.add(reader.caseTarget(i), i);
      if (target === this.table.defaultTarget) continue;
      this.table.keys.push(reader.caseKey(i));
      this.table.targets.push(target);
    }
  }

  private add(bci: int, caseIndex: int): int {
    if (!this.targets.includes(bci)) {
      this.targets.push(bci);
      this.counts.push(0);
    }
    const target = this.targets.indexOf(bci);
    const profile = this.scope.maySpeculate ? this.scope.profile : null;
    const count: number = profile === null ? 0 : profile.switchCount(this.scope.bci, caseIndex);
    this.counts[target] = this.counts[target] + count;
    this.total += count;
    return target;
  }
}

export function parseReturn(scope: Scope): void {
  const builder = scope.builder;
  const result: Node[] = scope.frame.popAll(scope.reader.info.pops);
  if (result.length > 0) result[0] = scope.fitted(scope.method.resultKind, result[0]);
  unlockMethod(scope);
  if (scope.caller === null) builder.finish(builder.graph.newNode(Op.Return, Kind.Void, result));
  else scope.returns.addCurrent(result.length === 0 ? null : result[0]);
}
