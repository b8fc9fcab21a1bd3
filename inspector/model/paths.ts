// Evaluates an address or a path: `0x7f3a10`, `$rax`, `Shop.stock.table[3]`, `this.count`.

import { Kind } from '../../vm/system/kind';
import { loadAddress } from '../../vm/system/memory';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import type { RegisterName, Registers } from '../target/target';
import { classesNamed } from './classes';
import { describeObject, elementOf, fieldNamed, referenceIn, staticPlaces, type Place } from './objects';
import type { RemoteVm } from './remote-vm';

const PATH = /^[^.[\]\s]+(\.[^.[\]\s]+|\[\d+\])*$/;
const STEP = /\[\d+\]|[^.[]+/g;

/** The selected frame. */
export interface Scope {
  readonly registers: Registers | null;
  readonly locals: () => Place[];
}

/** A number, or the place where the path ends. */
export function evaluate(vm: RemoteVm, scope: Scope, path: string): Address | Place {
  if (!PATH.test(path)) throw new InspectorError(`"${path}" is neither an address nor a path like Class.field.`);
  const steps = path.match(STEP) as string[];
  let result = takeStart(vm, scope, steps, path);
  for (const step of steps) result = follow(vm, addressFrom(vm, result), step);
  return result;
}

export function evaluateAddress(vm: RemoteVm, scope: Scope, path: string): Address {
  return addressFrom(vm, evaluate(vm, scope, path));
}

function addressFrom(vm: RemoteVm, result: Address | Place): Address {
  if (typeof result === 'number') return result;
  if (result.kind === Kind.Reference) return referenceIn(vm, result);
  if (result.kind === Kind.Long) return loadAddress(result.holder + result.offset);
  throw new InspectorError(`${result.name} is of type ${result.type}, not a reference. Show the object that holds it.`);
}

/** Removes the steps that it uses. */
function takeStart(vm: RemoteVm, { registers, locals }: Scope, steps: string[], path: string): Address | Place {
  const first = steps.shift() as string;
  if (/^0x[0-9a-f]{1,16}$/i.test(first)) return Number(first);
  if (first.startsWith('$')) {
    if (registers === null || !Object.hasOwn(registers, first.slice(1)))
      throw new InspectorError(`There is no register ${first}.`);
    return Number(registers[first.slice(1) as RegisterName]);
  }
  const local = locals().find(({ name }) => name === first);
  if (local !== undefined) return local;
  for (let className = first; steps.length > 0;) {
    const name = steps.shift() as string;
    const field = classesNamed(vm, className)
      .flatMap((each) => staticPlaces(vm, each))
      .find((each) => each.name === name);
    if (field !== undefined) return field;
    className += `.${name}`;
  }
  throw new InspectorError(`${path} starts with no address, local variable or static field.`);
}

function follow(vm: RemoteVm, object: Address, step: string): Place {
  if (object === 0) throw new InspectorError(`The reference before ${step} is null.`);
  const index = step.startsWith('[') ? Number(step.slice(1, -1)) : null;
  const hasElement = index !== null && vm.hubOf(object).isArray && index < vm.lengthOf(object);
  const place = hasElement ? elementOf(vm, object, index) : fieldNamed(vm, object, step);
  if (place === undefined) throw new InspectorError(`${describeObject(vm, object).text} has no ${step}.`);
  return place;
}
