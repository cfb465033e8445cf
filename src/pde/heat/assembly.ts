/** The matrices of the finite elements, written straight into wasm memory with no copy outside it. */
import { type Placed, placedBytes, valueCount, valuesOf, writeLayout } from "../../linalg/direct/placed.js";
import type { Layout } from "../../linalg/entries.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";
import { type Integrands, integrateRows, stencilSize } from "./integrals.js";
import { isUnknown, type Mesh } from "./mesh.js";

/** The entries in the rows of unknowns and the columns of Dirichlet nodes. The latter are counted among all nodes. */
export interface Coupling {
  readonly rows: number[];
  readonly nodes: number[];
  readonly values: number[];
}

export interface Assembled {
  readonly matrix: Placed;
  readonly coupling: Coupling;
}

/** Three diagonals on an interval, and compressed rows of up to nine entries on a rectangle. */
export function layoutOf({ along, across, size }: Mesh): Layout {
  if (across.nodes === 1) return { format: "band", size, field: "real", below: 1, above: 1 };
  const [width, height] = [along.unknowns, across.unknowns];
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array((3 * width - 2) * (3 * height - 2));
  let slot = 0;
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      for (let y = Math.max(0, j - 1); y <= j + 1 && y < height; y++) {
        for (let x = Math.max(0, i - 1); x <= i + 1 && x < width; x++) columns[slot++] = y * width + x;
      }
      rowStarts[j * width + i + 1] = slot;
    }
  }
  return { format: "sparse", size, field: "real", rowStarts, columns, grid: [width, height] };
}

/** @param lender A matrix of the same layout, whose pattern this one shares. */
export function assemble(
  mesh: Mesh,
  layout: Layout,
  integrands: Integrands,
  scratch: Scratch,
  lender?: Placed,
): Assembled {
  const { along, across } = mesh;
  const matrix = writeLayout(layout, scratch.bytes(placedBytes(layout, lender)), lender);
  if (layout.format === "band") fillDoubles(valuesOf(matrix), valueCount(layout), 0);
  const assembled: Assembled = { matrix, coupling: { rows: [], nodes: [], values: [] } };
  const { first, unknowns } = along;
  integrateRows("matrix", along, across, integrands, (j, row) => {
    if (!isUnknown(across, j)) return;
    storeRun(mesh, assembled, row, first, j, 1);
    if (unknowns > 2) storeRun(mesh, assembled, row, first + 1, j, unknowns - 2);
    if (unknowns > 1) storeRun(mesh, assembled, row, first + unknowns - 1, j, 1);
  });
  return assembled;
}

/** Stores the stencils of `count` nodes from (i, j) on, whose neighbours are all of the same kinds. */
function storeRun(
  { along, across }: Mesh,
  { matrix, coupling }: Assembled,
  row: Pointer,
  i: number,
  j: number,
  count: number,
): void {
  const { copyStrided } = kernels();
  const { layout } = matrix;
  const unknown = (j - across.first) * along.unknowns + i - along.first;
  const starts = layout.format === "sparse" ? layout.rowStarts : undefined;
  const stride = starts ? starts[unknown + 1] - starts[unknown] : 1;
  for (let s = 0, stored = 0; s < stencilSize(across); s++) {
    const x = i + (s % 3) - 1;
    const y = starts ? j + Math.floor(s / 3) - 1 : j;
    const from = row + 8 * (s * along.nodes + i);
    if (isUnknown(along, x) && isUnknown(across, y)) {
      const slot = starts ? starts[unknown] + stored++ : s * layout.size + unknown;
      copyStrided(valuesOf(matrix) + 8 * slot, stride, from, 1, count);
    } else if (x >= 0 && x < along.nodes && y >= 0 && y < across.nodes) {
      const values = viewDoubles(from, count);
      for (let k = 0; k < count; k++) {
        coupling.rows.push(unknown + k);
        coupling.nodes.push(y * along.nodes + x + k);
        coupling.values.push(values[k]);
      }
    }
  }
}

/** out += factor·coupling·nodal. */
export function addCoupled(out: Float64Array, coupling: Coupling, nodal: Float64Array, factor: number): void {
  const { rows, nodes, values } = coupling;
  for (let k = 0; k < rows.length; k++) out[rows[k]] += factor * values[k] * nodal[nodes[k]];
}
