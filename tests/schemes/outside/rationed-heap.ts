import { SemispaceHeap, type Address } from 'ouro-vm/schemes';
import { ration } from './ration';

/** Reports less room than it has. The sum overflows an int for a large enough flag. */
export default class RationedHeap extends SemispaceHeap {
  override maximumBytes(): Address {
    const bytes = ration.value + 1;
    return bytes;
  }
}
