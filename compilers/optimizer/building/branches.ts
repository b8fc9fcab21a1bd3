// Branches, switches and returns. A way that the profile has never seen taken is left to baseline code.

import { Opcode } from '../../../vm/classfile/opcodes';
import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import type { Condition } from '../ir/condition';
import type { Block } from '../ir/graph';
import { SwitchTable, type Node } from '../ir/node';
import { Op } from '../ir/op';
import type { MethodParser } from './method-parser';
import { unlockMethod } from './objects';
import type { Scope } from './scope';

/** Fewer runs of a branch than this say nothing about it. */
const LEAST_SAMPLE: number = 12;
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
  follow(parser, taken, reader.branchTarget, isInformed && takenCount === 0);
  follow(parser, other, reader.nextBci, isInformed && otherCount === 0);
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

/** An exit resumes at the target and not at the branch, so that it keeps neither the operands nor the other side alive. */
export function follow(parser: MethodParser, source: Block | null, bci: int, wasNeverTaken: boolean): void {
  const scope = parser.scope;
  scope.builder.block = source;
  if (wasNeverTaken && scope.mayDeoptimise(bci, DeoptimisationReason.NeverReached)) {
    scope.builder.deoptimise(DeoptimisationReason.NeverReached, scope.stateAt(bci, scope.frame.top, false));
  } else {
    parser.goTo(source, bci);
  }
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
    follow(parser, successor, cases.targets[i], isInformed && count === 0);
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
