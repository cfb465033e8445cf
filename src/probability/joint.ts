/** The double Fourier series of a joint density, with its periods taken from the two marginal laws. */
import type { Complex } from "../core/complex.js";
import { toTransform, valueAt } from "../formula/input.js";
import type { Transform } from "../formula/transform.js";
import { readDoubles, withScratch } from "../wasm/scratch.js";
import { type Answer, exactly } from "./estimate.js";
import { Law } from "./law.js";
import { readProblem } from "./problem.js";
import { multiples, WINDOWS } from "./series.js";
import type { Samples } from "./transform/moments.js";
import { Waves } from "./waves.js";

export const MOST_JOINT_TERMS = 1024;
/** The default terms stop here, and then take a window. */
const MOST_DEFAULT_TERMS = 512;

/** The steps in u and v, and the terms on each side of 0. */
export interface JointRule {
  readonly steps: readonly number[];
  readonly terms: readonly number[];
}

/** The stretch of one variable that holds all but a negligible mass. */
interface Range {
  readonly low: number;
  readonly high: number;
  readonly spread: number;
  /** The mass outside. */
  readonly outside: number;
}

export class JointLaw {
  private readonly ranges: readonly Range[];
  /** 1/(spread of X · spread of Y), or the density's peak if that is higher. */
  private readonly height: number;
  private readonly own: DoubleSeries;
  /** The series with the user's parameters, which `own` measures. */
  private readonly chosen: DoubleSeries | undefined;

  constructor(
    input: unknown,
    params: unknown,
    private readonly tolerance: number,
    rule: Partial<JointRule>,
  ) {
    const phi = toTransform("problem.characteristic", input, { variables: ["u", "v"], params });
    const outside = Math.max(1e-13, tolerance / 1000);
    this.ranges = [rangeOf((u) => valueAt(phi, u, 0), outside), rangeOf((v) => valueAt(phi, 0, v), outside)];
    const steps = this.ranges.map(({ low, high }) => (2 * Math.PI) / (high - low));
    this.own = untilDecayed(phi, steps);
    const { terms } = rule;
    if (terms) this.chosen = new DoubleSeries(phi, { steps: rule.steps ?? steps, terms }, false);
    else if (rule.steps) this.chosen = untilDecayed(phi, rule.steps);
    const plain = 1 / (2 * Math.PI * this.ranges[0].spread * this.ranges[1].spread);
    this.height = this.own.hasDecayed ? Math.max(plain, this.own.size) : plain;
  }

  /** The density at this y, as a function of x. */
  along(y: number): (x: number) => Answer {
    if (!Number.isFinite(y)) return () => exactly(0);
    const { ranges, height } = this;
    const [own, chosen] = [this.own.along(y), this.chosen?.along(y)];
    const aliasing = 100 * height * (ranges[0].outside + ranges[1].outside);
    return (x) => {
      if (!Number.isFinite(x)) return exactly(0);
      const isInside = [x, y].every((point, k) => point >= ranges[k].low && point <= ranges[k].high);
      const reference = isInside ? own(x) : { value: 0, error: 0 };
      const value = Math.max(0, chosen ? chosen(x).value : reference.value);
      const sum = Math.abs(value - reference.value) + reference.error + aliasing;
      const error = Number.isNaN(sum) ? Infinity : sum;
      return {
        value,
        error,
        converged: error <= this.tolerance * Math.max(value, height),
        trouble: "series",
      };
    };
  }
}

/** A heavy tail is cut at this many spreads, which leaves the terms enough to resolve the bulk. */
const WIDEST = 60;

function rangeOf(marginal: (u: Complex) => Complex, mass: number): Range {
  const parts = readProblem({ characteristic: marginal, continuation: false }, undefined);
  const law = new Law(parts, { absolute: 1e-8, relative: Infinity });
  const { centre, spread } = law;
  let outside = 0;
  const [low, high] = ([-1, 1] as const).map((side) => {
    let [end, beyond] = [centre, 1];
    for (let width = 2; width <= WIDEST && beyond > mass; width *= 1.2) {
      end = centre + side * width * spread;
      const { value, error } = law.at(end, side);
      beyond = error < 1e-10 ? value : value + error;
    }
    outside += beyond;
    return end;
  });
  return { low, high, spread, outside };
}

function untilDecayed(phi: Transform, steps: readonly number[]): DoubleSeries {
  for (let count = 32; ; count *= 2) {
    const rule = { steps, terms: [count, count] };
    const series = new DoubleSeries(phi, rule, count === MOST_DEFAULT_TERMS);
    if (series.hasDecayed || count === MOST_DEFAULT_TERMS) return series;
  }
}

/** The terms with u ≥ 0; the others are their conjugates. Each row has one u and every v. */
class DoubleSeries {
  /** Whether the terms on the rim are negligible. */
  readonly hasDecayed: boolean;
  /** The sum of the terms' moduli, which bounds the density. */
  readonly size: number;
  private readonly across: Float64Array;
  private readonly rows: Waves[] = [];
  /** The ratio of a narrower window to the one in use, along u. */
  private readonly narrowing: Float64Array;
  private readonly reach: readonly number[];

  constructor(
    phi: Transform,
    { steps, terms }: JointRule,
    private readonly isWindowed: boolean,
  ) {
    const window = (share: number): number => (isWindowed ? WINDOWS.exponential(share, 0) : 1);
    const narrowing = (share: number): number => window(1.5 * share) / window(share);
    const up = multiples(steps[1], -terms[1], 2 * terms[1] + 1);
    const shares = up.map((_, k) => k / terms[1] - 1);
    const [weights, ratios] = [shares.map(window), shares.map(narrowing)];
    this.across = multiples(steps[0], 0, terms[0] + 1);
    this.narrowing = this.across.map((_, j) => narrowing(j / terms[0]));
    this.reach = steps.map((step, k) => step * terms[k]);
    let [size, rim] = [0, 0];
    for (const [j, u] of this.across.entries()) {
      const { re, im } = sampleRow(phi, u, up);
      const factor = ((j === 0 ? 1 : 2) * window(j / terms[0]) * steps[0] * steps[1]) / (4 * Math.PI ** 2);
      for (let k = 0; k < up.length; k++) {
        if (j === 0 && k === terms[1]) [re[k], im[k]] = [1, 0];
        const modulus = Math.abs(re[k]) + Math.abs(im[k]);
        if (Math.max(j / terms[0], Math.abs(shares[k])) > 0.85) rim = Math.max(rim, modulus);
        re[k] *= factor * weights[k];
        im[k] *= factor * weights[k];
        size += factor * weights[k] * modulus;
      }
      this.rows.push(new Waves(up, { re, im }, ratios));
    }
    this.size = size;
    this.hasDecayed = rim < 1e-16;
  }

  /** The sum over v is done once, and leaves a series in x. */
  along(y: number): (x: number) => { value: number; error: number } {
    const { across, narrowing, reach } = this;
    const sums = this.rows.map((row) => row.at(y));
    const part = (key: keyof (typeof sums)[number]): Float64Array =>
      Float64Array.from(sums, (sum) => sum[key]);
    const wide = new Waves(across, { re: part("re"), im: part("im") }, narrowing);
    const narrow = new Waves(across, { re: part("windowedRe"), im: part("windowedIm") }, narrowing);
    return (x) => {
      const { re, im } = wide.at(x);
      const other = this.isWindowed ? narrow.at(x) : { windowedRe: re, windowedIm: im };
      const rounding =
        Number.EPSILON * this.size * (16 + (reach[0] * Math.abs(x) + reach[1] * Math.abs(y)) / 8);
      return { value: re, error: 4 * Math.abs(re - other.windowedRe) + rounding };
    };
  }
}

function sampleRow(phi: Transform, u: number, v: Float64Array): Samples {
  return withScratch((scratch) => {
    const zero = scratch.zeros(v.length);
    const at = [new Float64Array(v.length).fill(u), v].map((part) => ({
      re: scratch.copyIn(part),
      im: zero,
    }));
    const out = scratch.split(v.length);
    phi.evaluate(at, v.length, out);
    return { re: readDoubles(out.re, v.length), im: readDoubles(out.im, v.length) };
  });
}
