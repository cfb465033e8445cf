/** The nodes and weights of the Cauchy test, which depend on no transform. */
import { heapIntegers } from "../../wasm/heap.js";
import { Resident } from "../../wasm/resident.js";
import { writeDoubles } from "../../wasm/scratch.js";
import { MARGIN } from "./units.js";

/**
 * Nodes z(u) = a·(cos θ·(cosh u − 1) + i·sin θ·sinh u) at equal steps in u, measured from the line's foot,
 * and one row of quadrature weights for each test function φ_v(z) = exp(−(log(z + a) − v)²/1.28).
 */
export interface Ladder {
  /** Even. */
  readonly count: number;
  readonly rowCount: number;
  /** Σ|weight| for each row. */
  readonly rowWeight: Float64Array;
  /** The nodes' real parts, their imaginary parts, the weights and the rows, the last two laid out as `cauchySums` reads them. */
  readonly tables: Resident;
  /** The offset of the rows in `tables`, in bytes. The weights are at 16·count. */
  readonly rowsOffset: number;
}

/** Beyond this distance from v in ln|z|, a test function underflows. */
const SUPPORT = 29.5;

const lines = new Map<number, Ladder>();
let wedge: Ladder | undefined;

/** The ladder on the line itself, with test functions up to ω = 2^octaves. */
export function lineLadder(octaves: number): Ladder {
  const ladder = lines.get(octaves) ?? buildLadder(0, 1, 0.14, octaves);
  lines.set(octaves, ladder);
  return ladder;
}

/** The ladder on a wedge 10° right of the line, along which delays decay. */
export function wedgeLadder(): Ladder {
  const angle = (80 * Math.PI) / 180;
  wedge ??= buildLadder(Math.cos(angle), Math.sin(angle), 0.02, 16);
  return wedge;
}

function buildLadder(cos: number, sin: number, step: number, octaves: number): Ladder {
  const count = 2 * Math.ceil(((octaves + 1) * Math.LN2 - Math.log(MARGIN) + 7) / step / 2);
  const u = Float64Array.from({ length: count }, (_, j) => j * step);
  const re = u.map((x) => MARGIN * cos * (Math.cosh(x) - 1));
  const im = u.map((x) => MARGIN * sin * Math.sinh(x));
  const logs = re.map((x, j) => Math.log(Math.hypot(x + MARGIN, im[j])));
  const angles = re.map((x, j) => Math.atan2(im[j], x + MARGIN));
  const slopeRe = u.map((x) => (step / Math.PI) * MARGIN * cos * Math.sinh(x));
  const slopeIm = u.map((x) => (step / Math.PI) * MARGIN * sin * (x === 0 ? 0.5 : Math.cosh(x)));
  const slopes = slopeRe.map((x, j) => Math.hypot(x, slopeIm[j]));

  const centres: number[] = [];
  for (let v = Math.log(MARGIN); v < octaves * Math.LN2; v += 0.5) centres.push(v);
  const pairsBelow = (limit: number): number => 2 * Math.floor(logs.filter((x) => x < limit).length / 2);
  const rows = centres.flatMap((v) => [
    pairsBelow(v - SUPPORT),
    pairsBelow(v + SUPPORT) - pairsBelow(v - SUPPORT),
  ]);

  const weights = new Float64Array(3 * rows.reduce((sum, entry, k) => sum + (k % 2) * entry, 0));
  const rowWeight = new Float64Array(centres.length);
  let pair = 0;
  for (const [row, v] of centres.entries()) {
    for (let j = rows[2 * row]; j < rows[2 * row] + rows[2 * row + 1]; j++) {
      const size = Math.exp((angles[j] ** 2 - (logs[j] - v) ** 2) / 1.28);
      const phase = (-2 * (logs[j] - v) * angles[j]) / 1.28;
      const x = size * Math.cos(phase);
      const y = size * Math.sin(phase);
      const at = pair + (j % 2);
      weights[at] = x * slopeRe[j] - y * slopeIm[j];
      weights[at + 2] = x * slopeIm[j] + y * slopeRe[j];
      weights[at + 4] = size * slopes[j];
      rowWeight[row] += size * slopes[j];
      pair += 6 * (j % 2);
    }
  }

  const rowsOffset = 8 * (2 * count + weights.length);
  const tables = new Resident(rowsOffset + 4 * rows.length, (pointer) => {
    writeDoubles(pointer, re);
    writeDoubles(pointer + 8 * count, im);
    writeDoubles(pointer + 16 * count, weights);
    heapIntegers().set(rows, (pointer + rowsOffset) / 4);
  });
  return { count, rowCount: centres.length, rowWeight, tables, rowsOffset };
}
