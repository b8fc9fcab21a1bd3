// The package's public entry point, `ouro-vm/schemes`: what a scheme from outside the project is written against.
// docs/schemes.md walks through one.

// The interfaces, and the schemes that the image was built with.
export { heap, type Heap, type SlotVisitor } from './heap/heap';
export { layout, OBJECT_ALIGNMENT, type AtomicForwarding, type FieldVisitor, type Layout } from './layout/layout';
export { monitors, type MonitorScheme } from './monitor/monitor';
export { references, WHOLE_ADDRESS_SPACE, type ReferenceScheme } from './reference/reference';
export type { RunScheme } from './run/run';

// Schemes to extend.
export { BasicHeap } from './heap/basic-heap';
export { CollectedHeap } from './heap/collected-heap';
export { GenerationalHeap } from './heap/generational';
export { MarkSweepHeap } from './heap/mark-sweep';
export { NoGcHeap } from './heap/no-gc';
export { SemispaceHeap } from './heap/semispace';
export { CompactLayout } from './layout/compact';
export { WideHeaderLayout } from './layout/wide-header';
export { InflatingMonitors } from './monitor/inflating';
export { ThinMonitors } from './monitor/thin';
export { CompressedReferences } from './reference/compressed';
export { DirectReferences } from './reference/direct';
export { JavaRun } from './run/java';

// The VM's services.
export { Hub } from '../vm/classes/hub';
export { onExit } from '../vm/runtime/exit-actions';
export { BooleanFlag, IntFlag } from '../vm/runtime/flags';
export { SpinLock } from '../vm/runtime/locks';
export { fatal, printError, printOut } from '../vm/runtime/log';
export { resumeTheWorld, stopTheWorld } from '../vm/runtime/safepoint';
export { currentThread, VmThread } from '../vm/runtime/thread';

// The VM's language.
export { CHECKED } from '../vm/system/checked';
export { Kind } from '../vm/system/kind';
export { unlikely } from '../vm/system/machine';
export * from '../vm/system/memory';
export * from '../vm/system/numbers';
export * from '../vm/system/object-memory';
export * from '../vm/system/types';
