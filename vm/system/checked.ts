/**
 * True in an image that was built with `--checked`. It folds, so other images have no trace of what it guards.
 * @fold
 */
export let CHECKED: boolean = false;

/** @hostedOnly */
export function enableChecks(): void {
  CHECKED = true;
}
