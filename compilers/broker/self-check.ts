// -XX:+CheckSelfCompilation: the optimiser, running natively, compiles each method of the VM again. Every byte must be
// what the same optimiser emitted on Node when the image was built.

import { Opcode } from '../../vm/classfile/opcodes';
import { loadByte } from '../../vm/system/memory';
import type { int, Reference } from '../../vm/system/types';
import { stencilFor } from '../baseline/stencils';
import { exit, free, malloc, newThread, startThread } from '../interface/baseline';
import type { MachineCode } from '../interface/machine-code';
import { CompilationMode, CompilationRequest } from '../interface/request';
import { codeAt, describeThrown, fatal, OptimisedCode, printOut, VmLock, writePatchedCode } from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';
import { compile } from '../optimizer/optimizer';
import { COMPILER_STACK_SIZE } from './compile-queue';

const completion: VmLock = new VmLock();
let isComplete: boolean = false;

/** Returns only if all methods agree. The work is done on a thread with the stack that the optimiser needs. */
export function runSelfCheck(): void {
  if (!startThread(newThread('self check'), COMPILER_STACK_SIZE, () => checkAll())) fatal('cannot start a thread');
  completion.lock();
  while (!isComplete) completion.wait();
  completion.unlock();
}

function checkAll(): void {
  const vmLoader = stencilFor(Opcode.Athrow).callee.holder.loader;
  let checked = 0;
  let different = 0;
  for (const vmClass of vmLoader.definedClasses) {
    for (const method of vmClass.methods) {
      const code = codeAt(method.entry);
      if (!(code instanceof OptimisedCode) || code.method !== method) continue;
      checked++;
      const difference = recompileAndCompare(method, code);
      if (difference === null) continue;
      different++;
      printOut(`${method.qualifiedName}${method.descriptor}: ${difference}`);
    }
  }
  printOut(`Self-compilation: ${checked} methods, ${checked - different} identical, ${different} different`);
  if (different > 0 || checked === 0) exit(1);
  completion.lock();
  isComplete = true;
  completion.notifyAll();
  completion.unlock();
}

function recompileAndCompare(method: JavaMethod, original: OptimisedCode): string | null {
  try {
    return describeDifference(compile(new CompilationRequest(method, CompilationMode.Vm)), original);
  } catch (failure) {
    return describeThrown(failure as Reference);
  }
}

function describeDifference(code: MachineCode, original: OptimisedCode): string | null {
  const size: int = code.bytes.length;
  if (size !== original.size) return `${size} bytes, but ${original.size} in the image`;
  const patched = malloc(size);
  writePatchedCode(code, patched, original.start);
  let offset = 0;
  while (offset < size && loadByte(patched + offset) === loadByte(original.start + offset)) offset++;
  free(patched);
  return offset === size ? null : `differs from byte ${offset} of ${size}`;
}
