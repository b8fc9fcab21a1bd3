// Who holds each lock and who wants it: monitors, and the exclusive locks of java.util.concurrent.

import { monitors } from '../../schemes/monitor/monitor';
import type { Address, Reference } from '../../vm/system/types';
import { orElse } from './format';
import { describeObject, fieldNamed, referenceIn } from './objects';
import { BareReference, type RemoteVm } from './remote-vm';
import { stackRoots } from './roots';
import { describeThread, threadsOf, type RemoteThread } from './threads';
import type { Locks, Thread } from './views';

/** For each thread, the address of an object or zero. */
type ObjectByThread = Map<RemoteThread, Address>;
type Owners = Map<Address, RemoteThread | undefined>;

export function findLocks(vm: RemoteVm): Locks {
  const threads = threadsOf(vm);
  const wanted = new Map(threads.map((each) => [each, addressOrZero(vm, monitors.blockedOn(each.vmThread))]));
  const awaited = new Map(threads.map((each) => [each, addressOrZero(vm, monitors.waitingOn(each.vmThread))]));
  const owners = ownersOfMonitors(vm, threads, [...wanted.values(), ...awaited.values()]);
  addExclusiveLocks(vm, threads, wanted, owners);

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

/** A monitor is recorded in its object, and the frame that locked it still refers to that. */
function ownersOfMonitors(vm: RemoteVm, threads: RemoteThread[], inDemand: Address[]): Owners {
  const owners: Owners = new Map();
  for (const object of new Set([...inDemand, ...threads.flatMap((each) => objectsOnStack(vm, each))])) {
    if (!vm.isObject(object)) continue;
    const id = orElse(() => monitors.ownerOf(new BareReference(vm.forwardingOf(object) || object)), 0);
    const owner = threads.find((thread) => thread.id === id);
    if (id !== 0 || inDemand.includes(object)) owners.set(object, owner);
  }
  return owners;
}

/** These are found only through the threads that are parked on them. */
function addExclusiveLocks(vm: RemoteVm, threads: RemoteThread[], wanted: ObjectByThread, owners: Owners): void {
  const javaThreadOf = ({ vmThread }: RemoteThread): Address => addressOrZero(vm, vmThread.javaThread);
  for (const thread of threads) {
    const blocker = follow(vm, javaThreadOf(thread), 'parkBlocker');
    const javaOwner = follow(vm, blocker, 'exclusiveOwnerThread');
    if (javaOwner === 0) continue;
    const owner = threads.find((each) => javaThreadOf(each) === javaOwner);
    wanted.set(thread, blocker);
    owners.set(blocker, owner);
  }
}

function addressOrZero(vm: RemoteVm, object: Reference | null): Address {
  return object === null ? 0 : vm.addressOf(object);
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
