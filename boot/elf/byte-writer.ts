/** Appends little-endian values to a growing buffer. */
export class ByteWriter {
  private buffer: Buffer = Buffer.alloc(4096);
  length: number = 0;

  uint8(value: number): this {
    const offset = this.reserve(1);
    this.buffer.writeUInt8(value, offset);
    return this;
  }

  uint16(value: number): this {
    const offset = this.reserve(2);
    this.buffer.writeUInt16LE(value, offset);
    return this;
  }

  uint32(value: number): this {
    const offset = this.reserve(4);
    this.buffer.writeUInt32LE(value, offset);
    return this;
  }

  uint64(value: number): this {
    const offset = this.reserve(8);
    this.buffer.writeBigUInt64LE(BigInt(value), offset);
    return this;
  }

  bytes(bytes: Uint8Array): this {
    const offset = this.reserve(bytes.length);
    this.buffer.set(bytes, offset);
    return this;
  }

  padTo(length: number): this {
    if (length < this.length) throw new Error(`${this.length} bytes do not fit in ${length}`);
    this.reserve(length - this.length);
    return this;
  }

  align(alignment: number): this {
    return this.padTo(Math.ceil(this.length / alignment) * alignment);
  }

  finish(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): number {
    const offset = this.length;
    this.length += count;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return offset;
  }
}
