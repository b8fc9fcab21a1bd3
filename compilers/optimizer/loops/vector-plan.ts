// Whether the iterations of a loop may run side by side, whatever the processor can do.
//
// With vectors, one access is made for all the lanes before the next is made for any. That changes the result only if
// an access touches an element that an earlier access, in the body's order, touches a few iterations later.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { CountedLoop } from '../analysis/counted-loop';
import { constantPart, incrementOf, stepOf, variablePart } from '../analysis/induction';
import { asReduction, type Reduction } from '../analysis/reductions';
import { isExit, iterationOf } from '../analysis/straight-loop';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';

/** Each costs a test before the loop. */
const MOST_HAZARDS: int = 12;
/** Greater than the lanes of any vector. */
const FAR: int = 64;

/** Two accesses that may touch the same element, of which one at least is a store. */
export class Hazard {
  constructor(
    readonly earlier: Node,
    readonly later: Node,
  ) {}
}

export function arrayOf(access: Node): Node {
  return unrefined(access.inputs[0]);
}

function isComputation(node: Node): boolean {
  return node.info.isMovable || node.op === Op.LoadElement || node.op === Op.Divide || node.op === Op.Refine;
}

export class VectorPlan {
  readonly nodes: Node[];
  /** The loads and stores, in order. */
  readonly accesses: Node[];
  readonly reductions: Reduction[] = [];
  readonly hazards: Hazard[] = [];
  /** What an iteration adds to every index that changes: 1 or -1. */
  step: int = 0;
  mostLanes: int = FAR;

  constructor(readonly counted: CountedLoop) {
    this.nodes = iterationOf(counted.loop);
    this.accesses = this.nodes.filter((node) => node.op === Op.LoadElement || node.op === Op.StoreElement);
  }

  /** Fills in the plan, and returns whether it is one. */
  make(): boolean {
    if (!this.nodes.every((node) => node.op === Op.StoreElement || isExit(node) || isComputation(node))) return false;
    if (!this.exitsComeFirst()) return false;
    if (!this.accesses.every((access) => this.isConsecutive(access)) || this.step === 0) return false;
    return this.findReductions() && this.findHazards();
  }

  /** Such a load is still in the loop only because a store might change its element. */
  isStationary(access: Node): boolean {
    return access.op === Op.LoadElement && this.counted.loop.isInvariant(access.inputs[1]);
  }

  /** An iteration that leaves is done again by the original, and a stationary load is made before any test. */
  private exitsComeFirst(): boolean {
    if (!this.nodes.some((node) => isExit(node))) return true;
    const firstStore = this.nodes.findIndex((node) => node.op === Op.StoreElement);
    if (firstStore >= 0 && this.nodes.slice(firstStore).some((node) => isExit(node))) return false;
    return !this.accesses.some((access) => this.isStationary(access));
  }

  private isConsecutive(access: Node): boolean {
    const loop = this.counted.loop;
    if (access.accessKind === Kind.Reference || !loop.isInvariant(arrayOf(access))) return false;
    if (this.isStationary(access)) return true;
    const step = stepOf(loop, access.inputs[1]);
    if (this.step === 0) this.step = step;
    return Math.abs(step) === 1 && step === this.step;
  }

  private findReductions(): boolean {
    for (const phi of this.counted.loop.header.phis) {
      if (incrementOf(this.counted.loop, phi) !== null) continue;
      const reduction = asReduction(this.counted, phi, this.nodes);
      if (reduction === null || (reduction.factor !== null && this.step < 0)) return false;
      this.reductions.push(reduction);
    }
    return true;
  }

  private findHazards(): boolean {
    for (let i = 0; i < this.accesses.length; i++) {
      for (let j = 0; j < i; j++) this.considerPair(this.accesses[j], this.accesses[i]);
      if (this.hazards.length > MOST_HAZARDS) return false;
    }
    return true;
  }

  private considerPair(earlier: Node, later: Node): void {
    if (earlier.accessKind !== later.accessKind || (earlier.op === Op.LoadElement && later.op === Op.LoadElement))
      return;
    const first = earlier.inputs[1];
    const second = later.inputs[1];
    if (variablePart(first) === variablePart(second)) {
      const iterationsApart = Math.imul((constantPart(second) - constantPart(first)) | 0, this.step);
      if (iterationsApart <= 0 || iterationsApart >= FAR) return;
      if (arrayOf(earlier) === arrayOf(later)) {
        this.mostLanes = Math.min(this.mostLanes, iterationsApart);
        return;
      }
    }
    this.hazards.push(new Hazard(earlier, later));
  }
}
