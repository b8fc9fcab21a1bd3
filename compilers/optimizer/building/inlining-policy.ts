// Which calls to inline. VM code goes by its directives and by size alone, so that an image is always the same.

import type { int } from '../../../vm/system/types';
import type { JavaMethod } from '../../interface/vm';
import type { Scope } from './scope';

// Sizes, in bytes of bytecode.
/** No larger than the call would be. */
const TRIVIAL_SIZE: int = 10;
const SMALL_VM_SIZE: int = 40;
const SMALL_JAVA_SIZE: int = 35;
const HOT_JAVA_SIZE: int = 325;

// The sizes of graph, in nodes, from which each sort of call is no longer inlined.
const VM_BUDGET: int = 1500;
const HOT_BUDGET: int = 2500;
const SMALL_BUDGET: int = 4000;
const FORCED_BUDGET: int = 20000;

const DEEPEST_FORCED: int = 60;
/** Not counting the methods that must be inlined. */
const DEEPEST_CHOSEN: int = 12;

/** Calls for each call of the root. */
const HOT_FREQUENCY: number = 0.15;
const COLD_FREQUENCY: number = 0.002;
const LEAST_HOT_COUNT: int = 30;

export function shouldInline(scope: Scope, callee: JavaMethod): boolean {
  if (!callee.hasCode || callee.dontInline || scope.depth >= DEEPEST_FORCED) return false;
  return callee.isVmCode ? shouldInlineVmCode(scope, callee) : shouldInlineJava(scope, callee);
}

function shouldInlineVmCode(scope: Scope, callee: JavaMethod): boolean {
  if (recursionDepth(scope, callee) > 0) return false;
  if (callee.forceInline) return true;
  const size = callee.codeSize;
  if (size > SMALL_VM_SIZE || callee.handlers.length > 0 || callee.hasDirective('neverReturns')) return false;
  if (size <= TRIVIAL_SIZE) return true;
  const builder = scope.builder;
  if (isColdHere(scope) || builder.graph.nodeCount > VM_BUDGET || chosenDepth(scope) >= DEEPEST_CHOSEN) return false;
  return !builder.analysisOf(callee).map.hasLoops;
}

function shouldInlineJava(scope: Scope, callee: JavaMethod): boolean {
  if (scope.isTrusted || (callee.isStatic && !callee.holder.isInitialised)) return false;
  const nodeCount = scope.builder.graph.nodeCount;
  if (callee.forceInline) return nodeCount < FORCED_BUDGET;
  if (recursionDepth(scope, callee) > 1 || chosenDepth(scope) >= DEEPEST_CHOSEN) return false;
  const size = callee.codeSize;
  const profile = scope.maySpeculate ? scope.profile : null;
  // A method that has never run has linked nothing, and would only be an exit.
  if (callee.profile === null && size > 1 && scope.builder.graph.request.method.profile !== null) return false;
  if (size <= TRIVIAL_SIZE) return nodeCount < FORCED_BUDGET;
  const frequency = siteFrequency(scope);
  if (isColdHere(scope) || frequency < COLD_FREQUENCY) return false;
  if (size <= SMALL_JAVA_SIZE) return nodeCount < SMALL_BUDGET;
  if (profile === null || size > HOT_JAVA_SIZE || nodeCount + size > HOT_BUDGET) return false;
  return frequency >= HOT_FREQUENCY && (scope.method.forceInline || profile.callCount(scope.bci) >= LEAST_HOT_COUNT);
}

/** How often the current call runs for each call of the root. */
export function siteFrequency(scope: Scope): number {
  const profile = scope.maySpeculate ? scope.profile : null;
  // The profile of a lambda form mixes all the handles that share it.
  if (profile === null || profile.invocations <= 0 || scope.method.isCompiledLambdaForm) return scope.frequency;
  return (scope.frequency * profile.callCount(scope.bci)) / profile.invocations;
}

function isColdHere(innermost: Scope): boolean {
  if (innermost.builder.block!.isCold) return true;
  for (let scope: Scope | null = innermost; scope !== null; scope = scope.caller) {
    if (scope.current.endsInThrow) return true;
  }
  return false;
}

function recursionDepth(innermost: Scope, callee: JavaMethod): int {
  let count = 0;
  for (let scope: Scope | null = innermost; scope !== null; scope = scope.caller) if (scope.method === callee) count++;
  return count;
}

function chosenDepth(innermost: Scope): int {
  let count = 0;
  for (let scope: Scope | null = innermost; scope !== null; scope = scope.caller)
    if (!scope.method.forceInline) count++;
  return count;
}
