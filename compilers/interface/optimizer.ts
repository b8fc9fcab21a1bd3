// What only the optimiser asks of the VM.

export type { JavaMirror } from '../../vm/jdk/aliases';
export { invokeBasicTarget, memberTarget } from '../../vm/jdk/invoke/targets';
export { classOfMirror } from '../../vm/jdk/mirrors';
export { monotonicNanoseconds } from '../../vm/os/clock';
export { BooleanFlag } from '../../vm/runtime/flags';
export { printOut } from '../../vm/runtime/log';
export { deoptimiseOneIn } from '../../vm/runtime/stress';
