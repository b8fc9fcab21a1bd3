// What the compilers may ask of the runtime.

export { counters } from '../../vm/management/counters';
export { monotonicNanoseconds } from '../../vm/os/clock';
export {
  codeAt,
  codeCalling,
  forEachCode,
  installCode,
  registerEmbeddedReferences,
  relinkCalls,
  reserveCode,
} from '../../vm/runtime/code-cache';
export { FORWARDING_JUMP_SIZE, LINKABLE_CALL_SIZE, PADDING_PREFIX } from '../../vm/runtime/direct-calls';
export { CompiledCode, Eviction, NO_POSITION } from '../../vm/runtime/compiled-code';
export { CompilerHooks, setCompilerHooks } from '../../vm/runtime/compiler-hooks';
export { entryPoints } from '../../vm/runtime/entry-points';
export * from '../../vm/runtime/exceptions';
export { onExit } from '../../vm/runtime/exit-actions';
export { BooleanFlag, ChoiceFlag, IntFlag, SizeFlag, StringFlag } from '../../vm/runtime/flags';
export { callerFrame, returnAddress } from '../../vm/runtime/frames';
export { announceCode } from '../../vm/runtime/inspection';
export { setEntry, unoptimisedEntry } from '../../vm/runtime/linking';
export { SpinLock, VmLock } from '../../vm/runtime/locks';
export { fatal, logEvent, printError, printOut } from '../../vm/runtime/log';
export { writePatchedCode } from '../../vm/runtime/code-patches';
export { installOptimisedCode, OptimisedCode } from '../../vm/runtime/optimised-code';
export { ExecutionMode, options, printCompilation } from '../../vm/runtime/options';
export { checkStackAndPoll, pollSafepoint, resumeTheWorld, stopTheWorld } from '../../vm/runtime/safepoint';
export { DeoptimisationCode, EntryCode, StubCode, TrampolineCode } from '../../vm/runtime/stub-code';
export * from '../../vm/runtime/stubs';
export { currentThread, HeapReserve, VmThread } from '../../vm/runtime/thread';
export { SCRATCH_SIZE } from '../../vm/runtime/thread-lifecycle';
export { toWeakArray, WeakList } from '../../vm/runtime/weak-arrays';
export { getpid } from '../../vm/os/libc';
