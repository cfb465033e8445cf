/**
 * Coordinates along which a graph can be cut. On an axis each vertex has a level, and a reach: the highest
 * level among itself and its neighbours. For any t, the vertices with level ≤ t < reach are a separator.
 */
import type { Pattern } from "../entries.js";
import { degreeOf } from "./pattern.js";

export interface Axis {
  readonly levels: Int32Array;
  readonly reaches: Int32Array;
}

export function emptyAxis(size: number): Axis {
  return { levels: new Int32Array(size), reaches: new Int32Array(size) };
}

/** The width of the plane grid, numbered row by row, that the neighbours of vertex 0 suggest, if any. */
export function guessWidth({ size, rowStarts, columns }: Pattern): number | undefined {
  let k = 0;
  while (k < rowStarts[1] && columns[k] <= k + 1) k++;
  if (k === rowStarts[1]) return undefined;
  const width = columns[k];
  if (size % width !== 0) return undefined;
  for (let i = 0; i < size; i++) {
    if (rowStarts[i + 1] > rowStarts[i] && columns[rowStarts[i + 1] - 1] - i > 3.5 * width) return undefined;
  }
  return width;
}

/** x and y, and for five-point stencils the two diagonals, whose cuts enclose more for their length. */
export function gridAxes(graph: Pattern, width: number, removed: Uint8Array): Axis[] {
  const { size, rowStarts, columns } = graph;
  const height = Math.ceil(size / width);
  const axes = Array.from({ length: rowStarts[size] > 7 * size ? 2 : 4 }, () => emptyAxis(size));
  for (const [index, { levels, reaches }] of axes.entries()) {
    const alongX = index === 1 ? 0 : 1;
    const alongY = index === 3 ? -1 : Math.min(index, 1);
    for (let y = 0, v = 0; y < height; y++) {
      for (let x = 0; x < width && v < size; x++)
        levels[v++] = alongX * x + alongY * y + (alongY < 0 ? height - 1 : 0);
    }
    for (let v = 0; v < size; v++) {
      let reach = levels[v];
      for (let k = rowStarts[v], end = rowStarts[v + 1]; k < end; k++) {
        const level = levels[columns[k]];
        if (level > reach && removed[columns[k]] === 0) reach = level;
      }
      reaches[v] = reach;
    }
  }
  return axes;
}

/**
 * A breadth-first search from `root` through the vertices that are not `removed` and whose level is −1. It
 * sets their levels and reaches, appends them to `queue` from index `from`, and returns the index after them.
 */
export function search(
  { rowStarts, columns }: Pattern,
  removed: Uint8Array,
  { levels, reaches }: Axis,
  root: number,
  queue: Int32Array,
  from: number,
): number {
  let end = from;
  queue[end++] = root;
  levels[root] = 0;
  for (let head = from; head < end; head++) {
    const v = queue[head];
    const next = levels[v] + 1;
    let reach = next - 1;
    for (let k = rowStarts[v], stop = rowStarts[v + 1]; k < stop; k++) {
      const w = columns[k];
      if (removed[w] !== 0) continue;
      if (levels[w] < 0) {
        levels[w] = next;
        queue[end++] = w;
      }
      if (levels[w] === next) reach = next;
    }
    reaches[v] = reach;
  }
  return end;
}

/** The vertex of `part` that is farthest from the roots of all `axes`. Among equals it is the best corner. */
export function remotest(graph: Pattern, part: Int32Array, axes: readonly Axis[]): number {
  let best = part[0];
  let farthest = -1;
  for (let k = 0; k < part.length; k++) {
    const v = part[k];
    let distance = graph.size;
    for (let a = 0; a < axes.length; a++) distance = Math.min(distance, axes[a].levels[v]);
    if (distance > farthest || (distance === farthest && degreeOf(graph, v) < degreeOf(graph, best))) {
      best = v;
      farthest = distance;
    }
  }
  return best;
}
