/** Random transforms whose inverses have closed forms. */
import fc from "fast-check";
import { besselJ0 } from "../support/numbers.js";

export interface Pair {
  F: string;
  f: (t: number) => number;
  /** How far rounding may put `f` itself from the truth. */
  slack: (t: number) => number;
}

/** Three significant digits, spread evenly in the logarithm. */
const logUniform = (low: number, high: number) =>
  fc
    .noBias(fc.integer({ min: 0, max: 1e6 }))
    .map((k) => Number((low * (high / low) ** (k / 1e6)).toPrecision(3)));

/** Functions of p = s + a; each inverse is e^{−at} times `g`, which is at most `bound` in size. */
const SHAPES = [
  { G: (p) => `1/${p}`, g: () => 1, bound: () => 1 },
  { G: (p) => `1/${p}^3`, g: (t) => (t * t) / 2, bound: (t) => t * t },
  { G: (p, w) => `${w}/(${p}^2+${w}^2)`, g: (t, w) => Math.sin(w * t), bound: () => 1 },
  { G: (p, w) => `${p}/(${p}^2+${w}^2)`, g: (t, w) => Math.cos(w * t), bound: () => 1 },
  { G: (p, w) => `2*${w}*${p}/(${p}^2+${w}^2)^2`, g: (t, w) => t * Math.sin(w * t), bound: (t) => t },
  { G: (p) => `1/sqrt(${p})`, g: (t) => 1 / Math.sqrt(Math.PI * t), bound: (t) => 1 / Math.sqrt(t) },
  { G: (p, w) => `atan(${w}/${p})`, g: (t, w) => Math.sin(w * t) / t, bound: (t) => 1 / t },
  { G: (p, w) => `1/sqrt(${p}^2+${w}^2)`, g: (t, w) => besselJ0(w * t), bound: () => 1 },
  {
    G: (p, w) => `exp(-sqrt(${p}/${w}))/sqrt(${p})`,
    g: (t, w) => Math.exp(-1 / (4 * w * t)) / Math.sqrt(Math.PI * t),
    bound: (t) => 1 / Math.sqrt(t),
  },
];

/** One term, with rates and delays in proportion to 1/`time` and `time`. */
function term(time: number, delays: boolean): fc.Arbitrary<Pair> {
  return fc
    .record({
      shape: fc.constantFrom(...SHAPES),
      size: fc.oneof(logUniform(0.1, 10), logUniform(1e-14, 1)),
      sign: fc.constantFrom(1, -1),
      rate: fc.oneof(
        fc.constant(0),
        logUniform(0.01 / time, 1e3 / time),
        logUniform(0.01 / time, 60 / time).map((x) => -x),
      ),
      frequency: logUniform(0.1 / time, 1e5 / time),
      delay: delays ? fc.oneof(fc.constant(0), logUniform(1e-3 * time, 10 * time)) : fc.constant(0),
    })
    .map(({ shape, size, sign, rate, frequency, delay }) => {
      const envelope = (t: number) => size * Math.exp(-rate * t);
      const after = (g) => (t: number) => (t > delay ? g(t - delay) : 0);
      return {
        F: `${sign * size}*${delay > 0 ? `exp(-${delay}*s)*` : ""}${shape.G(`(s+${rate})`, frequency)}`,
        f: after((t) => sign * envelope(t) * shape.g(t, frequency)),
        slack: after((t) => 4e-16 * envelope(t) * shape.bound(t) * (2 + t * (Math.abs(rate) + frequency))),
      };
    });
}

/** A time, and a sum of up to four poles, cuts and growing terms, delayed or not. */
export function timeAndPair(delays: boolean) {
  return logUniform(1e-6, 1e6).chain((time) =>
    fc.array(term(time, delays), { minLength: 1, maxLength: 4 }).map((terms) => {
      const total = (part: "f" | "slack") => (t: number) => terms.reduce((sum, x) => sum + x[part](t), 0);
      // Off the three-digit values, so that it never falls on a delay.
      return {
        t: 1.0003 * time,
        F: terms.map(({ F }) => F).join(" + "),
        f: total("f"),
        slack: total("slack"),
      };
    }),
  );
}
