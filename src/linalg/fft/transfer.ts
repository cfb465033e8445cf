/** The copies of a user's arrays in and out of wasm memory, around one transform. */
import { finiteArray, outputArray } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, readDoubles, viewDoubles, withScratch, writeDoubles } from "../../wasm/scratch.js";

/** `out` is written last, so it may overlap the input and an error leaves it as it was. */
export function throughMemory(
  name: string,
  input: ArrayLike<number>,
  out: unknown,
  outputDoubles: number,
  transform: (from: Pointer, to: Pointer) => void,
): Float64Array {
  const target = outputArray("out", out, outputDoubles);
  return withScratch((scratch) => {
    const from = scratch.doubles(input.length);
    const to = scratch.doubles(outputDoubles);
    if (ArrayBuffer.isView(input) && typeof input[0] === "number") writeDoubles(from, input);
    else if (!copyNumbers(input, heapDoubles(), from >>> 3)) finiteArray(name, input);
    transform(from, to);
    requireFinite(name, input, to, outputDoubles);
    return readDoubles(to, outputDoubles, target);
  });
}

/** Says whether every entry is a number. A bulk copy would turn null into 0 and "1" into 1. */
function copyNumbers(input: ArrayLike<number>, heap: Float64Array, first: number): boolean {
  const count = input.length;
  let i = 0;
  // Four at a time, since the upkeep of the loop costs as much as an entry.
  for (; i + 4 <= count; i += 4) {
    const a = input[i];
    const b = input[i + 1];
    const c = input[i + 2];
    const d = input[i + 3];
    if (typeof a !== "number" || typeof b !== "number" || typeof c !== "number" || typeof d !== "number")
      return false;
    heap[first + i] = a;
    heap[first + i + 1] = b;
    heap[first + i + 2] = c;
    heap[first + i + 3] = d;
  }
  for (; i < count; i++) {
    const value = input[i];
    if (typeof value !== "number") return false;
    heap[first + i] = value;
  }
  return true;
}

/** An entry that is not finite spreads to the result, so one sum finds both bad input and overflow. */
export function requireFinite(name: string, input: ArrayLike<number>, data: Pointer, count: number): void {
  if (Number.isFinite(kernels().fftTotal(data, count))) return;
  finiteArray(name, input);
  if (viewDoubles(data, count).every(Number.isFinite)) return;
  throw new ArgumentError("NOT_FINITE", `the transform of ${name} overflows; scale its entries down`);
}
