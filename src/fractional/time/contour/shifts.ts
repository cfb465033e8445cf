/** Solves with B + σ·I for σ > 0, in the quickest way that the stencil allows. */
import { sineTransformGrid } from "../../../linalg/fft/sine.js";
import { addMultiple, maxNorm } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch, viewDoubles } from "../../../wasm/scratch.js";
import { factoriserOf } from "../sparse.js";
import { couplingOf, diagonalOf, neighbourOf, placeStencil, type Stencil } from "../stencil.js";

export interface Shifted {
  /** Replaces x by (B + σ·I)⁻¹x. */
  solve(x: Pointer): void;
  /** The relative error that rounding may leave in that. */
  readonly rounding: number;
}

export interface Shifts {
  /** The cost of a factorisation, in solves. */
  readonly factorCost: number;
  /** How many factorisations fit in memory together. */
  readonly mostFactors: number;
  factor(shift: number, scratch: Scratch): Shifted;
  /** Changes a vector to the coordinates in which the solves work, and back. Both keep its Euclidean norm. */
  enter(x: Pointer): void;
  leave(x: Pointer): void;
}

/** The unknowns of all the sparse factorisations that are kept together, at about 420 bytes each. */
const MOST_FACTORED = 4_400_000;
const MOST_FACTORS = 12;
const MOST_CORRECTIONS = 4;
/** The bound on rounding along a line is a worst case, so it may be this many times the tolerance. */
const LINE_SLACK = 4;
const ROUNDING = 8 * Number.EPSILON;
const unchanged = (): void => {};

/** @param tolerance A solve that rounding may leave less accurate than this is refined. */
export function shiftsOf(stencil: Stencil, tolerance: number, scratch: Scratch): Shifts {
  const isEven = (couplings: Float64Array): boolean => couplings.every((value) => value === couplings[0]);
  if (stencil.height === 1) return lineShifts(stencil, LINE_SLACK * tolerance, scratch);
  return isEven(stencil.along) && isEven(stencil.across)
    ? sineShifts(stencil)
    : sparseShifts(stencil, tolerance, scratch);
}

function lineShifts(stencil: Stencil, tolerance: number, scratch: Scratch): Shifts {
  const { size } = stencil;
  const { east, rest } = placeStencil(stencil, scratch);
  return {
    factorCost: 3,
    mostFactors: MOST_FACTORS,
    factor(shift, memory) {
      const inverses = memory.doubles(2 * size);
      kernels().factorLines(inverses, east, rest, size, shift, 0);
      const solve = (x: Pointer): void => kernels().solveLine(x, inverses, east, size);
      const plain = { solve, rounding: ROUNDING + (Number.EPSILON * size) / 2 };
      return plain.rounding <= tolerance ? plain : refined(plain, stencil, shift, memory);
    },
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
      return { solve: (x) => kernels().multiplyEntries(x, inverses, x, size, false), rounding: ROUNDING };
    },
    enter: transform,
    leave: transform,
  };
}

function sparseShifts(stencil: Stencil, tolerance: number, scratch: Scratch): Shifts {
  const { size } = stencil;
  const factorise = factoriserOf(stencil, scratch);
  return {
    factorCost: 15,
    mostFactors: Math.max(1, Math.min(MOST_FACTORS, Math.floor(MOST_FACTORED / size))),
    factor(shift, memory) {
      const solver = factorise({ re: shift, im: 0 }, memory);
      const solve = (x: Pointer): void => solver.solve(x, "real");
      // The inverse has no negative entry, so one solve gives the effect of rounding the whole diagonal one way.
      const diagonal = memory.copyIn(diagonalOf(stencil));
      solve(diagonal);
      const plain = { solve, rounding: ROUNDING + Number.EPSILON * maxNorm(diagonal, size) };
      memory.release(diagonal);
      return plain.rounding <= tolerance ? plain : refined(plain, stencil, shift, memory);
    },
    enter: unchanged,
    leave: unchanged,
  };
}

/**
 * Where the diffusivity is far higher than around it, the diagonal of B loses the little by which it exceeds the
 * couplings, and along a long line rounding adds up. A residual that is summed from fluxes suffers little from
 * either, so each correction by it gains as many digits again.
 */
function refined({ solve, rounding }: Shifted, stencil: Stencil, shift: number, scratch: Scratch): Shifted {
  const { size, width } = stencil;
  const { east, north } = placeStencil(stencil, scratch);
  const leakOf = (k: number): number =>
    [0, 1, 2, 3].reduce(
      (sum, side) => sum + (neighbourOf(stencil, k, side) < 0 ? couplingOf(stencil, k, side) : 0),
      shift,
    );
  const losses = scratch.copyIn(new Float64Array(size).map((_, k) => -leakOf(k)));
  const [b, residual] = [scratch.doubles(size), scratch.doubles(size)];
  const corrections = rounding < 1e-7 ? 1 : MOST_CORRECTIONS;
  return {
    rounding: Math.max(8 * ROUNDING, (Number.EPSILON * Math.sqrt(width)) / 2) + rounding ** (corrections + 1),
    solve(x) {
      const { moveFluxes, multiplyEntries } = kernels();
      copyDoubles(x, b, size);
      solve(x);
      for (let k = 0; k < corrections; k++) {
        copyDoubles(b, residual, size);
        multiplyEntries(residual, losses, x, size, true);
        moveFluxes(residual, x, east, 1, size - 1);
        moveFluxes(residual, x, north, width, size - width);
        solve(residual);
        addMultiple(x, residual, size, 1, 0, "real");
      }
    },
  };
}
