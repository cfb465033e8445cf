/**
 * Nested dissection: a separator is eliminated after the two parts that it leaves, and so on in each part.
 * Separators are level sets, of grid coordinates or of the distances from four far-flung vertices.
 *
 * @see George and Liu, "An automatic nested dissection algorithm for irregular finite element problems", 1978.
 */
import type { Pattern } from "../entries.js";
import { type Axis, emptyAxis, gridAxes, remotest, search } from "./axes.js";
import { isHub, type Ordering } from "./pattern.js";

/** A part of this size is one dense block. */
const LEAF = 8;
/** A part of this size is not worth a search for new axes. */
const SMALL = 32;
/** Distances are measured anew in a part this many times smaller than the one that they were measured in. */
const STALE = 16;
/** Each side of a cut has at least this share of the part, which bounds the depth. */
const BALANCE = 1 / 8;

/** `width`, if known, is that of a grid on which the vertices lie row by row. */
export function dissect(graph: Pattern, width: number | undefined): Ordering {
  return new Dissection(graph, width).run();
}

class Dissection {
  /** Each part is a range of this array, which ends up as the order. */
  private readonly vertices: Int32Array;
  private readonly spare: Int32Array;
  private readonly removed: Uint8Array;
  private readonly startsBlock: Uint8Array;
  private readonly axes: Axis[];
  /** The vertices at each level and at each reach, in turn. All zero between uses. */
  private readonly counts: Int32Array;
  /** Start, end, and the size at which the axes go stale, for each part that waits. */
  private readonly waiting: number[] = [];
  private best = { cost: 0, axis: 0, level: 0 };

  constructor(
    private readonly graph: Pattern,
    width: number | undefined,
  ) {
    const { size } = graph;
    this.vertices = new Int32Array(size);
    this.spare = new Int32Array(size);
    this.removed = new Uint8Array(size);
    this.startsBlock = new Uint8Array(size + 1);
    this.counts = new Int32Array(2 * (size + (width ?? 0) + 1));
    let end = 0;
    for (let v = 0, hubs = size; v < size; v++) {
      if (isHub(graph, v)) this.removed[v] = 1;
      this.vertices[this.removed[v] ? --hubs : end++] = v;
    }
    this.startsBlock[end] = this.startsBlock[size] = 1;
    this.axes =
      width === undefined ? [0, 1, 2, 3].map(() => emptyAxis(size)) : gridAxes(graph, width, this.removed);
    this.schedule(0, end, width === undefined ? size : 0);
  }

  run(): Ordering {
    const { waiting, vertices, startsBlock } = this;
    while (waiting.length > 0) {
      const staleAt = waiting.pop() as number;
      const end = waiting.pop() as number;
      const start = waiting.pop() as number;
      const size = end - start;
      if ((size > staleAt || size <= SMALL) && this.cut(start, end, staleAt)) continue;
      if (size > SMALL && this.survey(start, end)) this.cut(start, end, Math.floor(size / STALE));
    }
    const starts: number[] = [];
    for (let k = 0; k < startsBlock.length; k++) if (startsBlock[k]) starts.push(k);
    return { vertices, starts };
  }

  private schedule(start: number, end: number, staleAt: number): void {
    this.startsBlock[start] = 1;
    if (end - start > LEAF) this.waiting.push(start, end, staleAt);
  }

  /** Measures new axes in a connected part. Otherwise it schedules the components, and returns false. */
  private survey(start: number, end: number): boolean {
    const { graph, removed, axes, spare } = this;
    const part = this.vertices.subarray(start, end);
    const reset = ({ levels }: Axis): void => {
      for (let k = 0; k < part.length; k++) levels[part[k]] = -1;
    };
    const ends: number[] = [];
    reset(axes[0]);
    for (let k = 0, found = 0; found < part.length; k++) {
      if (axes[0].levels[part[k]] >= 0) continue;
      found = search(graph, removed, axes[0], part[k], spare, found);
      ends.push(found);
    }
    if (ends.length > 1) {
      part.set(spare.subarray(0, part.length));
      this.scheduleComponents(start, ends);
      return false;
    }
    for (const [index, axis] of axes.entries()) {
      const root = remotest(graph, part, axes.slice(0, Math.max(index, 1)));
      reset(axis);
      search(graph, removed, axis, root, spare, 0);
    }
    return true;
  }

  /** Tiny components share a leaf. */
  private scheduleComponents(start: number, ends: readonly number[]): void {
    let from = 0;
    for (const [k, end] of ends.entries()) {
      if (k + 1 < ends.length && ends[k + 1] - from <= LEAF) continue;
      this.schedule(start + from, start + end, end - from);
      from = end;
    }
  }

  /** Splits a part at the best level of any axis, or returns false if no level is balanced. */
  private cut(start: number, end: number, staleAt: number): boolean {
    const { vertices, spare, removed, best } = this;
    best.cost = Number.POSITIVE_INFINITY;
    for (let axis = 0; axis < this.axes.length; axis++) this.tryAxis(axis, start, end);
    if (best.cost === Number.POSITIVE_INFINITY) return false;
    const { levels, reaches } = this.axes[best.axis];
    const { level } = best;
    let low = start;
    let high = 0;
    let separator = end - start;
    for (let k = start; k < end; k++) {
      const v = vertices[k];
      if (reaches[v] <= level) vertices[low++] = v;
      else if (levels[v] > level) spare[high++] = v;
      else spare[--separator] = v;
    }
    for (let k = 0; k < high; k++) vertices[low + k] = spare[k];
    for (let k = low + high; k < end; k++) {
      vertices[k] = spare[separator++];
      removed[vertices[k]] = 1;
    }
    this.schedule(start, low, staleAt);
    this.schedule(low, low + high, staleAt);
    this.startsBlock[low + high] = 1;
    return true;
  }

  /** Updates `best`. A cut costs the size of its separator over the product of the sizes of its sides. */
  private tryAxis(axis: number, start: number, end: number): void {
    const { vertices, counts, best } = this;
    const { levels, reaches } = this.axes[axis];
    let lowest = levels[vertices[start]];
    let highest = 0;
    for (let k = start; k < end; k++) {
      const level = levels[vertices[k]];
      const reach = reaches[vertices[k]];
      counts[2 * level]++;
      counts[2 * reach + 1]++;
      if (level < lowest) lowest = level;
      if (reach > highest) highest = reach;
    }
    const size = end - start;
    let low = 0;
    let high = size;
    for (let level = lowest; level <= highest; level++) {
      high -= counts[2 * level];
      low += counts[2 * level + 1];
      counts[2 * level] = counts[2 * level + 1] = 0;
      if (Math.min(low, high) < BALANCE * size) continue;
      const cost = (size - low - high + 0.5) / low / high;
      if (cost >= best.cost) continue;
      best.cost = cost;
      best.axis = axis;
      best.level = level;
    }
  }
}
