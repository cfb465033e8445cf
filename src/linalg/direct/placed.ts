/** Stored matrices in wasm memory, behind the header that assembly/linalg/stored.ts reads. */
import { heapIntegers } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, writeDoubles } from "../../wasm/scratch.js";
import { bandOf, type Entries, type Layout, type SparseLayout, slotsIn } from "../entries.js";
import { doublesIn, type Field, type LinearMap } from "../operator.js";

const HEADER_BYTES = 64;

/** One block: the header, the values and, for compressed rows, the pattern. */
export interface Placed {
  readonly layout: Layout;
  readonly header: Pointer;
}

export function valuesOf({ header }: Placed): Pointer {
  return header + HEADER_BYTES;
}

export function valueCount(layout: Layout): number {
  return doublesIn(slotsIn(layout), layout.field);
}

/** @param lender A matrix whose pattern this one uses, if it is the same, and which must then outlast it. */
export function placedBytes(layout: Layout, lender?: Placed): number {
  const owns = layout.format === "sparse" && borrowedPattern(layout, lender) === undefined;
  return HEADER_BYTES + 8 * valueCount(layout) + 16 + (owns ? 4 * (layout.size + 1 + slotsIn(layout)) : 0);
}

/** Where a matrix that owns its pattern keeps it. The gap lets a kernel finish the values on a whole vector. */
function ownPattern(matrix: Placed): Pointer {
  return valuesOf(matrix) + 8 * valueCount(matrix.layout) + 16;
}

function borrowedPattern(layout: SparseLayout, lender: Placed | undefined): Pointer | undefined {
  if (lender?.layout.format !== "sparse") return undefined;
  const { rowStarts, columns } = lender.layout;
  return rowStarts === layout.rowStarts && columns === layout.columns ? ownPattern(lender) : undefined;
}

/** Writes all but the values into the `placedBytes` at `header`. */
export function writeLayout(layout: Layout, header: Pointer, lender?: Placed): Placed {
  const { size } = layout;
  const complex = Number(layout.field === "complex");
  const step = 8 * doublesIn(1, layout.field);
  const values = header + HEADER_BYTES;
  const heap = heapIntegers();
  if (layout.format === "sparse") {
    const borrowed = borrowedPattern(layout, lender);
    const rowStarts = borrowed ?? ownPattern({ layout, header });
    const columns = rowStarts + 4 * (size + 1);
    if (borrowed === undefined) {
      heap.set(layout.rowStarts.subarray(0, size + 1), rowStarts / 4);
      heap.set(layout.columns.subarray(0, slotsIn(layout)), columns / 4);
    }
    heap.set([size, complex, values, 0, step, 0, 0, rowStarts, columns], header / 4);
  } else {
    const { below, above } = bandOf(layout);
    const span = step * size;
    const steps =
      layout.format === "band" ? [values + below * span, step - span, span] : [values, span, step];
    heap.set([size, complex, ...steps, below, above, 0, 0], header / 4);
  }
  return { layout, header };
}

export function writeEntries(entries: Entries, header: Pointer, lender?: Placed): Placed {
  writeDoubles(header + HEADER_BYTES, entries.values.subarray(0, valueCount(entries)));
  return writeLayout(entries, header, lender);
}

export function place(entries: Entries, scratch: Scratch, lender?: Placed): Placed {
  return writeEntries(entries, scratch.bytes(placedBytes(entries, lender)), lender);
}

/** The identity, as a diagonal whose every entry is the same 1. */
export function placeIdentity(size: number, scratch: Scratch): Pointer {
  return scratch.copyInIntegers([size, 0, scratch.copyIn([1]), 0, 0, 0, 0, 0, 0]);
}

export function placedMap({ layout, header }: Placed): Required<LinearMap> {
  const product =
    (adjoint: boolean) =>
    (x: Pointer, y: Pointer, field: Field): void =>
      kernels().multiplyStored(header, x, y, field === "complex", adjoint);
  return { size: layout.size, field: layout.field, multiply: product(false), multiplyAdjoint: product(true) };
}
