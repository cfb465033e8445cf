/** The Black-Scholes and Merton operators in x = log S, without the discounting. */
import { bandEntries, denseEntries, type Entries, sparseEntries } from "../../linalg/entries.js";
import { jumpGain } from "../models.js";
import type { MertonModel } from "../types.js";
import { type Differences, RADIUS, ROW, transportRow } from "./differences.js";
import { envelopeAt } from "./envelope.js";
import type { Run } from "./jumps.js";
import { isWallNode, type Layout } from "./layout.js";

/** Up to this size, or from this share of entries, dense elimination is the quicker. */
const SMALL = 150;
const DENSE_SHARE = 0.2;

/** The rows of σ²/2·∂² + drift·∂ − λ for u over the envelope. An end only grows as the envelope would. */
function localRows(model: MertonModel, velocity: number, layout: Layout, axis: Differences): Run[] {
  const { nodes } = axis;
  const diffusion = model.volatility ** 2 / 2;
  const drift = velocity - diffusion - model.jumpRate * jumpGain(model);
  const rows = new Float64Array(nodes.length * ROW);
  return Array.from(nodes, (x, i) => {
    const { slope, bend } = envelopeAt(layout.envelope, x);
    const row = rows.subarray(i * ROW, (i + 1) * ROW);
    if (i > 0 && i < nodes.length - 1) transportRow(axis, i, diffusion, drift + 2 * diffusion * slope, row);
    row[RADIUS] += diffusion * bend + drift * slope - model.jumpRate;
    const first = Math.max(0, i - RADIUS);
    return { first, values: row.subarray(first - i + RADIUS, nodes.length - i + RADIUS) };
  });
}

/** Sums the runs of each row into a matrix with `slots` entries, of which `slotOf` gives the order. */
function summed(
  rows: readonly Run[][],
  slots: number,
  slotOf: (i: number, j: number) => number,
): Float64Array {
  const matrix = new Float64Array(slots);
  rows.forEach((runs, i) => {
    for (const { first, values } of runs) {
      for (let k = 0; k < values.length; k++) matrix[slotOf(i, first + k)] += values[k];
    }
  });
  return matrix;
}

function sparseOf(rows: readonly Run[][]): Entries {
  const [columns, values, rowStarts]: number[][] = [[], [], [0]];
  for (const runs of rows) {
    const start = columns.length;
    for (const run of [...runs].sort((a, b) => a.first - b.first)) {
      const last = columns.length > start ? columns[columns.length - 1] : -1;
      const shared = values.length - 1 - last;
      run.values.forEach((value, k) => {
        if (run.first + k <= last) values[shared + run.first + k] += value;
        else {
          columns.push(run.first + k);
          values.push(value);
        }
      });
    }
    rowStarts.push(columns.length);
  }
  return sparseEntries(
    rows.length,
    Int32Array.from(rowStarts),
    Int32Array.from(columns),
    Float64Array.from(values),
  );
}

/** The generator on `axis`, in a frame in which the forward moves at `velocity`. `jumps` are the `jumpRows`, if any. */
export function oneFactorGenerator(
  model: MertonModel,
  velocity: number,
  layout: Layout,
  axis: Differences,
  jumps: readonly Run[],
): Entries {
  const size = axis.nodes.length;
  const rows = localRows(model, velocity, layout, axis).map((local, i) =>
    isWallNode(layout, i, size) ? [] : jumps.length > 0 ? [local, jumps[i]] : [local],
  );
  if (jumps.length === 0)
    return bandEntries(
      size,
      RADIUS,
      RADIUS,
      summed(rows, size * ROW, (i, j) => (RADIUS + j - i) * size + i),
    );
  const count = jumps.reduce((sum, { values }) => sum + values.length, 0);
  if (size > SMALL && count < DENSE_SHARE * size ** 2) return sparseOf(rows);
  return denseEntries(
    size,
    summed(rows, size ** 2, (i, j) => i * size + j),
  );
}
