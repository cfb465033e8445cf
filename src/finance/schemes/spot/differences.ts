/**
 * Three-point differences for
 * u_t = s²v·u_ss/2 + ρσsv·u_sv + σ²v·u_vv/2 + (r − q)s·u_s + κ(θ − v)·u_v − r·u.
 * All are central but that of κ(θ − v)·u_v, which looks forward at v = 0 and backward above 1 and θ.
 *
 * @see in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations" (2011).
 */
import { type Entries, sparseEntries } from "../../../linalg/entries.js";
import { type Stencil, stencilAt } from "../../stencil.js";
import type { HestonModel } from "../../types.js";
import { type Contract, forwardsBeyond, type Legs, zeroLegs } from "../contract.js";
import { edgeValue, isUnknown, type SpotGrid } from "./grid.js";

/** The terms of the equation. In the Heston model the last two share −r·u. */
export type Part = "mixed" | "spot" | "variance";

/** u′ = matrix·u + forcing. */
export interface Differenced {
  readonly matrix: Entries;
  readonly forcing: Legs<Float64Array>;
}

/** A row reaches one spot and two variances to either side. It is held as three runs of `RUN` weights. */
const RUN = 5;
const CENTRE = RUN + 2;
const LONGEST_ROW = 10;

/** The weights in s, with the weight of the given slope if `i` is the last spot. */
interface SpotWeights extends Pick<Stencil, "slope" | "bend"> {
  readonly given: { readonly slope: number; readonly bend: number };
}

function spotWeights(spots: Float64Array, i: number): SpotWeights {
  if (i < spots.length - 1) return { ...stencilAt(spots, i - 1, 3, spots[i]), given: { slope: 0, bend: 0 } };
  const gap = spots[i] - spots[i - 1];
  return { slope: [0, 0, 0], bend: [2 / gap ** 2, -2 / gap ** 2, 0], given: { slope: 1, bend: 2 / gap } };
}

/** The run of the terms in v alone, and that of ρσv·∂/∂v. */
function varianceRuns(model: HestonModel, variances: Float64Array, j: number): [Float64Array, Float64Array] {
  const { kappa, theta, sigma, rho } = model;
  const [own, mixed, v] = [new Float64Array(RUN), new Float64Array(RUN), variances[j]];
  const back = j === 0 ? 0 : j > 1 && v > 1 && v > theta ? 2 : 1;
  const upwind = stencilAt(variances, j - back, 3, v);
  for (let k = 0; k < 3; k++) own[2 - back + k] = kappa * (theta - v) * upwind.slope[k];
  if (j === 0) return [own, mixed];
  const central = stencilAt(variances, j - 1, 3, v);
  for (let k = 0; k < 3; k++) {
    own[1 + k] += ((sigma ** 2 * v) / 2) * central.bend[k];
    mixed[1 + k] = rho * sigma * v * central.slope[k];
  }
  return [own, mixed];
}

/** Writes the weights of one node to `row`, and returns that of the given slope. */
type RowWriter = (i: number, j: number, row: Float64Array) => number;

function rowWriter(contract: Contract, grid: SpotGrid, parts: readonly Part[]): RowWriter {
  const { model, rate, dividend } = contract;
  const { spots, variances, width, height } = grid;
  const across = Array.from({ length: width }, (_, k) => spotWeights(spots, k + 1));
  const up =
    model.name === "heston" && Array.from({ length: height }, (_, j) => varianceRuns(model, variances, j));
  const [mixed, spot, variance] = ["mixed", "spot", "variance"].map((part) => +parts.includes(part as Part));
  const decay = rate * (up ? (spot + variance) / 2 : spot);
  return (i, j, row) => {
    const { slope, bend, given } = across[i - 1];
    const s = spots[i];
    const diffusion = (spot * s * s * variances[j]) / 2;
    const drift = spot * (rate - dividend) * s;
    row.fill(0);
    for (let k = 0; k < 3; k++) {
      for (let l = 1; up && l < 4; l++) row[k * RUN + l] = mixed * s * slope[k] * up[j][1][l];
      row[k * RUN + 2] += diffusion * bend[k] + drift * slope[k];
    }
    for (let l = 0; up && l < RUN; l++) row[RUN + l] += variance * up[j][0][l];
    row[CENTRE] -= decay;
    return diffusion * given.bend + drift * given.slope;
  };
}

/**
 * The sum of `parts` on the unknowns; weights that fall on an edge go to the forcing. With `spotFastest`,
 * which is for the part "spot" alone, the unknowns are transposed, so that the matrix is tridiagonal.
 */
export function differenced(
  contract: Contract,
  grid: SpotGrid,
  parts: readonly Part[] = ["mixed", "spot", "variance"],
  spotFastest: boolean = false,
): Differenced {
  const { width, height } = grid;
  const size = width * height;
  const [spotStep, varianceStep] = spotFastest ? [1, width] : [height, 1];
  const [write, row] = [rowWriter(contract, grid, parts), new Float64Array(3 * RUN)];
  const rowStarts = new Int32Array(size + 1);
  const [columns, values] = [new Int32Array(LONGEST_ROW * size), new Float64Array(LONGEST_ROW * size)];
  const forcing = zeroLegs(size);
  const farSlope = forwardsBeyond(contract, 1);
  let count = 0;
  for (let at = 0; at < size; at++) {
    const i = 1 + (Math.floor(at / spotStep) % width);
    const j = Math.floor(at / varianceStep) % height;
    forcing.stock[at] = farSlope * write(i, j, row);
    for (let k = 0; k < row.length; k++) {
      if (row[k] === 0 && k !== CENTRE) continue;
      const across = Math.floor(k / RUN) - 1;
      const up = (k % RUN) - 2;
      if (isUnknown(grid, i + across, j + up)) {
        columns[count] = at + across * spotStep + up * varianceStep;
        values[count++] = row[k];
        continue;
      }
      const { stock, bond } = edgeValue(contract, grid, i + across);
      forcing.stock[at] += row[k] * stock;
      forcing.bond[at] += row[k] * bond;
    }
    rowStarts[at + 1] = count;
  }
  const shape = spotFastest ? ([width, height] as const) : ([height, width] as const);
  const matrix = sparseEntries(size, rowStarts, columns.subarray(0, count), values.subarray(0, count), {
    grid: shape,
  });
  return { matrix, forcing };
}
