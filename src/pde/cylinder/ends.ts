/** The end conditions, and the function E(x; z) through which the data at an end reach the slice at x. */
import { invalid, knownKeys, nonNegative, oneOf } from "../../core/checks.js";
import { Complex, type ComplexLike } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { findRoot } from "../../core/search.js";
import type { CylinderEnd } from "./types.js";

/** alpha·u + beta·∂u/∂n = data. */
export interface End {
  /** The argument's name, for messages. */
  readonly name: string;
  readonly alpha: number;
  readonly beta: number;
  /** Not yet checked; undefined if zero. */
  readonly data: unknown;
}

export function readEnd(name: string, end: CylinderEnd = {}): End {
  const type = oneOf(`${name}.type`, end?.type ?? "dirichlet", ["dirichlet", "neumann", "robin"]);
  knownKeys(name, end, ["type", "data", "alpha", "beta"]);
  const data = end.data === 0 ? undefined : end.data;
  if (type !== "robin") {
    if ((end.alpha ?? end.beta) !== undefined) {
      throw invalid(`${name}.type`, '"robin" when alpha or beta is given', end.type);
    }
    return { name, data, alpha: Number(type === "dirichlet"), beta: Number(type === "neumann") };
  }
  const [alpha, beta] = [nonNegative(`${name}.alpha`, end.alpha), nonNegative(`${name}.beta`, end.beta)];
  if (alpha + beta === 0) {
    throw new ArgumentError("INVALID_ARGUMENT", `${name}.alpha and ${name}.beta must not both be 0`);
  }
  return { name, data, alpha, beta };
}

/** The first pole of E: the least μ² for which u″ + μ²u = 0 has a solution that meets both conditions with zero data. */
export function firstPole(left: End, right: End, length: number): number {
  if (left.alpha === 0 && right.alpha === 0) return 0;
  const phase = ({ alpha, beta }: End, mu: number): number =>
    beta === 0 ? Math.PI / 2 : Math.atan2(alpha, beta * mu);
  const mu = findRoot((mu) => mu * length - phase(left, mu) - phase(right, mu), 0, 4 / length);
  return mu * mu;
}

/** An end with data, as the slices see it. */
export class Source {
  /** From this end to each slice. */
  readonly distances: number[];
  /** From each slice to the other end. */
  private readonly remainders: number[];

  constructor(
    readonly end: End,
    private readonly other: End,
    private readonly length: number,
    side: "left" | "right",
    slices: readonly number[],
  ) {
    const [fromLeft, fromRight] = [[...slices], slices.map((x) => length - x)];
    [this.distances, this.remainders] = side === "left" ? [fromLeft, fromRight] : [fromRight, fromLeft];
  }

  /** Whether the condition gives u itself on this slice, so that E = 1/alpha. */
  prescribes(slice: number): boolean {
    return this.end.beta === 0 && this.distances[slice] === 0;
  }

  /**
   * E(x; z) as a function of the slice: the solution of E″ + z·E = 0 with data 1 at this end and 0 at the
   * other. It is written in decaying exponentials of q = √−z, and neither overflows nor cancels at z = 0.
   */
  response(z: ComplexLike): (slice: number) => Complex {
    const { end } = this;
    // Only the ratio of the other end's weights matters.
    const unit = Math.max(this.other.alpha, this.other.beta);
    const other = { alpha: this.other.alpha / unit, beta: this.other.beta / unit };
    const square = new Complex(-z.re, -z.im);
    const q = square.sqrt();
    const whole = reflection(q, this.length);
    const divisor = whole.odd
      .mul(square.mul(other.beta * end.beta).add(other.alpha * end.alpha))
      .add(whole.even.mul(other.alpha * end.beta + other.beta * end.alpha));
    return (slice) => {
      const { odd, even } = reflection(q, this.remainders[slice]);
      const shape = odd.mul(other.alpha).add(even.mul(other.beta)).div(divisor);
      return q.mul(-this.distances[slice]).exp().mul(shape);
    };
  }
}

/** (1 − exp(−2q·span))/q and 1 + exp(−2q·span): a wave less and plus its echo from an end `span` away. */
function reflection(q: Complex, span: number): { odd: Complex; even: Complex } {
  const w = q.mul(span);
  const damping = w.neg().exp();
  const echo = damping.mul(damping);
  const size = Math.abs(w.re) + Math.abs(w.im);
  if (size > 0.5) return { odd: echo.neg().add(1).div(q), even: echo.add(1) };
  const sinhc = size < 1e-9 ? 1 : w.sinh().div(w);
  return { odd: damping.mul(2 * span).mul(sinhc), even: echo.add(1) };
}
