// Runs the optimiser, on Node, over the VM's own methods.

import { installStencil } from '../../compilers/baseline/stencils';
import { PatchKind, type MachineCode } from '../../compilers/interface/machine-code';
import { CompilationMode, CompilationRequest } from '../../compilers/interface/request';
import { compile } from '../../compilers/optimizer/optimizer';
import { vmFunctions } from '../../compilers/optimizer/vm-functions';
import type { JavaMethod } from '../../vm/classes/java-method';
import { UserError } from '../user-error';

const FAILURES_SHOWN = 30;

/** Compiles the stencils too, and hands them to the baseline compiler. */
export function compileVm(methods: readonly JavaMethod[]): MachineCode[] {
  const wanted = new Set(methods.filter((method) => method.hasCode && !isOnlyInlined(method)));
  for (const { method, isOperation } of vmFunctions) if (!isOperation && method.hasCode) wanted.add(method);
  const compiled: MachineCode[] = [];
  const failures: string[] = [];
  for (const method of wanted) {
    const isTemplate = method.hasDirective('template');
    try {
      const code = compile(new CompilationRequest(method, isTemplate ? CompilationMode.Stencil : CompilationMode.Vm));
      for (const callee of directCallees(code)) if (callee.hasCode) wanted.add(callee);
      if (isTemplate) installStencil(method, code);
      else compiled.push(code);
    } catch (error) {
      failures.push(`${method.qualifiedName}: ${failures.length === 0 ? (error as Error).stack : String(error)}`);
    }
  }
  if (failures.length === 0) return compiled;
  throw new UserError(
    [`\n${failures.length} methods did not compile:`, ...failures.slice(0, FAILURES_SHOWN)].join('\n'),
  );
}

/** Such a function gets code of its own only if some call to it turns out not to be inlined. */
function isOnlyInlined(method: JavaMethod): boolean {
  const isCalledFromOutside = ['substitute', 'export', 'entry', 'template'].some((name) => method.hasDirective(name));
  return method.isStatic && method.forceInline && !isCalledFromOutside;
}

export function directCallees(code: MachineCode): JavaMethod[] {
  return code.patches
    .filter((patch) => patch.kind === PatchKind.Call && patch.target !== null)
    .map((patch) => patch.target as JavaMethod);
}
