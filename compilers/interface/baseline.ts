// What the baseline compiler, its templates and the broker ask of the VM, besides vm.ts and runtime.ts.

export { switchTableStart } from '../../vm/classfile/bytecode-reader';
export { readS4 } from '../../vm/classfile/bytes';
export {
  interfaceMemberTarget,
  invokeBasicTarget,
  memberTarget,
  virtualMemberTarget,
} from '../../vm/jdk/invoke/targets';
export { mirrorOf } from '../../vm/jdk/mirrors';
export { exit, free, malloc } from '../../vm/os/libc';
export { lockInFrame, releaseFrameLocks, unlockInFrame } from '../../vm/runtime/frame-locks';
export * from '../../vm/runtime/operations';
export { newThread, startThread } from '../../vm/runtime/thread-lifecycle';
