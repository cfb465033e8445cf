import type { Method } from "../problem.js";
import { centralDifferences, chebyshev, compact, finiteElements } from "./jump/schemes.js";
import { methodOf } from "./route.js";
import type { Scheme } from "./scheme.js";
import { craigSneyd, ellipse, finiteDifferences, parabola } from "./spot/schemes.js";

const SCHEMES: Readonly<Record<string, () => Scheme>> = {
  "finite-differences": finiteDifferences,
  parabola,
  ellipse,
  "craig-sneyd": craigSneyd,
  chebyshev,
  "finite-elements": finiteElements,
  compact,
  "central-differences": () => centralDifferences("hyperbola"),
  "crank-nicolson": () => centralDifferences("crank-nicolson"),
};

/** The published schemes by name. A new one needs a line above, and its settings in `SchemeSettings`. */
export function schemeMethods(): Record<string, Method> {
  return Object.fromEntries(Object.entries(SCHEMES).map(([name, make]) => [name, methodOf(name, make())]));
}
