/** The calls that a pool can make. A new one needs a line in `CALLS`, and its name in the lists that apply. */
import { impliedVolatility } from "../finance/implied-volatility.js";
import { price } from "../finance/price.js";
import { fractionalDiffusion } from "../fractional/space/fractional-diffusion.js";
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

export const CALLS = {
  invert,
  invertGrid,
  invertGrid2d,
  pdf,
  pmf,
  cdf,
  survival,
  quantile,
  gmres,
  cgnr,
  evolve,
  expm,
  heat,
  backwardHeat,
  laplaceCylinder,
  fractionalDiffusion,
  price,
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
