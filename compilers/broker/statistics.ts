// -XX:+CITime: how much each compiler has done and how long it took, printed when the VM ends.

import { heap } from '../../schemes/heap/heap';
import { longToAddress } from '../../vm/system/numbers';
import type { Address, long } from '../../vm/system/types';
import { BaselineCode } from '../baseline/baseline-code';
import { BaselineCompiler, compiledInstructions } from '../baseline/baseline-compiler';
import { Workspace } from '../baseline/compilation';
import type { MethodProfile } from '../interface/profile';
import {
  BooleanFlag,
  forEachCode,
  IntFlag,
  monotonicNanoseconds,
  onExit,
  printOut,
  type CompiledCode,
} from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';

const printStatistics: BooleanFlag = new BooleanFlag(
  'CITime',
  false,
  'Print the work and time of each compiler at exit',
);
const repetitions: IntFlag = new IntFlag(
  'RepeatBaselineCompilations',
  0,
  'With CITime, run the baseline compiler this many more times at exit on every method that it has compiled',
);

/** Threads that race may lose a compilation. */
class Totals {
  private methods: Address = 0;
  private bytecodeBytes: Address = 0;
  private codeBytes: Address = 0;
  private nanoseconds: Address = 0;

  /** `start` is from `startTiming`. */
  addTimeSince(start: long): void {
    if (printStatistics.value) this.nanoseconds += longToAddress(startTiming() - start);
  }

  /** The bytecode of inlined methods is not counted. */
  add(code: CompiledCode): void {
    if (!printStatistics.value) return;
    this.methods += 1;
    this.bytecodeBytes += (code.method as JavaMethod).codeSize;
    this.codeBytes += code.size;
  }

  describe(): string {
    const sizes = `${this.bytecodeBytes} bytes of bytecode, ${this.codeBytes} bytes of code`;
    return `${this.methods} methods, ${sizes}, ${Math.floor(this.nanoseconds / 1000)} us`;
  }
}

export const baselineTotals: Totals = new Totals();
export const optimiserTotals: Totals = new Totals();

/** This clock stands still during collections. */
export function startTiming(): long {
  return printStatistics.value ? monotonicNanoseconds() - heap.collectionNanoseconds() : 0n;
}

function finish(): void {
  if (!printStatistics.value) return;
  printOut(`baseline compiler: ${compiledInstructions} instructions, ${baselineTotals.describe()}`);
  printOut(`optimiser: ${optimiserTotals.describe()}`);
  if (repetitions.value > 0) repeatBaselineCompilations();
}

/** The compiler by itself: its memory has been touched, its link cells exist, and its code goes nowhere. */
function repeatBaselineCompilations(): void {
  const profiles: MethodProfile[] = [];
  forEachCode((code) => {
    if (code instanceof BaselineCode) profiles.push(code.profile);
  });
  const totals = new Totals();
  const workspace = new Workspace();
  let instructions: Address = 0;
  const start = startTiming();
  for (let round = 0; round < repetitions.value; round++) {
    for (const profile of profiles) {
      const compiler = new BaselineCompiler(profile, workspace);
      const code = compiler.compile();
      code.size = workspace.emitter.position;
      totals.add(code);
      instructions += compiler.instructionCount;
    }
  }
  totals.addTimeSince(start);
  printOut(`repeated: ${instructions} instructions, ${totals.describe()}`);
}

/** @hostedOnly */
export function installStatistics(): void {
  onExit(() => finish());
}
