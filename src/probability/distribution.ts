import { between, finite, flag, integer, invalid, knownKeys, oneOf, positive } from "../core/checks.js";
import { ArgumentError } from "../core/errors.js";
import { deliver } from "../core/result.js";
import { cdfBounds } from "./classical/bounds.js";
import { LATTICE_POISSON_KEYS, latticePoisson } from "./classical/lattice-poisson.js";
import { POISSON_KEYS, poisson } from "./classical/poisson.js";
import { type Answer, exactly, type Tolerances } from "./estimate.js";
import { automaticMethod } from "./grid.js";
import { Law } from "./law.js";
import { type Method, measured } from "./method.js";
import { readProblem, readRange } from "./problem.js";
import { quantileOf } from "./quantile.js";
import { MOST_POINTS, readPoints, reportOn, valuesOf } from "./report.js";
import type {
  BoundsSettings,
  CdfBounds,
  Distribution,
  DistributionFunction,
  DistributionGrid,
  DistributionProblem,
  DistributionSettings,
  DistributionValue,
  DistributionValues,
  EvenGrid,
  QuantileSettings,
} from "./types.js";

const COMMON_KEYS = ["method", "tolerance", "relativeTolerance", "params", "strict"];
const QUANTITIES = { pdf: 0, pmf: 0, cdf: -1, survival: 1 } as const;
type FunctionName = keyof typeof QUANTITIES;

/**
 * A probability distribution from its Laplace-Stieltjes transform, its characteristic function or its
 * generating function. Far tails keep their relative accuracy wherever the transform allows it.
 *
 * @throws ArgumentError with the code NOT_A_DISTRIBUTION if the transform is not 1 at the origin.
 * @example
 * const gamma = distribution({ laplace: "(1+s)^(-2.5)" });
 * gamma.cdf(3).value; // 0.693781…
 * gamma.quantile(1e-25, { tail: "upper" }).value; // 63.53…
 */
export function distribution(
  problem: DistributionProblem,
  settings: DistributionSettings = {},
): Distribution {
  const tolerances = readSettings(settings);
  const strict = flag("settings.strict", settings.strict, false);
  const law = new Law(readProblem(problem, settings.params), tolerances);
  const method = methodFor(law, settings);

  const result = (
    name: string,
    asked: unknown,
    points: ArrayLike<number>,
    answers: Answer[],
  ): DistributionValue | DistributionValues => {
    const values = typeof asked === "number" ? { value: answers[0].value } : valuesOf(answers);
    return deliver({ ...values, ...reportOn(name, points, answers, method.name) }, strict);
  };
  const callable = (name: FunctionName): DistributionFunction =>
    ((x: unknown) => {
      const points = readPoints("x", x);
      return result("x", x, points, Array.from(points, pointwise(law, method, name)));
    }) as DistributionFunction;
  let kept: { key: readonly unknown[]; at: (x: number) => CdfBounds } | undefined;

  return {
    pdf: callable("pdf"),
    pmf: callable("pmf"),
    cdf: callable("cdf"),
    survival: callable("survival"),
    quantile: ((p: unknown, options: QuantileSettings = {}) => {
      const points = readPoints("p", p, 0, 1);
      const tail = oneOf("settings.tail", knownKeys("settings", options, ["tail"]).tail ?? "lower", [
        "lower",
        "upper",
      ]);
      return result(
        "p",
        p,
        points,
        Array.from(points, (share) => quantileOf(law, method.at, share, tail === "lower" ? -1 : 1)),
      );
    }) as Distribution["quantile"],
    grid(name: FunctionName, points: EvenGrid): DistributionGrid {
      oneOf("the function of a grid", name, Object.keys(QUANTITIES));
      const at = pointwise(law, method, name);
      const x = readGrid(law, points);
      const isSeries =
        name !== "pmf" ||
        (law.parts.isLattice && x.every((point) => Number.isInteger(law.standardise(point))));
      const answers = isSeries ? method.onGrid(x, QUANTITIES[name]) : Array.from(x, at);
      return deliver({ x, ...valuesOf(answers), ...reportOn("x", x, answers, method.name) }, strict);
    },
    bounds(x: number, options: BoundsSettings = {}): CdfBounds {
      if (typeof x !== "number") throw invalid("x", "a number", x);
      readPoints("x", x);
      const { resolution, tolerance, range } = knownKeys("settings", options, [
        "resolution",
        "tolerance",
        "range",
      ]);
      const key = [
        resolution,
        tolerance,
        ...(range === undefined ? [] : readRange("settings.range", range, true)),
      ];
      const isKept = kept?.key.length === key.length && kept.key.every((value, k) => value === key[k]);
      if (!kept || !isKept) kept = { key, at: cdfBounds(law, options) };
      return deliver(kept.at(x), strict);
    },
  };
}

function readSettings(settings: DistributionSettings): Tolerances {
  const own = {
    auto: [],
    poisson: [...POISSON_KEYS, "check"],
    "lattice-poisson": [...LATTICE_POISSON_KEYS, "check"],
  };
  const name = oneOf("settings.method", settings?.method ?? "auto", ["auto", "poisson", "lattice-poisson"]);
  knownKeys("settings", settings, [...COMMON_KEYS, ...own[name]]);
  const { tolerance = 1e-8, relativeTolerance = name === "auto" ? 1e-6 : Infinity } = settings;
  return {
    absolute: between("settings.tolerance", tolerance, 1e-300, 1),
    relative:
      relativeTolerance === Infinity ? Infinity : positive("settings.relativeTolerance", relativeTolerance),
  };
}

function methodFor(law: Law, settings: DistributionSettings): Method {
  const automatic = automaticMethod(law);
  if (settings.method !== "poisson" && settings.method !== "lattice-poisson") return automatic;
  const isChecked = flag("settings.check", settings.check, true);
  const formula = settings.method === "poisson" ? poisson(law, settings) : latticePoisson(law, settings);
  return measured(settings.method, law, formula, isChecked ? automatic : undefined);
}

function pointwise(law: Law, method: Method, name: FunctionName): (x: number) => Answer {
  const { isLattice } = law.parts;
  if (name === "pdf" && isLattice) {
    throw new ArgumentError(
      "UNSUPPORTED",
      "the distribution lies on a lattice and has no density; call pmf instead of pdf",
    );
  }
  if (name !== "pmf") return (x) => method.at(x, QUANTITIES[name]);
  if (!isLattice) return (x) => law.atom(x);
  return (x) => (Number.isInteger(law.standardise(x)) ? method.at(x, 0) : exactly(0));
}

function readGrid({ parts }: Law, points: EvenGrid): Float64Array {
  knownKeys("points", points, ["from", "to", "count"]);
  const [from, to] = [finite("points.from", points.from), finite("points.to", points.to)];
  if (!(to > from && to - from < Infinity))
    throw invalid("points.to", `greater than points.from = ${from}`, to);
  const isBySpan = points.count === undefined && parts.isLattice;
  const steps = Math.floor((to - from) / parts.span + 1e-9);
  const count = integer("points.count", isBySpan ? steps + 1 : points.count, 2, MOST_POINTS);
  const x = new Float64Array(count);
  for (let k = 0; k < count; k++) x[k] = from + (isBySpan ? k * parts.span : (k * (to - from)) / (count - 1));
  if (!isBySpan) x[count - 1] = to;
  return x;
}
