import { finite, integer, oneOf, optional, positive } from "../../core/checks.js";
import { PLAIN_RULES } from "../../inversion/weeks/rules.js";
import type { SharedEvolveSettings } from "../evolve-types.js";

/** Weeks' method: in each step, u(t) ≈ e^{σt} Σ aₖ e^{−bt/2} Lₖ(bt) with vectors aₖ. */
export interface MatrixWeeksSettings extends SharedEvolveSettings {
  /** Selects this method. */
  method: "weeks";
  /** How the aₖ are found. Default "recurrence", on one factorisation; the other two factor at every node. */
  route?: "recurrence" | "fft" | "direct" | undefined;
  /** One of the seven rules of Kano, Brio and Moloney for σ and b. Default: from an estimate of the spectrum. */
  rule?:
    | "weeks"
    | "half"
    | "minmax-grid"
    | "minmax-search"
    | "pseudo-radius"
    | "pseudo-line"
    | "weideman"
    | undefined;
  /** σ, per unit of time. It must be right of the spectrum. */
  sigma?: number | undefined;
  /** b, per unit of time. It is twice the b of Kano, Brio and Moloney. */
  b?: number | undefined;
  /** N, the terms in each step, up to 4096. Default 32 with a `rule`; otherwise as many as are needed. */
  terms?: number | undefined;
  /** The equal steps up to the last time. Default 1 if σ or b is given; otherwise as many as are needed. */
  steps?: number | undefined;
}

export const MOST_TERMS = 4096;
const MOST_STEPS = 10_000_000;

export type Rule = NonNullable<MatrixWeeksSettings["rule"]>;
export type Route = NonNullable<MatrixWeeksSettings["route"]>;

/** The settings, checked. A null, like any setting left out, comes back as undefined. */
export function readSettings(settings: MatrixWeeksSettings): MatrixWeeksSettings & { route: Route } {
  const { route, rule, sigma, b, terms, steps } = settings;
  oneOf("settings.rule", rule ?? "weeks", [...PLAIN_RULES, "pseudo-radius", "pseudo-line", "weideman"]);
  integer("settings.terms", terms ?? 1, 1, MOST_TERMS);
  integer("settings.steps", steps ?? 1, 1, MOST_STEPS);
  return {
    method: "weeks",
    route: oneOf("settings.route", route ?? "recurrence", ["recurrence", "fft", "direct"]),
    rule: rule ?? undefined,
    sigma: optional("sigma", sigma, finite),
    b: optional("b", b, positive),
    terms: terms ?? undefined,
    steps: steps ?? undefined,
  };
}
