// Fields that the VM adds to classes of the JDK, for its own use.

import { Access } from '../classfile/access-flags';
import { ABSENT } from '../classfile/attributes';
import { ConstantPool, ConstantTag } from '../classfile/constant-pool';
import { Mark } from '../classfile/marks';
import type { int } from '../system/types';
import type { JavaClass } from './java-class';
import { JavaField } from './java-field';
import { bootLoader } from './loader';

const NAME_INDEX: int = 1;
const DESCRIPTOR_INDEX: int = 2;

class Injection {
  constructor(
    /** Holds just the name and the descriptor. */
    readonly pool: ConstantPool,
    readonly accessFlags: int,
  ) {}
}

const injections: Map<string, Injection[]> = new Map<string, Injection[]>();

/**
 * Asking again for a field of the same name does nothing.
 * @hostedOnly
 */
export function injectField(className: string, name: string, descriptor: string, accessFlags: int = 0): void {
  const earlier = injections.get(className) ?? [];
  if (earlier.some((injection) => injection.pool.utf8(NAME_INDEX) === name)) return;
  if (bootLoader.findLoaded(className) !== null) {
    throw new Error(`cannot inject ${name} into ${className}, which is already loaded`);
  }
  injections.set(className, [...earlier, new Injection(poolOf(name, descriptor), accessFlags | Access.Private)]);
}

/** @hostedOnly */
function poolOf(name: string, descriptor: string): ConstantPool {
  const entry = (text: string): number[] => {
    const bytes = new TextEncoder().encode(text);
    return [ConstantTag.Utf8, bytes.length >> 8, bytes.length & 0xff, ...bytes];
  };
  const first = entry(name);
  return new ConstantPool(Uint8Array.from([...first, ...entry(descriptor)]), Int32Array.of(0, 1, first.length + 1));
}

export function addInjectedFields(bootClass: JavaClass): void {
  const wanted = injections.get(bootClass.name);
  if (wanted === undefined) return;
  for (const { pool, accessFlags } of wanted) {
    const field = new JavaField(
      bootClass,
      bootClass.fields.length,
      accessFlags,
      pool,
      NAME_INDEX,
      DESCRIPTOR_INDEX,
      ABSENT,
    );
    field.marks = Mark.Injected;
    bootClass.fields.push(field);
  }
}
