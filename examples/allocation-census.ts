// Counts allocations by class, and prints the classes that took the most bytes when the program ends.
//
//     npx ouro run --layout examples/allocation-census.ts -- -XX:CensusRows=10 -cp CLASSES Main
//
// It is a layout because a layout writes the header of each new object, and so is the first to know its class.

import {
  addressOf,
  addressToInt,
  addressToLong,
  CompactLayout,
  HOSTED,
  IntFlag,
  newFixedArray,
  onExit,
  printError,
  SpinLock,
  type Address,
  type FixedArray,
  type Hub,
  type int,
  type Reference,
} from 'ouro-vm/schemes';

const rows: IntFlag = new IntFlag('CensusRows', 20, 'how many classes the allocation census shows');

const CAPACITY: int = 1 << 16;
const COLUMN_WIDTH: int = 14;

/** A hash table by class. Counting must not allocate, so it has a fixed size. */
class Census {
  private readonly lock: SpinLock = new SpinLock();
  /** Not the classes themselves, which could then never be unloaded. */
  private readonly names: FixedArray<string | null> = newFixedArray<string | null>(CAPACITY);
  private readonly objects: BigInt64Array = new BigInt64Array(CAPACITY);
  private readonly bytes: BigInt64Array = new BigInt64Array(CAPACITY);
  private classCount: int = 0;
  private isOver: boolean = false;

  /** The builder checks the promise. @noAllocation @neverInline */
  count(hub: Hub, size: Address): void {
    if (this.isOver) return;
    const name = hub.javaClass.name;
    this.lock.lock();
    // Hubs never move, so an address will do as a hash.
    let slot = (addressToInt(addressOf(hub)) >> 4) & (CAPACITY - 1);
    while (this.names[slot] !== null && this.names[slot] !== name) slot = (slot + 1) & (CAPACITY - 1);
    if (this.names[slot] === null && this.classCount < CAPACITY - 1) {
      this.names[slot] = name;
      this.classCount++;
    }
    this.objects[slot] += 1n;
    this.bytes[slot] += addressToLong(size);
    this.lock.unlock();
  }

  print(): void {
    // Printing allocates too, and that should not count.
    this.isOver = true;
    const { objects, bytes } = this;
    const slots: int[] = [];
    for (let slot = 0; slot < CAPACITY; slot++) if (this.names[slot] !== null) slots.push(slot);
    slots.sort((left, right) => (bytes[left] > bytes[right] ? -1 : bytes[left] < bytes[right] ? 1 : 0));

    printRow('bytes', 'objects', 'class');
    for (const slot of slots.slice(0, Math.max(0, rows.value))) {
      printRow(`${bytes[slot]}`, `${objects[slot]}`, (this.names[slot] as string).replaceAll('/', '.'));
    }
  }
}

function printRow(bytes: string, objects: string, name: string): void {
  printError(`${bytes.padStart(COLUMN_WIDTH)}${objects.padStart(COLUMN_WIDTH)}  ${name}`);
}

export default class CountingLayout extends CompactLayout {
  private readonly census: Census = new Census();

  constructor() {
    super('counting');
    onExit(() => this.census.print());
  }

  /** On Node the builder calls this too, for the objects of the image. @inline */
  override initialiseInstance(cell: Address, hub: Hub): Reference {
    if (!HOSTED) this.census.count(hub, hub.instanceSize);
    return super.initialiseInstance(cell, hub);
  }

  /** @inline */
  override initialiseArray(cell: Address, hub: Hub, length: int): Reference {
    if (!HOSTED) this.census.count(hub, this.arraySize(hub.elementKind, length));
    return super.initialiseArray(cell, hub, length);
  }
}
