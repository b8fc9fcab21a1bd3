// What `Error` is natively.

/** @superclass java/lang/Throwable */
export class VmError {
  name: string = 'Error';

  constructor(public message: string = '') {}

  /** The VM's own errors record no frames. */
  get stack(): string {
    return this.toString();
  }

  toString(): string {
    return this.message === '' ? this.name : `${this.name}: ${this.message}`;
  }
}
