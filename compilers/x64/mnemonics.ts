// Families of instructions that share an encoding. Each member's value is its part of the opcode.

export enum Arithmetic {
  Add = 0,
  Or = 1,
  AddWithCarry = 2,
  SubtractWithBorrow = 3,
  And = 4,
  Subtract = 5,
  Xor = 6,
  Compare = 7,
}

export enum Shift {
  RotateLeft = 0,
  RotateRight = 1,
  Left = 4,
  RightUnsigned = 5,
  Right = 7,
}

/** The multiplications and divisions work on rdx:rax. */
export enum Unary {
  Not = 2,
  Negate = 3,
  MultiplyUnsigned = 4,
  Multiply = 5,
  DivideUnsigned = 6,
  Divide = 7,
}

export enum BitOperation {
  Test = 4,
  Set = 5,
  Reset = 6,
  Complement = 7,
}

/** Scalar SSE operations. */
export enum FloatArithmetic {
  SquareRoot = 0x51,
  Add = 0x58,
  Multiply = 0x59,
  /** From the given width to the other one. */
  ChangeWidth = 0x5a,
  Subtract = 0x5c,
  Minimum = 0x5d,
  Divide = 0x5e,
  Maximum = 0x5f,
}

/** On whole xmm registers. */
export enum FloatLogic {
  And = 0x54,
  AndNot = 0x55,
  Or = 0x56,
  Xor = 0x57,
}

export enum Rounding {
  NearestEven = 0,
  Down = 1,
  Up = 2,
  TowardZero = 3,
}
