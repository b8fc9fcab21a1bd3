// -XX:+CITime: how much each compiler has done and how long it took, printed when the VM ends.

import { longToAddress } from '../../vm/system/numbers';
import type { Address, long } from '../../vm/system/types';
import { compiledInstructions } from '../baseline/baseline-compiler';
import { BooleanFlag, monotonicNanoseconds, onExit, printOut, type CompiledCode } from '../interface/runtime';
import { bootLoader, type JavaMethod } from '../interface/vm';
import { baselineCodeOf } from './baseline-tier';

const printStatistics: BooleanFlag = new BooleanFlag(
  'CITime',
  false,
  'Print the work and time of each compiler at exit',
);
const compileRest: BooleanFlag = new BooleanFlag(
  'CompileBootClassesAtExit',
  false,
  'Give every method of the loaded boot classes its baseline code at exit, as a large task for CITime',
);

/** Threads that race may lose a compilation. */
class Totals {
  private methods: Address = 0;
  private bytecodeBytes: Address = 0;
  private codeBytes: Address = 0;
  private nanoseconds: Address = 0;

  /** `start` is from `startTiming`. The bytecode of inlined methods is not counted. */
  add(code: CompiledCode, start: long): void {
    if (!printStatistics.value) return;
    this.nanoseconds += longToAddress(monotonicNanoseconds() - start);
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

export function startTiming(): long {
  return printStatistics.value ? monotonicNanoseconds() : 0n;
}

function finish(): void {
  if (compileRest.value) compileBootClasses();
  if (!printStatistics.value) return;
  printOut(`baseline compiler: ${compiledInstructions} instructions, ${baselineTotals.describe()}`);
  printOut(`optimiser: ${optimiserTotals.describe()}`);
}

function compileBootClasses(): void {
  for (const javaClass of bootLoader.definedClasses) {
    for (const method of javaClass.methods) if (method.hasCode) baselineCodeOf(method);
  }
}

/** @hostedOnly */
export function installStatistics(): void {
  onExit(() => finish());
}
