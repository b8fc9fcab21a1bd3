// A piece of machine code, and what the runtime must know to make sense of its frames.
//
// Every frame starts with `push rbp; mov rbp, rsp`. Here `fp` is a frame's frame pointer, and `pc` is the return
// address of the call that the frame is waiting in.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import type { Tracer } from '../../schemes/heap/tracing';
import type { JavaMethod } from '../classes/java-method';
import type { Address, int, Reference } from '../system/types';

/** Each kind of code numbers its own positions. Where nothing is inlined, a position is just a bytecode index. */
export const NO_POSITION: int = -1;

export enum Eviction {
  None,
  Baseline,
  All,
}

/** @pinned */
export abstract class CompiledCode {
  /** Zero until the code has a place, and once it has lost it. */
  start: Address = 0;
  size: int = 0;
  /** In the image: the code at the next higher address. */
  next: CompiledCode | null = null;
  /** Links the code whose embedded references may still lead into a nursery. */
  nextYoung: CompiledCode | null = null;
  nurseryCollectionsSeen: int = 0;
  /** During a full collection, of code in the cache. */
  hasFrames: boolean = false;

  /** @param method null for a stub */
  constructor(readonly method: JavaMethod | null) {}

  /** A word for reports, such as "baseline". */
  abstract get description(): string;

  /** Shows the collector each slot of the frame that holds a reference, once. It must not allocate. */
  abstract visitFrame(fp: Address, pc: Address, visitor: SlotVisitor): void;

  /**
   * Resumes in the frame, by `resumeAt`, if it has a handler for `exception`. If not, releases the lock that the frame
   * holds and returns what to throw in the caller. It may allocate and call Java, but nothing may be thrown out of it.
   */
  abstract unwind(fp: Address, pc: Address, exception: Reference): Reference;

  /** The innermost position. It must not allocate, and does its best for the `pc` of a crash, which is not at a call. */
  abstract positionAt(pc: Address): int;

  methodAt(position: int): JavaMethod {
    return this.method as JavaMethod;
  }

  bciAt(position: int): int {
    return position;
  }

  /** The position of the call through which `position` was inlined. */
  callerOf(position: int): int {
    return NO_POSITION;
  }

  /** The frame that a walk goes on from, as if it had been called by the next older frame of the VM. Zero at the end. */
  linkFrom(fp: Address): Address {
    return fp;
  }

  /** The addresses of movable objects in the instructions. Only after `registerEmbeddedReferences`. */
  visitEmbeddedReferences(visitor: SlotVisitor): void {}

  /** Keeps alive what the frame needs in order to go on, other than its slots. */
  keepRunning(fp: Address, tracer: Tracer): void {
    pinnedSpace.reach(this);
  }

  /** If not, its instructions are freed when the last frame has gone, though records of the code may remain. */
  get mayBeEntered(): boolean {
    return true;
  }

  /** Lets the collection that has just begun free the code, if it is of a kind to be evicted. It has no frames. */
  evict(eviction: Eviction): void {}

  /** Whether a full collection has just cleared one of the references that the code holds weakly. */
  hasLostReferences(): boolean {
    return false;
  }

  /** With the world stopped: makes each call direct or not, to suit its callee's entry. */
  relinkCalls(): void {}

  /** Sees that the code is never entered again, without allocating. */
  withdraw(): void {}
}
