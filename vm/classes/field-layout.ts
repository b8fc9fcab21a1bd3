// Gives each field its offset. Large fields come first, and small ones fill the gaps that alignment would leave.

import { layout } from '../../schemes/layout/layout';
import { allocateStatics } from '../runtime/operations';
import { Kind } from '../system/kind';
import type { int } from '../system/types';
import { Hub, ReferenceStrength } from './hub';
import type { JavaClass } from './java-class';
import type { JavaField } from './java-field';
import { shareTypeTables } from './type-tables';

const LARGEST_FIELD_SIZE: int = 8;

export function layOutInstanceFields(javaClass: JavaClass): void {
  const hub = javaClass.hub;
  const superclass = javaClass.superclass;
  hub.referenceStrength = strengthOf(javaClass);
  hub.isPinned = javaClass.hasDirective('pinned') || (superclass !== null && superclass.hub.isPinned);
  if (superclass !== null) hub.referenceOffsets = superclass.hub.referenceOffsets;
  const start = superclass === null ? layout.firstFieldOffset : superclass.fieldsEnd;
  javaClass.fieldsEnd = placeFields(hub, fieldsBySize(javaClass, false), start);
}

/** Static fields are the instance fields of one pinned object, which has a hub of its own. */
export function layOutStaticFields(javaClass: JavaClass): void {
  const fields = fieldsBySize(javaClass, true);
  if (fields.length === 0) return;
  const object = javaClass.hub.display[0] as Hub;
  const hub = new Hub(object.javaClass, Kind.Void, null);
  shareTypeTables(hub, object);
  hub.isPinned = true;
  hub.staticsOwner = javaClass;
  placeFields(hub, fields, layout.firstFieldOffset);
  javaClass.staticsHub = hub;
  javaClass.statics = allocateStatics(hub);
}

/** The field to place first is last. */
function fieldsBySize(javaClass: JavaClass, isStatic: boolean): JavaField[] {
  const fields = javaClass.fields;
  const sorted: JavaField[] = [];
  for (let size = 1; size <= LARGEST_FIELD_SIZE; size *= 2) {
    for (let i = fields.length - 1; i >= 0; i--) {
      if (fields[i].isStatic === isStatic && layout.sizeOfKind(fields[i].kind) === size) sorted.push(fields[i]);
    }
  }
  return sorted;
}

/** Empties `pending`, and returns where the fields end. */
function placeFields(hub: Hub, pending: JavaField[], start: int): int {
  const referenceOffsets: int[] = [];
  let offset = start;
  while (pending.length > 0) {
    const field = takeLargestAligned(pending, offset);
    if (field === null) {
      offset++;
      continue;
    }
    field.offset = offset;
    if (field.kind === Kind.Reference) referenceOffsets.push(offset);
    offset += layout.sizeOfKind(field.kind);
  }
  hub.instanceSize = layout.instanceSize(offset);
  hub.referenceOffsets = appendOffsets(hub.referenceOffsets, referenceOffsets);
  return offset;
}

function takeLargestAligned(pending: JavaField[], offset: int): JavaField | null {
  for (let i = pending.length - 1; i >= 0; i--) {
    const field = pending[i];
    if ((offset & (layout.sizeOfKind(field.kind) - 1)) !== 0) continue;
    for (let later = i + 1; later < pending.length; later++) pending[later - 1] = pending[later];
    pending.pop();
    return field;
  }
  return null;
}

function appendOffsets(inherited: Int32Array, added: int[]): Int32Array {
  if (added.length === 0) return inherited;
  const offsets = new Int32Array(inherited.length + added.length);
  for (let i = 0; i < inherited.length; i++) offsets[i] = inherited[i];
  for (let i = 0; i < added.length; i++) offsets[inherited.length + i] = added[i];
  return offsets;
}

function strengthOf(javaClass: JavaClass): ReferenceStrength {
  const superclass = javaClass.superclass;
  if (superclass === null) return ReferenceStrength.None;
  if (superclass.name !== 'java/lang/ref/Reference') return superclass.hub.referenceStrength;
  switch (javaClass.name) {
    case 'java/lang/ref/SoftReference':
      return ReferenceStrength.Soft;
    case 'java/lang/ref/WeakReference':
      return ReferenceStrength.Weak;
    case 'java/lang/ref/FinalReference':
      return ReferenceStrength.Final;
    case 'java/lang/ref/PhantomReference':
      return ReferenceStrength.Phantom;
    default:
      return ReferenceStrength.None;
  }
}
