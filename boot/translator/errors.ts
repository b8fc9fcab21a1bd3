// Code outside the subset is reported with its file, its line and a way out.

import type ts from 'typescript';

export interface Problem {
  readonly path: string;
  readonly line: number;
  readonly message: string;
}

/** Abandons one statement or declaration. Without a node, it is blamed on the nearest expression around it. */
export class SubsetError extends Error {
  constructor(
    message: string,
    public node: ts.Node | undefined,
  ) {
    super(message);
  }
}

/** Abandons a statement that depends on one whose error has been reported already. */
export class FollowOnError extends Error {}

export function reject(message: string, node?: ts.Node): never {
  throw new SubsetError(message, node);
}

export function blaming<T>(node: ts.Node, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof SubsetError) error.node ??= node;
    throw error;
  }
}

/** The result of `action`, or undefined if it meets code outside the subset. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof SubsetError || error instanceof FollowOnError) return undefined;
    throw error;
  }
}

export function describeProblem(problem: Problem): string {
  return `${problem.path}:${problem.line}: ${problem.message}`;
}

/** All the problems of one run. */
export class TranslationError extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(`VM code is outside the subset (see docs/vm-language.md):\n${problems.map(describeProblem).join('\n')}`);
  }
}
