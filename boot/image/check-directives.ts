// Checks, over the call graph of the compiled VM, the directives that promise something.

import type { MachineCode } from '../../compilers/interface/machine-code';
import type { JavaMethod } from '../../vm/classes/java-method';
import { UserError } from '../user-error';
import { directCallees } from './compile-vm';

/**
 * Every allocation, once inlined, can call a slow path that is marked `@allocates`. Functions that end in a throw or a
 * crash may do as they like.
 */
export function checkNoAllocation(codes: readonly MachineCode[]): void {
  const callees = new Map(codes.map((code) => [code.method, directCallees(code)]));
  const problems = codes
    .filter((code) => code.method.hasDirective('noAllocation'))
    .flatMap(
      (code) =>
        pathToAllocation(code.method, callees)
          ?.map((method) => method.qualifiedName)
          .join(' -> ') ?? [],
    );
  if (problems.length > 0)
    throw new UserError(['\nThese are marked @noAllocation, but allocate:', ...problems].join('\n'));
}

function pathToAllocation(root: JavaMethod, callees: Map<JavaMethod, JavaMethod[]>): JavaMethod[] | null {
  const paths = new Map([[root, [root]]]);
  for (const [method, path] of paths) {
    if (method.hasDirective('allocates')) return path;
    if (method.hasDirective('neverReturns')) continue;
    for (const callee of callees.get(method) ?? []) if (!paths.has(callee)) paths.set(callee, [...path, callee]);
  }
  return null;
}
