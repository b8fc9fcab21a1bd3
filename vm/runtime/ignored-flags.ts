// Build tools and start scripts pass flags that tune parts of HotSpot which Ouro does not have. None changes what a
// program computes, so they are accepted and have no effect.

const IGNORED_FLAGS: string[] = [
  'CICompilerCount',
  'CompressedClassSpaceSize',
  'ConcGCThreads',
  'MaxGCPauseMillis',
  'MaxMetaspaceSize',
  'MetaspaceSize',
  'OmitStackTraceInFastThrow',
  'ParallelGCThreads',
  'ReservedCodeCacheSize',
  'TieredCompilation',
  'TieredStopAtLevel',
  'UnlockDiagnosticVMOptions',
  'UnlockExperimentalVMOptions',
  'UseCompressedOops',
  'UseG1GC',
  'UseParallelGC',
  'UsePerfData',
  'UseSerialGC',
];

export function isIgnoredHotSpotFlag(name: string): boolean {
  return IGNORED_FLAGS.includes(name);
}
