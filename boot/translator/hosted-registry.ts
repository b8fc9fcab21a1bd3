// What the hosted copies of the modules tell about themselves as they run. See hosted-source.ts and reflection.ts.

export const LITERAL_CLASS = Symbol('class of the literal');
export const CLOSURE_CLASS = Symbol('class of the closure');
export const CAPTURES = Symbol('captures of the closure');

export interface TaggedFunction {
  /** Null if the closure is outside the subset, and then `CAPTURES` says why. */
  [CLOSURE_CLASS]?: string | null;
  [CAPTURES]?: (() => unknown) | null;
}

/** A variable that closures share. */
export class Cell {
  constructor(
    readonly className: string,
    readonly read: () => unknown,
  ) {}
}

export const moduleStatics = new Map<string, Record<string, () => unknown>>();
export const classesByName = new Map<string, object>();
export const namesByPrototype = new Map<object, string>();
export const recordFields = new Map<string, string[]>();

export function module(className: string, statics: Record<string, () => unknown>): void {
  moduleStatics.set(className, statics);
}

export function declaredClass(constructor: { prototype: object }, className: string): void {
  classesByName.set(className, constructor);
  namesByPrototype.set(constructor.prototype, className);
}

export function records(entries: [string, string[]][]): void {
  for (const [className, fields] of entries) recordFields.set(className, fields);
}

export function closure(
  value: TaggedFunction,
  className: string | null,
  captures: (() => unknown) | null,
): TaggedFunction {
  value[CLOSURE_CLASS] = className;
  value[CAPTURES] = captures;
  return value;
}

export function method(
  literal: Record<string, TaggedFunction>,
  name: string,
  className: string | null,
  captures: (() => unknown) | null,
): object {
  closure(literal[name], className, captures);
  return literal;
}
