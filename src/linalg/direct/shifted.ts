/** The operator of two stored matrices, in any mix of formats. */
import type { ComplexLike } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch } from "../../wasm/scratch.js";
import { type Entries, type Layout, narrowed, slotsIn, toSparse } from "../entries.js";
import type { LinearMap, Operator, Solver } from "../operator.js";
import { covers, diagonalPattern, unionOf } from "../ordering/pattern.js";
import { factorPlaced, solverFrom } from "./lu.js";
import {
  type Placed,
  place,
  placedBytes,
  placedMap,
  placeIdentity,
  valueCount,
  valuesOf,
  writeLayout,
} from "./placed.js";

export function storedOperator(matrix: Entries, mass: Entries | undefined, scratch: Scratch): Operator {
  const [a, m] = alike(narrowed(matrix), mass && narrowed(mass));
  const placedA = place(a, scratch);
  return placedOperator(placedA, m && placedMass(place(m, scratch, placedA)), sharedLayout(a, m), scratch);
}

/** A mass matrix, which need not keep its entries. */
export interface Mass extends LinearMap {
  /** Adds (re + i·im)·M to the placed matrix at `header`. */
  addTo(header: Pointer, re: number, im: number): void;
}

function placedMass(mass: Placed): Mass {
  return { addTo: (header, re, im) => kernels().addStored(header, mass.header, re, im), ...placedMap(mass) };
}

/** The operator of a matrix that is in wasm memory already. `shared` has room for its entries and the mass's. */
export function placedOperator(
  placedA: Placed,
  m: Mass | undefined,
  shared: Layout,
  scratch: Scratch,
): Operator {
  const a = placedA.layout;
  const identity = placeIdentity(a.size, scratch);
  const factor = (z: ComplexLike, memory: Scratch): Solver => {
    const { addStored, areFinite, negateEntries } = kernels();
    const field = z.im !== 0 || m?.field === "complex" ? "complex" : a.field;
    const layout: Layout = { ...shared, field };
    const shifted = writeLayout(layout, memory.bytes(placedBytes(layout, placedA)), placedA);
    if (shared === a) negateEntries(valuesOf(shifted), valuesOf(placedA), valueCount(a), field !== a.field);
    else {
      fillDoubles(valuesOf(shifted), valueCount(layout), 0);
      addStored(shifted.header, placedA.header, -1, 0);
    }
    if (m) m.addTo(shifted.header, z.re, z.im);
    else addStored(shifted.header, identity, z.re, z.im);
    const subject = (): string => `z·${m ? "M" : "I"} − A at z = ${z.re} + ${z.im}i`;
    if (!areFinite(valuesOf(shifted), valueCount(layout))) {
      throw new ArgumentError(
        "NOT_FINITE",
        `${subject()} has entries that are not finite; rescale the problem`,
      );
    }
    const factors = factorPlaced(shifted, subject, memory);
    if (factors.kind !== "doubtful") memory.release(shifted.header);
    return solverFrom(layout, factors, factors.kind === "doubtful" ? shifted : undefined, memory);
  };
  return { mass: m, factor, ...placedMap(placedA) };
}

/** A band beside a sparse matrix becomes sparse too, and equal patterns become one. */
function alike(a: Entries, m: Entries | undefined): [Entries, Entries | undefined] {
  if (a.format === "sparse" && m?.format === "sparse" && slotsIn(a) === slotsIn(m) && covers(a, m)) {
    return [a, { ...m, rowStarts: a.rowStarts, columns: a.columns }];
  }
  if (m === undefined || a.format === "dense" || m.format === "dense" || a.format === m.format) return [a, m];
  return [toSparse(a), toSparse(m)];
}

/** A layout with room for both matrices: `a` itself if it has. */
function sharedLayout(a: Entries, m: Entries | undefined): Layout {
  const { size, field } = a;
  if (a.format === "dense") return a;
  if (m?.format === "dense") return { format: "dense", size, field };
  if (a.format === "sparse") {
    const union = unionOf(a, m ? toSparse(m) : diagonalPattern(size));
    return union === a ? a : { ...union, format: "sparse", field, grid: a.grid };
  }
  if (m?.format !== "band" || (m.below <= a.below && m.above <= a.above)) return a;
  return {
    format: "band",
    size,
    field,
    below: Math.max(a.below, m.below),
    above: Math.max(a.above, m.above),
  };
}
