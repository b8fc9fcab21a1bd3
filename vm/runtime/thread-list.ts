// Every `VmThread` there is. The list only grows, and only while the world is running.

import { addressOf, referenceAt } from '../system/object-memory';
import type { Address, int } from '../system/types';
import { SpinLock, VmLock } from './locks';
import { VmThread } from './thread';

/** Held to lengthen the list, and for as long as the world is stopped. Nothing is allocated under it otherwise. */
export const threadListLock: VmLock = new VmLock();

/** The head of the list. It is in the image, since nothing can be allocated before there is a thread. */
export const firstThread: VmThread = new VmThread(1);

/** Lent to a C thread that attaches itself, so that it can allocate a `VmThread` of its own. */
export const attachingThread: VmThread = new VmThread(2);

firstThread.next = attachingThread;
attachingThread.inUse = 1;
attachingThread.name = 'attaching';

/** Held while the list is lengthened, which allocates. */
const growthLock: VmLock = new VmLock();
let lastThread: VmThread = attachingThread;

/** The spare ones are linked by address, since a thread that is ending may no longer store a reference. */
const spareLock: SpinLock = new SpinLock();
let firstSpare: Address = 0;

export function takeFromPool(): VmThread {
  spareLock.lock();
  const spare = referenceAt(firstSpare) as VmThread | null;
  if (spare !== null) firstSpare = spare.nextSpare;
  spareLock.unlock();
  const thread = spare ?? appendThread();
  thread.inUse = 1;
  return thread;
}

/** From here on another thread may have it. */
export function returnToPool(thread: VmThread): void {
  thread.inUse = 0;
  spareLock.lock();
  thread.nextSpare = firstSpare;
  firstSpare = addressOf(thread);
  spareLock.unlock();
}

function appendThread(): VmThread {
  growthLock.lock();
  try {
    const thread = new VmThread(lastThread.id + 1);
    threadListLock.lock();
    lastThread.next = thread;
    lastThread = thread;
    threadListLock.unlock();
    return thread;
  } finally {
    growthLock.unlock();
  }
}

export function threadWithId(id: int): VmThread | null {
  let thread: VmThread | null = firstThread;
  while (thread !== null && thread.id !== id) thread = thread.next;
  return thread;
}
