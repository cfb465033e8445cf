/**
 * The hyperbolic contour of `evolve`, in the sector that the coefficients give, with its systems solved by GMRES.
 *
 * @see Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations" (2016).
 */
import { oneOf } from "../../../core/checks.js";
import { brief } from "../../../core/result.js";
import { automaticFitter, fitted, fitterOf } from "../../../pde/forcing/fits.js";
import { type Fitter, misfitOf } from "../../../pde/forcing/fitters.js";
import { hyperbola, sectorRound, WIDEST_SECTOR } from "../../../pde/methods/hyperbola.js";
import { digitsOf, type Task as EvolveTask, polesOf, type Tries } from "../../../pde/methods/task.js";
import type { Scheme } from "../model.js";
import { sectorAngle } from "../sector.js";
import { readRecipe, SOLVER_KEYS } from "./recipe.js";
import { steadyProblem } from "./steady.js";
import type { FractionalHyperbolaSettings } from "./types.js";

const PAPER_TOLERANCE = 1e-8;
const PRECONDITIONERS = ["strang", "chan", "auto", "none"] as const;
/** A function of time is first tried as a sum of so many exponentials, which must fit it to `EXACT`. */
const FEW_TERMS = [1, 2, 3];
const EXACT = 1e-11;
/** A general fit that is asked for more turns to poles that no contour goes round. */
const FINEST_FIT = 1e-7;

export const hyperbolaScheme: Scheme<FractionalHyperbolaSettings> = {
  keys: ["nodes", "sector", "vertex", "fit", ...SOLVER_KEYS],
  weights: "grunwald",
  tries(task, settings, states): Tries {
    const { method, nodes, sector = "widest", vertex } = settings;
    if (typeof sector !== "number")
      oneOf("settings.sector, unless it is an angle,", sector, ["widest", "mean"]);
    const custom = { solver: "gmres", tolerance: PAPER_TOLERANCE, preconditioners: PRECONDITIONERS } as const;
    const { evolveTask, systems, sides } = steadyProblem(task, readRecipe(task, settings, custom), method);
    const { own, remark } = withTransform(evolveTask, settings);
    const place =
      typeof sector === "number"
        ? { sector, vertex }
        : roomForPoles(own, Math.min(WIDEST_SECTOR, sectorAngle(task, sides, sector)), vertex);
    return systems.watch(hyperbola.tries(own, { method, nodes, ...place }, states), remark);
  },
};

/** The task with a source that has a transform, and what to say of that if the result fails. */
function withTransform(
  task: EvolveTask,
  { fit, params }: FractionalHyperbolaSettings,
): { own: EvolveTask; remark?: string } {
  const { forcing, shape, times, scratch } = task;
  const end = times[times.length - 1];
  const chosen = fit === undefined ? undefined : fitterOf(fit, end, params, scratch);
  if (forcing.whole === undefined && forcing.terms.length === 0) return { own: task };
  const replaced = fitted(forcing, chosen ?? shortestFitter(task, end), shape, end, scratch);
  return {
    own: { ...task, forcing: replaced.forcing },
    remark: `The source was replaced by a fit, whose misfit over time is ${brief(replaced.misfit)}; if that is the cause, change fit, or use method "exponential-quadrature".`,
  };
}

/** A callback that is a few exponentials in t gets its true poles, and so the result that a formula gets. */
function shortestFitter(task: EvolveTask, end: number): Fitter {
  const { scratch } = task;
  const general = automaticFitter(end, Math.max(FINEST_FIT, Math.exp(-digitsOf(task))), scratch);
  return (sample, whole = 0) => {
    for (const terms of FEW_TERMS) {
      const fit = fitterOf({ name: "prony", terms, samples: 40 }, end, undefined, scratch)(sample);
      if (misfitOf(fit, sample, end) <= EXACT * whole) return fit;
    }
    return general(sample, whole);
  };
}

/** The sector of the spectrum, moved and opened if the source grows or oscillates. */
function roomForPoles(
  task: EvolveTask,
  angle: number,
  vertex: number | undefined,
): { sector: number; vertex: number | undefined } {
  const { times } = task;
  const strays = polesOf(task).filter(({ re, im }) => Math.atan2(Math.abs(im), (vertex ?? 0) - re) > angle);
  if (strays.length === 0) return { sector: angle, vertex };
  const wider = sectorRound([{ re: 0, im: 0 }, ...strays], task, times[0], times[times.length - 1], vertex);
  return { sector: Math.max(angle, wider.angle), vertex: wider.vertex };
}
