/** A failure that its message explains in full, so the command prints no stack with it. */
export class UserError extends Error {
  override readonly name = 'UserError';
}
