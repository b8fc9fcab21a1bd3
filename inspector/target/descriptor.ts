import {
  DESCRIPTOR_HEADER_ADDRESS,
  DESCRIPTOR_MAGIC,
  DESCRIPTOR_VERSION,
  DescriptorHeader,
  type Descriptor,
} from '../../boot/image/descriptor';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import type { Target } from './target';

const LARGEST_DESCRIPTOR = 64 * 1024 * 1024;

/** Fails with the reason if the target is not an Ouro that this inspector can read. */
export function readDescriptor(target: Target): Descriptor {
  const fail = (problem: string): never => {
    throw new InspectorError([`The ${target.name} ${problem}.`, ...target.warnings].join(' '));
  };
  const header = readFully(target, DESCRIPTOR_HEADER_ADDRESS, DescriptorHeader.size);
  if (header === null || !header.toString('latin1').startsWith(DESCRIPTOR_MAGIC))
    return fail(target.kind === 'core' ? 'is not from Ouro, or its libjvm.so is gone' : 'is not Ouro');
  const version = header.readUInt32LE(DescriptorHeader.version);
  if (version !== DESCRIPTOR_VERSION)
    return fail(`is from another version of Ouro (format ${version}, not ${DESCRIPTOR_VERSION}): use that version`);
  const length = Math.min(header.readUInt32LE(DescriptorHeader.length), LARGEST_DESCRIPTOR);
  const text = readFully(target, header.readUInt32LE(DescriptorHeader.address), length);
  try {
    return JSON.parse(text?.toString() ?? '') as Descriptor;
  } catch {
    return fail('has no readable list of classes: it is damaged, or its libjvm.so has been rebuilt');
  }
}

function readFully(target: Target, address: Address, size: number): Buffer | null {
  const bytes = Buffer.alloc(size);
  for (let done = 0; done < size;) {
    const count = target.read(address + done, bytes.subarray(done));
    if (count === 0) return null;
    done += count;
  }
  return bytes;
}
