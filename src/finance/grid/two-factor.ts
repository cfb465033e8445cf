import { type Entries, sparseEntries } from "../../linalg/entries.js";
import type { HestonModel } from "../types.js";
import { type Differences, RADIUS, ROW, transportRow } from "./differences.js";
import { envelopeAt } from "./envelope.js";
import { isWallNode, type Layout } from "./layout.js";

/**
 * Heston's operator in x = log S and v, without the discounting, for u over the envelope; v runs fastest:
 *
 *     v/2·u_xx + ρσv·u_xv + σ²v/2·u_vv + (velocity − v/2)·u_x + κ(θ − v)·u_v.
 *
 * The equation itself holds at v = 0, whether or not the Feller condition does. At the largest v only the
 * inward drift is kept in v. On a grid sheared by ρ/σ the mixed term goes, and leaves 1 − ρ² of u_xx.
 */
export function hestonGenerator(
  model: HestonModel,
  velocity: number,
  layout: Layout,
  spot: Differences,
  variance: Differences,
): Entries {
  const { kappa, theta, sigma, rho } = model;
  const [spots, variances] = [spot.nodes.length, variance.nodes.length];
  const size = spots * variances;
  const rowStarts = new Int32Array(size + 1);
  const [columns, values] = [new Int32Array(size * ROW * ROW), new Float64Array(size * ROW * ROW)];
  const [alongSpot, alongVariance] = [new Float64Array(ROW), new Float64Array(ROW)];
  const { shear } = layout;
  const isTilted = shear !== 0 && layout.envelope.powers.length > 1;
  let count = 0;
  for (let i = 0; i < spots; i++) {
    let envelope = envelopeAt(layout.envelope, spot.nodes[i]);
    const isInner = i > 0 && i < spots - 1;
    for (let j = 0; j < variances; rowStarts[i * variances + ++j] = count) {
      if (isWallNode(layout, i, spots)) {
        columns[count++] = i * variances + j;
        continue;
      }
      const v = variance.nodes[j];
      if (isTilted) envelope = envelopeAt(layout.envelope, spot.nodes[i] + shear * v);
      const { slope, bend } = envelope;
      const drift = velocity - v / 2;
      const isTop = j === variances - 1;
      const reversion = kappa * (theta - v) + rho * sigma * v * slope;
      const covariance = isTop || shear !== 0 ? 0 : rho * sigma * v;
      const diffusion = shear === 0 ? v / 2 : (v / 2) * (1 - rho) * (1 + rho);
      if (isInner) transportRow(spot, i, diffusion, drift + v * slope - shear * reversion, alongSpot);
      else alongSpot.fill(0);
      alongSpot[RADIUS] += (v / 2) * bend + drift * slope;
      transportRow(variance, j, (sigma * sigma * v) / 2, reversion, alongVariance);
      for (let a = 0; a < ROW; a++) {
        const mixed = isInner ? covariance * spot.slope[i * ROW + a] : 0;
        for (let b = 0; b < ROW; b++) {
          let value = mixed * variance.slope[j * ROW + b];
          if (b === RADIUS) value += alongSpot[a];
          if (a === RADIUS) value += alongVariance[b];
          if (value === 0 && (a !== RADIUS || b !== RADIUS)) continue;
          columns[count] = (i + a - RADIUS) * variances + j + b - RADIUS;
          values[count++] = value;
        }
      }
    }
  }
  return sparseEntries(size, rowStarts, columns.subarray(0, count), values.subarray(0, count), {
    grid: [variances, spots],
  });
}
