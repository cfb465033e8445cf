/**
 * When to give memory back. A wasm memory cannot shrink, so the only way is to discard it between calls. The next
 * large call then pays for fresh pages, which can cost more than its arithmetic. So:
 *
 * 1. A small heap is always kept.
 * 2. A larger one is discarded as soon as its call ends.
 * 3. Once one of medium size has been discarded, the next is kept for a while, since such calls come in runs.
 * 4. So is one of any size that a matrix or a factorisation needs when it is used again.
 */
import { discardHeap, heapSize, heapUsed } from "./heap.js";
import { dropIdleCopies, idleBytes } from "./resident.js";

export const SMALL_HEAP: number = 64 * 2 ** 20;
export const MEDIUM_HEAP: number = 256 * 2 ** 20;
/** Long enough that a steady run of large calls spends only a hundredth or two of its time on fresh pages. */
export const KEPT_MILLISECONDS = 30_000;

/** A heap of up to `allowance` bytes is kept until the time `deadline`. */
let allowance = 0;
let deadline = 0;

/** Keeps or discards the heap. `withScratch` calls it when no scratch is open. */
export function reviewHeap(isRepeat: boolean): void {
  const size = heapSize();
  if (size <= SMALL_HEAP) return;
  const now = Date.now();
  if (size <= allowance && now < deadline) return;
  // A resident may be pinned, or being filled, outside any scratch.
  if (heapUsed() > idleBytes()) return;
  deadline = now + KEPT_MILLISECONDS;
  if (isRepeat && size > allowance) {
    allowance = size;
    return;
  }
  allowance = size <= MEDIUM_HEAP ? MEDIUM_HEAP : 0;
  dropIdleCopies();
  discardHeap();
}
