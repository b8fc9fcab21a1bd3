const NAME = 'InspectorError';

/** A request that cannot be met. Its message is all that the user needs to see. */
export class InspectorError extends Error {
  override readonly name: string = NAME;
}

/** The model runs in a bundle with its own copy of the class, so `instanceof` would not do. */
export function isInspectorError(error: unknown): error is InspectorError {
  return error instanceof Error && error.name === NAME;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
