/**
 * The exponential quadrature rule of `evolve`, with its systems solved by GMRES.
 *
 * @see Zhang, Sun and Pang, "Fast numerical solution for fractional diffusion equations by exponential
 * quadrature rule" (2015).
 */
import { quadrature } from "../../../pde/methods/quadrature.js";
import type { Tries } from "../../../pde/methods/task.js";
import type { Scheme } from "../model.js";
import { readRecipe, SOLVER_KEYS } from "./recipe.js";
import { steadyProblem } from "./steady.js";
import type { FractionalQuadratureSettings } from "./types.js";

const PAPER_TOLERANCE = 1e-7;
/** The augmented form controls its error, and so must see past that of the solves. */
const AUGMENTED_TOLERANCE = 1e-9;

export const quadratureScheme: Scheme<FractionalQuadratureSettings> = {
  keys: ["steps", "order", "form", "krylovSteps", ...SOLVER_KEYS],
  weights: "grunwald",
  tries(task, settings, states): Tries {
    const tolerance = settings.form === "paper" ? PAPER_TOLERANCE : AUGMENTED_TOLERANCE;
    const recipe = readRecipe(task, settings, { solver: "gmres", tolerance });
    const { evolveTask, systems } = steadyProblem(task, recipe, settings.method);
    return systems.watch(quadrature.tries(evolveTask, settings, states));
  },
};
