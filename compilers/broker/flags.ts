import { MAX_INT } from '../../vm/system/numbers';
import { BooleanFlag, ChoiceFlag, IntFlag, StringFlag } from '../interface/runtime';
import { CompileScope, SCOPE_NAMES } from '../interface/scopes';

export const compileThreshold: IntFlag = new IntFlag('CompileThreshold', 1500, 'Calls before a method is optimised');
export const backEdgeThreshold: IntFlag = new IntFlag(
  'BackEdgeThreshold',
  15000,
  'Loop iterations before a method is optimised',
);
export const relinkInterval: IntFlag = new IntFlag(
  'RelinkInterval',
  64,
  'Compilations between the pauses that make calls direct, at first; 0 for none',
);
export const useOnStackReplacement: BooleanFlag = new BooleanFlag(
  'UseOnStackReplacement',
  true,
  'Move a running loop to optimised code',
);
export const backgroundCompilation: BooleanFlag = new BooleanFlag(
  'BackgroundCompilation',
  true,
  'Keep running while a method is optimised',
);

export const savedCodeThreshold: IntFlag = new IntFlag(
  'SavedCodeThreshold',
  200,
  'Calls in a training run for which an application image has optimised code',
);
export const savedCodeRenewalDelay: IntFlag = new IntFlag(
  'SavedCodeRenewalDelay',
  1000,
  'Milliseconds before that code is compiled again, with what this run knows',
);

export const compileScope: ChoiceFlag = new ChoiceFlag(
  'CompileScope',
  CompileScope.Method,
  SCOPE_NAMES,
  'What goes into a compilation: method, region, trace or mixed',
);
export const hotRegionExit: IntFlag = new IntFlag('RegionExitThreshold', 200, 'Exits from a region before it grows');
export const hotTraceExit: IntFlag = new IntFlag(
  'TraceExitThreshold',
  32,
  'Uses of a side exit before a trace is recorded from it',
);
export const mostTraces: IntFlag = new IntFlag(
  'MaxTracesPerTree',
  32,
  'Traces in a tree before its anchor is blacklisted',
);

// For finding the compilation that goes wrong.
export const optimiseOnly: StringFlag = new StringFlag(
  'OptimiseOnly',
  '',
  'Optimise only the methods whose names, such as java.lang.String::charAt, contain one of these comma-separated texts',
);
export const optimiseExcept: StringFlag = new StringFlag('OptimiseExcept', '', 'Never optimise methods that match');
export const optimiseLimit: IntFlag = new IntFlag('OptimiseLimit', MAX_INT, 'Stop after this many compilations');
export const compileWhenLinked: BooleanFlag = new BooleanFlag(
  'CompileWhenLinked',
  false,
  "Compile every method in both tiers as soon as its class is verified, but not the boot loader's",
);
export const printIr: StringFlag = new StringFlag('PrintIR', '', 'Print the IR of methods that match');
export const dumpCompilation: StringFlag = new StringFlag(
  'DumpCompilation',
  '',
  'Write the passes and inlining decisions of methods that match to a file for the inspector',
);
export const dumpCompilationFile: StringFlag = new StringFlag(
  'DumpCompilationFile',
  'compilations.jsonl',
  'The file that DumpCompilation writes',
);
export const printBaseline: BooleanFlag = new BooleanFlag(
  'PrintBaselineCompilation',
  false,
  'Print a line per baseline compilation, with its address',
);
export const traceDeoptimisation: BooleanFlag = new BooleanFlag(
  'TraceDeoptimization',
  false,
  'Print the frames that each deoptimisation rebuilds',
);
export const writePerfMap: BooleanFlag = new BooleanFlag(
  'WritePerfMap',
  false,
  'Name compiled methods for perf, in /tmp/perf-PID.map',
);
export const checkSelfCompilation: BooleanFlag = new BooleanFlag(
  'CheckSelfCompilation',
  false,
  "Compile the VM's own methods again and compare them with the image",
);

/** Whether the name contains one of the flag's texts. */
export function matches(flag: StringFlag, name: string): boolean {
  for (const text of flag.value.split(',')) if (text.length > 0 && name.includes(text)) return true;
  return false;
}
