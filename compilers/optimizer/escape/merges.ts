// Where paths meet, an object stays virtual if it is so on all of them, and its slots get phis. Otherwise it escapes on
// all of them. A phi of virtual objects that are alike becomes a virtual object itself, on the bet that they are not
// used under their own names afterwards.
//
// A loop's header is merged from its entries alone, on the bet that the loop lets nothing escape that is virtual
// there. Its back edges are checked when the walk reaches them.

import { stackKind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { VirtualObject } from '../../interface/virtual-object';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { ObjectState, ObjectStates, virtualObjectOf } from './object-states';
import { Origin, type BlockRewrite, type Rewrite } from './rewrite';

/** A phi for one slot of a virtual object. If `source` is a phi, each edge brings the object that is its input. */
class SlotPhi {
  constructor(
    readonly phi: Node,
    readonly source: Node,
    readonly slot: int,
  ) {}
}

export class Merge {
  /** The predecessors that come before the block. */
  private readonly entries: BlockRewrite[] = [];
  private readonly isLoop: boolean;
  private readonly plainPhis: Node[] = [];
  private readonly virtualPhis: Node[] = [];
  private readonly slotPhis: SlotPhi[] = [];
  private readonly newInputs: Node[][] = [];
  private objectsAtStart: ObjectStates = new ObjectStates([]);
  private hasChanged: boolean = false;

  constructor(
    private readonly rewrite: Rewrite,
    private readonly target: BlockRewrite,
  ) {
    const { block } = target;
    for (const from of block.predecessors) if (from.id < block.id) this.entries.push(rewrite.blocks[from.id]!);
    this.isLoop = this.entries.length < block.predecessors.length;
  }

  mergeEntries(): void {
    do {
      this.hasChanged = false;
      for (const phi of this.target.block.phis) this.settlePhi(phi);
      for (const object of this.rewrite.objects) if (this.reachesAllEntries(object)) this.settleObject(object);
    } while (this.hasChanged);

    for (const object of this.rewrite.objects) if (this.reachesAllEntries(object)) this.mergeObject(object);
    for (const phi of this.target.block.phis) this.mergePhi(phi);
    for (const entry of this.entries) this.addEdge(entry);
    this.objectsAtStart = this.target.objects.copy();
  }

  closeLoop(latch: BlockRewrite): void {
    this.addEdge(latch);
    for (const object of this.rewrite.objects) {
      const before = this.objectsAtStart.of(object);
      const origin = this.rewrite.originOf(object).node;
      if (before === null || before.mergedInto !== null || this.virtualPhis.includes(origin)) continue;
      const after = latch.objects.of(object)!;
      if (!before.isVirtual) continue;
      if (after.isVirtual && after.lockDepth === before.lockDepth) this.refuseReplacedParts(before, after);
      else this.rewrite.refuse(after.mergedInto ?? origin);
    }
  }

  /** Once such a part is a real object, its slot can have a phi, and the object that holds it can stay virtual. */
  private refuseReplacedParts(before: ObjectState, after: ObjectState): void {
    for (let slot = 0; slot < before.slots.length; slot++) {
      const part = virtualObjectOf(before.slots[slot]);
      if (part !== null && after.slots[slot] !== before.slots[slot])
        this.rewrite.refuse(this.rewrite.originOf(part).node);
    }
  }

  private inputFrom(from: BlockRewrite, phi: Node): Node {
    return this.rewrite.valueOf(from, phi.inputs[this.target.block.predecessors.indexOf(from.block)]);
  }

  private reachesAllEntries(object: VirtualObject): boolean {
    for (const entry of this.entries) if (entry.objects.of(object) === null) return false;
    return true;
  }

  /** Code added to a block that has other successors would run on their paths too. */
  private escapeOnEdge(from: BlockRewrite, value: Node): Node {
    const object = virtualObjectOf(this.rewrite.valueOf(from, value));
    if (object !== null) {
      this.hasChanged = true;
      if (from.block.successors.length > 1) this.rewrite.refuse(this.rewrite.originOf(object).node);
    }
    return this.rewrite.realValueOf(from, value);
  }

  private settlePhi(phi: Node): void {
    if (this.soleObjectOf(phi) !== null) return;
    const staysVirtual = this.canBeVirtual(phi);
    for (const entry of this.entries) {
      const input = this.inputFrom(entry, phi);
      const object = staysVirtual ? virtualObjectOf(input) : null;
      if (object === null) this.escapeOnEdge(entry, input);
      else for (const slot of entry.objects.of(object)!.slots) this.escapeOnEdge(entry, slot);
    }
  }

  /** The one virtual object that every edge brings. */
  private soleObjectOf(phi: Node): Node | null {
    const first = this.inputFrom(this.entries[0], phi);
    if (this.isLoop || virtualObjectOf(first) === null) return null;
    for (const entry of this.entries) if (this.inputFrom(entry, phi) !== first) return null;
    return first;
  }

  private canBeVirtual(phi: Node): boolean {
    const first = virtualObjectOf(this.inputFrom(this.entries[0], phi));
    if (first === null || this.rewrite.refused.has(phi.id)) return false;
    for (const entry of this.entries) if (!isAlike(entry, this.inputFrom(entry, phi), first)) return false;
    return true;
  }

  private settleObject(object: VirtualObject): void {
    if (this.mergedStateOf(object) !== null) return;
    const first = this.entries[0].objects.of(object)!;
    let staysVirtual = true;
    let isSameEverywhere = true;
    for (const entry of this.entries) {
      const state = entry.objects.of(object)!;
      if (!state.isVirtual || state.lockDepth !== first.lockDepth) staysVirtual = false;
      if (state !== first) isSameEverywhere = false;
    }
    if (isSameEverywhere) return;
    if (!staysVirtual) {
      for (const entry of this.entries) this.escapeOnEdge(entry, this.rewrite.nameOf(object));
      return;
    }
    const differing: int[] = [];
    for (let slot = 0; slot < object.slotCount; slot++) if (!this.isSlotSame(object, slot)) differing.push(slot);
    for (const entry of this.entries) {
      const { slots } = entry.objects.of(object)!;
      for (const slot of differing) this.escapeOnEdge(entry, slots[slot]);
    }
  }

  private mergedStateOf(object: VirtualObject): ObjectState | null {
    for (const entry of this.entries)
      if (entry.objects.of(object)!.mergedInto !== null) return entry.objects.of(object);
    return null;
  }

  private isSlotSame(object: VirtualObject, slot: int): boolean {
    const first = this.entries[0].objects.of(object)!.slots[slot];
    for (const entry of this.entries) if (entry.objects.of(object)!.slots[slot] !== first) return false;
    return true;
  }

  private mergeObject(object: VirtualObject): void {
    const first = this.mergedStateOf(object) ?? this.entries[0].objects.of(object)!;
    let state = first;
    if (first.real !== null) state = this.mergeEscaped(object, first);
    for (let slot = 0; slot < first.slots.length; slot++) {
      // A phi cannot hold a virtual object, so a loop must leave such a slot as it is.
      const mayChangeInLoop = this.isLoop && virtualObjectOf(first.slots[slot]) === null;
      if (!mayChangeInLoop && this.isSlotSame(object, slot)) continue;
      state = state.withSlot(slot, this.newSlotPhi(object, this.rewrite.nameOf(object), slot));
    }
    this.target.objects.set(object, state);
  }

  private mergeEscaped(object: VirtualObject, first: ObjectState): ObjectState {
    if (this.entries.every((entry) => entry.objects.of(object)!.real === first.real)) return first;
    const name = this.rewrite.nameOf(object);
    const phi = this.rewrite.graph.newNode(
      Op.Phi,
      name.kind,
      this.target.block.predecessors.map(() => name),
    );
    phi.copyOperandsOf(first.real!);
    phi.object = null;
    this.addPlainPhi(phi);
    return ObjectState.escaped(phi);
  }

  private mergePhi(phi: Node): void {
    const sole = this.soleObjectOf(phi);
    if (sole !== null) this.rewrite.replace(phi, sole);
    else if (this.canBeVirtual(phi)) this.addVirtualPhi(phi);
    else this.addPlainPhi(phi);
  }

  private addPlainPhi(phi: Node): void {
    const inputs = phi.inputs.slice();
    this.plainPhis.push(phi);
    this.newInputs.push(inputs);
    this.target.phis.push(phi);
    this.rewrite.change(phi, inputs, null);
  }

  private addVirtualPhi(phi: Node): void {
    const { rewrite, target } = this;
    const inputs = this.entries.map((entry) => virtualObjectOf(this.inputFrom(entry, phi))!);
    const first = inputs[0];
    const maySink = inputs.every((input) => rewrite.originOf(input).maySink);
    const origin = new Origin(phi, rewrite.originOf(first).allocation, maySink);
    const object = rewrite.newObject(first.javaClass, first.fields, first.slotCount, origin);
    const slots: Node[] = [];
    for (let slot = 0; slot < object.slotCount; slot++) slots.push(this.newSlotPhi(object, phi, slot));
    for (const input of inputs) target.objects.set(input, ObjectState.merged(phi));
    target.objects.set(object, ObjectState.virtual(slots, 0));
    this.virtualPhis.push(phi);
  }

  private newSlotPhi(object: VirtualObject, source: Node, slot: int): Node {
    const unknown = this.rewrite.defaultOf(object, slot);
    const inputs = this.target.block.predecessors.map(() => unknown);
    const phi = this.rewrite.graph.newNode(Op.Phi, stackKind(object.kindOfSlot(slot)), inputs);
    this.target.phis.push(phi);
    this.slotPhis.push(new SlotPhi(phi, source, slot));
    return phi;
  }

  /** Gives every phi its input for the edge. Only on a back edge can that still make something escape. */
  private addEdge(from: BlockRewrite): void {
    const edge = this.target.block.predecessors.indexOf(from.block);
    for (let index = 0; index < this.plainPhis.length; index++) {
      this.newInputs[index][edge] = this.escapeOnEdge(from, this.plainPhis[index].inputs[edge]);
    }
    for (const { phi, source, slot } of this.slotPhis) {
      const object = virtualObjectOf(source.op === Op.Phi ? this.inputFrom(from, source) : source);
      const slots = object === null ? null : from.objects.of(object)!.slots;
      if (slots !== null && slot < slots.length) phi.inputs[edge] = this.escapeOnEdge(from, slots[slot]);
    }
    this.checkVirtualPhis(from);
  }

  /** Each must get an object that is like it, and that nothing else carries across the edge. */
  private checkVirtualPhis(from: BlockRewrite): void {
    const taken: Node[] = [];
    for (const phi of this.virtualPhis) {
      const own = this.rewrite.objects.find((object) => this.rewrite.originOf(object).node === phi)!;
      const input = this.inputFrom(from, phi);
      const object = virtualObjectOf(input);
      const isCarried = object !== null && object !== own && this.objectsAtStart.of(object) !== null;
      if (!isAlike(from, input, own) || isCarried || taken.includes(input)) this.rewrite.refuse(phi);
      taken.push(input);
    }
  }
}

function isAlike(at: BlockRewrite, value: Node, model: VirtualObject): boolean {
  const object = virtualObjectOf(value);
  if (object === null || at.objects.of(object)!.lockDepth > 0) return false;
  return object.javaClass === model.javaClass && object.slotCount === model.slotCount && object.isBox === model.isBox;
}
