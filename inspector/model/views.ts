// What the inspector can say about a VM. All of it is plain data, which `--json` prints as it is.
// Every string here may come from the target: whoever shows one must treat it as text.

/** An address or a word, like `0x7f3a10`. */
export type Hex = string;

export interface Range {
  readonly offset?: number;
  readonly limit?: number;
}

export interface Page<Item> {
  readonly items: Item[];
  readonly offset: number;
  readonly total: number;
}

export interface Status {
  readonly kind: 'process' | 'core' | 'image';
  /** Like `process 4242`. */
  readonly name: string;
  readonly schemes: Record<string, string>;
  /** A core file or an image is always stopped. */
  readonly state: 'stopped' | 'running' | 'exited' | 'detached';
  /** Null while it runs. */
  readonly stop: Stop | null;
  /** Why the view may be partial. */
  readonly warnings: string[];
}

export interface Stop {
  readonly reason: 'opened' | 'breakpoint' | 'watchpoint' | 'step' | 'interrupted' | 'signal' | 'exited' | 'detached';
  /** A sentence, like `Breakpoint 1, Shop.buy`. */
  readonly text: string;
  readonly thread: number | null;
  readonly breakpoint: number | null;
  readonly frame: Frame | null;
}

export interface Value {
  /** `42`, `null`, `"text"`, `java.util.ArrayList`, `int[16]`. */
  readonly text: string;
  /** Of the object, if the value is a reference to one. */
  readonly address: Hex | null;
}

/** A field, an element, a local variable or a word of a header. */
export interface Variable {
  readonly name: string;
  readonly type: string;
  readonly value: Value;
  /** Where the value is stored. */
  readonly location: Hex | null;
}

export interface Thread {
  /** The VM's number for the thread. */
  readonly id: number;
  /** The kernel's. Null in an image. */
  readonly systemId: number | null;
  readonly name: string;
  /** `runnable`, `blocked`, `waiting`, `sleeping`, `parked`... */
  readonly state: string;
  /** Its `java.lang.Thread`. Null for the VM's own threads. */
  readonly object: Hex | null;
}

export interface Frame {
  /** Zero is the innermost. Each inlined method has its own. */
  readonly index: number;
  /** `java.lang.String.charAt`, or the name of a stub or a C library. */
  readonly name: string;
  /** Names the method to `code` and `bytecode`. Null for a stub or C code. */
  readonly method: Hex | null;
  readonly file: string | null;
  readonly line: number | null;
  readonly bci: number | null;
  readonly tier: 'baseline' | 'optimised' | 'stub' | 'native';
  /** It shares a machine frame with the next. */
  readonly isInlined: boolean;
  /** Part of the VM rather than of the Java program. */
  readonly isVm: boolean;
  readonly pc: Hex;
  readonly fp: Hex;
}

export interface Stack {
  readonly thread: Thread;
  readonly frames: Page<Frame>;
  /** Why the walk ended early. */
  readonly problem: string | null;
}

export interface FrameDetail {
  readonly thread: number;
  readonly frame: Frame;
  readonly variables: Variable[];
  /** What cannot be known about this frame. */
  readonly note: string | null;
}

/** A register or a word of memory. */
export interface Word {
  /** The register's name, or the word's address. */
  readonly name: string;
  readonly value: Hex;
  /** What it points at, or nothing. */
  readonly meaning: string;
}

export interface Lock {
  readonly object: Value;
  readonly owner: Thread | null;
  /** Those that want the lock. */
  readonly blocked: Thread[];
  /** Those in `Object.wait`. */
  readonly waiting: Thread[];
}

export interface Locks {
  readonly locks: Lock[];
  /** In each cycle, a thread wants a lock that the next holds. */
  readonly deadlocks: Thread[][];
}

export interface ObjectDetail {
  readonly address: Hex;
  readonly className: string;
  readonly text: string;
  readonly size: number;
  readonly region: string;
  readonly forwardedTo: Hex | null;
  readonly header: Variable[];
  /** Or the elements of an array. */
  readonly fields: Page<Variable>;
}

export interface Statics {
  readonly className: string;
  readonly fields: Page<Variable>;
}

export interface HistogramRow {
  readonly className: string;
  readonly count: number;
  readonly bytes: number;
}

/** Of the objects that the roots reach. */
export interface Histogram {
  readonly rows: Page<HistogramRow>;
  readonly count: number;
  readonly bytes: number;
  /** How many references led to something that is no object. */
  readonly badReferences: number;
}

export interface RootPath {
  /** Null if no root reaches the object. */
  readonly root: string | null;
  /** From the root's object on. `through` is the field or element of the one before. */
  readonly steps: { readonly through: string | null; readonly object: Value }[];
}

export interface Meaning {
  readonly address: Hex;
  readonly kind: 'object' | 'field' | 'forwarded' | 'code' | 'stack' | 'free' | 'other' | 'unmapped';
  readonly text: string;
  /** The object or the method that the address is in. */
  readonly object: Hex | null;
  readonly method: Hex | null;
}

export interface Region {
  readonly name: string;
  readonly kind: 'heap' | 'image' | 'code' | 'stack';
  readonly start: Hex;
  readonly end: Hex;
  /** In bytes. The capacity is what may be used for now, and so can be less than the addresses reserved. */
  readonly used: number;
  readonly capacity: number;
}

export interface Bytecode {
  readonly bci: number;
  readonly line: number | null;
  readonly text: string;
  /** Like `taken 10, not taken 2`. */
  readonly profile: string | null;
}

export interface Source {
  readonly file: string;
  /** The number of `lines[0]`. */
  readonly firstLine: number;
  readonly lines: string[];
}

export interface MethodBytecode {
  readonly method: Hex;
  readonly name: string;
  readonly descriptor: string;
  /** The method's lines, if its file was found. */
  readonly source: Source | null;
  readonly bytecodes: Bytecode[];
  readonly profile: string | null;
}

export interface Instruction {
  readonly address: Hex;
  readonly bytes: string;
  readonly text: string;
  /** In the compiled method itself: for inlined code, those of the outermost call. Null if not recorded. */
  readonly bci: number | null;
  readonly line: number | null;
  /** The methods inlined here, innermost first, like `A.f(A.java:3)`. */
  readonly inlined: string[];
  /** What the instruction calls or refers to. */
  readonly target: { readonly address: Hex; readonly text: string } | null;
  /** At a safepoint, the frame's slots that hold references, like `rbp-0x18`. Otherwise null. */
  readonly referenceMap: string[] | null;
}

export interface CompiledVersion {
  readonly tier: 'baseline' | 'optimised';
  readonly start: Hex;
  readonly size: number;
  /** New calls go here. */
  readonly isCurrent: boolean;
  readonly instructions: Page<Instruction>;
}

export interface MethodCode extends MethodBytecode {
  readonly versions: CompiledVersion[];
}

export interface Breakpoint {
  readonly id: number;
  readonly kind: 'method' | 'line' | 'address' | 'event' | 'watch';
  /** As it was asked for. */
  readonly location: string;
  /** Empty while it waits for its code to be compiled. */
  readonly addresses: Hex[];
  readonly hits: number;
  /** Why it may be missed. */
  readonly note: string | null;
}

export interface LogEvent {
  readonly number: number;
  readonly thread: number;
  readonly action: string;
  readonly text: string;
  readonly address: Hex | null;
}
