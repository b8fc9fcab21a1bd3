// Which parts of a method are hot. A region is those parts of the root and of its callees, and exits for the rest.

import { OpcodeFlag } from '../../../vm/classfile/opcodes';
import type { int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import type { MethodProfile } from '../../interface/profile';
import { CompileScope } from '../../interface/scopes';
import { BytecodeReader, type JavaMethod } from '../../interface/vm';
import type { BytecodeBlock, BytecodeMap } from './bytecode-map';
import type { Scope } from './scope';

/** What the profile says of one way out of a branch or a switch. */
export enum Heat {
  Unseen,
  Rare,
  /** Also where it has too little to go on. */
  Common,
}

/** Fewer runs of a branch than this say nothing about it. */
export const LEAST_SAMPLE: number = 12;
/** A rare way is taken less than once in this many runs of its branch, and once in this many calls of the root. */
const RARITY: number = 1000;
/** The hot part of a larger callee is not worth looking for. */
const LARGEST_SURVEYED: int = 2000;

/** Of the way to `bci` from the current instruction, which took it `count` times of `total`. */
export function heatOfWay(scope: Scope, bci: int, count: number, total: number): Heat {
  if (count === 0) return Heat.Unseen;
  if (!isInRegion(scope) || scope.profile === null) return Heat.Common;
  const target = scope.analysis.map.blockAt(bci);
  return isRare(scope.profile, scope.frequency, target, count, total) ? Heat.Rare : Heat.Common;
}

export function isInRegion(scope: Scope): boolean {
  return scope.builder.graph.request.scope === CompileScope.Region;
}

/** The end of a long loop is rare for its branch, but not for its method. A merge is compiled anyway. */
function isRare(
  profile: MethodProfile,
  frequency: number,
  target: BytecodeBlock,
  count: number,
  total: number,
): boolean {
  return count * RARITY < total && count * frequency * RARITY < profile.invocations && target.predecessors.length === 1;
}

/** How many bytes of `callee` would be compiled, if it were inlined at a call that runs with this frequency. */
export function sizeToInline(scope: Scope, callee: JavaMethod, frequency: number): int {
  const profile = callee.profile;
  const size = callee.codeSize;
  if (!isInRegion(scope) || !scope.maySpeculate || size > LARGEST_SURVEYED) return size;
  if (profile === null || !profile.maySpeculate) return size;
  return new HotPart(scope.builder.analysisOf(callee).map, profile, frequency).size;
}

/** The blocks that are reached from the first by ways that are neither unseen nor rare. */
export class HotPart {
  readonly blocks: BytecodeBlock[] = [];
  /** In bytes of bytecode. */
  size: int = 0;
  private readonly isReached: Uint8Array;
  private readonly reader: BytecodeReader;

  constructor(
    private readonly map: BytecodeMap,
    private readonly profile: MethodProfile,
    private readonly frequency: number,
  ) {
    this.isReached = new Uint8Array(map.order.length);
    this.reader = new BytecodeReader(map.method.code);
    this.reach(map.order[0]);
    for (let i = 0; i < this.blocks.length; i++) this.visit(this.blocks[i]);
  }

  private reach(block: BytecodeBlock): void {
    if (this.isReached[block.index] !== 0) return;
    this.isReached[block.index] = 1;
    this.blocks.push(block);
  }

  private visit(block: BytecodeBlock): void {
    const { reader, profile } = this;
    reader.moveTo(block.instructions[block.instructions.length - 1]);
    this.size += reader.nextBci - block.start;
    for (const handler of block.handlers) {
      if (profile.wasHandlerEntered(handler.handlerBci)) this.reach(this.map.blockAt(handler.handlerBci));
    }
    if (reader.info.has(OpcodeFlag.Switches)) this.visitSwitch();
    else if (block.successors.length === 2) this.visitBranch();
    else for (const successor of block.successors) this.reach(successor);
  }

  private visitBranch(): void {
    const { reader, profile } = this;
    const taken = profile.takenCount(reader.bci);
    const notTaken = profile.notTakenCount(reader.bci);
    const total = taken + notTaken;
    this.consider(reader.branchTarget, taken, total, total >= LEAST_SAMPLE);
    this.consider(reader.nextBci, notTaken, total, total >= LEAST_SAMPLE);
  }

  private visitSwitch(): void {
    const { reader, profile } = this;
    const caseCount = reader.caseCount;
    let total = 0.0;
    for (let i = 0; i <= caseCount; i++) total += profile.switchCount(reader.bci, i);
    for (let i = 0; i <= caseCount; i++) {
      const target = i === caseCount ? reader.defaultTarget : reader.caseTarget(i);
      this.consider(target, profile.switchCount(reader.bci, i), total, total >= LEAST_SAMPLE * (caseCount + 1));
    }
  }

  private consider(bci: int, count: number, total: number, isInformed: boolean): void {
    const target = this.map.blockAt(bci);
    const isCold = isInformed && (count === 0 || isRare(this.profile, this.frequency, target, count, total));
    if (!isCold || this.profile.hasDeoptimised(bci, DeoptimisationReason.NeverReached)) this.reach(target);
  }
}
