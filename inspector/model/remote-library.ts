// The VM's strings, arrays and collections, turned back into the JavaScript values that its code expects on Node.

import { layout } from '../../schemes/layout/layout';
import { HashMap, HashSet } from '../../vm/system/hash-table';
import { Kind } from '../../vm/system/kind';
import { List } from '../../vm/system/list';
import { VmString } from '../../vm/system/strings';
import { Box } from '../../vm/system/box';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import { hex } from './format';
import type { RemoteVm } from './remote-vm';

const LARGEST_COPY = 64 * 1024 * 1024;

const TYPED_ARRAYS = {
  [Kind.Boolean]: Uint8Array,
  [Kind.Byte]: Uint8Array,
  [Kind.Char]: Uint16Array,
  [Kind.Short]: Int16Array,
  [Kind.Int]: Int32Array,
  [Kind.Float]: Float32Array,
  [Kind.Long]: BigInt64Array,
  [Kind.Double]: Float64Array,
};

export function hostedArray(vm: RemoteVm, address: Address, kind: Kind): object {
  const length = vm.lengthOf(address);
  if (kind === Kind.Reference)
    return lazyArray(length, (index) => vm.valueAt(vm.readReference(address, layout.elementOffset(kind, index))));
  const size = length * layout.sizeOfKind(kind);
  if (size > LARGEST_COPY) throw new InspectorError(`The array at ${hex(address)} is too large to copy.`);
  const { buffer } = vm.memory.copy(address + layout.elementOffset(kind, 0), size);
  return new TYPED_ARRAYS[kind as keyof typeof TYPED_ARRAYS](buffer);
}

/** Any other object stands for itself. */
export function hostedValue(object: object): unknown {
  if (object instanceof VmString) return Buffer.from(object.chars.buffer).toString('utf16le');
  if (object instanceof Box) return object.value;
  if (object instanceof List) return lazyArray(object.length, (index) => object.get(index));
  if (object instanceof HashMap) return lazily(() => new Map(entriesOf(object)));
  if (object instanceof HashSet) return lazily(() => new Set(entriesOf(object).map(([key]) => key)));
  return object;
}

function entriesOf(table: HashMap<unknown, unknown> | HashSet<unknown>): [unknown, unknown][] {
  const entries: [unknown, unknown][] = [];
  for (let entry = 0; entry < table['used']; entry++) {
    if (table.keyAt(entry) !== null) entries.push([table.keyAt(entry), table.valueAt(entry)]);
  }
  return entries;
}

function lazyArray(length: number, elementAt: (index: number) => unknown): unknown[] {
  const isIndex = (key: string | symbol): boolean => typeof key === 'string' && +key >= 0 && +key < length;
  return new Proxy(new Array<unknown>(length), {
    has: (elements, key) => isIndex(key) || key in elements,
    get(elements, key) {
      if (!(key in elements) && isIndex(key)) elements[Number(key)] = elementAt(Number(key));
      return Reflect.get(elements, key) as unknown;
    },
  });
}

function lazily(make: () => object): object {
  let made: object | undefined;
  return new Proxy(
    {},
    {
      get(_, key) {
        const member = Reflect.get((made ??= make()), key) as unknown;
        return typeof member === 'function' ? (member.bind(made) as unknown) : member;
      },
    },
  );
}
