// The last check before saving: nothing that is saved may lead to an instance of a class that is not initialised.
// Such an object is left over from this run, as an open file or a thread would be.

import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { layout, type FieldVisitor } from '../../schemes/layout/layout';
import { references } from '../../schemes/reference/reference';
import type { JavaClass } from '../classes/java-class';
import { knownClass } from '../classes/known-classes';
import { bootLoader } from '../classes/loader';
import { addressToInt } from '../system/numbers';
import { addressOf, referenceAt } from '../system/object-memory';
import type { Address, int, Reference } from '../system/types';
import { savedImageRange } from './image-range';
import { isInitialisedAtEachStart } from './kept-classes';

const threadClass = knownClass('java/lang/Thread');
const groupClass = knownClass('java/lang/ThreadGroup');
const NO_HOLDER: int = 0;

/** Every object is pinned by now, so its address can stand for it. */
class LeftoverSearch implements FieldVisitor {
  private readonly holders: Map<int, int> = new Map<int, int>();
  private readonly queue: int[] = [];
  private readonly reported: JavaClass[] = [];
  readonly paths: string[] = [];

  search(root: Reference): void {
    this.reach(root, NO_HOLDER);
    for (let next = 0; next < this.queue.length; next++) {
      const object = referenceAt(this.queue[next]) as Reference;
      const hub = layout.hubOf(object);
      this.reach(hub, this.queue[next]);
      if (isLeftOver(hub.javaClass)) this.report(hub.javaClass, this.queue[next]);
      else layout.visitReferences(object, this);
    }
  }

  visitField(holder: Reference, offset: Address): void {
    this.reach(references.read(holder, offset), addressToInt(addressOf(holder)));
  }

  private reach(object: Reference | null, holder: int): void {
    if (!isSaved(object)) return;
    const address = addressToInt(addressOf(object));
    if (this.holders.has(address)) return;
    this.holders.set(address, holder);
    this.queue.push(address);
  }

  /** The path goes back as far as a class's static fields. */
  private report(javaClass: JavaClass, address: int): void {
    if (this.reported.includes(javaClass)) return;
    this.reported.push(javaClass);
    const names: string[] = [];
    for (let step = address; step !== NO_HOLDER; step = this.holders.get(step) ?? NO_HOLDER) {
      const hub = layout.hubOf(referenceAt(step) as Reference);
      names.push((hub.staticsOwner ?? hub.javaClass).externalName);
      if (hub.staticsOwner !== null) break;
    }
    this.paths.push(names.join(' <- '));
  }
}

function isSaved(object: Reference | null): boolean {
  const cell = layout.cellOf(object as Reference);
  return pinnedSpace.contains(object) || (cell >= savedImageRange.start && cell < savedImageRange.end);
}

function isLeftOver(javaClass: JavaClass): boolean {
  if (javaClass.isSubtypeOf(threadClass.get()) || javaClass === groupClass.get()) return true;
  return !javaClass.isInitialised && !javaClass.isArray && !isInitialisedAtEachStart(javaClass);
}

export function checkForLeftovers(): void {
  const search = new LeftoverSearch();
  search.search(bootLoader);
  if (search.paths.length > 0) throw new Error(`these objects belong to one run:\n  ${search.paths.join('\n  ')}`);
}
