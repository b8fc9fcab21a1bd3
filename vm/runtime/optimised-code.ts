// What is kept of the optimiser's output, for the VM's own methods and for Java methods alike.
//
// Optimised code holds classes and objects weakly, unless it is running. Otherwise a method of the JDK would keep
// alive every class that had ever been inlined into it. When one of them dies the code is withdrawn.

import { NO_HANDLER, PatchKind } from '../../compilers/interface/machine-code';
import type { DeoptimisationExit, MachineCode, Patch } from '../../compilers/interface/machine-code';
import type { SlotVisitor } from '../../schemes/heap/heap';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import type { Tracer } from '../../schemes/heap/tracing';
import { layout } from '../../schemes/layout/layout';
import type { JavaMethod } from '../classes/java-method';
import { loadPointer, WORD_SIZE } from '../system/memory';
import { addressToInt, trailingZeros } from '../system/numbers';
import { HOSTED, type Address, type FixedArray, type int, type Reference } from '../system/types';
import { registerEmbeddedReferences, reserveCode } from './code-cache';
import { writeJump, writePatchedCode } from './code-patches';
import { CompiledCode, Eviction, NO_POSITION } from './compiled-code';
import { forwardCalls, linkCall, unlinkCall } from './direct-calls';
import { ExitTableReader, ExitTableWriter, referenceRegistersAt } from './exit-table';
import { unoptimisedEntry } from './linking';
import { fatal, logEvent } from './log';
import { PackedObjects, toInt32Array } from './packing';
import { resumeTheWorld, stopTheWorld } from './safepoint';
import { bciOf, BITS_PER_INT, FIRST_EXIT_ACTION, methodIndexOf, POSITION_CALLER, SITE_ACTION } from './site-table';
import { SITE_MAP, SITE_POSITION, siteSize, SiteTableWriter } from './site-table';
import { rowNear } from './sorted-rows';
import { resumeAt } from './unwinder';
import { toWeakArray } from './weak-arrays';

/** @pinned */
export class OptimisedCode extends CompiledCode {
  readonly frameSlots: int;
  /** False once it is withdrawn, or its assumptions have failed. Frames leave it at the next invalidation point. */
  isValid: boolean = true;
  /** The Java methods in it, for an inspector's breakpoints. Weak, and null in the image. */
  inlined: FixedArray<JavaMethod | null> | null = null;
  /** The broker's own, for code whose exits it counts. */
  task: Reference | null = null;

  private readonly siteCount: int;
  private readonly sites: Int32Array;
  private readonly exits: Uint8Array;
  private readonly methods: FixedArray<JavaMethod>;
  /** The objects that exits name, and the immovable ones in the instructions. */
  private readonly constants: FixedArray<Reference>;
  /** Where the instructions hold the address of a movable object. */
  private readonly referenceOffsets: Int32Array;
  /** Pairs: the offset of an invalidation point, and that of its exit. */
  private readonly invalidationPoints: Int32Array;

  /** Pairs: the offset of a call that may be made direct, and the index of its callee in `constants`. */
  private readonly linkableCalls: Int32Array;
  /** Other code may be calling it without looking at the method's entry. */
  private hasDirectCallers: boolean = false;

  /** Packs the tables. The instructions are placed by `installOptimisedCode`, or by the image builder. */
  constructor(code: MachineCode) {
    super(code.method);
    const objects = new PackedObjects();
    this.size = code.bytes.length;
    this.frameSlots = code.frameSlots;
    this.siteCount = code.callSites.length + code.exits.length;
    const exitTable = new ExitTableWriter(objects);
    this.sites = new SiteTableWriter(code, objects, exitTable).write();
    this.exits = exitTable.finish();
    this.referenceOffsets = packReferences(code.patches, objects);
    this.linkableCalls = packLinkableCalls(code.patches, objects);
    this.invalidationPoints = packInvalidationPoints(code);
    this.methods = toWeakArray(objects.methods) as FixedArray<JavaMethod>;
    this.constants = toWeakArray(objects.constants) as FixedArray<Reference>;
  }

  get description(): string {
    return 'optimised';
  }

  visitFrame(fp: Address, pc: Address, visitor: SlotVisitor): void {
    const map = this.siteAt(pc) + SITE_MAP;
    for (let first = 0; first < this.frameSlots; first += BITS_PER_INT) {
      for (let bits = this.sites[map + (first >> 5)]; bits !== 0; bits &= (bits - 1) | 0) {
        visitor.visitSlot(fp - WORD_SIZE * (first + trailingZeros(bits) + 1));
      }
    }
  }

  /** A landing pad does the type tests and the unlocking itself. */
  unwind(fp: Address, pc: Address, exception: Reference): Reference {
    const handler = this.sites[this.siteAt(pc) + SITE_ACTION];
    if (handler > NO_HANDLER) resumeAt(fp - WORD_SIZE * this.frameSlots, fp, this.start + handler, exception);
    return exception;
  }

  positionAt(pc: Address): int {
    if (this.siteCount === 0) return NO_POSITION;
    return this.siteNear(pc) + SITE_POSITION;
  }

  override methodAt(position: int): JavaMethod {
    return this.methods[methodIndexOf(this.sites[position])];
  }

  override bciAt(position: int): int {
    return bciOf(this.sites[position]);
  }

  override callerOf(position: int): int {
    return this.sites[position + POSITION_CALLER];
  }

  exitAt(pc: Address): DeoptimisationExit {
    const reader = new ExitTableReader(this.exits, this.methods, this.constants);
    return reader.read(this.exitPlaceAt(pc), addressToInt(pc - this.start));
  }

  /** A bit for each register that holds a reference at the exit. */
  referenceRegistersAt(pc: Address): int {
    return referenceRegistersAt(this.exits, this.exitPlaceAt(pc));
  }

  get hasEmbeddedReferences(): boolean {
    return this.referenceOffsets.length > 0;
  }

  override visitEmbeddedReferences(visitor: SlotVisitor): void {
    for (let index = 0; index < this.referenceOffsets.length; index++) {
      visitor.visitSlot(this.start + this.referenceOffsets[index]);
    }
  }

  override keepRunning(fp: Address, tracer: Tracer): void {
    if (!pinnedSpace.contains(this)) return;
    pinnedSpace.reach(this);
    layout.visitReferences(this.methods, tracer);
    layout.visitReferences(this.constants, tracer);
    this.visitEmbeddedReferences(tracer);
  }

  override get mayBeEntered(): boolean {
    return this.isValid;
  }

  override evict(eviction: Eviction): void {
    if (eviction === Eviction.All) this.isValid = false;
  }

  override hasLostReferences(): boolean {
    for (let index = 0; index < this.referenceOffsets.length; index++) {
      if (loadPointer(this.start + this.referenceOffsets[index]) === null) return true;
    }
    return hasNull(this.methods) || hasNull(this.constants);
  }

  override withdraw(): void {
    const method = this.method as JavaMethod;
    this.isValid = false;
    if (method.optimisedCode === this) method.optimisedCode = null;
    if (method.entry === this.start) method.entry = unoptimisedEntry(method);
    this.turnCallersAway();
  }

  override relinkCalls(): void {
    const calls = this.linkableCalls;
    for (let index = 0; index < calls.length; index += 2) {
      const callee = this.constants[calls[index + 1]] as JavaMethod | null;
      const target = callee === null ? null : callee.optimisedCode;
      if (target instanceof OptimisedCode && target.isEntry) {
        target.hasDirectCallers = true;
        linkCall(this.start + calls[index], target.start);
      } else {
        unlinkCall(this.start + calls[index]);
      }
    }
  }

  /** For when the method's entry has changed. */
  turnCallersAway(): void {
    if (this.hasDirectCallers && this.start !== 0 && !this.isEntry) forwardCalls(this.start);
  }

  private get isEntry(): boolean {
    return (this.method as JavaMethod).entry === this.start;
  }

  /** Turns each invalidation point into a jump to its exit. Changing the method's `entry` is left to the caller. */
  invalidate(): void {
    if (!this.isValid) return;
    if (this.invalidationPoints.length > 0) {
      stopTheWorld();
      this.redirectToExits();
      resumeTheWorld();
    }
    this.isValid = false;
    logEvent('invalidate', null, null, this.start);
  }

  /** Only while no thread runs. */
  redirectToExits(): void {
    // A collection may have freed the code while this thread was waiting to stop the others.
    if (this.start === 0) return;
    const points = this.invalidationPoints;
    for (let index = 0; index < points.length; index += 2) {
      writeJump(this.start + points[index], this.start + points[index + 1]);
    }
  }

  private exitPlaceAt(pc: Address): int {
    const action = this.sites[this.siteAt(pc) + SITE_ACTION];
    if (action > FIRST_EXIT_ACTION) fatal('the deoptimisation stub was called from an ordinary call site');
    return FIRST_EXIT_ACTION - action;
  }

  private siteAt(pc: Address): int {
    const site = this.siteNear(pc);
    if (this.siteCount > 0 && this.start + this.sites[site] === pc) return site;
    logEvent('unrecorded call', null, null, pc);
    return fatal('optimised code is in a call that it did not record');
  }

  private siteNear(pc: Address): int {
    return rowNear(this.sites, siteSize(this.frameSlots), this.siteCount, this.start, pc);
  }
}

function hasNull<T extends Reference>(array: FixedArray<T>): boolean {
  for (let index = 0; index < array.length; index++) if ((array[index] as T | null) === null) return true;
  return false;
}

/** Nothing in the image moves or dies, so its code needs neither list. */
function packReferences(patches: Patch[], objects: PackedObjects): Int32Array {
  const offsets: int[] = [];
  if (HOSTED) return toInt32Array(offsets);
  for (const patch of patches) {
    if (patch.kind === PatchKind.Address64) offsets.push(patch.offset);
    else if (patch.kind === PatchKind.Address32 && patch.target !== null) objects.indexOfConstant(patch.target);
  }
  return toInt32Array(offsets);
}

function packLinkableCalls(patches: Patch[], objects: PackedObjects): Int32Array {
  const pairs: int[] = [];
  for (const patch of patches) {
    if (patch.kind !== PatchKind.LinkableCall) continue;
    pairs.push(patch.offset);
    pairs.push(objects.indexOfConstant(patch.target as Reference));
  }
  return toInt32Array(pairs);
}

function packInvalidationPoints(code: MachineCode): Int32Array {
  const offsets: int[] = [];
  for (const point of code.invalidationPoints) {
    offsets.push(point.offset);
    offsets.push(point.exitOffset);
  }
  return toInt32Array(offsets);
}

/** Puts the code in the code cache. Making it the method's entry is left to the caller. */
export function installOptimisedCode(machineCode: MachineCode): OptimisedCode {
  const code = new OptimisedCode(machineCode);
  reserveCode(code, machineCode.bytes.length);
  writePatchedCode(machineCode, code.start, code.start);
  if (code.hasEmbeddedReferences) registerEmbeddedReferences(code);
  logEvent('install', null, null, code.start);
  return code;
}
