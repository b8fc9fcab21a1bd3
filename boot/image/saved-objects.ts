// Which of the image's objects a saved state replaces: those that the variables of a few modules lead to.
// Every other variable of the VM starts afresh in each process, so it may hold a C pointer, a thread or an option.

import { Hub } from '../../vm/classes/hub';
import { JavaClass } from '../../vm/classes/java-class';
import { LinkCell } from '../../vm/classes/link-cells';
import { bootLoader } from '../../vm/classes/loader';
import { Member } from '../../vm/classes/member';
import { PAGE_SIZE } from '../../vm/os/virtual-memory';
import { Flag } from '../../vm/runtime/flags';
import { VmThread } from '../../vm/runtime/thread';
import { savedImageRange } from '../../vm/saved/image-range';
import { Kind } from '../../vm/system/kind';
import { alignUp } from '../../vm/system/numbers';
import type { Reference } from '../../vm/system/types';
import { nativeObject } from '../translator/reflection';
import type { HostedObjects } from './hosted-objects';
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
  'compilers/broker/saved-code',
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

/** Only crash reports and the optimiser read these fields of the VM's own classes and methods. */
const RARELY_READ = ['cells', 'classFile', 'constantPool', 'decodedBody', 'fields'];

/** In an order that keeps together what a start reads: static fields and hubs, the JDK's classes, the VM's methods. */
function savedObjects({ classes, objects }: HostedWorld): Set<Reference> {
  const isSaved = ({ name }: JavaClass): boolean =>
    SAVED_MODULES.some((path) => `${name}/`.startsWith(`ouro/${path}/`));
  const otherStatics = new Set(classes.filter((vmClass) => !isSaved(vmClass)).map(({ statics }) => statics));
  const reached = new Set<Reference>();
  const gather = (first: Reference | null, mayEnter: (object: Reference) => boolean, skipped: string[] = []): void => {
    const waiting = [first];
    for (let object = waiting.pop(); object !== undefined; object = waiting.pop()) {
      if (object === null || otherStatics.has(object) || object instanceof Flag || object instanceof VmThread) continue;
      if (object !== first && (reached.has(object) || !mayEnter(object))) continue;
      reached.add(object);
      for (const next of referencesOf(objects, object, skipped)) if (next !== first) waiting.push(next);
    }
  };
  const isPlain = (object: Reference): boolean => ownerOf(object) === null;
  const gatherClass = (owner: JavaClass, skipped: string[]): void =>
    gather(owner, (object) => (ownerOf(object) ?? owner) === owner, skipped);

  for (const { statics } of classes) gather(statics, isPlain);
  for (const { hub } of classes) gather(hub, isPlain);
  for (const { methods } of classes) for (const { optimisedCode } of methods) gather(optimisedCode, () => false);
  for (const jdkClass of bootLoader.definedClasses) gatherClass(jdkClass, []);
  for (const vmClass of classes) gatherClass(vmClass, RARELY_READ);
  for (const object of reached) gather(object, () => true);
  return reached;
}

function ownerOf(object: Reference): JavaClass | null {
  if (object instanceof JavaClass) return object;
  if (object instanceof Hub) return object.staticsOwner ?? object.javaClass;
  return object instanceof Member || object instanceof LinkCell ? object.holder : null;
}

function referencesOf(objects: HostedObjects, object: Reference, skipped: string[]): (Reference | null)[] {
  const hub = objects.hubOf(object);
  if (hub.elementKind === Kind.Reference) {
    return [hub, ...Array.from(object as unknown[], (element) => nativeObject(element, 'Ljava/lang/Object;'))];
  }
  const fields = objects
    .fieldsOf(object)
    .filter(({ kind, name }) => kind === Kind.Reference && !skipped.includes(name));
  return [hub, ...fields.map((field) => objects.readField(object, field) as Reference | null)];
}
