/** Gives the frontal kernels their memory, and drives them over a band or an assembly tree. */
import { heapIntegers } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch, viewIntegers, withScratch } from "../../wasm/scratch.js";
import { bandOf, type Layout, type SparseLayout, slotsIn } from "../entries.js";
import { doublesIn } from "../operator.js";
import { type Plan, planOf } from "../ordering/plan.js";
import type { NarrowBand } from "./narrow.js";
import type { Placed } from "./placed.js";

/** The fields of `Front` in assembly/linalg/front.ts, and the answers of `eliminateFront`. */
const ROW_SCALES = 1;
const FACTORS = 5;
const USED = 7;
const LAST = 8;
const WORK = 9;
const STATE_INTEGERS = 19;
const SINGULAR = 1;
const NEEDS_WORK_SPACE = 2;

/** A sparse matrix with no more diagonals than this is factored faster as a band. */
const NARROW_BAND = 32;
/** How many times its planned work space a frugal factorisation may take. */
const CROWDING = 8;
const ENTRY_WINDOW = 4096;

/** A block that starts with the row scales and the column scales. It holds no address, so it can be moved. */
export interface Fronts {
  readonly block: Pointer;
  readonly bytes: number;
  /** The offset of the last record. */
  readonly last: number;
  /** Set if the block holds the rows of a narrow band in place of records. */
  readonly narrow?: NarrowBand;
}

export interface Pivoting {
  /** Writes the scales of the rows and of the columns. */
  scale(rowScales: Pointer, columnScales: Pointer): void;
  /** A sparse pivot must be at least 1/`tolerance` of the largest entry in its column. */
  readonly tolerance: number;
  /** Whether to give up if delayed pivots make the fronts far larger than planned. */
  readonly frugal: boolean;
  /** Whether the scaled matrix equals its transpose. */
  readonly symmetric: boolean;
}

/** Elimination met a column of zeros, or too many delayed pivots. */
type Failure = "singular" | "crowded";

interface Schedule {
  readonly recordBytes: number;
  readonly workBytes: number;
  /** `enlarge` returns false if it declines. */
  run(state: Pointer, enlarge: (field: number) => boolean, temporary: Scratch): Failure | undefined;
}

/** Factors a matrix into `scratch`.  */
export function factorFronts(
  { layout, header }: Placed,
  pivoting: Pivoting,
  scratch: Scratch,
): Fronts | Failure {
  const { size } = layout;
  const { recordBytes, workBytes, run } = scheduleOf(layout, pivoting.symmetric);
  const capacity = 16 * size + recordBytes;
  const block = scratch.bytes(capacity);
  pivoting.scale(block, block + 8 * size);
  return withScratch((temporary) => {
    const ids = [temporary.integers(size), temporary.integers(size)];
    const factors = [block, capacity, 16 * size, 0];
    const work = [temporary.bytes(workBytes), workBytes, 0];
    const fields = [
      header,
      block,
      block + 8 * size,
      ...ids,
      ...factors,
      ...work,
      pivoting.tolerance,
      Number(pivoting.symmetric),
    ];
    const state = temporary.integers(STATE_INTEGERS);
    viewIntegers(state, STATE_INTEGERS).fill(0).set(fields);
    const read = (field: number): number => heapIntegers()[state / 4 + field] >>> 0;
    // Each space is described by three fields in a row: its address, its capacity and the bytes in use.
    const enlarge = (field: number): boolean => {
      const owner = field === WORK ? temporary : scratch;
      const bytes = 16 * Math.ceil(read(field + 1) / 10);
      if (pivoting.frugal && field === WORK && bytes > CROWDING * (workBytes + 2 ** 19)) return false;
      const larger = owner.bytes(bytes);
      copyDoubles(read(field), larger, read(field + 2) / 8);
      owner.release(read(field));
      heapIntegers().set([larger, bytes], state / 4 + field);
      if (field === FACTORS) heapIntegers().set([larger, larger + 8 * size], state / 4 + ROW_SCALES);
      return true;
    };
    const failure = run(state, enlarge, temporary);
    if (failure === undefined) return { block: read(FACTORS), bytes: read(USED), last: read(LAST) };
    scratch.release(read(FACTORS));
    return failure;
  });
}

function scheduleOf(layout: Layout, symmetric: boolean): Schedule {
  const { below, above } = bandOf(layout);
  const isBand =
    layout.format !== "sparse" ||
    Math.min(below + above, layout.size) <= Math.max(NARROW_BAND, (3 * slotsIn(layout)) / layout.size);
  return isBand ? bandSchedule(layout, below, above) : treeSchedule(layout, planOf(layout), symmetric);
}

function bandSchedule({ size, field }: Layout, below: number, above: number): Schedule {
  const block = below < 12 ? 4 : below < 40 ? 8 : below < 200 ? 16 : 48;
  const rows = Math.min(size, block + below);
  const columns = Math.min(size, block + below + above);
  // Columns a power of two apart would compete for the same lines of the cache.
  const stride = rows % 32 === 0 ? rows + 2 : rows;
  const bytesOf = (left: number): number =>
    kernels().recordBytes(
      Math.min(block, left),
      Math.min(rows, left),
      Math.min(columns, left),
      field === "complex",
    );
  const full = Math.floor((size - columns) / block);
  let recordBytes = full * bytesOf(size);
  for (let left = size - full * block; left > 0; left -= block) recordBytes += bytesOf(left);
  return {
    recordBytes,
    // With room to slide in, the front is seldom copied.
    workBytes: 8 * doublesIn(stride * Math.min(size, 2 * columns), field),
    run: (state) => (kernels().factorBand(state, below, above, block, stride) ? undefined : "singular"),
  };
}

function treeSchedule(layout: SparseLayout, plan: Plan, symmetric: boolean): Schedule {
  const { unknownStarts, entryStarts, children } = plan;
  const run: Schedule["run"] = (state, enlarge, temporary) => {
    const { eliminateFront } = kernels();
    const unknowns = temporary.copyInIntegers(plan.unknowns);
    const entriesAt = windowOn(plan, temporary);
    const places = temporary.integers(2 * layout.size);
    for (let f = 0; f < children.length; ) {
      const answer = eliminateFront(
        state,
        unknowns + 4 * unknownStarts[f],
        unknownStarts[f + 1] - unknownStarts[f],
        children[f],
        entriesAt(f),
        entryStarts[f + 1] - entryStarts[f],
        places,
      );
      if (answer === SINGULAR) return "singular";
      if (answer === 0) f++;
      else if (!enlarge(answer === NEEDS_WORK_SPACE ? WORK : FACTORS)) return "crowded";
    }
    return undefined;
  };
  return { ...spaceFor(plan, layout.field === "complex", symmetric), run };
}

/** Gives the address of each front's entries in turn. Only a stretch of the long list is in wasm memory at a time. */
function windowOn({ entries, entryStarts, children }: Plan, scratch: Scratch): (front: number) => Pointer {
  let length = ENTRY_WINDOW;
  for (let f = 0; f < children.length; f++) length = Math.max(length, entryStarts[f + 1] - entryStarts[f]);
  const window = scratch.integers(2 * length);
  let start = -length - 1;
  return (front) => {
    if (entryStarts[front + 1] > start + length) {
      start = entryStarts[front];
      heapIntegers().set(entries.subarray(2 * start, 2 * (start + length)), window / 4);
    }
    return window + 8 * (entryStarts[front] - start);
  };
}

/** The bytes that a plan needs, with a little to spare for delayed pivots. */
function spaceFor(
  { unknownStarts, children, borders }: Plan,
  complex: boolean,
  symmetric: boolean,
): Omit<Schedule, "run"> {
  const blockBytes = (order: number): number => order * (order + 1) * (complex ? 16 : 8) + 64;
  const { recordBytes } = kernels();
  const heights = [0];
  let records = 0;
  let capacity = 0;
  let peak = 0;
  for (let f = 0; f < children.length; f++) {
    const pivots = unknownStarts[f + 1] - unknownStarts[f];
    const order = pivots + borders[f];
    // A front starts only if there is room for it to lose its symmetry or to delay pivots.
    capacity = Math.max(capacity, records + recordBytes(pivots, order, order, complex) + 256 * (order + 4));
    records += recordBytes(pivots, order, symmetric ? 0 : order, complex);
    peak = Math.max(peak, heights[heights.length - 1] + blockBytes(order));
    for (let child = 0; child < children[f]; child++) heights.pop();
    if (borders[f] > 0) heights.push(heights[heights.length - 1] + blockBytes(borders[f]));
  }
  return { recordBytes: Math.ceil(1.02 * capacity), workBytes: Math.ceil(1.1 * peak) };
}
