// What a frame holds. Baseline code keeps every local variable in a slot of its own; optimised code keeps no names.

import type { BaselineCode } from '../../compilers/baseline/baseline-code';
import { slotAddress } from '../../compilers/baseline/frame-layout';
import type { JavaMethod } from '../../vm/classes/java-method';
import { describeType, kindOfDescriptor, parameterDescriptors } from '../../vm/classfile/descriptors';
import { Kind, slotCount } from '../../vm/system/kind';
import type { Address } from '../../vm/system/types';
import { isBaseline } from './classes';
import { CodeMap, referenceSlots } from './code-map';
import { hex } from './format';
import type { Place } from './objects';
import type { RemoteVm } from './remote-vm';
import type { Activation } from './stacks';

export interface Locals {
  readonly places: Place[];
  readonly note: string | null;
}

interface Declaration {
  readonly name: string;
  readonly descriptor: string;
}

export function localsOf(vm: RemoteVm, { frame, positions }: Activation): Locals {
  const { code, fp, pc, registers } = frame;
  if (code === null) return { places: [], note: 'This is C code.' };
  if (!isBaseline(code)) {
    const slots = (registers === null ? referenceSlots(code, fp, pc) : null) ?? [];
    const places = slots.map((slot) => placeOf({ name: slotName(slot - fp), descriptor: 'Ljava/lang/Object;' }, slot));
    return { places, note: 'Optimised code records only which slots hold references, and only at calls.' };
  }
  const baseline = code as BaselineCode;
  if (registers === null)
    return baselineLocals(baseline, fp, positions[0].bci, (local) => baseline.isReferenceLocal(pc, local));
  const isReference = CodeMap.of(vm, code).bytecodeAt(pc)?.isReference;
  if (isReference === undefined) return { places: [], note: 'The frame is being built, or is in a slow path.' };
  return baselineLocals(baseline, fp, positions[0].bci, (local) => isReference[local]);
}

export function slotName(offset: number): string {
  return offset < 0 ? `rbp-${hex(-offset)}` : `rbp+${hex(offset)}`;
}

function baselineLocals(code: BaselineCode, fp: Address, bci: number, isReference: (local: number) => boolean): Locals {
  const method = code.profile.method;
  const parameters = parametersOf(method);
  const hasNames = Array.from({ length: method.maxLocals }).some(
    (_, local) => method.localVariableAt(local, bci) !== null,
  );
  const places: Place[] = [];
  for (let local = 0; local < method.maxLocals; local++) {
    const declared = hasNames ? method.localVariableAt(local, bci) : parameters.get(local);
    const unnamed =
      isReference(local) && !hasNames ? { name: `local${local}`, descriptor: 'Ljava/lang/Object;' } : null;
    const agrees =
      declared != null && (kindOfDescriptor(declared.descriptor) === Kind.Reference) === isReference(local);
    const declaration = agrees ? declared : unnamed;
    if (declaration !== null) places.push(placeOf(declaration, slotAddress(fp, code.layout.localSlot(local))));
  }
  const isPartial = !hasNames && method.maxLocals > method.argumentSlots;
  return { places, note: isPartial ? 'Only arguments and references are shown. `javac -g` records the rest.' : null };
}

function parametersOf(method: JavaMethod): Map<number, Declaration> {
  const declarations = parameterDescriptors(method.descriptor).map((descriptor, index) => ({
    name: `arg${index}`,
    descriptor,
  }));
  if (!method.isStatic) declarations.unshift({ name: 'this', descriptor: method.holder.descriptor });
  const byLocal = new Map<number, Declaration>();
  let local = 0;
  for (const declaration of declarations) {
    byLocal.set(local, declaration);
    local += slotCount(kindOfDescriptor(declaration.descriptor));
  }
  return byLocal;
}

function placeOf({ name, descriptor }: Declaration, slot: Address): Place {
  return { name, type: describeType(descriptor), kind: kindOfDescriptor(descriptor), holder: 0, offset: slot };
}
