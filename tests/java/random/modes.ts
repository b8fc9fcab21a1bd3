// The ways in which Ouro runs each random program.

import { runJava } from '../java-process';

const OPTIMISING = ['-XX:-BackgroundCompilation', '-XX:+PrintCompilation', '-XX:OptimiseOnly=Random,Inputs,Arrays'];
const EAGER = [...OPTIMISING, '-XX:CompileThreshold=40', '-XX:BackEdgeThreshold=2000'];
const CHECKS = ['-XX:+VerifyIR', '-XX:+VerifyAllocation'];

const MODES: Record<string, string[]> = {
  baseline: ['-Xint'],
  /** With no profile, and so no speculation. */
  unprofiled: [...OPTIMISING, '-Xcomp'],
  method: [...EAGER, ...CHECKS],
  /** Enters loops from the first call on. */
  loops: [...OPTIMISING, '-XX:CompileThreshold=100', '-XX:BackEdgeThreshold=20'],
  deoptimising: [...EAGER, '-XX:DeoptimiseOneIn=3000'],
  collecting: [...EAGER, '-Xmn256k'],
  region: [...EAGER, ...CHECKS, '-XX:CompileScope=region'],
  trace: [...EAGER, ...CHECKS, '-XX:CompileScope=trace'],
  mixed: [...EAGER, '-XX:CompileScope=mixed', '-Xmn256k', '-XX:DeoptimiseOneIn=20000'],
};

/** The modes whose flags this JVM has. */
export async function modesOf(java: string): Promise<Map<string, string[]>> {
  const { output } = await runJava(java, ['-XX:+PrintFlagsFinal', '-version']);
  const isKnown = (flag: string): boolean => output.includes(/^-XX:[+-]?(\w+)/.exec(flag)?.[1] ?? '');
  return new Map(Object.entries(MODES).filter(([, flags]) => flags.every(isKnown)));
}
