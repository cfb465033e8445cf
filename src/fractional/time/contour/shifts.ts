/** Solves with B + σ·I for σ > 0, in the quickest way that the stencil allows. */
import { sineTransformGrid } from "../../../linalg/fft/sine.js";
import { maxNorm } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { type Pointer, type Scratch, viewDoubles, withScratch } from "../../../wasm/scratch.js";
import { diagonalOf, operatorOf, placeStencil, type Stencil } from "../stencil.js";

/** Replaces x by (B + σ·I)⁻¹x. */
export type Solve = (x: Pointer) => void;

export interface Shifts {
  /** The cost of a factorisation, in solves. */
  readonly factorCost: number;
  /** How many factorisations fit in memory together. */
  readonly mostFactors: number;
  factor(shift: number, scratch: Scratch): Solve;
  /** The relative error that rounding may leave in a solve. */
  rounding(solve: Solve): number;
  /** Changes a vector to the coordinates in which the solves work, and back. Both keep its Euclidean norm. */
  enter(x: Pointer): void;
  leave(x: Pointer): void;
}

/** The unknowns of all the sparse factorisations that are kept together, at about 900 bytes each. */
const MOST_FACTORED = 2_200_000;
const MOST_FACTORS = 12;
const unchanged = (): void => {};

export function shiftsOf(stencil: Stencil, scratch: Scratch): Shifts {
  const isEven = (couplings: Float64Array): boolean => couplings.every((value) => value === couplings[0]);
  if (stencil.height === 1) return lineShifts(stencil, scratch);
  return isEven(stencil.along) && isEven(stencil.across)
    ? sineShifts(stencil)
    : sparseShifts(stencil, scratch);
}

function lineShifts(stencil: Stencil, scratch: Scratch): Shifts {
  const { size } = stencil;
  const { east, rest } = placeStencil(stencil, scratch);
  return {
    factorCost: 3,
    mostFactors: MOST_FACTORS,
    factor(shift, memory) {
      const inverses = memory.doubles(2 * size);
      kernels().factorLines(inverses, east, rest, size, shift, 0);
      return (x) => kernels().solveLine(x, inverses, east, size);
    },
    rounding: () => Number.EPSILON * (8 + size / 2),
    enter: unchanged,
    leave: unchanged,
  };
}

/** For a constant diffusivity the sine transform makes B diagonal. */
function sineShifts({ width, height, size, along, across }: Stencil): Shifts {
  const eigenvaluesOf = (count: number, coupling: number): Float64Array =>
    new Float64Array(count).map(
      (_, k) => 4 * coupling * Math.sin((Math.PI * (k + 1)) / (2 * count + 2)) ** 2,
    );
  const [inX, inY] = [eigenvaluesOf(width, along[0]), eigenvaluesOf(height, across[0])];
  const transform = (x: Pointer): void =>
    sineTransformGrid(x, [width, height], 2 / Math.sqrt((width + 1) * (height + 1)));
  return {
    factorCost: 3,
    mostFactors: MOST_FACTORS,
    factor(shift, memory) {
      const inverses = memory.doubles(size);
      const entries = viewDoubles(inverses, size);
      for (let j = 0; j < height; j++) {
        for (let i = 0; i < width; i++) entries[j * width + i] = 1 / (inX[i] + inY[j] + shift);
      }
      return (x) => kernels().multiplyEntries(x, inverses, x, size, false);
    },
    rounding: () => 8 * Number.EPSILON,
    enter: transform,
    leave: transform,
  };
}

function sparseShifts(stencil: Stencil, scratch: Scratch): Shifts {
  const { size } = stencil;
  const operator = operatorOf(stencil, scratch);
  return {
    factorCost: 15,
    mostFactors: Math.max(1, Math.min(MOST_FACTORS, Math.floor(MOST_FACTORED / size))),
    factor(shift, memory) {
      const solver = operator.factor({ re: shift, im: 0 }, memory);
      return (x) => solver.solve(x, "real");
    },
    // The inverse has no negative entry, so one solve gives the effect of rounding the whole diagonal one way.
    rounding: (solve) =>
      withScratch((work) => {
        const diagonal = work.copyIn(diagonalOf(stencil));
        solve(diagonal);
        return Number.EPSILON * (8 + maxNorm(diagonal, size));
      }),
    enter: unchanged,
    leave: unchanged,
  };
}
