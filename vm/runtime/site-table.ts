// What optimised code records about each of its calls and exits, packed into one array of ints.
//
// The array holds a record for each site, in order of return offset, and then the positions of inlined calls.
//   site:     return offset, position, action, a bit for each frame slot that holds a reference
//   position: method index and bytecode index, the caller's position
// A position is known by its index in the array.

import { CodePosition, LocationKind, NO_HANDLER } from '../../compilers/interface/machine-code';
import type { CallSite, DeoptimisationExit, FrameDescription } from '../../compilers/interface/machine-code';
import type { MachineCode, ValueLocation } from '../../compilers/interface/machine-code';
import type { JavaMethod } from '../classes/java-method';
import { Kind } from '../system/kind';
import type { int } from '../system/types';
import { NO_POSITION } from './compiled-code';
import type { ExitTableWriter } from './exit-table';
import { toInt32Array, type PackedObjects } from './packing';

export const SITE_POSITION: int = 1;
/** For a call, its handler's offset or `NO_HANDLER`. For an exit, `FIRST_EXIT_ACTION` less its place in its table. */
export const SITE_ACTION: int = 3;
export const SITE_MAP: int = 4;

export const POSITION_CALLER: int = 1;
export const FIRST_EXIT_ACTION: int = NO_HANDLER - 1;

export const BITS_PER_INT: int = 32;
const METHOD_SHIFT: int = 16;
const BCI_MASK: int = 0xffff;

export function siteSize(frameSlots: int): int {
  return SITE_MAP + ((frameSlots + BITS_PER_INT - 1) >> 5);
}

export function methodIndexOf(packed: int): int {
  return packed >> METHOD_SHIFT;
}

/** The index is stored plus one, as the entry of a method is -1. */
export function bciOf(packed: int): int {
  return (packed & BCI_MASK) - 1;
}

export class SiteTableWriter {
  private readonly ints: int[];
  private readonly size: int;
  private readonly callers: Map<CodePosition, int> = new Map<CodePosition, int>();

  constructor(
    private readonly code: MachineCode,
    private readonly objects: PackedObjects,
    private readonly exitTable: ExitTableWriter,
  ) {
    this.size = siteSize(code.frameSlots);
    this.ints = new Array<int>(this.size * (code.callSites.length + code.exits.length)).fill(0);
  }

  write(): Int32Array {
    const calls = this.code.callSites;
    const exits = this.code.exits;
    let call = 0;
    let exit = 0;
    while (call < calls.length || exit < exits.length) {
      const site = (call + exit) * this.size;
      if (exit === exits.length || (call < calls.length && calls[call].returnOffset < exits[exit].returnOffset)) {
        this.writeCall(site, calls[call]);
        call++;
      } else {
        this.writeExit(site, exits[exit]);
        exit++;
      }
      if (site > 0 && this.ints[site] <= this.ints[site - this.size]) throw new Error('call sites are out of order');
    }
    return toInt32Array(this.ints);
  }

  private writeCall(site: int, call: CallSite): void {
    this.ints[site] = call.returnOffset;
    this.writePosition(site + SITE_POSITION, call.position);
    this.ints[site + SITE_ACTION] = call.handlerOffset;
    for (const slot of call.referenceSlots) this.markSlot(site, slot);
  }

  /** An exit has a map so that the deoptimiser may allocate. It names only what the baseline frames will need. */
  private writeExit(site: int, exit: DeoptimisationExit): void {
    let outermost = exit.frame;
    for (const value of exit.frame.virtualObjects) this.markValue(site, value);
    for (let frame: FrameDescription | null = exit.frame; frame !== null; frame = frame.caller) {
      for (const value of frame.locals) this.markValue(site, value);
      for (const value of frame.stack) this.markValue(site, value);
      if (frame.lock !== null) this.markValue(site, frame.lock);
      outermost = frame;
    }
    this.ints[site] = exit.returnOffset;
    this.writePosition(site + SITE_POSITION, new CodePosition(outermost.method, outermost.bci, null));
    this.ints[site + SITE_ACTION] = FIRST_EXIT_ACTION - this.exitTable.add(exit);
  }

  private markValue(site: int, value: ValueLocation): void {
    if (value.where === LocationKind.Slot && value.kind === Kind.Reference) this.markSlot(site, value.index);
  }

  private markSlot(site: int, slot: int): void {
    if (slot < 0 || slot >= this.code.frameSlots) throw new Error(`a reference is in slot ${slot}, outside its frame`);
    this.ints[site + SITE_MAP + (slot >> 5)] |= 1 << slot;
  }

  private writePosition(at: int, position: CodePosition): void {
    const caller = position.caller === null ? NO_POSITION : this.callerPosition(position.caller);
    this.ints[at] = this.pack(position.method, position.bci);
    this.ints[at + POSITION_CALLER] = caller;
  }

  private callerPosition(position: CodePosition): int {
    const known = this.callers.get(position) ?? NO_POSITION;
    if (known !== NO_POSITION) return known;
    const at = this.ints.length;
    this.ints.push(0);
    this.ints.push(0);
    this.writePosition(at, position);
    this.callers.set(position, at);
    return at;
  }

  private pack(method: JavaMethod, bci: int): int {
    return (this.objects.indexOfMethod(method) << METHOD_SHIFT) | ((bci + 1) & BCI_MASK);
  }
}
