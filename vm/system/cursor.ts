// What an iterator is natively.

export interface Step<T> {
  readonly done: boolean;
  readonly value: T | null;
}

export abstract class Cursor<T> {
  current!: T;

  /** Sets `current` to the next element, or returns false. */
  abstract advance(): boolean;

  next(): Step<T> {
    return this.advance() ? { done: false, value: this.current } : { done: true, value: null };
  }
}
