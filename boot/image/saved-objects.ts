// Which of the image's objects a saved state replaces: those that the variables of a few modules lead to.
// Every other variable of the VM starts afresh in each process, so it may hold a C pointer, a thread or an option.

import type { JavaClass } from '../../vm/classes/java-class';
import { PAGE_SIZE } from '../../vm/os/virtual-memory';
import { Flag } from '../../vm/runtime/flags';
import { VmThread } from '../../vm/runtime/thread';
import { savedImageRange } from '../../vm/saved/image-range';
import { Kind } from '../../vm/system/kind';
import { alignUp } from '../../vm/system/numbers';
import type { Reference } from '../../vm/system/types';
import { nativeObject } from '../translator/reflection';
import type { HostedWorld } from './hosted-world';
import type { ObjectCopier } from './object-copier';

/** Folders and modules. */
const SAVED_MODULES = [
  'vm/classes',
  'vm/classfile',
  'vm/jdk/interning',
  'vm/jdk/invoke',
  'vm/jdk/modules',
  'vm/saved/carried',
  'compilers/interface/profile',
];

/** Gives them the first pages of the image's heap. No object may have an address yet. */
export function placeSavedObjects(world: HostedWorld, copier: ObjectCopier, buildId: string): void {
  savedImageRange.start = copier.top;
  for (const object of savedObjects(world)) copier.addressOf(object);
  copier.top = alignUp(copier.top, PAGE_SIZE);
  savedImageRange.end = copier.top;
  savedImageRange.buildId = buildId;
}

function savedObjects({ classes, objects }: HostedWorld): Set<Reference> {
  const isSaved = ({ name }: JavaClass): boolean =>
    SAVED_MODULES.some((path) => `${name}/`.startsWith(`ouro/${path}/`));
  const otherStatics = new Set(classes.filter((vmClass) => !isSaved(vmClass)).map(({ statics }) => statics));
  const reached = new Set<Reference>();
  const reach = (object: Reference | null): void => {
    if (object === null || otherStatics.has(object) || object instanceof Flag || object instanceof VmThread) return;
    reached.add(object);
  };
  for (const vmClass of classes) reach(vmClass.statics);
  for (const vmClass of classes) reach(vmClass);
  for (const object of reached) {
    const hub = objects.hubOf(object);
    reach(hub);
    if (hub.elementKind === Kind.Reference) {
      for (const element of object as unknown[]) reach(nativeObject(element, 'Ljava/lang/Object;'));
    }
    for (const field of objects.fieldsOf(object)) {
      if (field.kind === Kind.Reference) reach(objects.readField(object, field) as Reference | null);
    }
  }
  return reached;
}
