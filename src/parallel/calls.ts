/** The calls that a pool can make. A new one needs a line in `CALLS`, and its name in the lists that apply. */
import { impliedVolatility } from "../finance/implied-volatility.js";
import { price } from "../finance/price.js";
import { fractionalDiffusion } from "../fractional/space/fractional-diffusion.js";
import { subdiffusion } from "../fractional/time/subdiffusion.js";
import { invertGrid } from "../inversion/den-iseger/grid.js";
import { invertGrid2d } from "../inversion/den-iseger/plane.js";
import { invert } from "../inversion/invert.js";
import { cgnr, gmres } from "../linalg/krylov/solve.js";
import { backwardHeat } from "../pde/backward-heat/backward-heat.js";
import { laplaceCylinder } from "../pde/cylinder/laplace.js";
import { evolve } from "../pde/evolve.js";
import { expm } from "../pde/expm.js";
import { heat } from "../pde/heat/heat.js";
import { cdf, pdf, pmf, quantile, survival } from "./distributions.js";
import { isLiteral } from "./parcel.js";

/** The serial calls, by name. */
export const CALLS = {
  /** f(t) from its Laplace transform. */
  invert,
  /** f on a whole grid of times. */
  invertGrid,
  /** f on a grid in two variables. */
  invertGrid2d,
  /** `distribution(problem, settings).pdf(x)`. */
  pdf,
  /** `distribution(problem, settings).pmf(x)`. */
  pmf,
  /** `distribution(problem, settings).cdf(x)`. */
  cdf,
  /** `distribution(problem, settings).survival(x)`. */
  survival,
  /** `distribution(problem, settings).quantile(p)`. The settings take `tail` too. */
  quantile,
  /** A·x = b by GMRES. */
  gmres,
  /** A·x = b by conjugate gradients on the normal equations. */
  cgnr,
  /** M·u′ = A·u + b(t). */
  evolve,
  /** The matrix exponential. */
  expm,
  /** The heat equation. */
  heat,
  /** The heat equation, backward in time. */
  backwardHeat,
  /** Laplace's equation on a cylinder. */
  laplaceCylinder,
  /** Diffusion that is fractional in space. */
  fractionalDiffusion,
  /** Diffusion that is fractional in time. */
  subdiffusion,
  /** An option's price and Greeks. */
  price,
  /** The volatility that gives a price. */
  impliedVolatility,
} as const;

export type CallName = keyof typeof CALLS;

/** Those that take `onProgress` themselves. */
const REPORTING: readonly CallName[] = [
  "invertGrid",
  "invertGrid2d",
  "gmres",
  "cgnr",
  "evolve",
  "expm",
  "heat",
  "backwardHeat",
  "laplaceCylinder",
  "fractionalDiffusion",
  "subdiffusion",
  "price",
];

const CONTOURS = ["parabola", "hyperbola", "sheen-sloan-thomee", "ellipse"];

export function callNames(): CallName[] {
  return Object.keys(CALLS) as CallName[];
}

/** The index of the settings among a call's arguments. */
export function placeOfSettings(call: CallName): number {
  return call === "price" ? 1 : 2;
}

/** Whether the call has independent solves for workers to share. Richardson's iterations share a preconditioner. */
export function hasContour(call: CallName, args: readonly unknown[]): boolean {
  const settings = args[placeOfSettings(call)];
  return (
    ["evolve", "heat", "price"].includes(call) &&
    isLiteral(settings) &&
    CONTOURS.includes(settings.method as string) &&
    settings.implementation !== "krylov" &&
    settings.richardson === undefined
  );
}

/** Makes the serial call. `report` hears of its progress, if it tells of any. */
export function perform(
  call: CallName,
  args: readonly unknown[],
  report: ((fraction: number) => void) | undefined,
): unknown {
  const all = [...args];
  const place = placeOfSettings(call);
  const { [place]: settings = {} } = args;
  if (report && REPORTING.includes(call) && isLiteral(settings) && settings.onProgress === undefined) {
    all[place] = { ...settings, onProgress: report };
  }
  return (CALLS[call] as (...args: unknown[]) => unknown)(...all);
}
