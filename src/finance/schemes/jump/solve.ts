/** Integrates a mesh's system by the integrator that the settings name, and reads the quotes from it. */
import type { Progress } from "../../../core/progress.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Quote } from "../../problem.js";
import { weigh } from "../../stencil.js";
import { quoteBeyond } from "../contract.js";
import { MOST_UNKNOWNS, type Solved } from "../scheme.js";
import type { LogMeshSettings } from "../types.js";
import { boundaryValueMethod, FEWEST_STEPS } from "./boundary-value.js";
import { Dynamics } from "./dynamics.js";
import type { Equation, MeshSystem } from "./equation.js";
import { equalStepRule, gradedRule, sumOnContour } from "./hyperbola.js";
import { crankNicolson } from "./stepping.js";

export type Integrator = NonNullable<LogMeshSettings["integrator"]>;
export type Integration = LogMeshSettings & { readonly integrator: Integrator };

/** An iteration's error is measured against the whole solution, and a contour magnifies it. */
const ITERATION_SHARE = 1e-4;
const LEAST_PRECISION = 1e-14;
const MOST_CHOSEN_LEVELS = 81;

function integrate(dynamics: Dynamics, settings: Integration, progress: Progress, scratch: Scratch): Pointer {
  const { equation, system, size } = dynamics;
  const { integrator, nodes, steps, damping = true } = settings;
  if (integrator === "crank-nicolson")
    return crankNicolson(dynamics, steps ?? system.steps, damping, progress, scratch);
  if (integrator === "etr" || integrator === "etr2") {
    const usual = Math.max(
      FEWEST_STEPS,
      Math.min(system.steps + 1, MOST_CHOSEN_LEVELS, Math.floor(MOST_UNKNOWNS / size)),
    );
    const preconditioned = settings.preconditioner !== "none";
    return boundaryValueMethod(dynamics, integrator, steps ?? usual, preconditioned, progress, scratch);
  }
  const rule = (integrator === "hyperbola" ? equalStepRule : gradedRule)(equation, nodes);
  return sumOnContour(dynamics, rule, progress, scratch);
}

function readMesh(
  { contract }: Equation,
  system: MeshSystem,
  values: Float64Array,
  rates: Float64Array,
): Quote[] {
  const [low, high] = [system.nodes[0], system.nodes[system.nodes.length - 1]];
  return contract.points.map((point) => {
    const { spot } = point;
    const x = Math.log(spot);
    if (x < low) return quoteBeyond(contract, point, -1, Math.exp(low));
    if (x > high) return quoteBeyond(contract, point, 1, Math.exp(high));
    const stencil = system.stencil(x);
    const [price, slope, bend] = [stencil.value, stencil.slope, stencil.bend].map((weights) =>
      weigh(weights, values, stencil.first),
    );
    const theta = -weigh(stencil.value, rates, stencil.first);
    return { price, delta: slope / spot, gamma: (bend - slope) / spot / spot, theta, vega: 0, error: 0 };
  });
}

export function solveMesh(
  equation: Equation,
  system: MeshSystem,
  settings: Integration,
  progress: Progress,
): Solved {
  const { allowed, expiry } = equation.contract;
  const largest = system.load.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const wanted = settings.iterationTolerance ?? (ITERATION_SHARE * Math.min(allowed, 1e-3)) / largest;
  return withScratch((scratch) => {
    const dynamics = new Dynamics(equation, system, Math.max(LEAST_PRECISION, wanted), scratch);
    const { size } = dynamics;
    const [u, rates] = [integrate(dynamics, settings, progress, scratch), scratch.doubles(size)];
    dynamics.multiply(u, rates, "real");
    dynamics.addForcing(rates, expiry, 1);
    dynamics.massSolver.solve(rates, "real");
    const quotes = readMesh(equation, system, readDoubles(u, size), readDoubles(rates, size));
    return { quotes, iterations: dynamics.iterations, exhausted: dynamics.exhausted };
  });
}
