// Which calls to inline. VM code goes by its directives and by size alone, so that an image is always the same.

import { includesFeatures } from '../../../vm/system/features';
import type { int } from '../../../vm/system/types';
import type { JavaMethod } from '../../interface/vm';
import { sizeToInline } from './regions';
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
/** From here on, a region looks for the callee's hot part. */
const WARM_FREQUENCY: number = 0.02;
const COLD_FREQUENCY: number = 0.002;
const LEAST_HOT_COUNT: int = 30;

/** A decision with its reason, which a dump of the compilation shows. */
class Verdict {
  constructor(
    readonly inlines: boolean,
    readonly reason: string,
  ) {}
}

const FORCED: Verdict = new Verdict(true, 'marked to be inlined');
const TRIVIAL: Verdict = new Verdict(true, 'no larger than a call');
const SMALL: Verdict = new Verdict(true, 'small');
const HOT: Verdict = new Verdict(true, 'called often');
const TRACED: Verdict = new Verdict(true, 'a trace goes through it');

const NO_CODE: Verdict = new Verdict(false, 'has no bytecode');
const FORBIDDEN: Verdict = new Verdict(false, 'marked never to be inlined');
const TOO_DEEP: Verdict = new Verdict(false, 'nested too deeply');
const RECURSIVE: Verdict = new Verdict(false, 'recursive');
const TOO_LARGE: Verdict = new Verdict(false, 'too large');
const OVER_BUDGET: Verdict = new Verdict(false, 'the graph is too large already');
const COLD: Verdict = new Verdict(false, 'the call is rarely reached');
const NOT_HOT: Verdict = new Verdict(false, 'not called often enough for its size');
const NO_PROFILE: Verdict = new Verdict(false, 'not small, and the caller has no usable profile');
const NEVER_RAN: Verdict = new Verdict(false, 'has never run');
const UNINITIALISED: Verdict = new Verdict(false, 'its class is not initialised');
const UNVERIFIED: Verdict = new Verdict(false, 'its class is not verified');
const JAVA_FROM_VM: Verdict = new Verdict(false, 'VM code never inlines Java code');
const VM_HANDLERS: Verdict = new Verdict(false, 'VM code with exception handlers');
const VM_LOOPS: Verdict = new Verdict(false, 'VM code with loops');
const NEEDS_FEATURES: Verdict = new Verdict(false, 'requires more of the processor');
const HAS_TREES: Verdict = new Verdict(false, 'its loops have code of their own');
const UNPAIRED_LOCKS: Verdict = new Verdict(false, 'its locks may be unpaired');
const NEVER_RETURNS: Verdict = new Verdict(false, 'never returns');

export function shouldInline(scope: Scope, callee: JavaMethod): boolean {
  const verdict = judge(scope, callee);
  const request = scope.builder.graph.request;
  request.dump?.writeCall(scope.position, callee, verdict.inlines, verdict.reason);
  if (verdict.inlines && !callee.isVmCode && !request.inlined.includes(callee)) request.inlined.push(callee);
  return verdict.inlines;
}

function judge(scope: Scope, callee: JavaMethod): Verdict {
  if (!callee.hasCode) return NO_CODE;
  if (callee.dontInline) return FORBIDDEN;
  if (scope.depth >= DEEPEST_FORCED) return TOO_DEEP;
  const verdict = callee.isVmCode ? judgeVmCode(scope, callee) : judgeJava(scope, callee);
  // This comes last, as it reads the code.
  return verdict.inlines && callee.checksLocking ? UNPAIRED_LOCKS : verdict;
}

function judgeVmCode(scope: Scope, callee: JavaMethod): Verdict {
  if (recursionDepth(scope, callee) > 0) return RECURSIVE;
  if (!includesFeatures(scope.builder.graph.request.features, callee.requiredFeatures)) return NEEDS_FEATURES;
  if (callee.forceInline) return FORCED;
  const size = callee.codeSize;
  if (size > SMALL_VM_SIZE) return TOO_LARGE;
  if (callee.handlers.length > 0) return VM_HANDLERS;
  if (callee.hasDirective('neverReturns')) return NEVER_RETURNS;
  if (size <= TRIVIAL_SIZE) return TRIVIAL;
  if (isColdHere(scope)) return COLD;
  if (spentBudget(scope) > VM_BUDGET) return OVER_BUDGET;
  if (chosenDepth(scope) >= DEEPEST_CHOSEN) return TOO_DEEP;
  return scope.builder.analysisOf(callee).map.hasLoops ? VM_LOOPS : SMALL;
}

function judgeJava(scope: Scope, callee: JavaMethod): Verdict {
  if (scope.isTrusted) return JAVA_FROM_VM;
  // One that has run all the same did so in a training run, or from the initialiser.
  const hasRun = callee.profile !== null && callee.profile.invocations > 0;
  if (callee.isStatic && !callee.holder.isInitialised && (!hasRun || callee.substitute !== null)) return UNINITIALISED;
  // The class hierarchy can offer a method of a class that is loaded, but that nothing has used yet.
  if (!callee.holder.isVerified && !callee.holder.loader.isBoot) return UNVERIFIED;
  const nodeCount = spentBudget(scope);
  if (callee.forceInline) return nodeCount < FORCED_BUDGET ? FORCED : OVER_BUDGET;
  if (scope.step !== null && scope.step.bodyOf(scope.bci, callee) !== null && nodeCount < FORCED_BUDGET) return TRACED;
  const loops = callee.profile !== null && callee.profile.backEdges > 0;
  if (loops && scope.builder.graph.request.calleesHaveTrees) return HAS_TREES;
  if (recursionDepth(scope, callee) > 1) return RECURSIVE;
  if (chosenDepth(scope) >= DEEPEST_CHOSEN) return TOO_DEEP;
  let size = callee.codeSize;
  const profile = scope.maySpeculate ? scope.profile : null;
  // A method that has never run has linked nothing, and would only be an exit.
  if (callee.profile === null && size > 1 && scope.builder.graph.request.method.profile !== null) return NEVER_RAN;
  if (size <= TRIVIAL_SIZE) return nodeCount < FORCED_BUDGET ? TRIVIAL : OVER_BUDGET;
  const frequency = siteFrequency(scope);
  if (isColdHere(scope) || frequency < COLD_FREQUENCY) return COLD;
  if (size > SMALL_JAVA_SIZE && frequency >= WARM_FREQUENCY) size = sizeToInline(scope, callee, frequency);
  if (size <= SMALL_JAVA_SIZE) return nodeCount < SMALL_BUDGET ? SMALL : OVER_BUDGET;
  if (size > HOT_JAVA_SIZE) return TOO_LARGE;
  if (profile === null) return NO_PROFILE;
  if (nodeCount + size > HOT_BUDGET) return OVER_BUDGET;
  const isCounted = scope.method.forceInline || profile.callCount(scope.bci) >= LEAST_HOT_COUNT;
  return frequency >= HOT_FREQUENCY && isCounted ? HOT : NOT_HOT;
}

function spentBudget(scope: Scope): int {
  return scope.builder.graph.nodeCount - scope.builder.peeledNodeCount;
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
