// The relations that comparisons, branches and guards test.

/**
 * Between integers the last four are unsigned. Between floats they, and NotEqual, also hold when an operand is NaN,
 * and the others do not. References are only ever Equal or NotEqual.
 */
export enum Condition {
  Equal,
  NotEqual,
  Less,
  GreaterOrEqual,
  Greater,
  LessOrEqual,
  Below,
  AboveOrEqual,
  Above,
  BelowOrEqual,
}

export const CONDITION_NAMES: string[] = ['==', '!=', '<', '>=', '>', '<=', 'u<', 'u>=', 'u>', 'u<='];

const UNSIGNED_DISTANCE = Condition.Below - Condition.Less;

/** The condition that holds exactly when this one does not. */
export function negateCondition(condition: Condition, isFloat: boolean): Condition {
  const opposite = (condition ^ 1) as Condition;
  if (!isFloat || condition <= Condition.NotEqual) return opposite;
  return (condition < Condition.Below ? opposite + UNSIGNED_DISTANCE : opposite - UNSIGNED_DISTANCE) as Condition;
}

/** The condition to use when the operands change places. */
export function mirrorCondition(condition: Condition): Condition {
  if (condition <= Condition.NotEqual) return condition;
  return (((condition - Condition.Less) ^ 2) + Condition.Less) as Condition;
}

/** The same ordering, but unsigned for integers and true of NaN for floats. */
export function unsignedCondition(condition: Condition): Condition {
  if (condition <= Condition.NotEqual || condition >= Condition.Below) return condition;
  return (condition + UNSIGNED_DISTANCE) as Condition;
}
