// Keeps traps in all the code of chosen methods: the code that exists, and whatever is compiled later.
//
// Optimised code has no place for most lines. So a chosen Java method is *held* in baseline code and kept from being
// inlined, and so is each method that has already inlined it. Frames that run such code leave it at their next loop.

import type { BaselineCode } from '../../../compilers/baseline/baseline-code';
import { MethodProfile } from '../../../compilers/interface/profile';
import { JavaMethod } from '../../../vm/classes/java-method';
import { Mark } from '../../../vm/classfile/marks';
import type { CompiledCode } from '../../../vm/runtime/compiled-code';
import { OptimisedCode } from '../../../vm/runtime/optimised-code';
import { MAX_INT } from '../../../vm/system/numbers';
import type { Address } from '../../../vm/system/types';
import type { TracedThread } from '../../target/tracer';
import { entryOfVmFunction, isBaseline, methodsIn } from '../classes';
import type { RemoteVm } from '../remote-vm';
import type { Traps } from './traps';

export interface MethodWish {
  concerns(method: JavaMethod): boolean;
  /** Adds traps, with this wish as their owner, to code that is the method's or has inlined it. */
  plant(code: CompiledCode, method: JavaMethod): void;
}

/** A change to one of the VM's objects, which lasts as long as any wish needs it. */
interface Change {
  readonly wishes: Set<MethodWish>;
  readonly undo: () => void;
}

export class MethodTraps {
  private readonly wishes: Set<MethodWish> = new Set();
  private readonly changes: Map<Address, Change> = new Map();

  constructor(
    private readonly vm: RemoteVm,
    private readonly traps: Traps,
  ) {}

  add(wish: MethodWish, existing: CompiledCode[]): void {
    this.wishes.add(wish);
    const announcement = entryOfVmFunction(this.vm, 'vm/runtime/inspection.ts', 'announceCode');
    this.traps.add(this, announcement, (thread) => this.noticeNewCode(thread));
    for (const code of existing) this.apply(wish, code);
  }

  remove(wish: MethodWish): void {
    this.traps.removeAll(wish);
    this.wishes.delete(wish);
    if (this.wishes.size === 0) this.traps.removeAll(this);
    for (const [address, { wishes, undo }] of this.changes) {
      if (!wishes.delete(wish) || wishes.size > 0) continue;
      this.changes.delete(address);
      undo();
    }
  }

  private noticeNewCode(thread: TracedThread): null {
    const code = announcedCode(this.vm, thread);
    this.traps.dropOverwritten(code.start, code.start + code.size);
    for (const wish of this.wishes) this.apply(wish, code);
    return null;
  }

  private apply(wish: MethodWish, code: CompiledCode): void {
    for (const method of methodsIn(code).filter((each) => wish.concerns(each))) {
      if (!method.isVmCode && code instanceof OptimisedCode) this.evictFrames(code);
      wish.plant(code, method);
      if (method.isVmCode) continue;
      this.forbidInlining(wish, method);
      this.holdInBaseline(
        wish,
        isBaseline(code) ? (code as BaselineCode).profile : (code.method as JavaMethod).profile,
      );
    }
  }

  /** This is never undone: the first frame to leave has the code discarded, and the VM compiles it again when it may. */
  private evictFrames(code: OptimisedCode): void {
    this.vm.writing(() => code.redirectToExits());
    this.traps.dropOverwritten(code.start, code.start + code.size);
  }

  private forbidInlining(wish: MethodWish, method: JavaMethod): void {
    const { vm } = this;
    const [address, { marks, nameHash }] = [vm.addressOf(method), method];
    this.record(wish, address, () => {
      const same = vm.objectAt(address);
      if (same instanceof JavaMethod && same.nameHash === nameHash) vm.storeField(same, 'marks', marks);
    });
    vm.storeField(method, 'marks', marks | Mark.DontInline);
  }

  /** Baseline code calls the broker only when a count passes its limit. The broker then puts the entry right again. */
  private holdInBaseline(wish: MethodWish, profile: MethodProfile | null): void {
    if (profile === null) return;
    const { vm } = this;
    const [address, { method, invocationLimit, backEdgeLimit }] = [vm.addressOf(profile), profile];
    this.record(wish, address, () => {
      const same = vm.objectAt(address);
      if (!(same instanceof MethodProfile)) return;
      if (same.invocationLimit === MAX_INT) vm.storeField(same, 'invocationLimit', invocationLimit);
      if (same.backEdgeLimit === MAX_INT) vm.storeField(same, 'backEdgeLimit', backEdgeLimit);
    });
    vm.storeField(profile, 'invocationLimit', MAX_INT);
    vm.storeField(profile, 'backEdgeLimit', MAX_INT);
    if (method.baselineCode !== null && method.entry === method.optimisedCode?.start)
      vm.storeField(method, 'entry', method.baselineCode.start);
  }

  /** The class may be unloaded before `undo` runs, so that must check what it finds. */
  private record(wish: MethodWish, address: Address, undo: () => void): void {
    if (!this.changes.has(address)) this.changes.set(address, { wishes: new Set(), undo });
    this.changes.get(address)?.wishes.add(wish);
  }
}

/** For a thread at the start of `announceCode`. */
export function announcedCode(vm: RemoteVm, thread: TracedThread): CompiledCode {
  return vm.valueAt(Number(thread.registers.rdi)) as CompiledCode;
}
