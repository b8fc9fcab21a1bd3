// Every `VmThread` there is. The list only grows, and only while the world is running.

import type { int } from '../system/types';
import { VmLock } from './locks';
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

export function threadWithId(id: int): VmThread | null {
  let thread: VmThread | null = firstThread;
  while (thread !== null && thread.id !== id) thread = thread.next;
  return thread;
}
