// Shows JavaScript objects as the instances of translated classes that they will be in the image.

import type { ConstantReader } from '../../compilers/interface/constants';
import type { Hub } from '../../vm/classes/hub';
import type { JavaClass } from '../../vm/classes/java-class';
import type { JavaField } from '../../vm/classes/java-field';
import type { Loader } from '../../vm/classes/loader';
import { loadClass } from '../../vm/classes/loading';
import { StaticsOnNode } from '../../vm/runtime/operations';
import { Kind } from '../../vm/system/kind';
import type { Reference } from '../../vm/system/types';
import { classNameOf, fieldValue, nativeObject, staticValue } from '../translator/reflection';

export type FieldValue = Reference | null | number | bigint | boolean;

export class HostedObjects implements ConstantReader {
  private readonly classesByName: Map<string, JavaClass> = new Map<string, JavaClass>();
  private readonly fieldsByHub: Map<Hub, JavaField[]> = new Map<Hub, JavaField[]>();

  constructor(private readonly vmLoader: Loader) {
    for (const vmClass of vmLoader.definedClasses) {
      const statics = vmClass.fields.filter((field) => field.isStatic && field.aliased === null);
      if (vmClass.staticsHub !== null) this.fieldsByHub.set(vmClass.staticsHub, statics);
      this.fieldsByHub.set(vmClass.hub, instanceFieldsOf(vmClass));
    }
  }

  hubOf(object: Reference): Hub {
    if (object instanceof StaticsOnNode) return object.hub;
    const name = classNameOf(object);
    const javaClass = this.classesByName.get(name) ?? loadClass(this.vmLoader, name);
    this.classesByName.set(name, javaClass);
    return javaClass.hub;
  }

  /** Those that have a value on Node. The JDK's classes are not initialised there, so theirs have none. */
  fieldsOf(object: Reference): readonly JavaField[] {
    return this.fieldsByHub.get(this.hubOf(object)) ?? [];
  }

  /** The offsets of the reference fields that running code may write. */
  changingReferencesOf(hub: Hub): number[] {
    const fields = this.fieldsByHub.get(hub) ?? [];
    return [...hub.referenceOffsets].filter(
      (offset) => !fields.some((field) => field.offset === offset && field.isConstant),
    );
  }

  readField(object: Reference, field: JavaField): FieldValue {
    const holder = field.holder.name;
    const value = field.isStatic ? staticValue(holder, field.name) : fieldValue(object, holder, field.name);
    return field.kind === Kind.Reference ? nativeObject(value, field.descriptor) : ((value ?? 0) as FieldValue);
  }
}

function instanceFieldsOf(javaClass: JavaClass | null): JavaField[] {
  if (javaClass === null || !javaClass.isVmClass) return [];
  return [...instanceFieldsOf(javaClass.superclass), ...javaClass.fields.filter((field) => !field.isStatic)];
}
