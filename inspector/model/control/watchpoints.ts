// Watches a field by making its page read-only, which works on machines that have no hardware watchpoints.
//
// The object is put in the VM's `watchedObjects`, which the collector updates like any other array. The pages are
// left writable during a collection, and the fields are looked for again when the world resumes.

import { moduleClassName } from '../../../boot/translator/class-names';
import { heap } from '../../../schemes/heap/heap';
import { layout } from '../../../schemes/layout/layout';
import { DESCRIPTOR_HEADER_ADDRESS } from '../../../boot/image/descriptor';
import { PAGE_SIZE } from '../../../vm/os/virtual-memory';
import { watchedObjects, watchpointCapacity } from '../../../vm/runtime/inspection';
import { isWorldStopped } from '../../../vm/runtime/safepoint';
import { Kind } from '../../../vm/system/kind';
import { referenceAt } from '../../../vm/system/object-memory';
import type { Address } from '../../../vm/system/types';
import { InspectorError } from '../../inspector-error';
import type { LiveProcess } from '../../target/process';
import type { TracedThread } from '../../target/tracer';
import { entryOfVmFunction } from '../classes';
import { valueIn, type Place } from '../objects';
import type { RemoteVm } from '../remote-vm';
import { threadWithSystemId } from '../threads';
import type { Value } from '../views';
import type { StopCause } from './controller';
import type { Traps } from './traps';

const SAFEPOINT_FILE = 'vm/runtime/safepoint.ts';
const SYSCALL_INSTRUCTION = Uint8Array.of(0x0f, 0x05);
const READ_ONLY = 1;
const READ_WRITE = 3;

type ChangeHandler = (thread: TracedThread, change: string) => StopCause;

interface Watchpoint {
  readonly slot: number;
  readonly onChange: ChangeHandler;
  place: Place;
  value: Value;
}

export class Watchpoints {
  private readonly byOwner: Map<object, Watchpoint> = new Map();
  /** The pages that are read-only now. */
  private readonly guarded: Set<Address> = new Set();

  constructor(
    private readonly vm: RemoteVm,
    private readonly process: LiveProcess,
    private readonly traps: Traps,
  ) {}

  addressOf(owner: object): Address {
    const { place } = this.byOwner.get(owner) as Watchpoint;
    return place.holder + place.offset;
  }

  add(owner: object, place: Place, onChange: ChangeHandler): void {
    if (isWorldStopped()) throw new InspectorError('A watchpoint cannot be set while the VM has stopped its threads.');
    const taken = [...this.byOwner.values()].map(({ slot }) => slot);
    const slot = Array.from({ length: watchpointCapacity() }, (_, index) => index).find(
      (index) => !taken.includes(index),
    );
    if (slot === undefined) throw new InspectorError(`There can be only ${taken.length} watchpoints.`);
    const value = valueIn(this.vm, place);
    this.storeInSlot(slot, place.holder);
    this.byOwner.set(owner, { slot, onChange, place, value });
    this.traps.add(this, entryOfVmFunction(this.vm, SAFEPOINT_FILE, 'resumeTheWorld'), () => this.followObjects());
    this.guardPages();
  }

  remove(owner: object): void {
    const watchpoint = this.byOwner.get(owner);
    if (watchpoint === undefined) return;
    const wasGuarding = this.guarded.size > 0;
    this.byOwner.delete(owner);
    this.releasePages();
    this.storeInSlot(watchpoint.slot, 0);
    if (this.byOwner.size === 0) this.traps.removeAll(this);
    else if (wasGuarding) this.guardPages();
  }

  /** Through the heap's own write barrier. */
  private storeInSlot(slot: number, object: Address): void {
    const offset = layout.elementOffset(Kind.Reference, slot);
    this.vm.writing(() => heap.writeReference(watchedObjects, offset, referenceAt(object)));
  }

  private followObjects(): null {
    const { vm } = this;
    this.releasePages();
    for (const watchpoint of this.byOwner.values()) {
      const holder = vm.readReference(
        vm.addressOf(watchedObjects),
        layout.elementOffset(Kind.Reference, watchpoint.slot),
      );
      watchpoint.place = { ...watchpoint.place, holder };
      watchpoint.value = valueIn(vm, watchpoint.place);
    }
    this.guardPages();
    return null;
  }

  guards(address: Address): boolean {
    return this.guarded.has(pageOf(address));
  }

  /** Lets the write happen. */
  handleFault(thread: TracedThread): StopCause | null {
    this.releasePages();
    if (this.hasStoppedTheWorld(thread)) return null;
    this.traps.stepOver(thread);
    this.guardPages();
    let cause: StopCause | null = null;
    for (const watchpoint of this.byOwner.values()) {
      const [before, after] = [watchpoint.value, valueIn(this.vm, watchpoint.place)];
      if ((before.address ?? before.text) === (after.address ?? after.text)) continue;
      watchpoint.value = after;
      cause = watchpoint.onChange(thread, `${before.text} -> ${after.text}`);
    }
    return cause;
  }

  private hasStoppedTheWorld({ id }: TracedThread): boolean {
    this.vm.refreshModule(moduleClassName(SAFEPOINT_FILE));
    return isWorldStopped() && threadWithSystemId(this.vm, id)?.vmThread.safepointRequested === false;
  }

  private guardPages(): void {
    for (const page of [...this.byOwner.keys()].map((owner) => pageOf(this.addressOf(owner)))) {
      if (this.guarded.has(page)) continue;
      this.guarded.add(page);
      this.protect(page, READ_ONLY);
    }
  }

  private releasePages(): void {
    for (const page of this.guarded) this.protect(page, READ_WRITE);
    this.guarded.clear();
  }

  /** The image's first function, which checks its load address, makes system calls. */
  private protect(page: Address, protection: number): void {
    const firstPage = Buffer.from(this.vm.memory.copy(DESCRIPTOR_HEADER_ADDRESS, PAGE_SIZE));
    this.process.protect(
      DESCRIPTOR_HEADER_ADDRESS + firstPage.indexOf(SYSCALL_INSTRUCTION),
      page,
      PAGE_SIZE,
      protection,
    );
  }
}

function pageOf(address: Address): Address {
  return address - (address % PAGE_SIZE);
}
