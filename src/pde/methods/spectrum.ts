/** Estimates of where the spectrum lies, to place a contour by. None is a proof; the check on the result is. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { SingularMatrixError } from "../../core/errors.js";
import { Arnoldi, hessenbergOf } from "../../linalg/arnoldi.js";
import { storedOperator } from "../../linalg/direct/shifted.js";
import { type Entries, toSparse } from "../../linalg/entries.js";
import { doublesIn, type Operator } from "../../linalg/operator.js";
import { fillScattered } from "../../linalg/scatter.js";
import { eigenvalues, rightmost } from "../../linalg/small/eigenvalues.js";
import { fromTriplets } from "../../linalg/triplets.js";
import { norm, setQuotient } from "../../linalg/vector.js";
import { copyDoubles, withScratch } from "../../wasm/scratch.js";
import { edgeAt, enclosureOf, forEachPair } from "../krylov/enclosure.js";
import { withGenerator } from "../krylov/generator.js";

/** The Ritz values of `steps` shift-invert Arnoldi steps from a scattered vector, best near the real `shift`. */
function ritzValues(operator: Operator, shift: number, steps: number): Complex[] {
  const field = operator.mass?.field === "complex" ? "complex" : operator.field;
  return withScratch((scratch) => {
    const initial = scratch.doubles(doublesIn(operator.size, field));
    fillScattered(initial, doublesIn(operator.size, field), 1);
    return withGenerator({ operator, field, initial }, (generator) => {
      generator.setShift(shift);
      const arnoldi = new Arnoldi(operator.size, field, scratch);
      arnoldi.start(initial);
      while (arnoldi.steps < steps && !arnoldi.exhausted) arnoldi.step(generator.apply);
      const h = hessenbergOf(arnoldi, scratch);
      if (!Number.isFinite(h.norm())) return [];
      const values = eigenvalues(h).map((value) => new Complex(1).sub(value.inv()).mul(generator.shift));
      return values.filter((value) => Number.isFinite(value.abs()));
    });
  });
}

/** The Ritz values for time `t`. One that would overflow by then is taken for an artefact of rounding. */
export function eigenvaluesFor(operator: Operator, t: number, steps: number = 60): Complex[] {
  return ritzValues(operator, 12 / t, steps).filter(({ re }) => re * t < 700);
}

/** The eigenvalues that still matter at time `t`, beside the `poles`; never empty. */
export function livePoints(operator: Operator, t: number, poles: readonly ComplexLike[]): ComplexLike[] {
  const points = [...eigenvaluesFor(operator, t), ...poles];
  const top = rightmost(points);
  return points.length === 0 ? [new Complex(0)] : points.filter(({ re }) => (top - re) * t < 40);
}

/**
 * λmax(P + τQ), which bounds Re z + τ·Im z on the numerical range of W^½·A·W^−½ = P + iQ. The shift closes
 * in on it from Gershgorin's bound. `unit` is a difference too small to matter.
 */
export function rangeSupport(
  [matrix, mass]: readonly [Entries, Entries | undefined],
  weights: ArrayLike<number> | undefined,
  tau: number,
  unit: number,
): number {
  const part = rotatedPart(matrix, mass ? undefined : weights, tau);
  let shift = edgeAt(enclosureOf(part, mass), 0) + unit;
  if (!Number.isFinite(shift)) return Infinity;
  return withScratch((scratch) => {
    const operator = storedOperator(part, mass, scratch);
    for (let round = 0; ; round++) {
      const top = rightmost(ritzValues(operator, shift || unit, 20).filter(({ re }) => re <= shift + unit));
      if (round === 8 || !(shift - top > 4 * unit)) return top;
      shift = top + Math.max(unit, (shift - top) / 20);
    }
  });
}

/** P + τQ. */
function rotatedPart(matrix: Entries, weights: ArrayLike<number> | undefined, tau: number): Entries {
  const sparse = toSparse(matrix);
  const width = doublesIn(1, sparse.field);
  const scaled = sparse.values.slice();
  for (let i = 0; weights && i < sparse.size; i++) {
    for (let k = width * sparse.rowStarts[i]; k < width * sparse.rowStarts[i + 1]; k++) {
      scaled[k] *= Math.sqrt(weights[i] / weights[sparse.columns[Math.floor(k / width)]]);
    }
  }
  const [rows, columns, values]: number[][] = [[], [], []];
  forEachPair({ ...sparse, values: scaled }, (i, j, pRe, pIm, qRe, qIm) => {
    for (const sign of i === j ? [1] : [1, -1]) {
      rows.push(sign > 0 ? i : j);
      columns.push(sign > 0 ? j : i);
      values.push(pRe + tau * qRe, sign * (pIm + tau * qIm));
    }
  });
  return fromTriplets(sparse.size, rows, columns, values, "complex");
}

/**
 * About the least singular value of z − M⁻¹A, by inverse iteration. It is 0 at an eigenvalue, and Infinity
 * for an operator that cannot solve with its adjoint.
 */
export function leastSingularValue(operator: Operator, z: ComplexLike): number {
  const { size, mass } = operator;
  try {
    return withScratch((scratch) => {
      const solver = operator.factor(z, scratch);
      if (!solver.solveAdjoint || (mass && !mass.multiplyAdjoint)) return Infinity;
      const [x, y] = [scratch.doubles(2 * size), scratch.doubles(2 * size)];
      fillScattered(x, 2 * size, 1);
      for (let pass = 0; pass < 4; pass++) {
        setQuotient(y, x, 2 * size, norm(x, 2 * size));
        if (mass) mass.multiply(y, x, "complex");
        else copyDoubles(y, x, 2 * size);
        solver.solve(x, "complex");
        solver.solveAdjoint(x, "complex");
        copyDoubles(x, y, 2 * size);
        mass?.multiplyAdjoint?.(y, x, "complex");
      }
      return norm(x, 2 * size) ** -0.5 || 0;
    });
  } catch (error) {
    if (error instanceof SingularMatrixError) return 0;
    throw error;
  }
}
