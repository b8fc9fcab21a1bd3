/** Runs one step of a build, and reports it and its time on standard error. */
export async function step<Result>(title: string, work: () => Result | Promise<Result>): Promise<Result> {
  const started = performance.now();
  process.stderr.write(`  ${title} ...`.padEnd(52));
  try {
    return await work();
  } finally {
    process.stderr.write(`${secondsSince(started).padStart(7)}\n`);
  }
}

export function secondsSince(started: number): string {
  return `${((performance.now() - started) / 1000).toFixed(1)} s`;
}
