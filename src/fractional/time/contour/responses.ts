/** The solution at one time of the scalar equations D_t^α y + λ·y = r(t), for all the λ of a table. */
import { gaussLegendre, type RealRule } from "../../../core/gauss.js";
import { addProduct, SmallMatrix, zeroMatrix } from "../../../linalg/small/matrix.js";
import { KEPT } from "../../../pde/forcing/panels.js";
import { heapDoubles } from "../../../wasm/heap.js";
import { fillDoubles, type Pointer, type Scratch, viewDoubles, writeDoubles } from "../../../wasm/scratch.js";
import type { History } from "./history.js";
import { type Octaves, octaveOf, TERMS } from "./octaves.js";
import type { Piece } from "./stretch.js";

/** Exact for a piece times a term of the kernel. */
const POINTS = (KEPT + TERMS) / 2;

/** Writes factor·Tⱼ(x) for j below `TERMS`, from index `at` on. */
function writeChebyshev(out: Float64Array, at: number, x: number, factor: number): void {
  out[at] = factor;
  out[at + 1] = factor * x;
  for (let j = at + 2; j < at + TERMS; j++) out[j] = 2 * x * out[j - 1] - out[j - 2];
}

/** Adds y(t) for y(0) = 1 and r = 0 to the column `out`. `terms` is a column of `TERMS` to work in. */
export function addRelaxation(out: SmallMatrix, octaves: Octaves, t: number, terms: SmallMatrix): void {
  const octave = octaveOf(t);
  const table = octaves.relaxation(octave);
  writeChebyshev(heapDoubles(), terms.pointer / 8, 2 * (t / 2 ** octave) - 3, 1);
  addProduct(out, table, terms);
}

/** The index of the piece with start < t ≤ end. */
export function pieceAt(pieces: readonly Piece[], t: number): number {
  let [low, high] = [0, pieces.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pieces[middle].end < t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * ∫ e(τ)·r(t − τ) dτ for each amount r of a history. The shortest lags, where e is singular, lie in one piece and are
 * inverted exactly. On each later octave e is a polynomial, so it meets the pieces in a few moments.
 */
export class Convolution {
  private readonly rule: RealRule = gaussLegendre(POINTS, 0, 1);
  /** For each piece, a matrix with a row for each power and a column for each shape. */
  private readonly pieces: SmallMatrix[];
  private readonly moments: SmallMatrix;
  private readonly left: Pointer;
  private readonly right: Pointer;
  private readonly mixed: Pointer;

  constructor(
    private readonly history: History,
    scratch: Scratch,
  ) {
    const { shapes, pieces } = history;
    let at = scratch.doubles(pieces.reduce((sum, { powers }) => sum + powers.length * powers[0].length, 0));
    this.pieces = pieces.map(({ powers }) => {
      const matrix = new SmallMatrix(powers.length, powers[0].length, "real", at);
      for (const [j, amounts] of powers.entries())
        for (const [k, amount] of amounts.entries()) matrix.set(j, k, amount);
      at += 8 * matrix.doubles;
      return matrix;
    });
    this.moments = zeroMatrix(TERMS, shapes.length, "real", scratch);
    [this.left, this.right, this.mixed] = [0, 1, 2].map(() => scratch.doubles(TERMS * POINTS));
  }

  /** Adds y(t) for y(0) = 0 to `out`, which has a column for each shape. */
  addTo(out: SmallMatrix, octaves: Octaves, t: number): void {
    const { moments, history } = this;
    let index = pieceAt(history.pieces, t);
    let octave = octaveOf(t - history.pieces[index].start);
    this.addRecent(out, octaves.recent(octave), index, t, 2 ** octave);
    for (; index >= 0; octave++) {
      fillDoubles(moments.pointer, moments.doubles, 0);
      const unit = 2 ** octave;
      for (; index >= 0; index--) {
        this.addMoments(index, t, unit);
        if (t - history.pieces[index].start > 2 * unit) break;
      }
      addProduct(out, octaves.kernel(octave), moments);
    }
  }

  /** The lags below `unit`: the piece is written in powers of the time since t − unit. */
  private addRecent(out: SmallMatrix, table: SmallMatrix, index: number, t: number, unit: number): void {
    const { start, end } = this.history.pieces[index];
    const piece = this.pieces[index];
    const [offset, ratio] = [(t - start - unit) / (end - start), unit / (end - start)];
    const shift = new SmallMatrix(piece.rows, piece.rows, "real", this.left);
    let column = new Float64Array(piece.rows).fill(1, 0, 1);
    for (let j = 0; j < piece.rows; j++) {
      writeDoubles(shift.at(0, j), column);
      column = column.map((entry, i, all) => offset * entry + (i > 0 ? ratio * all[i - 1] : 0));
    }
    const shifted = cleared(piece.rows, piece.columns, this.moments.pointer);
    addProduct(shifted, shift, piece);
    addProduct(new SmallMatrix(out.rows, piece.columns, "real", out.pointer), table, shifted);
  }

  /** Adds ∫ Tⱼ(2τ/unit − 3)·r(t − τ) dτ/unit over the lags that a piece has between `unit` and twice that. */
  private addMoments(index: number, t: number, unit: number): void {
    const { start, end } = this.history.pieces[index];
    const piece = this.pieces[index];
    const [oldest, newest] = [Math.min(t - start, 2 * unit), Math.max(t - end, unit)];
    // A piece near 0 may be too short to show in its lags.
    const whole = oldest === t - start && newest === t - end;
    const length = whole ? end - start : oldest - newest;
    const [offset, share] = [(t - start - oldest) / (end - start), length / (end - start)];
    const [terms, powers] = [viewDoubles(this.left, TERMS * POINTS), viewDoubles(this.right, KEPT * POINTS)];
    for (let k = 0; k < POINTS; k++) {
      const node = this.rule.nodes[k];
      writeChebyshev(
        terms,
        k * TERMS,
        2 * ((oldest - node * length) / unit) - 3,
        this.rule.weights[k] * (length / unit),
      );
      for (let j = 0, power = 1; j < piece.rows; j++, power *= offset + node * share)
        powers[j * POINTS + k] = power;
    }
    const mixed = cleared(TERMS, piece.rows, this.mixed);
    addProduct(
      mixed,
      new SmallMatrix(TERMS, POINTS, "real", this.left),
      new SmallMatrix(POINTS, piece.rows, "real", this.right),
    );
    addProduct(new SmallMatrix(TERMS, piece.columns, "real", this.moments.pointer), mixed, piece);
  }
}

function cleared(rows: number, columns: number, pointer: Pointer): SmallMatrix {
  fillDoubles(pointer, rows * columns, 0);
  return new SmallMatrix(rows, columns, "real", pointer);
}
