/**
 * The trapezoidal rule on the line Re s = A/(2qt), with a step that makes blocks of q terms alternate in sign,
 * and binomial averaging of the last partial sums. Its aliasing error is Σ e^{−kA}·f((2kq + 1)t). Hosono's
 * midpoint rule has the opposite leading term, so the average of the two is left with e^{−2A}.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992).
 */
import { keepRecent } from "../../core/cache.js";
import { between, integer, oneOf, withinLimit } from "../../core/checks.js";
import { type Method, type Solver, type Subject, timeByTime } from "./method.js";
import { abscissaOf, frequencyOf, type LineSettings, MOST_NODES } from "./settings.js";
import { type Node, UnitRule } from "./unit-rule.js";

/** The settings of Abate and Whitt's Euler summation. */
export interface EulerSettings extends LineSettings {
  method: "euler";
  /** Abate and Whitt's series, Hosono's, or the average of both. Default "average"; "real" with `oversampling`. */
  form?: "average" | "real" | "hosono" | undefined;
  /** A: aliasing is about e^−A, or e^−2A for the average. Default 15 for the average, else 19.1; 33 with `oversampling`. */
  damping?: number | undefined;
  /** n: the terms summed before averaging. Default 25; 15 for "real" and "hosono" without `oversampling`. */
  terms?: number | undefined;
  /** m: the order of the binomial average. Default 20; 11 for "real" and "hosono" without `oversampling`. */
  order?: number | undefined;
  /** q: the nodes to each term. It takes the q-th root of the growth of rounding errors. Default 1. */
  oversampling?: number | undefined;
}

type Form = NonNullable<EulerSettings["form"]>;

/** C(m, j)/2^m for j = 0 … m. */
export function binomialWeights(m: number): number[] {
  const weights = [2 ** -m];
  for (let j = 0; j < m; j++) weights.push((weights[j] * (m - j)) / (j + 1));
  return weights;
}

/** The rule for E(m, n + 1), with its change from E(m, n) as the estimate. */
const eulerRule = /* @__PURE__ */ keepRecent((form: Form, A: number, n: number, m: number, q: number) => {
  const offsets = form === "average" ? [0, 0.5] : [form === "real" ? 0 : 0.5];
  withinLimit("the number of nodes", offsets.length * q * (n + m + 1), MOST_NODES);
  const binomial = binomialWeights(m);
  const tails = [...binomial];
  for (let j = m - 1; j > 0; j--) tails[j] += tails[j + 1];
  const re = A / (2 * q);
  const full = Math.exp(re) / (q * offsets.length);
  const nodes: Node[] = [];
  for (const offset of offsets) {
    for (let k = offset ? 1 : 0; k <= q * (n + m + 1); k++) {
      const j = Math.ceil(k / q) - n - 1;
      nodes.push({
        re,
        im: (Math.PI * (k - offset)) / q,
        size: full * (j > 0 ? tails[j] : k > 0 ? 1 : 0.5) * (-1) ** Math.floor(k / q),
        angle: (Math.PI * ((k % q) - offset)) / q,
        change: full * (binomial[j] ?? 0) * (-1) ** Math.floor(k / q),
      });
    }
  }
  return new UnitRule(nodes, Math.exp(-A * offsets.length));
});

export const euler: Method<EulerSettings> = {
  keys: ["abscissa", "frequency", "form", "damping", "terms", "order", "oversampling"],
  cure: "set frequency to the highest angular frequency of f, or raise terms",
  solver(subject: Subject, settings: EulerSettings): Solver {
    const q = integer("settings.oversampling", settings.oversampling ?? 1, 1, 100);
    const forms = ["average", "real", "hosono"] as const;
    const form = oneOf("settings.form", settings.form ?? (q > 1 ? "real" : "average"), forms);
    const defaults = form === "average" ? [15, 25, 20] : q > 1 ? [q > 2 ? 33 : 29, 25, 20] : [19.1, 15, 11];
    const A = between("settings.damping", settings.damping ?? defaults[0], 0.01, 200);
    const n = integer("settings.terms", settings.terms ?? defaults[1], 0, MOST_NODES);
    const m = integer("settings.order", settings.order ?? defaults[2], 0, 500);
    const shift = abscissaOf(settings);
    const frequency = frequencyOf(settings);
    return timeByTime((t) =>
      eulerRule(form, A, n + Math.ceil((frequency * t) / Math.PI), m, q).at(subject, t, shift),
    );
  },
};
