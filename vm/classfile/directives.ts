// The tags in the VM's own source, as its class files record them. docs/vm-language.md lists them.

/** A tag in the VM's own source, such as `@inline` or `@c memcpy`. */
export class Directive {
  constructor(
    readonly name: string,
    /** Empty if there is none. */
    readonly argument: string,
  ) {}
}

export const NO_DIRECTIVES: readonly Directive[] = [];

/** The argument of the first directive of that name, or null if there is none. */
export function findDirective(directives: readonly Directive[], name: string): string | null {
  for (const directive of directives) if (directive.name === name) return directive.argument;
  return null;
}
