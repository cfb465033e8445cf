/** The heat problem on one grid, with an error that covers time only. */
import { largestOf } from "../../core/arrays.js";
import type { RealRule } from "../../core/gauss.js";
import { brief } from "../../core/result.js";
import { type Placed, valueCount, valuesOf } from "../../linalg/direct/placed.js";
import { placedOperator } from "../../linalg/direct/shifted.js";
import type { Entries } from "../../linalg/entries.js";
import { type Pointer, readDoubles, type Scratch, viewDoubles, withScratch } from "../../wasm/scratch.js";
import { evolveRead } from "../evolve.js";
import type { Evolutions, EvolveSettings } from "../evolve-types.js";
import { nodeCount, nodesOn, readNodal, sampleProduct, type UniformGrid } from "../grid.js";
import { enclosureOf } from "../krylov/enclosure.js";
import type { Problem } from "../methods/task.js";
import { allowedError, type Goal } from "../system.js";
import { limitSnapshots } from "../times.js";
import type { Assembled } from "./assembly.js";
import { conservesMean, driftOf, setMean } from "./drift.js";
import { Elements } from "./elements.js";
import { forcingOf, type Purpose } from "./forcing.js";
import { mendRoughCells } from "./jumps.js";
import { addLoad, addSideValues } from "./loads.js";
import { meshOn } from "./mesh.js";
import type { Model } from "./model.js";

/** Its snapshots hold all the nodes. */
export interface GridSolution extends Evolutions {
  readonly grid: UniformGrid;
  /** The greatest cell Péclet number on each axis. */
  readonly peclet: readonly number[];
}

/** What is integrated is u less its lift or its mean, which may be this much larger than u. */
const MARGIN = 2;

/** `goal` takes the place of the tolerances in `settings`. */
export function solveOnGrid(
  model: Model,
  grid: UniformGrid,
  rule: RealRule,
  times: readonly number[],
  goal: Goal,
  settings: EvolveSettings,
): GridSolution {
  limitSnapshots(nodeCount(grid), times.length);
  const mesh = meshOn(grid, model.sides, rule);
  const driven = model.sides.filter(({ dirichlet, data }) => dirichlet && data.whole.constant !== 0);
  return withScratch((outer) => {
    const elements = new Elements(model, mesh, outer);
    const initial = initialUnknowns(model, elements, outer);
    const conserved = conservesMean(model);
    const mean = conserved ? setMean(viewDoubles(initial, mesh.size), 0, mesh) : 0;
    const tolerance = goal.relative / (driven.length > 0 || mean !== 0 ? MARGIN : 1);
    const absoluteTolerance = Math.max(goal.absolute, tolerance * Math.abs(mean));
    const named = (settings.method ?? "arnoldi") !== "arnoldi";
    const eventful = settings.breakpoints !== undefined;
    const read = (end: number, scratch: Scratch): Problem =>
      problemOf(model, elements, initial, { end, named, eventful }, scratch);
    const evolution = evolveRead(read, times, {
      ...settings,
      tolerance,
      absoluteTolerance,
      strict: false,
    }) as Evolutions;
    const { snapshots } = evolution;
    for (const [k, t] of times.entries()) {
      const nodal = t === 0 ? initialAtNodes(model, grid) : new Float64Array(nodeCount(grid));
      if (t > 0) {
        for (const side of driven) addSideValues(nodal, mesh, side, side.data.whole, t);
        elements.complete(nodal, snapshots[k], driven.length > 0);
        if (conserved) setMean(nodal, mean, mesh);
      }
      snapshots[k] = nodal;
    }
    return {
      ...withDrift(evolution, driftOf(model, elements), times, goal),
      grid,
      peclet: elements.form.peclet,
    };
  });
}

function withDrift(
  evolution: Evolutions,
  drift: (t: number) => number,
  times: readonly number[],
  goal: Goal,
): Evolutions {
  const sizes = evolution.snapshots.map(largestOf);
  const drifts = sizes.map((size, k) => drift(times[k]) * size || 0);
  const errors = evolution.errors.map((error, k) => error + drifts[k]);
  const drifted = { ...evolution, errors, error: largestOf(errors) };
  const k = errors.findIndex((error, j) => error > allowedError(goal, sizes[j]) && drifts[j] > 0.01 * error);
  if (k < 0) return drifted;
  const warning = `Rounding in the matrix lets the level of the solution drift, by about ${brief(drifts[k])} at t = ${brief(times[k])}. Raise tolerance, lower intervals (across a thin domain above all), or ask for an earlier time.`;
  return { ...drifted, converged: false, warnings: [...evolution.warnings, warning] };
}

/** Only a named method needs the entries outside wasm memory. */
function problemOf(
  model: Model,
  elements: Elements,
  initial: Pointer,
  purpose: Purpose,
  scratch: Scratch,
): Problem {
  const { form, mesh, mass } = elements;
  const { matrix } = elements.stiffness;
  const entries = (read: typeof viewDoubles, placed: Placed): Entries => ({
    ...placed.layout,
    values: read(valuesOf(placed), valueCount(placed.layout)),
  });
  const both = (read: typeof viewDoubles, own: Assembled): [Entries, Entries] => [
    entries(read, matrix),
    entries(read, own.matrix),
  ];
  // The entries see that a flow with no divergence adds no growth, which the pointwise bound cannot.
  const sharper = form.hasMildFlow(purpose.end)
    ? []
    : mass.withEntries((own) => enclosureOf(...both(viewDoubles, own)));
  return {
    system: {
      operator: placedOperator(matrix, mass, matrix.layout, scratch),
      field: "real",
      initial,
      enclosure: [...form.enclosure, ...sharper],
    },
    shape: { size: mesh.size, field: "real" },
    forcing: forcingOf(model, elements, purpose, scratch),
    entries: purpose.named ? mass.withEntries((own) => both(readDoubles, own)) : undefined,
    massSolver: () => mass,
  };
}

/** The L2 projection of the initial state, or of the function that is linear between its values. */
function initialUnknowns({ initial }: Model, elements: Elements, scratch: Scratch): Pointer {
  const { mesh } = elements;
  const w = scratch.zeros(mesh.size);
  if ("nodal" in initial) elements.writeUnknowns(w, readNodal("problem.initial", initial.nodal, mesh.grid));
  else if (initial.constant !== 0) {
    addLoad(w, mesh, initial);
    mendRoughCells(w, mesh, initial);
    elements.mass.solve(w, "real");
  }
  return w;
}

function initialAtNodes({ initial }: Model, grid: UniformGrid): Float64Array {
  if ("nodal" in initial) return readNodal("problem.initial", initial.nodal, grid).slice();
  return sampleProduct(initial, grid.map(nodesOn));
}
