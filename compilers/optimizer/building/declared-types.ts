// What a descriptor says about a value. The verifier and the loader constraints make it true of classes, but anything
// may stand where an interface is declared.

import { Kind } from '../../../vm/system/kind';
import {
  bootLoader,
  classNameOfDescriptor,
  findLoadedType,
  kindOfDescriptor,
  parameterDescriptors,
  resultDescriptor,
  type JavaClass,
  type JavaField,
  type JavaMethod,
} from '../../interface/vm';
import { hasNoSubtypes } from '../folding/objects';
import type { Node } from '../ir/node';

export function declareFieldType(load: Node, field: JavaField): void {
  if (load.kind === Kind.Reference) declare(load, field.holder, field.descriptor);
}

export function declareResultType(call: Node, method: JavaMethod): Node {
  if (call.kind === Kind.Reference) declare(call, method.holder, resultDescriptor(method.descriptor));
  return call;
}

/** The receiver, if there is one, is the first of `parameters`, and is left alone. */
export function declareParameterTypes(parameters: Node[], method: JavaMethod): void {
  let index = method.isStatic ? 0 : 1;
  for (const descriptor of parameterDescriptors(method.descriptor)) {
    declare(parameters[index++], method.holder, descriptor);
  }
}

function declare(value: Node, holder: JavaClass, descriptor: string): void {
  if (kindOfDescriptor(descriptor) !== Kind.Reference || descriptor === 'Ljava/lang/Object;') return;
  const type = findLoadedType(holder.loader, descriptor) ?? findCoreType(descriptor);
  if (type === null || type.innermostElement.isInterface) return;
  value.type = type;
  value.isExact = hasNoSubtypes(type);
}

/** Only the JDK may define a class under `java`, so a loader that has not been asked for one has no choice. */
function findCoreType(descriptor: string): JavaClass | null {
  return classNameOfDescriptor(descriptor).startsWith('java/') ? findLoadedType(bootLoader, descriptor) : null;
}
