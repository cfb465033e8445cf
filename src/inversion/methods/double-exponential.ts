/**
 * The inversion integral as a Fourier sine or cosine integral along a vertical line, with Ooura and Mori's
 * substitution ω = Mφ(x), φ = x/(1 − e^{−g(x)}). The nodes close in on the zeros of the sine or cosine
 * double-exponentially, so a slowly decaying F needs no acceleration.
 *
 * @see Lin, "Numerical inversion of Laplace transforms by the trapezoidal-type methods" (2003), chapter 4.
 */
import { keepRecent } from "../../core/cache.js";
import { between, flag, integer, oneOf } from "../../core/checks.js";
import { type Method, type Solver, type Subject, timeByTime } from "./method.js";
import { abscissaOf, type ClassicalSettings } from "./settings.js";
import { type Node, UnitRule } from "./unit-rule.js";

/** The settings of the double-exponential method. */
export interface DoubleExponentialSettings extends ClassicalSettings {
  method: "double-exponential";
  /** N: the values of F for each time. Default 128. */
  nodes?: number | undefined;
  /** h: the step. The default suits `nodes`, and is 0.075 for 128. */
  step?: number | undefined;
  /** α: the line is Re s = abscissa + α/t. The default falls from 5 to 3 as `nodes` grows, and is 4 for 128. */
  damping?: number | undefined;
  /** Whether to integrate Im F against a sine or Re F against a cosine. Default "sine". */
  series?: "sine" | "cosine" | undefined;
  /** Ooura and Mori's first substitution, g = 6 sinh x, or their second. Default 2. */
  substitution?: 1 | 2 | undefined;
  /** Estimate the error from a second rule with 1.5 times the nodes, for use with `check: false`. Default false. */
  estimate?: boolean | undefined;
}

/** The coefficients of g = c·x + a·(1 − e^{−x}) + b·(eˣ − 1), which covers both substitutions. */
function coefficients(substitution: number, M: number): [a: number, b: number, c: number] {
  return substitution === 1
    ? [3, 3, 0]
    : [0.25 / Math.sqrt(1 + (M * Math.log1p(M)) / (4 * Math.PI)), 0.25, 2];
}

const rule = /* @__PURE__ */ keepRecent(
  (count: number, below: number, h: number, alpha: number, series: string, substitution: number) => {
    const M = Math.PI / h;
    const [a, b, c] = coefficients(substitution, M);
    const isSine = series === "sine";
    const nodes: Node[] = [];
    for (let n = -below; n < count - below; n++) {
      const index = isSine ? n : n + 0.5;
      const x = index * h;
      const g = c * x - a * Math.expm1(-x) + b * Math.expm1(x);
      if (!(Math.abs(g) < 700)) continue;
      const slope = c + a * Math.exp(-x) + b * Math.exp(x);
      const height = x === 0 ? M / slope : (-Math.PI * index) / Math.expm1(-g);
      const phiSlope =
        x === 0 ? 0.5 - (b - a) / (2 * slope ** 2) : ((x * slope) / Math.expm1(g) - 1) / Math.expm1(-g);
      // Near a zero of the wave, the distance from it is known to more digits than Mφ.
      const nearZero = (-1) ** n * Math.sin((Math.PI * index) / Math.expm1(g));
      const wave = x > 0 ? (isSine ? nearZero : -nearZero) : (isSine ? Math.sin : Math.cos)(height);
      const size = 2 * Math.exp(alpha) * wave * phiSlope;
      nodes.push({ re: alpha, im: height, size, angle: isSine ? Math.PI / 2 : 0 });
    }
    return new UnitRule(nodes, Infinity);
  },
);

/** The rule for these settings, with `finer` times the nodes. */
function ruleFor(settings: DoubleExponentialSettings, finer: number): UnitRule {
  const given = integer("settings.nodes", settings.nodes ?? 128, 4, 10_000);
  const substitution = integer("settings.substitution", settings.substitution ?? 2, 1, 2);
  const series = oneOf("settings.series", settings.series ?? "sine", ["sine", "cosine"]);
  const isSine = series === "sine";
  // Fitted to the best steps and lines for 64, 128 and 200 nodes.
  const usualStep = (substitution === 1 ? 0.045 : 0.075) * (isSine ? 1 : 1.15) * (128 / given) ** 0.9;
  const usualDamping = Math.min(5, Math.max(3, 4 + Math.log2(128 / given)));
  const h = between("settings.step", settings.step ?? usualStep, 1e-4, 2) / finer ** 0.9;
  const count = Math.round(finer * given);
  // The nodes must reach close enough to ω = 0, and closer for the cosine, which does not vanish there.
  const reach = Math.log((isSine ? 11 : 30) / coefficients(substitution, Math.PI / h)[0]) / h;
  const isEven = settings.step !== undefined || (isSine && count <= 128);
  return rule(
    count,
    isEven ? count >> 1 : Math.round(Math.min(0.65 * count, Math.max(count / 2, reach))),
    h,
    between("settings.damping", settings.damping ?? usualDamping, 0, 100),
    series,
    substitution,
  );
}

export const doubleExponential: Method<DoubleExponentialSettings> = {
  keys: ["abscissa", "nodes", "step", "damping", "series", "substitution", "estimate"],
  cure: "raise nodes",
  solver(subject: Subject, settings: DoubleExponentialSettings): Solver {
    const main = ruleFor(settings, 1);
    const finer = flag("settings.estimate", settings.estimate, false) ? ruleFor(settings, 1.5) : undefined;
    const shift = abscissaOf(settings);
    return timeByTime((t) => {
      const guess = main.at(subject, t, shift);
      return finer ? { ...guess, error: Math.abs(guess.value - finer.at(subject, t, shift).value) } : guess;
    });
  },
};
