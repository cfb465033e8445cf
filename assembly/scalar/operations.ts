/**
 * The instruction set of a compiled formula. An instruction is four doubles: the operation, the target
 * register and the operands a and b. Unless stated, a is a register and b is unused.
 */
export enum Op {
  /** The number a + ib. */
  Constant,
  /** The variable whose index is a. */
  Variable,

  // b is a register.
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,

  // b is a real number. Unlike a complex one, it leaves the sign of a zero imaginary part meaningful.
  PlusReal,
  TimesReal,
  OverReal,
  /** b/a. */
  RealOver,
  RealPower,
  /** i·b·a, with b = ±1. */
  QuarterTurn,

  Abs,
  Sqrt,
  Exp,
  Log,
  Cosh,

  // From here to Erf, f(z) is proportional to z near 0.
  Expm1,
  Log1p,
  Sinh,
  Tanh,
  Atanh,
  Asin,
  Erf,

  Acos,
  Acosh,
  Erfc,
  Erfcx,
  Gamma,
  Loggamma,
  Digamma,
  Expint,

  // b is the order.
  BesselI,
  BesselJ,
  BesselK,
  BesselY,
}

export const DOUBLES_PER_INSTRUCTION = 4;

/** The points that a register holds. Each takes 16 bytes. */
export const BLOCK_POINTS = 64;
