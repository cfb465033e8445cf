/** Checking and copying the numbers of a user's matrix or vector. */
import { arrayOfLength, finiteArray, flag, invalid, knownKeys, withinLimit } from "../core/checks.js";
import { kernels } from "../wasm/kernels.js";
import type { Pointer, Scratch } from "../wasm/scratch.js";
import type { MatrixSettings } from "./matrix.js";
import { doublesIn, type Field } from "./operator.js";

export function fieldOf(settings: MatrixSettings, keys: readonly string[] = ["complex"]): Field {
  return flag("settings.complex", knownKeys("settings", settings, keys).complex, false) ? "complex" : "real";
}

/** The size of a matrix, from one of its diagonals, rows or columns. */
export function sizeOf(name: string, line: unknown, field: Field, limit: number): number {
  const size = arrayOfLength(name, line).length / doublesIn(1, field);
  if (size >= 1 && Number.isInteger(size)) return withinLimit("the size of the matrix", size, limit);
  const allowed = field === "real" ? "one or more numbers" : "one or more (re, im) pairs";
  throw invalid(name, `an array of ${allowed}`, line, "SIZE_MISMATCH");
}

export function copyFinite(
  name: string,
  value: unknown,
  length: number,
  target: Float64Array,
  offset: number,
): void {
  const array = arrayOfLength(name, value, length);
  if (!(array instanceof Float64Array && allFinite(array))) finiteArray(name, array);
  target.set(array, offset);
}

/** Kept apart from `finiteArray`, whose loop sees every kind of array and is several times slower for it. */
export function allFinite(values: Float64Array): boolean {
  const { length } = values;
  let k = 0;
  // A sum is finite only if its terms are, so most entries need no test of their own.
  for (; k + 8 <= length; k += 8) {
    const low = values[k] + values[k + 1] + (values[k + 2] + values[k + 3]);
    const high = values[k + 4] + values[k + 5] + (values[k + 6] + values[k + 7]);
    if ((low + high) * 0 !== 0) break;
  }
  for (; k < length; k++) if (values[k] * 0 !== 0) return false;
  return true;
}

/** Copies an array into `scratch`, and throws unless every entry is a finite number. */
export function copyInFinite(name: string, values: ArrayLike<number>, scratch: Scratch): Pointer {
  const pointer = scratch.copyIn(values instanceof Float64Array ? values : finiteArray(name, values));
  if (!kernels().areFinite(pointer, values.length)) finiteArray(name, values);
  return pointer;
}
