import { featuresInUse } from '../../vm/system/features';
import type { int } from '../../vm/system/types';
import type { CompilationDump } from './dump';
import { CompileScope, type SideExit } from './scopes';
import type { TraceTree } from './trace-tree';
import type { JavaClass, JavaMethod } from './vm';

export enum CompilationMode {
  /** A method of the VM. The result depends on nothing that changes at run time, and never deoptimises. */
  Vm,
  /** A baseline template: VM code that has no frame of its own and ends by running off its hot part. */
  Stencil,
  /** A method of the Java program, compiled from its profile. */
  Java,
}

export const METHOD_ENTRY: int = -1;

export class CompilationRequest {
  /** Print the graph after each pass. */
  printIr: boolean = false;
  /** Where to record the passes and the inlining decisions. */
  dump: CompilationDump | null = null;
  /** The methods of the Java program that the compiler has inlined. */
  readonly inlined: JavaMethod[] = [];
  /** The classes whose initialisation the code has to check for. */
  readonly uninitialised: JavaClass[] = [];
  scope: CompileScope = CompileScope.Method;
  /** The paths to compile, if the scope is a trace tree. */
  tree: TraceTree | null = null;
  /** Whether the loops of callees have trees of their own, so that inlining one would compile it twice. */
  calleesHaveTrees: boolean = false;
  /** The compiler fills this in. An exit's number is its position. */
  readonly sideExits: SideExit[] = [];

  constructor(
    readonly method: JavaMethod,
    readonly mode: CompilationMode,
    /**
     * The loop header to enter by on-stack replacement, where the operand stack is empty. Such code takes one
     * argument, the address of a buffer of words: the local variables, then the object a synchronized method locked.
     */
    readonly entryBci: int = METHOD_ENTRY,
  ) {}

  /** What the code may ask of the processor. The image must run anywhere, so VM code has only what it `@requires`. */
  get features(): int {
    return this.mode === CompilationMode.Java ? featuresInUse : this.method.requiredFeatures;
  }
}

/** Thrown by a compiler that gives up. The method stays in the code that it has. */
export class Bailout extends Error {}
