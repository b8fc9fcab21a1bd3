// Most of a trace's time would go in waiting for memory. So an address does not go straight from the stack to its turn,
// but waits in a short queue while its object is fetched, and several objects are on their way at once.

import { unlikely } from '../../vm/system/machine';
import { loadAddress, storeAddress, WORD_SIZE } from '../../vm/system/memory';
import { prefetch } from '../../vm/system/object-memory';
import type { Address, int } from '../../vm/system/types';
import { SideTable } from './side-table';
import { Worker } from './worker';

const QUEUE_SIZE: int = 8 * WORD_SIZE;
/** Of the queue's addresses, between two visits to the team. */
const CHECK_IN_PERIOD: int = 128 * WORD_SIZE;
const TYPICAL_LAST_WORD: int = 24;

export abstract class TracingWorker extends Worker {
  private readonly queue: SideTable = new SideTable();

  /** The cell that `process` will read. */
  protected abstract cellFor(address: Address): Address;
  protected abstract process(address: Address): void;

  /** Each subclass calls it from `workOnStack`, to get a copy of the loop with its own methods inlined. @inline */
  protected emptyStack(): void {
    this.queue.ensure(QUEUE_SIZE);
    const queue = this.queue.start;
    let entered: Address = 0;
    for (let left: Address = 0; ; left += WORD_SIZE) {
      for (; entered - left < QUEUE_SIZE && this.hasAddresses; entered += WORD_SIZE) {
        const address = this.pop();
        const cell = this.cellFor(address);
        prefetch(null, cell);
        prefetch(null, cell + TYPICAL_LAST_WORD);
        storeAddress(queue + (entered & (QUEUE_SIZE - 1)), address);
      }
      if (left === entered) return;
      this.process(loadAddress(queue + (left & (QUEUE_SIZE - 1))));
      if (unlikely((left & (CHECK_IN_PERIOD - 1)) === CHECK_IN_PERIOD - WORD_SIZE)) this.team.checkIn(this);
    }
  }
}
