// All that the command line and the browser can ask of a target.
//
// An `address` is hexadecimal, a register like `$rax`, or a path like `Shop.stock.table[3]` from a static field, a local
// variable or an address. A `method` is `Class.method`, where the package may be left out, or a `Frame.method`.
// A request that cannot be met throws an `InspectorError`, as does any reading while the target runs.

import type * as View from './views';

/** Told how many objects have been seen so far. Returning false gives up. */
export type Progress = (objects: number) => boolean | void;

export interface Session {
  status(): View.Status;

  threads(): View.Thread[];
  stack(thread: number, range?: View.Range): View.Stack;
  /** Also selects the frame: registers and local variables in addresses are its, and its thread is the one to step. */
  frame(thread: number, index: number): View.FrameDetail;
  registers(thread: number): View.Word[];
  locks(): View.Locks;

  object(address: string, range?: View.Range): View.ObjectDetail;
  statics(className: string, range?: View.Range): View.Statics;
  histogram(range?: View.Range, progress?: Progress): Promise<View.Histogram>;
  instances(className: string, range?: View.Range, progress?: Progress): Promise<View.Page<View.Value>>;
  whyAlive(address: string, progress?: Progress): Promise<View.RootPath>;

  whatis(address: string): View.Meaning;
  memory(address: string, words?: number): View.Word[];
  regions(): View.Region[];

  /** One for each overload. The range applies to the instructions of each version. */
  code(method: string, range?: View.Range): View.MethodCode[];
  bytecode(method: string): View.MethodBytecode[];
  log(): View.LogEvent[];
  /** The names of loaded classes, and after `Class.` of their members, that start so. */
  complete(prefix: string): string[];

  breakpoints(): View.Breakpoint[];
  /** `Class.method`, `File.java:12`, `file.ts:12`, an address, `collection`, `compilation` or `deoptimisation`. */
  setBreakpoint(location: string): View.Breakpoint;
  /** A path that ends in a field or an element, like `0x7f3a10.count` or `Shop.total`. */
  watch(path: string): View.Breakpoint;
  deleteBreakpoint(id: number): void;

  /** Each of these settles when the target has stopped again. Without a thread, the selected one steps. */
  continue(): Promise<View.Stop>;
  step(thread?: number): Promise<View.Stop>;
  next(thread?: number): Promise<View.Stop>;
  finish(thread?: number): Promise<View.Stop>;
  /** Makes a running target stop, which settles the pending promise. */
  interrupt(): void;

  /** Lets a process run on as it was. It may be called at any time, and more than once. */
  detach(): void;
  kill(): void;
}
