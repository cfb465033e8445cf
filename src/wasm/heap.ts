/** A first-fit allocator over the wasm memory. Everything else reaches it through a `Scratch`. */
import { LimitError } from "../core/errors.js";
import { discardInstance, kernels } from "./kernels.js";

/** A byte address in wasm memory. It stays valid when the memory grows; a typed-array view does not. */
export type Pointer = number;

const PAGE = 65536;
const ALIGNMENT = 64;
const SMALLEST_GROWTH = 16 * PAGE;

/** The most that a 32-bit memory can hold, less a page so that no end address wraps to zero. */
const MEMORY_LIMIT = 2 ** 32 - PAGE;

/** The free ranges as start, end, start, end, …, in ascending order and never adjacent. */
const free: number[] = [];
let top = 0;
let used = 0;
let doubleView: Float64Array = new Float64Array(0);
let integerView: Int32Array = new Int32Array(0);

/** The whole memory as doubles: address `p` is index `p / 8`. Ask again after anything that may allocate. */
export function heapDoubles(): Float64Array {
  return doubleView;
}

/** The whole memory as 32-bit integers: address `p` is index `p / 4`. Ask again after allocating. */
export function heapIntegers(): Int32Array {
  return integerView;
}

/** The bytes now allocated. */
export function heapUsed(): number {
  return used;
}

/** The bytes that the memory has grown to. */
export function heapSize(): number {
  return top;
}

/** The size of the block that holds `bytes`. It has 16 to spare, so a kernel may finish on a whole vector. */
export function blockSize(bytes: number): number {
  return Math.ceil((bytes + 16) / ALIGNMENT) * ALIGNMENT;
}

/** Takes a block of `size` (from `blockSize`) out of the free ranges, or returns 0 if none is large enough. */
export function takeBlock(size: number): Pointer {
  for (let i = 0; i < free.length; i += 2) {
    const start = free[i];
    const spare = free[i + 1] - start - size;
    if (spare < 0) continue;
    if (spare > 0) free[i] = start + size;
    else free.splice(i, 2);
    used += size;
    return start;
  }
  return 0;
}

/** Gives back a block from `takeBlock`. */
export function returnBlock(start: Pointer, size: number): void {
  used -= size;
  addFreeRange(start, start + size);
}

function addFreeRange(start: Pointer, end: Pointer): void {
  let i = 0;
  while (i < free.length && free[i] < start) i += 2;
  const joinsBelow = i > 0 && free[i - 1] === start;
  const joinsAbove = i < free.length && free[i] === end;
  if (joinsBelow && joinsAbove) free.splice(i - 1, 2);
  else if (joinsBelow) free[i - 1] = end;
  else if (joinsAbove) free[i] = start;
  else free.splice(i, 0, start, end);
}

/** Grows the memory so that `takeBlock(size)` will succeed. */
export function growHeap(size: number): void {
  const { memory, heapBase } = kernels();
  top ||= blockSize(heapBase());
  const freeAtTop = free[free.length - 1] === top ? top - free[free.length - 2] : 0;
  const end = Math.ceil((top + Math.max(size - freeAtTop, SMALLEST_GROWTH)) / PAGE) * PAGE;
  if (!(end <= MEMORY_LIMIT)) throw outOfMemory(size, "WebAssembly can address 4096 MB");
  try {
    memory.grow(Math.max(0, end - memory.buffer.byteLength) / PAGE);
  } catch {
    throw outOfMemory(size, "the runtime refused to provide them");
  }
  addFreeRange(top, end);
  top = end;
  doubleView = new Float64Array(memory.buffer);
  integerView = new Int32Array(memory.buffer);
}

/** Starts again with an empty memory. No block may be in use. */
export function discardHeap(): void {
  discardInstance();
  free.length = 0;
  top = 0;
  doubleView = new Float64Array(0);
  integerView = new Int32Array(0);
}

function outOfMemory(size: number, reason: string): LimitError {
  const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);
  return new LimitError(
    "OUT_OF_MEMORY",
    `this problem needs ${megabytes(size)} MB beside the ${megabytes(used)} MB in use, and ${reason}; make it smaller`,
  );
}
