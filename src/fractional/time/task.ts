/** What a method of `subdiffusion` is given, and what it owes. */
import type { Progress } from "../../core/progress.js";
import type { Coefficient } from "../../formula/coefficient.js";
import type { Goal } from "../../pde/system.js";
import { type Pointer, viewDoubles } from "../../wasm/scratch.js";
import type { Load } from "./loads.js";
import type { Stencil } from "./stencil.js";

/** D_t^α u + B·u = the sum of the loads. */
export interface Task {
  readonly order: number;
  readonly stencil: Stencil;
  readonly diffusivity: Coefficient;
  readonly loads: readonly Load[];
  /** The unknowns at t = 0. */
  readonly initial: Float64Array;
  /** Positive, strictly ascending, and at least one. */
  readonly times: readonly number[];
  /** For each time, u at all the nodes. The boundary is filled in, and the method writes the rest. */
  readonly states: readonly Float64Array[];
  readonly goal: Goal;
  readonly breakpoints: readonly number[];
  readonly progress: Progress;
  readonly work: Work;
}

export interface Work {
  solves: number;
  iterations: number;
}

export interface Verdict {
  /** One for each time. */
  readonly errors: Float64Array;
  readonly converged: boolean;
  readonly warnings: string[];
}

/** The index, among all the nodes, of the first unknown in a row. */
function rowStart({ grid, width }: Stencil, row: number): number {
  return (row + grid.length - 1) * (width + 2) + 1;
}

/** Copies a vector of unknowns to its places among all the nodes. */
export function writeState(stencil: Stencil, unknowns: Pointer, state: Float64Array): void {
  const { width, height } = stencil;
  for (let j = 0; j < height; j++)
    state.set(viewDoubles(unknowns + 8 * j * width, width), rowStart(stencil, j));
}

/** The entries of a state that are unknowns. */
export function unknownsOf(stencil: Stencil, state: Float64Array): Float64Array {
  const { width, height, size } = stencil;
  const unknowns = new Float64Array(size);
  for (let j = 0; j < height; j++) {
    const start = rowStart(stencil, j);
    unknowns.set(state.subarray(start, start + width), j * width);
  }
  return unknowns;
}
