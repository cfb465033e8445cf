/**
 * The poles of s^(α−β)/(s^α − z). They lie on one circle, at the angles (arg z + 2πj)/α, and those beyond
 * ±π belong to other sheets of the logarithm.
 */
import { productError } from "../../../assembly/scalar/wide.js";
import { Complex, type ComplexLike } from "../../core/complex.js";
import type { Sum } from "./sum.js";

/** sin πx, with full relative accuracy near its zeros. */
export function sinPi(x: number): number {
  const whole = Math.round(x);
  return (whole % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
}

export function cosPi(x: number): number {
  return sinPi(0.5 - Math.abs(x));
}

export class Poles {
  /** |z|^(1/α), which may overflow or underflow. */
  readonly radius: number;
  readonly logRadius: number;
  /** arg z, in half turns. */
  private readonly argument: number;

  constructor(
    private readonly alpha: number,
    private readonly beta: number,
    z: ComplexLike,
  ) {
    const size = z.im === 0 ? Math.abs(z.re) : Math.min(Math.hypot(z.re, z.im), Number.MAX_VALUE);
    const power = 1 / alpha;
    this.logRadius = Math.log(size) * power;
    // e^s magnifies the error of the radius, so the rounding of 1/α is made good.
    const lost = 1 - power * alpha - productError(power, alpha);
    this.radius = size ** power * Math.exp(lost * this.logRadius);
    this.argument = Math.atan2(z.im, z.re) / Math.PI;
  }

  /** The angles, in half turns, that are less than `reach` in size. */
  anglesWithin(reach: number): number[] {
    const { alpha, argument } = this;
    const angles: number[] = [];
    for (let j = Math.floor((-reach * alpha - argument) / 2) + 1; argument + 2 * j < reach * alpha; j++) {
      angles.push((argument + 2 * j) / alpha);
    }
    return angles;
  }

  /** Adds `share` times the residue of e^s·s^(α−β)/(s^α − z) at `angle`, which is e^s·s^(1−β)/α. */
  addResidue(sum: Sum, angle: number, share: ComplexLike): void {
    const { alpha, beta, radius, logRadius } = this;
    const [cosine, sine] = [cosPi(angle), sinPi(angle)];
    const growth = cosine === 0 ? 0 : radius * cosine;
    const product = Math.exp(growth) * (radius ** (1 - beta) / alpha);
    const inRange = product > 1e-290 && product < Infinity && Math.abs(growth) < 700;
    const size = inRange ? product : Math.exp(growth + (1 - beta) * logRadius - Math.log(alpha));
    if (size === 0) return;
    const height = sine === 0 ? 0 : radius * sine;
    const turn = (1 - beta) * angle;
    const { re, im } = new Complex(Math.cos(height), Math.sin(height))
      .mul(new Complex(cosPi(turn), sinPi(turn)))
      .mul(share);
    sum.add(size * re, size * im);
  }
}
