/** The settings of Weeks' method, checked. */
import {
  finite,
  integer,
  invalid,
  nonNegative,
  oneOf,
  optional,
  positive,
  withinLimit,
} from "../../core/checks.js";
import { Complex, type ComplexLike, isComplexLike } from "../../core/complex.js";
import { rightmost } from "../../linalg/small/eigenvalues.js";
import type { CheckSetting } from "../methods/settings.js";
import { PLAIN_RULES } from "./rules.js";

/** How f is expanded as e^{σt} Σ aₖ e^{−bt/2} Lₖ(bt). */
export interface WeeksOptions extends CheckSetting {
  /** The largest real part of a singularity of F, or a bound. Default: from `singularities`, or else sought. */
  abscissa?: number | undefined;
  /** Singularities of F, for the two "minmax" rules. One of each conjugate pair is enough. */
  singularities?: readonly (ComplexLike | number)[] | undefined;
  /** How σ and b are chosen where they are not given. Default "weideman", a search for the least error. */
  rule?: "weideman" | "c06lbf" | "weeks" | "half" | "minmax-grid" | "minmax-search" | undefined;
  /** σ, which must exceed the abscissa. */
  sigma?: number | undefined;
  /** b, as Weeks and NAG define it. It is twice the b of Kano, Brio and Moloney. */
  b?: number | undefined;
  /** A fixed number of terms, up to 65536. Default: they double until the error is small enough. */
  terms?: number | undefined;
  /** Where the doubling stops, from 8 to 65536; rounded down to a power of two. Default 4096. */
  maxTerms?: number | undefined;
  /** C06LBF's EPSTOL: the |error|·e^{−σt} allowed, for all t at once. Default: what `tolerance` needs. */
  pseudoTolerance?: number | undefined;
}

/** The settings of Weeks' method in `invert`. */
export interface WeeksSettings extends WeeksOptions {
  method: "weeks";
}

export const WEEKS_KEYS: readonly string[] = [
  "abscissa",
  "singularities",
  "rule",
  "sigma",
  "b",
  "terms",
  "maxTerms",
  "pseudoTolerance",
];

const MOST_TERMS = 65_536;
const MOST_SINGULARITIES = 1000;

export interface WeeksPlan extends Omit<WeeksOptions, "singularities" | "rule" | "maxTerms"> {
  readonly singularities: readonly ComplexLike[];
  readonly rule: NonNullable<WeeksOptions["rule"]>;
  readonly maxTerms: number;
}

/** A list of points of the plane, not empty. */
function readPoints(name: string, points: unknown): ComplexLike[] {
  if (
    !Array.isArray(points) ||
    withinLimit(`the length of ${name}`, points.length, MOST_SINGULARITIES) === 0
  ) {
    throw invalid(name, "an array of one or more numbers or { re, im }", points);
  }
  return Array.from(points, (point, k) => {
    const { re, im } = isComplexLike(point) ? point : { re: point, im: 0 };
    return new Complex(finite(`${name}[${k}]`, re), finite(`${name}[${k}].im`, im));
  });
}

export function readWeeksPlan(settings: WeeksOptions): WeeksPlan {
  const rule = oneOf("settings.rule", settings.rule ?? "weideman", ["weideman", "c06lbf", ...PLAIN_RULES]);
  const given = settings.singularities ?? undefined;
  const singularities =
    given !== undefined || rule.startsWith("minmax") ? readPoints("settings.singularities", given) : [];
  const abscissa = optional("abscissa", settings.abscissa, finite) ?? (given && rightmost(singularities));
  const sigma = optional("sigma", settings.sigma, finite);
  if (rule !== "c06lbf" && (sigma ?? Infinity) <= (abscissa ?? -Infinity)) {
    throw invalid("settings.sigma", `greater than the abscissa, ${abscissa}`, sigma);
  }
  return {
    rule,
    singularities,
    abscissa,
    sigma,
    b: optional("b", settings.b, rule === "c06lbf" ? nonNegative : positive),
    terms: optional("terms", settings.terms, (name, terms) => integer(name, terms, 1, MOST_TERMS)),
    maxTerms: integer("settings.maxTerms", settings.maxTerms ?? 4096, 8, MOST_TERMS),
    pseudoTolerance: optional("pseudoTolerance", settings.pseudoTolerance, positive),
  };
}
