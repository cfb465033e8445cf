/** Operations on the places where a sparse matrix has entries. */
import { accumulate, type Pattern } from "../entries.js";

export function diagonalPattern(size: number): Pattern {
  const rowStarts = new Int32Array(size + 1);
  for (let i = 0; i <= size; i++) rowStarts[i] = i;
  return { size, rowStarts, columns: rowStarts.subarray(0, size) };
}

/** Whether `outer` has every place that `inner` has. */
export function covers(outer: Pattern, inner: Pattern): boolean {
  for (let i = 0; i < outer.size; i++) {
    const end = outer.rowStarts[i + 1];
    let slot = outer.rowStarts[i];
    for (let k = inner.rowStarts[i]; k < inner.rowStarts[i + 1]; k++) {
      while (slot < end && outer.columns[slot] < inner.columns[k]) slot++;
      if (slot === end || outer.columns[slot] !== inner.columns[k]) return false;
    }
  }
  return true;
}

/** The places of both: `a` itself if `b` adds none. */
export function unionOf(a: Pattern, b: Pattern): Pattern {
  if (covers(a, b)) return a;
  const { size } = a;
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(a.rowStarts[size] + b.rowStarts[size]);
  let count = 0;
  for (let i = 0; i < size; i++) {
    const end = b.rowStarts[i + 1];
    let other = b.rowStarts[i];
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      const column = a.columns[k];
      for (; other < end && b.columns[other] <= column; other++) {
        if (b.columns[other] < column) columns[count++] = b.columns[other];
      }
      columns[count++] = column;
    }
    while (other < end) columns[count++] = b.columns[other++];
    rowStarts[i + 1] = count;
  }
  return { size, rowStarts, columns: columns.subarray(0, count) };
}

function isSymmetric({ size, rowStarts, columns }: Pattern): boolean {
  const next = rowStarts.slice();
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const j = columns[k];
      if (next[j] === rowStarts[j + 1] || columns[next[j]++] !== i) return false;
    }
  }
  return true;
}

function transposeOf({ size, rowStarts, columns }: Pattern): Pattern {
  const starts = new Int32Array(size + 2);
  for (let k = 0; k < rowStarts[size]; k++) starts[columns[k] + 2]++;
  accumulate(starts);
  const rows = new Int32Array(rowStarts[size]);
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) rows[starts[columns[k] + 1]++] = i;
  }
  return { size, rowStarts: starts.subarray(0, size + 1), columns: rows };
}

/** The pattern of A + Aᵀ, read as a graph whose vertices are the unknowns. A vertex may be its own neighbour. */
export function graphOf(pattern: Pattern): Pattern {
  const { size, rowStarts, columns } = pattern;
  const plain = { size, rowStarts, columns };
  return isSymmetric(plain) ? plain : unionOf(plain, transposeOf(plain));
}

export function degreeOf(graph: Pattern, vertex: number): number {
  return graph.rowStarts[vertex + 1] - graph.rowStarts[vertex];
}

/** Whether a vertex has so many neighbours that it is best set aside, and eliminated last. */
export function isHub(graph: Pattern, vertex: number): boolean {
  const degree = degreeOf(graph, vertex);
  return degree * degree > 100 * graph.size;
}

/** An order of elimination in blocks: block b is `vertices[starts[b]]` up to `vertices[starts[b + 1]]`. */
export interface Ordering {
  readonly vertices: Int32Array;
  readonly starts: readonly number[];
}
