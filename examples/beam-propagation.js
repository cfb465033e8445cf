// Light in a coupler that splits one guide into four, as in section 4.3 of Kano, Brio and Moloney,
// "Application of Weeks method for the numerical inversion of the Laplace transform to the matrix
// exponential" (2005). Lengths are in micrometres.
//
// With A = (∂ₓₓ + k²n² − β²)/β², the envelope obeys u_z = iβ(I − √(I + A))·u. The (1, 1) Padé form of the root
// turns that into (4I + A)·u_z = −2iβA·u: a complex tridiagonal system with a mass matrix.
import { tridiagonal } from "bromwich/linalg";
import { evolve } from "bromwich/pde";

const [POINTS, DX, DZ] = [160, 0.25, 0.5];
const [WAVENUMBER, CORE_INDEX] = [(2 * Math.PI) / 1.064, 3.44746];
const PORTS = [-9.9, -3.3, 3.3, 9.9];
const x = Array.from({ length: POINTS }, (_, j) => (j - (POINTS - 1) / 2) * DX);
const beside = (value) => Array(POINTS - 1).fill(value);

/** Each stretch of the device, with the diagonal of ∂ₓₓ + k²n² on it. */
export const sections = [
  { length: 25, centres: [0], width: 4.4 },
  { length: 564.5, centres: [0], width: 26.4 },
  { length: 35.5, centres: PORTS, width: 4.4 },
].map(({ length, centres, width }) => {
  const index = (at) => (centres.some((centre) => Math.abs(at - centre) < width / 2) ? CORE_INDEX : 1);
  return { length, diagonal: x.map((at) => (WAVENUMBER * index(at)) ** 2 - 2 / DX ** 2) };
});

/** The lowest mode of a guide, with peak 1, and its β, by inverse iteration from above the spectrum. */
function lowestMode(diagonal) {
  const shift = (WAVENUMBER * CORE_INDEX) ** 2;
  const gaps = diagonal.map((entry) => shift - entry);
  const factors = tridiagonal(beside(-1 / DX ** 2), gaps, beside(-1 / DX ** 2)).factor();
  let [mode, peak] = [x.map(() => 1), 1];
  for (let pass = 0; pass < 30; pass++) {
    const next = factors.solve(mode);
    peak = Math.max(...next);
    mode = Array.from(next, (entry) => entry / peak);
  }
  return { mode, beta: Math.sqrt(shift - 1 / peak) };
}

/** The complex matrix shift·I + (re + i·im)·A. */
function pencil(diagonal, shift, re, im) {
  const outer = beside(1 / (DX * beta) ** 2).flatMap((a) => [re * a, im * a]);
  const main = diagonal.map((entry) => entry / beta ** 2 - 1).flatMap((a) => [shift + re * a, im * a]);
  return tridiagonal(outer, main, outer, { complex: true });
}

export const { mode, beta } = lowestMode(sections[0].diagonal);

/** The field at the end of the device, interleaved. */
export function propagate(settings) {
  let [field, converged] = [mode.flatMap((entry) => [entry, 0]), true];
  for (const { length, diagonal } of sections) {
    const problem = {
      mass: pencil(diagonal, 4, 1, 0),
      matrix: pencil(diagonal, 0, 0, -2 * beta),
      initial: field,
    };
    // The paper's σ = 3.898 and b = 8.4 are for one step, and its b is half of ours.
    const paper = { method: "weeks", steps: length / DZ, terms: 64, sigma: 3.898 / DZ, b: (2 * 8.4) / DZ };
    const result = evolve(problem, length, { ...paper, ...settings });
    [field, converged] = [result.values, converged && result.converged];
  }
  return { field, converged };
}

export const { field, converged } = propagate({ tolerance: 1e-6 });

const powerWhere = (isInside) =>
  x.reduce((sum, at, j) => sum + (isInside(at) ? field[2 * j] ** 2 + field[2 * j + 1] ** 2 : 0), 0);
export const shares = PORTS.map(
  (port) => powerWhere((at) => Math.abs(at - port) < 2.2) / powerWhere(() => true),
);

const percentages = shares.map((share) => `${(100 * share).toFixed(2)}%`).join(", ");
console.log(`β = ${beta.toFixed(4)}; power in the four ports: ${percentages}; converged: ${converged}`);
