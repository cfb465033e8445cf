/**
 * The entries of a matrix in JavaScript memory. The constructors here neither copy nor check, and are for
 * solvers that assemble their own matrices. Complex values are interleaved.
 */
import { withinLimit } from "../core/checks.js";
import { doublesIn, type Field } from "./operator.js";

/** The most rows that any matrix may have, and the most entries that it may store. */
export const SIZE_LIMIT = 50_000_000;
export const ENTRY_LIMIT = 200_000_000;
/** The most rows that a dense matrix may have. */
export const DENSE_LIMIT = 8192;

interface Shape {
  readonly size: number;
  readonly field: Field;
}

/** A[i][i + d] is entry (below + d)·size + i. The places that lie outside the matrix hold zeros. */
export interface BandLayout extends Shape {
  readonly format: "band";
  readonly below: number;
  readonly above: number;
}

/** A[i][j] is entry i·size + j. */
export interface DenseLayout extends Shape {
  readonly format: "dense";
}

/** Row i has the columns from index `rowStarts[i]` up to `rowStarts[i + 1]`, in strictly ascending order. */
export interface Pattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

export interface SparseLayout extends Shape, Pattern {
  readonly format: "sparse";
  /** The unknowns lie on a grid of this width and height, x fastest. It only guides the order of elimination. */
  readonly grid?: readonly [number, number];
}

export type Layout = BandLayout | DenseLayout | SparseLayout;
export type Entries<Kind extends Layout = Layout> = Kind & { readonly values: Float64Array };

export function bandEntries(
  size: number,
  below: number,
  above: number,
  values: Float64Array,
  field: Field = "real",
): Entries<BandLayout> {
  return { format: "band", size, field, below, above, values };
}

export function denseEntries(
  size: number,
  values: Float64Array,
  field: Field = "real",
): Entries<DenseLayout> {
  return { format: "dense", size, field, values };
}

/** Matrices that share one `columns` array share their order of elimination, so never change it. */
export function sparseEntries(
  size: number,
  rowStarts: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  { field = "real", grid }: { field?: Field; grid?: readonly [number, number] } = {},
): Entries<SparseLayout> {
  return { format: "sparse", size, field, rowStarts, columns, values, grid };
}

/** The number of entries that a layout stores. */
export function slotsIn(layout: Layout): number {
  if (layout.format === "sparse") return layout.rowStarts[layout.size];
  return layout.size * (layout.format === "band" ? layout.below + layout.above + 1 : layout.size);
}

/** How far the entries reach below and above the diagonal. */
export function bandOf(layout: Layout): { below: number; above: number } {
  if (layout.format === "band") return layout;
  if (layout.format === "dense") return { below: layout.size - 1, above: layout.size - 1 };
  const { size, rowStarts, columns } = layout;
  let below = 0;
  let above = 0;
  for (let i = 0; i < size; i++) {
    if (rowStarts[i] === rowStarts[i + 1]) continue;
    below = Math.max(below, i - columns[rowStarts[i]]);
    above = Math.max(above, columns[rowStarts[i + 1] - 1] - i);
  }
  return { below, above };
}

/** Calls `visit` row by row for each stored entry, with the index of its first double in the values. */
export function forEachEntry(
  layout: Layout,
  visit: (row: number, column: number, index: number) => void,
): void {
  const { size } = layout;
  const width = doublesIn(1, layout.field);
  if (layout.format === "sparse") {
    const { rowStarts, columns } = layout;
    for (let i = 0; i < size; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) visit(i, columns[k], width * k);
    }
    return;
  }
  const { below, above } = bandOf(layout);
  for (let i = 0; i < size; i++) {
    for (let j = Math.max(0, i - below); j <= Math.min(size - 1, i + above); j++) {
      visit(i, j, width * (layout.format === "band" ? (below + j - i) * size + i : i * size + j));
    }
  }
}

/** The matrix in compressed rows: the argument itself if it is so already, and otherwise without its zeros. */
export function toSparse(entries: Entries): Entries<SparseLayout> {
  if (entries.format === "sparse") return entries;
  const { size, field } = entries;
  const width = doublesIn(1, field);
  const isZero = (index: number): boolean =>
    entries.values[index] === 0 && entries.values[index + width - 1] === 0;
  const rowStarts = new Int32Array(size + 1);
  forEachEntry(entries, (i, _, index) => {
    if (!isZero(index)) rowStarts[i + 1]++;
  });
  accumulate(rowStarts);
  const columns = new Int32Array(rowStarts[size]);
  const values = new Float64Array(width * columns.length);
  let slot = 0;
  forEachEntry(entries, (_, j, index) => {
    if (isZero(index)) return;
    for (let part = 0; part < width; part++) values[width * slot + part] = entries.values[index + part];
    columns[slot++] = j;
  });
  return sparseEntries(size, rowStarts, columns, values, { field });
}

/** The matrix row by row: the argument itself if it is dense already. */
export function toDense(entries: Entries): Entries<DenseLayout> {
  if (entries.format === "dense") return entries;
  const { size, field } = entries;
  withinLimit("the size of a matrix that must be made dense", size, DENSE_LIMIT);
  return denseEntries(
    size,
    spread(entries, size * size, (i, j) => i * size + j),
    field,
  );
}

/** The matrix as three diagonals if it is sparse and has no others, since those are solved fastest. */
export function narrowed(entries: Entries): Entries {
  const { size, field } = entries;
  if (entries.format !== "sparse" || slotsIn(entries) > 3 * size) return entries;
  const { below, above } = bandOf(entries);
  if (below > 1 || above > 1) return entries;
  return bandEntries(
    size,
    1,
    1,
    spread(entries, 3 * size, (i, j) => (1 + j - i) * size + i),
    field,
  );
}

function spread(entries: Entries, slots: number, slotOf: (i: number, j: number) => number): Float64Array {
  const width = doublesIn(1, entries.field);
  const values = new Float64Array(width * slots);
  forEachEntry(entries, (i, j, index) => {
    for (let part = 0; part < width; part++)
      values[width * slotOf(i, j) + part] = entries.values[index + part];
  });
  return values;
}

/** Turns counts into running totals, in place. */
export function accumulate(counts: Int32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
}
