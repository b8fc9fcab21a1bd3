import type { Address } from '../../vm/system/types';

/** Only the part that is written takes real memory. */
const LARGEST_IMAGE = 256 * 1024 * 1024;

/** The bytes of the image being built, by the addresses that they will have. */
export class ImageMemory {
  private readonly buffer: ArrayBuffer = new ArrayBuffer(LARGEST_IMAGE);
  private readonly bytes: Uint8Array = new Uint8Array(this.buffer);

  constructor(private readonly base: Address) {}

  read(address: Address, size: number): DataView {
    return new DataView(this.buffer, address - this.base, size);
  }

  write(address: Address, bytes: Uint8Array): void {
    this.bytes.set(bytes, address - this.base);
  }

  slice(start: Address, end: Address): Uint8Array {
    return this.bytes.subarray(start - this.base, end - this.base);
  }
}
