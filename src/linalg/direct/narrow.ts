/** Drives the kernels of assembly/linalg/narrow.ts, which factor and solve a narrow band. */
import { kernels } from "../../wasm/kernels.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import type { InPlaceSolve } from "../by-parts.js";
import { bandOf, type Layout } from "../entries.js";
import { doublesIn, type Field } from "../operator.js";
import type { Fronts, Pivoting } from "./fronts.js";
import type { Placed } from "./placed.js";

/** The rows of the factors have `width` entries, of which `below` lie left of the diagonal. */
export interface NarrowBand {
  readonly below: number;
  readonly width: number;
}

/** With wider rows than this, the records of a front give faster solves. */
const WIDEST = 25;
/** The rows that one call of a kernel takes. */
const STRETCH = 1024;

export function narrowBandOf(layout: Layout): NarrowBand | undefined {
  const { below, above } = bandOf(layout);
  const width = 2 * below + above + 1;
  return width <= WIDEST ? { below, width } : undefined;
}

export function factorNarrow(
  { layout: { size, field }, header }: Placed,
  narrow: NarrowBand,
  pivoting: Pivoting,
  scratch: Scratch,
): Fronts | "singular" {
  const { below, width } = narrow;
  const bytes = 8 * (3 * size + doublesIn(width * size, field));
  const block = scratch.bytes(bytes);
  pivoting.scale(block, block + 8 * size);
  for (let from = 0; from < size; from += STRETCH) {
    if (kernels().factorNarrow(header, block, below, width, from, Math.min(size, from + STRETCH))) continue;
    scratch.release(block);
    return "singular";
  }
  return { block, bytes, last: 0, narrow };
}

export function narrowSolve(
  size: number,
  field: Field,
  block: Pointer,
  { below, width }: NarrowBand,
): InPlaceSolve {
  const complex = field === "complex";
  return (x, adjoint) => {
    const { scaleEntries, forwardNarrow, backwardNarrow } = kernels();
    scaleEntries(x, block + (adjoint ? 8 * size : 0), size, complex, adjoint);
    for (let from = 0; from < size; from += STRETCH) {
      forwardNarrow(block, x, size, below, width, from, Math.min(size, from + STRETCH), complex, adjoint);
    }
    for (let to = size; to > 0; to -= STRETCH) {
      backwardNarrow(block, x, size, below, width, Math.max(0, to - STRETCH), to, complex, adjoint);
    }
    scaleEntries(x, block + (adjoint ? 0 : 8 * size), size, complex, adjoint);
  };
}
