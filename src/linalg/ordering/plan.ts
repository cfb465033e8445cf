/** Everything about a sparse factorisation that depends on the pattern alone, and so serves every shift. */
import { cached } from "../../core/cache.js";
import { accumulate, type Pattern, type SparseLayout } from "../entries.js";
import { guessWidth } from "./axes.js";
import { dissect } from "./dissection.js";
import { minimumDegree } from "./minimum-degree.js";
import { graphOf } from "./pattern.js";
import { amalgamate, type Tree, treeOf } from "./tree.js";

/** Minimum degree takes about as long as this many operations of a factorisation, for each edge. */
const SECOND_OPINION = 5000;

/** The fronts in the order of elimination. The sizes hold if no pivot is delayed. */
export interface Plan {
  /** The unknowns of front f lie from `unknownStarts[f]` to `unknownStarts[f + 1]`. */
  readonly unknowns: Int32Array;
  readonly unknownStarts: Int32Array;
  /** The (row, slot) pairs of the entries that each front assembles, likewise. */
  readonly entries: Int32Array;
  readonly entryStarts: Int32Array;
  readonly children: Int32Array;
  readonly borders: Int32Array;
}

const plans = /* @__PURE__ */ new WeakMap<Int32Array, Plan>();

export function planOf(layout: SparseLayout): Plan {
  return cached(plans, layout.columns, () => planFrom(layout, bestTree(graphOf(layout), layout.grid?.[0])));
}

function bestTree(graph: Pattern, gridWidth: number | undefined): Tree {
  const width = gridWidth ?? guessWidth(graph);
  const dissected = treeOf(graph, dissect(graph, width));
  if (width !== undefined || dissected.work < SECOND_OPINION * graph.rowStarts[graph.size]) return dissected;
  const greedy = treeOf(graph, minimumDegree(graph));
  return greedy.work < dissected.work ? greedy : dissected;
}

function planFrom(pattern: Pattern, tree: Tree): Plan {
  const { vertices, starts } = tree.ordering;
  const { frontOf, tops } = amalgamate(tree);
  const cursors = new Int32Array(tops.length + 2);
  for (let b = 0; b < frontOf.length; b++) cursors[frontOf[b] + 2] += tree.pivots[b];
  accumulate(cursors);
  const unknowns = new Int32Array(pattern.size);
  const owners = new Int32Array(pattern.size);
  for (let b = 0; b < frontOf.length; b++) {
    for (let k = starts[b]; k < starts[b + 1]; k++) {
      owners[vertices[k]] = frontOf[b];
      unknowns[cursors[frontOf[b] + 1]++] = vertices[k];
    }
  }
  const children = new Int32Array(tops.length);
  for (const top of tops) if (tree.parents[top] >= 0) children[frontOf[tree.parents[top]]]++;
  const borders = tops.map((top) => tree.borders[top]);
  return {
    unknowns,
    unknownStarts: cursors,
    children,
    borders,
    ...shareEntries(pattern, owners, tops.length),
  };
}

/** Gives each entry to the front of its row or of its column, whichever comes first. */
function shareEntries(
  { size, rowStarts, columns }: Pattern,
  owners: Int32Array,
  fronts: number,
): Pick<Plan, "entries" | "entryStarts"> {
  const cursors = new Int32Array(fronts + 2);
  for (let i = 0; i < size; i++) {
    const owner = owners[i];
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++)
      cursors[Math.min(owner, owners[columns[k]]) + 2]++;
  }
  accumulate(cursors);
  const entries = new Int32Array(2 * rowStarts[size]);
  for (let i = 0; i < size; i++) {
    const owner = owners[i];
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const place = 2 * cursors[Math.min(owner, owners[columns[k]]) + 1]++;
      entries[place] = i;
      entries[place + 1] = k;
    }
  }
  return { entries, entryStarts: cursors };
}
