// The VM's threads, matched with the kernel's.

import type { JavaThread } from '../../vm/jdk/aliases';
import { JavaStatus, ThreadState, type VmThread } from '../../vm/runtime/thread';
import { firstThread } from '../../vm/runtime/thread-list';
import { InspectorError } from '../inspector-error';
import type { SystemThread } from '../target/target';
import { hex, orElse } from './format';
import { stringAt } from './objects';
import type { RemoteVm } from './remote-vm';
import type { Thread } from './views';

export interface RemoteThread {
  readonly id: number;
  readonly vmThread: VmThread;
  readonly system: SystemThread | null;
}

/** A thread's `pthread_t` is the address that its `fs` register points at. */
export function threadsOf(vm: RemoteVm): RemoteThread[] {
  return vm.cached(threadsOf, () => {
    const byPthread = new Map(vm.target.threads().map((each) => [Number(each.registers.fs_base), each]));
    const threads = new Map<VmThread, RemoteThread | null>();
    let vmThread: VmThread | null = firstThread;
    for (; vmThread !== null && !threads.has(vmThread); vmThread = orElse(() => vmThread?.next ?? null, null)) {
      const isLive = vmThread.inUse !== 0 && vmThread.stackTop !== 0;
      const system = byPthread.get(vmThread.pthread) ?? null;
      threads.set(vmThread, isLive ? { id: vmThread.id, vmThread, system } : null);
    }
    return [...threads.values()].filter((thread) => thread !== null).sort((left, right) => left.id - right.id);
  });
}

export function threadWithId(vm: RemoteVm, id: number): RemoteThread {
  const thread = threadsOf(vm).find((each) => each.id === id);
  if (thread === undefined) throw new InspectorError(`There is no thread ${id}.`);
  return thread;
}

export function threadWithSystemId(vm: RemoteVm, systemId: number): RemoteThread | null {
  return threadsOf(vm).find(({ system }) => system?.id === systemId) ?? null;
}

export function describeThread(vm: RemoteVm, { id, vmThread, system }: RemoteThread): Thread {
  const javaThread = orElse(() => vmThread.javaThread, null);
  return {
    id,
    systemId: system?.id ?? null,
    name: orElse(() => (javaThread === null ? vmThread.name : nameOf(vm, javaThread)), '(unreadable)'),
    state: orElse(() => stateOf(vmThread), 'unknown'),
    object: javaThread === null ? null : hex(vm.addressOf(javaThread)),
  };
}

function nameOf(vm: RemoteVm, javaThread: JavaThread): string {
  return stringAt(vm, vm.addressOf(javaThread.name));
}

function stateOf(thread: VmThread): string {
  if (thread.javaThread === null) return thread.state === ThreadState.Running ? 'runnable' : 'idle';
  return JavaStatus[thread.javaStatus].replace(/\B[A-Z]/g, ' $&').toLowerCase();
}
