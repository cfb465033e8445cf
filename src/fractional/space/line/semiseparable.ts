import type { ComplexLike } from "../../../core/complex.js";
import { inAnyField } from "../../../linalg/by-parts.js";
import { doublesIn, type Field, type Solver } from "../../../linalg/operator.js";
import { kernels } from "../../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Sides } from "../model.js";
import type { ExponentialWeights } from "./exponentials.js";

/** The rows of one call of the kernel, which lets the engine optimise it during the first factorisation. */
const PANEL = 1024;

/**
 * Factors z·I − scale·(diag(left)·V + diag(right)·Vᵀ), where V is the Toeplitz matrix of `weights`. With p
 * exponentials it is semiseparable, so that this takes O(size·p²) operations and a solve O(size·p), whatever
 * the coefficients are. It keeps no reference to them.
 */
export function semiseparableSolver(
  weights: ExponentialWeights,
  scale: number,
  { left, right }: Sides,
  size: number,
  z: ComplexLike,
  scratch: Scratch,
): Solver {
  const field: Field = z.im === 0 ? "real" : "complex";
  const table = modesOf(weights, scale, field);
  const modes = scratch.copyIn(table);
  const doubles = table.length / 3;
  const [width, stride] = [8 * doubles, 8 * doubles + 16];
  const [lower, upper] = [0, 1].map(() => {
    const records = scratch.bytes(stride * (size + 1));
    fillDoubles(records, stride / 8, 0);
    return records + stride;
  });
  withScratch((inner) => {
    const work = inner.zeros(doubles * (doubles + 2));
    for (let row = 0; row < size; row += PANEL) {
      kernels().factorSemiseparable(
        modes,
        width,
        left + 8 * row,
        right + 8 * row,
        lower + stride * row,
        upper + stride * row,
        Math.min(PANEL, size - row),
        work,
        scale * weights.centre,
        z.re,
        z.im,
      );
    }
  });
  const state = scratch.doubles(doubles);
  const solve = (x: Pointer): void =>
    kernels().solveSemiseparable(modes, width, lower, upper, size, state, x, field === "complex");
  return { field, solve: inAnyField(size, field, solve) };
}

/** λ, c and e as the kernel reads them. */
function modesOf({ above, ratios, amplitudes }: ExponentialWeights, scale: number, field: Field): number[] {
  const copies = doublesIn(1, field);
  const length = 2 * Math.ceil((copies * ratios.length) / 2);
  return [ratios, amplitudes.map((amplitude) => scale * amplitude), [scale * above]].flatMap((vector) =>
    Array.from({ length }, (_, k) => vector[Math.floor(k / copies)] ?? 0),
  );
}
