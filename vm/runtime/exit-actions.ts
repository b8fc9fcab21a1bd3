// What the VM itself does last, after the program's shutdown hooks, whether `main` returned or called `exit`.

const actions: (() => void)[] = [];

/** Call it while the image is built, as from a scheme's constructor. */
export function onExit(action: () => void): void {
  actions.push(action);
}

export function runExitActions(): void {
  for (const action of actions) action();
}
