// Who holds each lock and who wants it: monitors, and the exclusive locks of java.util.concurrent.

import { monitors } from '../../schemes/monitor/monitor';
import type { Address, Reference } from '../../vm/system/types';
import { orElse } from './format';
import { describeObject, fieldNamed, referenceIn } from './objects';
import { BareReference, type RemoteVm } from './remote-vm';
import { stackRoots } from './roots';
import { describeThread, threadsOf, type RemoteThread } from './threads';
import type { Locks, Thread } from './views';

export function findLocks(vm: RemoteVm): Locks {
  const threads = threadsOf(vm);
  const addressOf = (object: Reference | null): Address => (object === null ? 0 : vm.addressOf(object));
  const wanted = new Map(threads.map((each) => [each, addressOf(monitors.blockedOn(each.vmThread))]));
  const awaited = new Map(threads.map((each) => [each, addressOf(monitors.waitingOn(each.vmThread))]));
  const owners = new Map<Address, RemoteThread | undefined>();

  // A monitor is recorded in its object, and the frame that locked it still refers to that.
  for (const object of new Set([
    ...wanted.values(),
    ...awaited.values(),
    ...threads.flatMap((each) => objectsOnStack(vm, each)),
  ])) {
    if (!vm.isObject(object)) continue;
    const id = orElse(() => monitors.ownerOf(new BareReference(vm.forwardingOf(object) || object)), 0);
    const isWanted = [...wanted.values(), ...awaited.values()].includes(object);
    if (id !== 0 || isWanted)
      owners.set(
        object,
        threads.find((thread) => thread.id === id),
      );
  }
  for (const thread of threads) {
    const blocker = follow(vm, addressOf(thread.vmThread.javaThread), 'parkBlocker');
    const owner = follow(vm, blocker, 'exclusiveOwnerThread');
    if (owner === 0) continue;
    wanted.set(thread, blocker);
    owners.set(
      blocker,
      threads.find(({ vmThread }) => addressOf(vmThread.javaThread) === owner),
    );
  }

  const describe = (thread: RemoteThread): Thread => describeThread(vm, thread);
  return {
    locks: [...owners].map(([object, owner]) => ({
      object: describeObject(vm, object),
      owner: owner === undefined ? null : describe(owner),
      blocked: threads.filter((thread) => wanted.get(thread) === object).map(describe),
      waiting: threads.filter((thread) => awaited.get(thread) === object).map(describe),
    })),
    deadlocks: cyclesAmong(threads, (thread) => owners.get(wanted.get(thread) ?? 0)).map((cycle) =>
      cycle.map(describe),
    ),
  };
}

function objectsOnStack(vm: RemoteVm, thread: RemoteThread): Address[] {
  return stackRoots(vm, thread).map(({ object }) => object);
}

function follow(vm: RemoteVm, object: Address, fieldName: string): Address {
  const field = vm.isObject(object) ? fieldNamed(vm, object, fieldName) : undefined;
  return field === undefined ? 0 : referenceIn(vm, field);
}

/** Each thread waits for at most one other. */
function cyclesAmong<Node>(nodes: Node[], successorOf: (node: Node) => Node | undefined): Node[][] {
  const seen = new Set<Node>();
  return nodes.flatMap((first) => {
    const path: Node[] = [];
    let node: Node | undefined = first;
    for (; node !== undefined && !seen.has(node); node = successorOf(node)) {
      seen.add(node);
      path.push(node);
    }
    const cycle = node !== undefined && path.includes(node) ? path.slice(path.indexOf(node)) : [];
    return cycle.length > 1 ? [cycle] : [];
  });
}
