import { besseli, besselj, besselk, bessely, LARGEST_ORDER } from "../../assembly/scalar/bessel.js";
import { erf, erfc, erfcx } from "../../assembly/scalar/error-function.js";
import { exp, expm1, log, log1p, modulus, pow, sqrt } from "../../assembly/scalar/exponential.js";
import { expint } from "../../assembly/scalar/exponential-integral.js";
import { digamma, gamma, loggamma } from "../../assembly/scalar/gamma.js";
import { acos, acosh, asin, atanh, cosh, sinh, tanh } from "../../assembly/scalar/hyperbolic.js";
import { divide, narrow, put, quarterTurn, Z } from "../../assembly/scalar/wide.js";
import { between, invalid } from "./checks.js";

/** Anything with a real and an imaginary part: a `Complex`, or a value from complex.js or math.js. */
export interface ComplexLike {
  readonly re: number;
  readonly im: number;
}

export function isComplexLike(value: unknown): value is ComplexLike {
  return (
    typeof (value as ComplexLike | null)?.re === "number" && typeof (value as ComplexLike).im === "number"
  );
}

/** The value that the last scalar function left, rounded to doubles. */
function result(): Complex {
  narrow();
  return new Unchecked(Z.re, Z.im);
}

/**
 * A foreign operand as a `Complex`. It is kept out of the operations, which V8 inlines into a user's callback only
 * while they are short.
 */
function operand(z: unknown): Complex {
  if (isComplexLike(z)) return new Unchecked(z.re, z.im);
  throw invalid("the operand of a Complex", "a number or { re, im }", z);
}

function refuseParts(re: unknown, im: unknown): never {
  throw invalid("each part of a Complex", "a number", typeof re === "number" ? im : re);
}

function besselOrder(order: number): number {
  return between("the order of a Bessel function", order, -LARGEST_ORDER, LARGEST_ORDER);
}

/**
 * An immutable complex number. Functions take their principal branches, and on a cut the sign of a zero
 * part chooses the side. Division and the functions overflow or underflow only if their result does. As with
 * numbers, NaN and Infinity pass through arithmetic; a value of the wrong type is an `ArgumentError`.
 */
export class Complex implements ComplexLike {
  // Declared only: a field that starts as undefined would make V8 box every value stored in it.
  /** The real part. */
  declare readonly re: number;
  /** The imaginary part. */
  declare readonly im: number;

  constructor(re: number, im: number = 0) {
    if (typeof re !== "number" || typeof im !== "number") refuseParts(re, im);
    this.re = re;
    this.im = im;
  }

  /** A `Complex` from a number or from any `{ re, im }`. */
  static from(z: ComplexLike | number): Complex {
    if (typeof z === "number") return new Unchecked(z, 0);
    if (isComplexLike(z)) return new Unchecked(z.re, z.im);
    throw invalid("the argument of Complex.from", "a number or { re, im }", z);
  }

  /** This plus z. */
  add(z: ComplexLike | number): Complex {
    if (z instanceof Complex) return new Unchecked(this.re + z.re, this.im + z.im);
    return typeof z === "number" ? new Unchecked(this.re + z, this.im) : this.add(operand(z));
  }

  /** This minus z. */
  sub(z: ComplexLike | number): Complex {
    if (z instanceof Complex) return new Unchecked(this.re - z.re, this.im - z.im);
    return typeof z === "number" ? new Unchecked(this.re - z, this.im) : this.sub(operand(z));
  }

  /** This times z. */
  mul(z: ComplexLike | number): Complex {
    if (z instanceof Complex)
      return new Unchecked(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
    return typeof z === "number" ? new Unchecked(this.re * z, this.im * z) : this.mul(operand(z));
  }

  /** This over z. */
  div(z: ComplexLike | number): Complex {
    if (typeof z === "number") return new Unchecked(this.re / z, this.im / z);
    if (!(z instanceof Complex)) return this.div(operand(z));
    put(this.re, this.im, 0);
    divide(z.re, z.im, 0);
    return result();
  }

  /** −z. */
  neg(): Complex {
    return new Unchecked(-this.re, -this.im);
  }

  /** 1/z. */
  inv(): Complex {
    const norm = this.re * this.re + this.im * this.im;
    if (norm > 1e-280 && norm < 1e280) return new Unchecked(this.re / norm, -this.im / norm);
    return new Unchecked(1, 0).div(this);
  }

  /** The complex conjugate. */
  conj(): Complex {
    return new Unchecked(this.re, -this.im);
  }

  /** The modulus |z|, a real number. */
  abs(): number {
    return modulus(this.re, this.im);
  }

  /** The angle from the positive axis, in [−π, π]. */
  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  /** This to the power z. A whole power up to 1024 is a product, and 0⁰ is 1. */
  pow(z: ComplexLike | number): Complex {
    if (typeof z === "number") pow(this.re, this.im, 0, z, 0);
    else pow(this.re, this.im, 0, operand(z).re, z.im);
    return result();
  }

  /** eᶻ. */
  exp(): Complex {
    exp(this.re, this.im);
    return result();
  }

  /** eᶻ − 1, accurate near 0. */
  expm1(): Complex {
    expm1(this.re, this.im);
    return result();
  }

  /** The natural logarithm, with imaginary part in [−π, π]. */
  log(): Complex {
    log(this.re, this.im, 0);
    return result();
  }

  /** log(1 + z), accurate near 0. */
  log1p(): Complex {
    log1p(this.re, this.im);
    return result();
  }

  /** The logarithm to base 2. */
  log2(): Complex {
    return this.log().div(Math.LN2);
  }

  /** The logarithm to base 10. */
  log10(): Complex {
    return this.log().div(Math.LN10);
  }

  /** The square root whose real part is not negative. */
  sqrt(): Complex {
    sqrt(this.re, this.im, 0);
    return result();
  }

  /** The sine. */
  sin(): Complex {
    sinh(-this.im, this.re);
    quarterTurn(-1);
    return result();
  }

  /** The cosine. */
  cos(): Complex {
    cosh(-this.im, this.re);
    return result();
  }

  /** The tangent. */
  tan(): Complex {
    tanh(-this.im, this.re);
    quarterTurn(-1);
    return result();
  }

  /** 1/tan z. */
  cot(): Complex {
    return this.tan().inv();
  }

  /** 1/cos z. */
  sec(): Complex {
    return this.cos().inv();
  }

  /** 1/sin z. */
  csc(): Complex {
    return this.sin().inv();
  }

  /** The hyperbolic sine. */
  sinh(): Complex {
    sinh(this.re, this.im);
    return result();
  }

  /** The hyperbolic cosine. */
  cosh(): Complex {
    cosh(this.re, this.im);
    return result();
  }

  /** The hyperbolic tangent. */
  tanh(): Complex {
    tanh(this.re, this.im);
    return result();
  }

  /** 1/tanh z. */
  coth(): Complex {
    return this.tanh().inv();
  }

  /** 1/cosh z. */
  sech(): Complex {
    return this.cosh().inv();
  }

  /** 1/sinh z. */
  csch(): Complex {
    return this.sinh().inv();
  }

  /** The inverse sine, cut along the real axis beyond ±1. */
  asin(): Complex {
    asin(this.re, this.im);
    return result();
  }

  /** The inverse cosine, cut along the real axis beyond ±1. */
  acos(): Complex {
    acos(this.re, this.im);
    return result();
  }

  /** The inverse tangent, cut along the imaginary axis beyond ±i. */
  atan(): Complex {
    atanh(-this.im, this.re);
    quarterTurn(-1);
    return result();
  }

  /** atan(1/z). */
  acot(): Complex {
    return this.inv().atan();
  }

  /** acos(1/z). */
  asec(): Complex {
    return this.inv().acos();
  }

  /** asin(1/z). */
  acsc(): Complex {
    return this.inv().asin();
  }

  /** The inverse hyperbolic sine, cut along the imaginary axis beyond ±i. */
  asinh(): Complex {
    asin(-this.im, this.re);
    quarterTurn(-1);
    return result();
  }

  /** The inverse hyperbolic cosine, cut along the real axis below 1. */
  acosh(): Complex {
    acosh(this.re, this.im);
    return result();
  }

  /** The inverse hyperbolic tangent, cut along the real axis beyond ±1. */
  atanh(): Complex {
    atanh(this.re, this.im);
    return result();
  }

  /** atanh(1/z). */
  acoth(): Complex {
    return this.inv().atanh();
  }

  /** acosh(1/z). */
  asech(): Complex {
    return this.inv().acosh();
  }

  /** asinh(1/z). */
  acsch(): Complex {
    return this.inv().asinh();
  }

  /** The error function. */
  erf(): Complex {
    erf(this.re, this.im);
    return result();
  }

  /** 1 − erf z, accurate where it is small. */
  erfc(): Complex {
    erfc(this.re, this.im);
    return result();
  }

  /** exp(z²)·erfc z, which stays in range in the right half-plane. */
  erfcx(): Complex {
    erfcx(this.re, this.im);
    return result();
  }

  /** Γ(z). */
  gamma(): Complex {
    gamma(this.re, this.im);
    return result();
  }

  /** The logarithm of Γ(z) that is continuous everywhere off the negative axis. */
  loggamma(): Complex {
    loggamma(this.re, this.im);
    return result();
  }

  /** Γ′(z)/Γ(z). */
  digamma(): Complex {
    digamma(this.re, this.im);
    return result();
  }

  /** The exponential integral E₁(z). */
  expint(): Complex {
    expint(this.re, this.im);
    return result();
  }

  /** The modified Bessel function I of a real `order`, at most 10 000 in size. */
  besseli(order: number): Complex {
    besseli(besselOrder(order), this.re, this.im);
    return result();
  }

  /** The modified Bessel function K of a real `order`, at most 10 000 in size. */
  besselk(order: number): Complex {
    besselk(besselOrder(order), this.re, this.im);
    return result();
  }

  /** The Bessel function J of a real `order`, at most 10 000 in size. */
  besselj(order: number): Complex {
    besselj(besselOrder(order), this.re, this.im);
    return result();
  }

  /** The Bessel function Y of a real `order`, at most 10 000 in size. */
  bessely(order: number): Complex {
    bessely(besselOrder(order), this.re, this.im);
    return result();
  }

  /** The number as text that a formula reads back, such as "1 - 2i". */
  toString(): string {
    return `${this.re} ${this.im < 0 ? "-" : "+"} ${Math.abs(this.im)}i`;
  }
}

/**
 * A second constructor of `Complex`, for parts that are known to be numbers. With the check of the public one,
 * V8 stops inlining after a few operations, and a user's callback takes up to twice as long.
 */
const Unchecked: new (re: number, im: number) => Complex = /* @__PURE__ */ (() => {
  function construct(this: { re: number; im: number }, re: number, im: number): void {
    this.re = re;
    this.im = im;
  }
  construct.prototype = Complex.prototype;
  return construct as unknown as typeof Complex;
})();
