/** The assembly tree of an ordering: which fronts there are, how large, and which hands its remainder to which. */
import type { Pattern } from "../entries.js";
import type { Ordering } from "./pattern.js";

/** Each array has an entry for each block of the ordering. A parent comes after its children. */
export interface Tree {
  readonly ordering: Ordering;
  /** −1 for a root. */
  readonly parents: Int32Array;
  readonly pivots: Int32Array;
  /** The number of later unknowns in the block's front. */
  readonly borders: Int32Array;
  /** The floating-point operations of a real factorisation. */
  readonly work: number;
}

export function treeOf({ size, rowStarts, columns }: Pattern, ordering: Ordering): Tree {
  const { vertices, starts } = ordering;
  const count = starts.length - 1;
  const blockOf = new Int32Array(size);
  for (let b = 0; b < count; b++) for (let k = starts[b]; k < starts[b + 1]; k++) blockOf[vertices[k]] = b;
  const parents = new Int32Array(count);
  const pivots = new Int32Array(count);
  const borders = new Int32Array(count);
  const firstChild = new Int32Array(count).fill(-1);
  const sibling = new Int32Array(count);
  const borderStarts = new Int32Array(count + 1);
  const seenBy = new Int32Array(size).fill(-1);
  let lists = new Int32Array(4 * size);
  let end = 0;
  let work = 0;
  const extend = (b: number, from: Int32Array, start: number, stop: number): void => {
    for (let k = start; k < stop; k++) {
      const v = from[k];
      if (blockOf[v] <= b || seenBy[v] === b) continue;
      seenBy[v] = b;
      lists[end++] = v;
    }
  };
  for (let b = 0; b < count; b++) {
    if (end + size > lists.length) lists = doubled(lists);
    for (let k = starts[b]; k < starts[b + 1]; k++)
      extend(b, columns, rowStarts[vertices[k]], rowStarts[vertices[k] + 1]);
    for (let c = firstChild[b]; c >= 0; c = sibling[c])
      extend(b, lists, borderStarts[c], borderStarts[c + 1]);
    let parent = count;
    for (let k = borderStarts[b]; k < end; k++) parent = Math.min(parent, blockOf[lists[k]]);
    borderStarts[b + 1] = end;
    pivots[b] = starts[b + 1] - starts[b];
    borders[b] = end - borderStarts[b];
    work += 2 * pivots[b] * (borders[b] * (borders[b] + pivots[b]) + (pivots[b] * pivots[b]) / 3);
    parents[b] = parent < count ? parent : -1;
    if (parent === count) continue;
    sibling[b] = firstChild[parent];
    firstChild[parent] = b;
  }
  return { ordering, parents, pivots, borders, work };
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** The cost of a front, in entries read by a solve: its padded factors, its overheads and a share of its assembly. */
function costOf(pivots: number, border: number): number {
  const padded = (pivots + 3) & ~3;
  return padded * (padded + 2 * border) + 40 + border * (4 + border / 8);
}

/**
 * Merges blocks into their parents where that is cheaper, and numbers the remaining fronts so that each
 * subtree is consecutive. Returns the front of each block, and the block at the top of each front.
 *
 * @see Ashcraft and Grimes, "The influence of relaxed supernode partitions on the multifrontal method", 1989.
 */
export function amalgamate({ parents, borders, ...tree }: Tree): { frontOf: Int32Array; tops: Int32Array } {
  const count = parents.length;
  const pivots = tree.pivots.slice();
  const merged = new Uint8Array(count);
  const subtree = new Int32Array(count);
  let fronts = 0;
  for (let b = 0; b < count; b++) {
    const p = parents[b];
    const apart = p < 0 ? 0 : costOf(pivots[b], borders[b]) + costOf(pivots[p], borders[p]);
    if (p >= 0 && costOf(pivots[b] + pivots[p], borders[p]) <= apart) {
      merged[b] = 1;
      pivots[p] += pivots[b];
    } else {
      subtree[b]++;
      fronts++;
    }
    if (p >= 0) subtree[p] += subtree[b];
  }
  const frontOf = new Int32Array(count);
  const tops = new Int32Array(fronts);
  // The end of the numbers still free below each front; the last entry serves the roots.
  const free = new Int32Array(fronts + 1).map((_, front) => front);
  for (let b = count - 1; b >= 0; b--) {
    const above = parents[b] < 0 ? fronts : frontOf[parents[b]];
    frontOf[b] = merged[b] ? above : free[above] - 1;
    if (merged[b]) continue;
    tops[frontOf[b]] = b;
    free[above] -= subtree[b];
  }
  return { frontOf, tops };
}
