/**
 * The modified Craig-Sneyd splitting: the mixed term is explicit, and each direction is implicit in turn.
 *
 * @see in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations"
 * (2011), who compare their contour with it.
 */
import type { Progress } from "../../../core/progress.js";
import { place, placedMap } from "../../../linalg/direct/placed.js";
import { storedOperator } from "../../../linalg/direct/shifted.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, readDoubles, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { type AddForcing, type Contract, forcingAdder } from "../contract.js";
import { differenced, type Part } from "./differences.js";
import type { SpotGrid } from "./grid.js";

/** One part F(t, u) = A·u + b(t) of the equation. */
interface Term {
  evaluate(t: number, u: Pointer, out: Pointer): void;
  readonly addForcing: AddForcing;
  /** Holds F at the start of the step. */
  readonly before: Pointer;
}

function termOf(contract: Contract, grid: SpotGrid, part: Part, scratch: Scratch): Term {
  const { matrix, forcing } = differenced(contract, grid, [part]);
  const map = placedMap(place(matrix, scratch));
  const addForcing = forcingAdder(contract, forcing, scratch);
  const evaluate = (t: number, u: Pointer, out: Pointer): void => {
    map.multiply(u, out, "real");
    addForcing(out, t, 1);
  };
  return { evaluate, addForcing, before: scratch.doubles(matrix.size) };
}

/** Replaces x by (shift − A)⁻¹x for the part in one direction. All its lines make one banded system. */
function lineSolver(
  contract: Contract,
  grid: SpotGrid,
  part: Part,
  shift: number,
  scratch: Scratch,
): (x: Pointer) => void {
  const { width, height } = grid;
  const { matrix } = differenced(contract, grid, [part], part === "spot");
  const solver = storedOperator(matrix, undefined, scratch).factor({ re: shift, im: 0 }, scratch);
  if (part !== "spot") return (x) => solver.solve(x, "real");
  const lines = scratch.doubles(matrix.size);
  const { copyStrided } = kernels();
  return (x) => {
    for (let j = 0; j < height; j++) copyStrided(lines + 8 * j * width, 1, x + 8 * j, height, width);
    solver.solve(lines, "real");
    for (let j = 0; j < height; j++) copyStrided(x + 8 * j, height, lines + 8 * j * width, 1, width);
  };
}

/** The unknowns at expiry, after `steps` steps whose implicit stages have the weight `theta`. */
export function craigSneydSteps(
  contract: Contract,
  grid: SpotGrid,
  initial: Float64Array,
  steps: number,
  theta: number,
  progress: Progress,
): Float64Array {
  const size = initial.length;
  const step = contract.expiry / steps;
  const shift = 1 / (theta * step);
  const add = (y: Pointer, factor: number, x: Pointer): void => addMultiple(y, x, size, factor, 0, "real");
  return withScratch((scratch) => {
    const parts: Part[] = contract.model.name === "heston" ? ["spot", "variance", "mixed"] : ["spot"];
    const terms = parts.map((part) => termOf(contract, grid, part, scratch));
    const solvers = parts.slice(0, 2).map((part) => lineSolver(contract, grid, part, shift, scratch));
    const sweep = (y: Pointer, t: number): void => {
      for (const [k, solve] of solvers.entries()) {
        setMultiple(y, y, size, shift, 0, "real");
        terms[k].addForcing(y, t, 1);
        add(y, -1, terms[k].before);
        solve(y);
      }
    };
    const [u, predicted, change] = [scratch.copyIn(initial), scratch.doubles(size), scratch.doubles(size)];
    for (let n = 0; n < steps; n++) {
      const end = (n + 1) * step;
      for (const term of terms) term.evaluate(n * step, u, term.before);
      for (const term of terms) add(u, step, term.before);
      copyDoubles(u, predicted, size);
      sweep(predicted, end);
      for (const [k, term] of terms.entries()) {
        term.evaluate(end, predicted, change);
        add(change, -1, term.before);
        add(u, step * (parts[k] === "mixed" ? 0.5 : 0.5 - theta), change);
      }
      sweep(u, end);
      progress((n + 1) / steps);
    }
    return readDoubles(u, size);
  });
}
