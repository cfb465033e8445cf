/** Prices and Greeks between the nodes of a grid in the spot and the variance. */
import { place, placedMap } from "../../../linalg/direct/placed.js";
import { readDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Quote } from "../../problem.js";
import { stencilAround, weigh } from "../../stencil.js";
import { type Contract, forcingAdder, type Legs, quoteBeyond } from "../contract.js";
import type { Differenced } from "./differences.js";
import { edgeValue, isUnknown, type SpotGrid } from "./grid.js";

/** Quintic interpolation, whose error lies below that of an extrapolated solution. */
const READ_NODES = 6;

/** The values at all nodes, variance fastest. `factors` multiply the legs of the edge values. */
function withEdges(contract: Contract, grid: SpotGrid, unknowns: Float64Array, factors: Legs): Float64Array {
  const { spots, variances, height } = grid;
  const field = new Float64Array(spots.length * variances.length);
  for (let i = 0; i < spots.length; i++) {
    const { stock, bond } = edgeValue(contract, grid, i);
    const start = i * variances.length;
    field.fill(stock * factors.stock + bond * factors.bond, start, start + variances.length);
    if (isUnknown(grid, i, 0)) field.set(unknowns.subarray((i - 1) * height, i * height), start);
  }
  return field;
}

function ratesOf(contract: Contract, { matrix, forcing }: Differenced, unknowns: Float64Array): Float64Array {
  return withScratch((scratch) => {
    const rates = scratch.doubles(matrix.size);
    placedMap(place(matrix, scratch)).multiply(scratch.copyIn(unknowns), rates, "real");
    forcingAdder(contract, forcing, scratch)(rates, contract.expiry, 1);
    return readDoubles(rates, matrix.size);
  });
}

/** The quotes at the contract's points, from the `unknowns` at expiry. Theta comes from the equation. */
export function readGrid(
  contract: Contract,
  grid: SpotGrid,
  system: Differenced,
  unknowns: Float64Array,
): Quote[] {
  const { rate, dividend, expiry } = contract;
  const { spots, variances } = grid;
  const [stock, bond] = [Math.exp(-dividend * expiry), Math.exp(-rate * expiry)];
  const values = withEdges(contract, grid, unknowns, { stock, bond });
  const decays = { stock: -dividend * stock, bond: -rate * bond };
  const rates = withEdges(contract, grid, ratesOf(contract, system, unknowns), decays);
  const end = spots[spots.length - 1];
  return contract.points.map((point) => {
    if (point.spot > end) return quoteBeyond(contract, point, 1, end);
    const across = stencilAround(spots, point.spot, READ_NODES);
    const up = stencilAround(
      variances,
      Math.min(point.variance, variances[variances.length - 1]),
      READ_NODES,
    );
    const line = (field: Float64Array, weights: number[]): number[] =>
      across.value.map((_, k) => weigh(weights, field, (across.first + k) * variances.length + up.first));
    const atVariance = line(values, up.value);
    return {
      price: weigh(across.value, atVariance, 0),
      delta: weigh(across.slope, atVariance, 0),
      gamma: weigh(across.bend, atVariance, 0),
      theta: -weigh(across.value, line(rates, up.value), 0),
      vega: 2 * Math.sqrt(point.variance) * weigh(across.value, line(values, up.slope), 0),
      error: 0,
    };
  });
}
