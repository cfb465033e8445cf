/**
 * A region that is sure to hold the numerical range of a matrix, read off its entries.
 *
 * With A = P + iQ, P and Q Hermitian, every point z of the range has Re z + s·|Im z| ≤ λmax(P ± sQ), and
 * Gershgorin's discs bound that eigenvalue. For central differences of convection and diffusion the
 * half-planes trace the parabola that the range really fills.
 *
 * @see Johnson, "A Gersgorin inclusion set for the field of values of a finite matrix" (1973).
 */
import { type Entries, type SparseLayout, toSparse } from "../../linalg/entries.js";

/** The points with Re z + slope·|Im z| ≤ bound for each of the half-planes. With none, the whole plane. */
export type Enclosure = readonly { readonly slope: number; readonly bound: number }[];

const SLOPES = [0, 0.125, 0.5, 2, 16];

/** No finite-element mass matrix of low order has an eigenvalue below this share of its diagonal. */
const LEAST_MASS_SHARE = 1 / 8;

/** The greatest real part that the region allows at the imaginary part `frequency` ≥ 0. */
export function edgeAt(enclosure: Enclosure, frequency: number): number {
  let edge = Infinity;
  for (const { slope, bound } of enclosure) edge = Math.min(edge, bound - slope * frequency);
  return edge;
}

/** The region for M⁻¹A. It is the whole plane unless M looks symmetric and positive definite. */
export function enclosureOf(matrix: Entries, mass?: Entries): Enclosure {
  const weights = mass && massDiagonal(toSparse(mass));
  if (mass && !weights) return [];
  const { size } = matrix;
  const symmetric = new Float64Array(size);
  let skew: Float64Array | undefined;
  forEachPair(toSparse(matrix), (i, j, pRe, pIm, qRe, qIm) => {
    const p = i === j ? pRe : pIm === 0 ? Math.abs(pRe) : Math.hypot(pRe, pIm);
    symmetric[i] += p;
    if (i !== j) symmetric[j] += p;
    if (qRe === 0 && qIm === 0) return;
    skew ??= new Float64Array(SLOPES.length * size);
    const [squares, cross] = [qRe * qRe + qIm * qIm, 2 * Math.abs(pRe * qRe + pIm * qIm)];
    for (let k = 1; k < SLOPES.length; k++) {
      const s = SLOPES[k];
      const extra =
        i === j
          ? s * Math.abs(qRe)
          : lengthening(p, s * cross + s * s * squares, s * (Math.abs(qRe) + Math.abs(qIm)));
      skew[k * size + i] += extra;
      if (i !== j) skew[k * size + j] += extra;
    }
  });
  return SLOPES.map((slope, k) => {
    let bound = -Infinity;
    for (let i = 0; i < size; i++) {
      const edge = symmetric[i] + (skew ? skew[k * size + i] : 0);
      bound = Math.max(bound, weights ? Math.max(0, edge) / (LEAST_MASS_SHARE * weights[i]) : edge);
    }
    return { slope, bound };
  });
}

/** √(p² + square) − p, or its bound `most` where the squares leave the range of doubles. */
function lengthening(p: number, square: number, most: number): number {
  const total = p * p + square;
  return square > 1e-290 && total < Infinity ? square / (Math.sqrt(total) + p) : most;
}

function massDiagonal(mass: Entries<SparseLayout>): Float64Array | undefined {
  const diagonal = new Float64Array(mass.size);
  forEachPair(mass, (i, j, pRe) => {
    if (i === j) diagonal[i] = pRe;
  });
  let definite = diagonal.every((entry) => entry > 0);
  forEachPair(mass, (i, j, pRe, pIm, qRe, qIm) => {
    const scale = Math.sqrt(diagonal[i]) * Math.sqrt(diagonal[j]);
    if (Math.abs(qRe) + Math.abs(qIm) > 1e-14 * scale) definite = false;
    if (i !== j && Math.abs(pRe) + Math.abs(pIm) > 0.55 * scale) definite = false;
  });
  return definite ? diagonal : undefined;
}

/** Takes the entries of P and Q at one place. */
export type PairVisitor = (i: number, j: number, pRe: number, pIm: number, qRe: number, qIm: number) => void;

/** Visits each place where P or Q may have an entry, but only one of two mirrored places. */
export function forEachPair(
  { size, field, rowStarts, columns, values }: Entries<SparseLayout>,
  visit: PairVisitor,
): void {
  const complex = field === "complex";
  // Rows come in order, so the search for a mirrored entry only ever moves forward in its row.
  const cursors = rowStarts.slice(0, size);
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const j = columns[k];
      let m = cursors[j];
      while (m < rowStarts[j + 1] && columns[m] < i) m++;
      cursors[j] = m;
      const mirrored = m < rowStarts[j + 1] && columns[m] === i;
      if (mirrored && j < i) continue;
      const re = values[complex ? 2 * k : k] / 2;
      const im = complex ? values[2 * k + 1] / 2 : 0;
      const mirrorRe = mirrored ? values[complex ? 2 * m : m] / 2 : 0;
      const mirrorIm = mirrored && complex ? values[2 * m + 1] / 2 : 0;
      visit(i, j, re + mirrorRe, im - mirrorIm, im + mirrorIm, mirrorRe - re);
    }
  }
}
