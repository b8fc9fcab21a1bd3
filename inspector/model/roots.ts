// The references that a collection starts from, each with a name.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { globalHandles, visitLocalHandles } from '../../vm/runtime/handles';
import { loadAddress, WORD_SIZE } from '../../vm/system/memory';
import type { Address } from '../../vm/system/types';
import { compiledAtRunTime, methodNameOf } from './classes';
import { referenceSlots } from './code-map';
import { orElse } from './format';
import type { RemoteVm } from './remote-vm';
import { StackWalk, type MachineFrame } from './stacks';
import { describeThread, threadsOf, type RemoteThread } from './threads';

const LARGEST_FRAME = 64 * 1024;

export interface Root {
  readonly object: Address;
  readonly describe: () => string;
}

export function allRoots(vm: RemoteVm): Root[] {
  const threads = threadsOf(vm);
  const roots = threads.flatMap((thread) => stackRoots(vm, thread));
  const add = (describe: () => string, visit: (visitor: SlotVisitor) => void): void =>
    orElse(() => visit({ visitSlot: (slot) => roots.push({ object: loadAddress(slot), describe }) }), undefined);
  for (const { id, vmThread } of threads)
    add(
      () => `a JNI local reference of thread ${id}`,
      (visitor) => visitLocalHandles(vmThread, visitor),
    );
  add(
    () => 'a JNI global reference',
    (visitor) => globalHandles.visit(visitor),
  );
  for (const { name, statics } of vm.descriptor.classes)
    roots.push({ object: statics, describe: () => `the VM's ${name}` });
  return roots;
}

/** Code keeps its constants alive, but whatever else does so explains more. */
export function codeRoots(vm: RemoteVm): Root[] {
  const roots: Root[] = [];
  for (const code of compiledAtRunTime(vm)) {
    const describe = (): string => `the code of ${code.method === null ? code.description : methodNameOf(code.method)}`;
    code.visitEmbeddedReferences({ visitSlot: (slot) => roots.push({ object: loadAddress(slot), describe }) });
  }
  return roots;
}

export function stackRoots(vm: RemoteVm, thread: RemoteThread): Root[] {
  const walk = StackWalk.of(vm, thread);
  return walk.frames.flatMap((frame) => {
    const describe = (): string => {
      const { name, index } = walk.describe(walk.activations.findLastIndex((each) => each.frame === frame));
      return `frame ${index} of thread ${thread.id} "${describeThread(vm, thread).name}", ${name}`;
    };
    return orElse(() => objectsIn(vm, frame), []).map((object) => ({ object, describe }));
  });
}

/** A running frame is at no safepoint, so whatever in it looks like a reference counts as one. */
function objectsIn(vm: RemoteVm, { code, fp, pc, registers }: MachineFrame): Address[] {
  if (code === null) return [];
  if (registers === null) return (referenceSlots(code, fp, pc) ?? []).map(loadAddress);
  const words = Object.values(registers).map(Number);
  const end = Math.min(fp, Number(registers.rsp) + LARGEST_FRAME);
  for (let slot = Number(registers.rsp); slot < end; slot += WORD_SIZE) words.push(loadAddress(slot));
  return words.filter((word) => vm.isObject(word));
}
