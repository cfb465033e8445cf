/**
 * The inversion integral on a Talbot contour. F must have no singularity outside it, no branch cut across it,
 * and no growth to the left, which rules out delays.
 *
 * @see Lin, "Numerical inversion of Laplace transforms by the trapezoidal-type methods" (2003), chapter 3.
 */
import type { ContourRule, Sampling } from "../../contour/rule.js";
import { optimalTalbotRule, type TalbotContour, talbotRule } from "../../contour/talbot.js";
import { keepRecent } from "../../core/cache.js";
import {
  between,
  finite,
  flag,
  integer,
  invalid,
  knownKeys,
  oneOf,
  positive,
  withinLimit,
} from "../../core/checks.js";
import { type Guess, type Method, type Solver, type Subject, timeByTime } from "./method.js";
import { abscissaOf, type ClassicalSettings, MOST_NODES } from "./settings.js";
import { classicalContour, type Point, type Singularity, tunedContour } from "./talbot-parameters.js";
import { type Node, UnitRule } from "./unit-rule.js";

/** The settings of Talbot's method. */
export interface TalbotSettings extends ClassicalSettings {
  method: "talbot";
  /**
   * The fixed contour for singularities near the real axis, Talbot's choice from `singularities` and
   * `tolerance`, that choice tuned by Lin's search, or your own. Default "optimal"; "classical" with `singularities`.
   */
  contour?: "optimal" | "classical" | "tuned" | TalbotContour | undefined;
  /** The singularities of F. Default: one branch point at `abscissa`. */
  singularities?: readonly Singularity[] | undefined;
  /** N: the values of F for each time. Default 14 on the optimal contour, 32 on your own, else from `refinement`. */
  nodes?: number | undefined;
  /** The nodes as a multiple of Talbot's number. Default 2 on the classical contour, 1 on the tuned one. */
  refinement?: number | undefined;
  /** c: the digits of F that Talbot's choice relies on. Default 16; 11 rounds less with fast oscillation. */
  precision?: number | undefined;
  /** The quadrature rule. Default "midpoint"; Talbot's own is "trapezoid". */
  rule?: "midpoint" | "trapezoid" | undefined;
  /** Work out Lin's error estimate from 4N further values, for use with `check: false`. Default false. */
  estimate?: boolean | undefined;
}

/**
 * The rule with e^z in its weights. `forError` turns a midpoint rule of 4N nodes into the leading term of the
 * error of the rule with N: twice the integral against cos 2Nθ.
 */
function withExponential({ nodes, weights }: ContourRule, forError: boolean): UnitRule {
  const all = Array.from({ length: nodes.length / 2 }, (_, k): Node => {
    const [re, im, x, y] = [nodes[2 * k], nodes[2 * k + 1], weights[2 * k], weights[2 * k + 1]];
    const wave = forError ? 2 * Math.cos((Math.PI * ((k % 4) + 0.5)) / 2) : 1;
    const [cos, sin] = [Math.cos(im), Math.sin(im)];
    const angle = Math.atan2(x * sin + y * cos, x * cos - y * sin);
    return { re, im, size: wave * Math.exp(re) * Math.hypot(x, y), angle };
  });
  return new UnitRule(all, Infinity);
}

const optimalRule = /* @__PURE__ */ keepRecent((count: number, sampling: Sampling) =>
  withExponential(optimalTalbotRule(count, sampling), false),
);

/** The sum on `contour`, or with no `sampling` the estimate of its error. */
function sumOn(
  subject: Subject,
  t: number,
  contour: TalbotContour,
  count: number,
  sampling?: Sampling,
): Guess {
  const atUnitTime = { ...contour, shift: 0, scale: contour.scale * t };
  const rule = talbotRule(atUnitTime, sampling ? count : 4 * count, sampling ?? "midpoint");
  return withExponential(rule, !sampling).at(subject, t, contour.shift);
}

function readSingularities(list: unknown): Point[] {
  const name = "settings.singularities";
  if (!Array.isArray(list) || list.length === 0) throw invalid(name, "an array of { re, im, order }", list);
  withinLimit(`the length of ${name}`, list.length, 10_000);
  return Array.from(list, (entry: Singularity, k) => {
    const { re, im = 0, order = 1 } = knownKeys(`${name}[${k}]`, entry, ["re", "im", "order"]);
    return {
      re: finite(`${name}[${k}].re`, re),
      im: Math.abs(finite(`${name}[${k}].im`, im)),
      order: integer(`${name}[${k}].order`, order, 0, 1000),
    };
  });
}

function readContour(contour: TalbotSettings["contour"]): NonNullable<TalbotSettings["contour"]> {
  if (typeof contour !== "object")
    return oneOf("settings.contour", contour, ["optimal", "classical", "tuned"]);
  knownKeys("settings.contour", contour, ["shift", "scale", "stretch"]);
  return {
    shift: finite("settings.contour.shift", contour.shift),
    scale: positive("settings.contour.scale", contour.scale),
    stretch: positive("settings.contour.stretch", contour.stretch),
  };
}

export const talbot: Method<TalbotSettings> = {
  keys: ["abscissa", "contour", "singularities", "nodes", "refinement", "precision", "rule", "estimate"],
  cure: "list the singularities, write roots so that no cut crosses the contour, and use another method for delays",
  solver(subject: Subject, settings: TalbotSettings, tolerance: number): Solver {
    const { singularities } = settings;
    const kind = readContour(settings.contour ?? (singularities === undefined ? "optimal" : "classical"));
    const shift = abscissaOf(settings);
    const points =
      singularities === undefined ? [{ re: shift, im: 0, order: 0 }] : readSingularities(singularities);
    const nodes = settings.nodes === undefined ? 0 : integer("settings.nodes", settings.nodes, 1, MOST_NODES);
    const refinement = between(
      "settings.refinement",
      settings.refinement ?? (kind === "tuned" ? 1 : 2),
      1,
      100,
    );
    const precision = between("settings.precision", settings.precision ?? 16, 3, 20);
    const sampling = oneOf("settings.rule", settings.rule ?? "midpoint", ["midpoint", "trapezoid"]);
    const estimates = flag("settings.estimate", settings.estimate, false);
    const withError = (guess: Guess, error: Guess): Guess => ({ ...guess, error: Math.abs(error.value) });

    if (kind === "optimal") {
      const count = nodes || 14;
      const rule = optimalRule(count, sampling);
      if (!estimates) return timeByTime((t) => rule.at(subject, t, shift));
      const errorRule = withExponential(optimalTalbotRule(count, "midpoint", 4), true);
      return timeByTime((t) => withError(rule.at(subject, t, shift), errorRule.at(subject, t, shift)));
    }
    const digits = Math.min(16, Math.ceil(-Math.log10(tolerance) - 1e-9));
    return timeByTime((t) => {
      const isOwn = typeof kind === "object";
      const choice = isOwn
        ? { contour: kind, count: 16 }
        : classicalContour(points, t, digits, precision, shift);
      const count =
        nodes || withinLimit("the number of nodes", Math.ceil(refinement * choice.count), MOST_NODES);
      const errorOn = (trial: TalbotContour): number => Math.abs(sumOn(subject, t, trial, count).value);
      const contour = kind === "tuned" ? tunedContour(choice.contour, points, errorOn) : choice.contour;
      const guess = sumOn(subject, t, contour, count, sampling);
      return estimates ? withError(guess, sumOn(subject, t, contour, count)) : guess;
    });
  },
};
