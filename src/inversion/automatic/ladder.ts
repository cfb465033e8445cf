/** The nodes and weights of the Cauchy test, which depend on no transform. */
import { cached } from "../../core/cache.js";
import { heapIntegers } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { withScratch, writeDoubles } from "../../wasm/scratch.js";
import { MARGIN } from "./units.js";

/**
 * Nodes z(u) = a·(cos θ·(cosh u − 1) + i·sin θ·sinh u) at equal steps in u, measured from the line's foot,
 * and one row of quadrature weights for each test function φ_v(z) = exp(−(log(z + a) − v)²/SPREAD).
 */
export interface Ladder {
  /** Even. */
  readonly count: number;
  readonly rowCount: number;
  /** Σ|weight| for each row, once `tables` has been pinned. */
  readonly rowWeight: Float64Array;
  /** The nodes' real parts, their imaginary parts, the weights and the rows, the last two laid out as `cauchySums` reads them. */
  readonly tables: Resident;
  /** The offset of the rows in `tables`, in bytes. The weights are at 16·count. */
  readonly rowsOffset: number;
}

const SPREAD = 1.28;

/** Beyond this distance from v in ln|z|, a test function underflows. */
const SUPPORT = 29.5;

const lines = new Map<number, Ladder>();
let wedge: Ladder | undefined;

/** The ladder on the line itself, with test functions up to ω = 2^octaves. */
export function lineLadder(octaves: number): Ladder {
  return cached(lines, octaves, () => buildLadder(0, 1, 0.14, octaves));
}

/** The ladder on a wedge 10° right of the line, along which delays decay. */
export function wedgeLadder(): Ladder {
  const angle = (80 * Math.PI) / 180;
  wedge ??= buildLadder(Math.cos(angle), Math.sin(angle), 0.02, 16);
  return wedge;
}

function buildLadder(cos: number, sin: number, step: number, octaves: number): Ladder {
  const count = 2 * Math.ceil(((octaves + 1) * Math.LN2 - Math.log(MARGIN) + 7) / step / 2);
  const nodes = nodesOf(cos, sin, step, count);
  const logs = nodes.subarray(2 * count, 3 * count);

  const centres: number[] = [];
  const rows: number[] = [];
  let weightCount = 0;
  for (let v = Math.log(MARGIN), first = 0, end = 0; v < octaves * Math.LN2; v += 0.5) {
    while (logs[first + 1] < v - SUPPORT) first += 2;
    while (logs[end + 1] < v + SUPPORT) end += 2;
    centres.push(v);
    rows.push(first, end - first);
    weightCount += end - first;
  }

  const rowWeight = new Float64Array(centres.length);
  const rowsOffset = 8 * (2 * count + 3 * weightCount);
  const tables = new Resident(rowsOffset + 4 * rows.length, (pointer) =>
    withScratch((scratch) => {
      const given = scratch.copyIn(nodes.subarray(2 * count));
      writeDoubles(pointer, nodes.subarray(0, 2 * count));
      heapIntegers().set(rows, (pointer + rowsOffset) / 4);
      for (let row = 0, to = pointer + 16 * count; row < centres.length; row++) {
        const first = given + 8 * rows[2 * row];
        rowWeight[row] = kernels().cauchyWeights(
          first,
          8 * count,
          rows[2 * row + 1],
          centres[row],
          SPREAD,
          to,
        );
        to += 24 * rows[2 * row + 1];
      }
    }),
  );
  return { count, rowCount: centres.length, rowWeight, tables, rowsOffset };
}

/** Seven arrays of `count`, end to end: the two parts of z, of log(z + a) and of dz/π, and |dz|/π. */
function nodesOf(cos: number, sin: number, step: number, count: number): Float64Array {
  const nodes = new Float64Array(7 * count);
  for (let j = 0; j < count; j++) {
    const cosh = Math.cosh(j * step);
    const sinh = Math.sinh(j * step);
    const re = MARGIN * cos * (cosh - 1);
    const im = MARGIN * sin * sinh;
    const slopeRe = (step / Math.PI) * MARGIN * cos * sinh;
    const slopeIm = (step / Math.PI) * MARGIN * sin * (j === 0 ? 0.5 : cosh);
    nodes[j] = re;
    nodes[count + j] = im;
    nodes[2 * count + j] = Math.log(Math.hypot(re + MARGIN, im));
    nodes[3 * count + j] = Math.atan2(im, re + MARGIN);
    nodes[4 * count + j] = slopeRe;
    nodes[5 * count + j] = slopeIm;
    nodes[6 * count + j] = Math.hypot(slopeRe, slopeIm);
  }
  return nodes;
}
