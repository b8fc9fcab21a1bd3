// The flags under which the Java programs are run in each scope.

export const SCOPES = ['method', 'region', 'trace', 'mixed'];

/** Short programs get regions and trees too, and those grow. */
const EAGER = [
  '-XX:CompileThreshold=100',
  '-XX:BackEdgeThreshold=200',
  '-XX:TraceExitThreshold=4',
  '-XX:RegionExitThreshold=20',
];

export const SETTINGS: Record<string, string[]> = {
  'as it comes': [],
  'with low thresholds': EAGER,
  'when guards fail at random': [...EAGER, '-XX:DeoptimiseOneIn=2000'],
};
