// The ways in which Ouro runs a random program.

const OPTIMISING = ['-XX:-BackgroundCompilation', '-XX:+PrintCompilation', '-XX:OptimiseOnly=Random,Inputs,Arrays'];
const EAGER = [...OPTIMISING, '-XX:CompileThreshold=40', '-XX:BackEdgeThreshold=2000'];
const CHECKS = ['-XX:+VerifyIR', '-XX:+VerifyAllocation'];
const OLD_PROCESSOR = ['-XX:UseAVX=0', '-XX:-UseBMI1Instructions', '-XX:-UseBMI2Instructions', '-XX:-UseFMA'];

export const MODES = new Map(
  Object.entries({
    baseline: ['-Xint'],
    method: [...EAGER, ...CHECKS],
    /** With no profile, and so no speculation. */
    unprofiled: [...OPTIMISING, '-Xcomp'],
    deoptimising: [...EAGER, '-XX:DeoptimiseOneIn=3000', '-XX:RelinkInterval=1'],
    region: [...EAGER, ...CHECKS, '-XX:CompileScope=region'],
    collecting: [...EAGER, '-Xmn256k'],
    /** Enters loops from the first call on. */
    loops: [...OPTIMISING, '-XX:CompileThreshold=100', '-XX:BackEdgeThreshold=20'],
    trace: [...EAGER, ...CHECKS, '-XX:CompileScope=trace'],
    sse: [...EAGER, ...OLD_PROCESSOR],
    mixed: [...EAGER, '-XX:CompileScope=mixed', '-Xmn256k', '-XX:DeoptimiseOneIn=20000'],
  }),
);

/** The `count` names that fall to a batch, when the batches take turns at them. */
export function turnOf(names: string[], batch: number, count: number): string[] {
  return names.slice(0, count).map((_, index) => names[(batch * count + index) % names.length]);
}
