// What only the optimiser asks of the VM.

export type { JavaMirror } from '../../vm/jdk/aliases';
export { boxCacheOf, BoxCache } from '../../vm/jdk/box-caches';
export { passesCallsOn } from '../../vm/jdk/callers';
export type { CallSite } from '../../vm/jdk/invoke/aliases';
export { assumeSameTarget } from '../../vm/jdk/invoke/call-sites';
export { invokeBasicTarget, memberTarget } from '../../vm/jdk/invoke/targets';
export { classOfMirror } from '../../vm/jdk/mirrors';
export { monotonicNanoseconds } from '../../vm/os/clock';
export { BooleanFlag, StringFlag } from '../../vm/runtime/flags';
export { printOut } from '../../vm/runtime/log';
export { deoptimiseOneIn } from '../../vm/runtime/stress';
export { isCloneable } from '../../vm/jdk/object-natives';
