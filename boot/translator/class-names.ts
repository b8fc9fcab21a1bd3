// The names of translated classes. Paths are relative to the project, like `vm/classes/hub.ts`.

/** The class whose statics are the functions and variables of a source file: `ouro/vm/classes/hub`. */
export function moduleClassName(path: string): string {
  return `ouro/${path.replace(/\.ts$/, '').replaceAll('.', '_')}`;
}

/** A class or interface that a source file declares: `ouro/vm/classes/hub/Hub`. */
export function declaredClassName(path: string, name: string): string {
  return `${moduleClassName(path)}/${name}`;
}

/** The superclass of every function value. */
export const CLOSURE_CLASS = 'ouro/Closure';

/** The static field that holds the one instance of a closure class without captures. */
export const CLOSURE_INSTANCE = 'instance';

/** The class that holds a variable which closures share, in its field `value`. */
export function cellClassName(descriptor: string): string {
  return `ouro/Cell$${descriptor.length === 1 ? descriptor : 'L'}`;
}
