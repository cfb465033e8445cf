/** Transfers between the interior nodes of two uniform grids on one box, x fastest, for multigrid. */
import { doublesIn, type Field } from "../linalg/operator.js";
import { kernels } from "../wasm/kernels.js";
import { fillDoubles, type Pointer, withScratch } from "../wasm/scratch.js";

/** The intervals on each axis. The grids need not be nested, and an axis may keep its intervals. */
export interface GridPair {
  readonly fine: readonly number[];
  readonly coarse: readonly number[];
}

/** The change of one axis, while the faster axes are fine and the slower ones coarse. */
interface Stage {
  readonly shape: readonly [fineIntervals: number, coarseIntervals: number, width: number, lines: number];
  readonly fineDoubles: number;
  readonly coarseDoubles: number;
}

/** fine += P·coarse, where P interpolates linearly along each axis, with zeros on the boundary. */
export function addProlonged(coarse: Pointer, fine: Pointer, pair: GridPair, field: Field): void {
  const stages = stagesOf(pair, field);
  withScratch((scratch) => {
    let from = coarse;
    for (const [k, { shape, fineDoubles }] of stages.entries()) {
      const to = k === stages.length - 1 ? fine : scratch.zeros(fineDoubles);
      kernels().transferLines(to, from, ...shape, false);
      from = to;
    }
  });
}

/** coarse = Pᵀ·fine, times the ratio of the cells' volumes: (1, 2, 1)/4 along an axis that is halved. */
export function restrict(fine: Pointer, coarse: Pointer, pair: GridPair, field: Field): void {
  descend(fine, coarse, stagesOf(pair, field), (from, to, { shape, coarseDoubles }) => {
    fillDoubles(to, coarseDoubles, 0);
    kernels().transferLines(from, to, ...shape, true);
  });
}

/** Gives each coarse node the real value at the nearest fine one. */
export function inject(fine: Pointer, coarse: Pointer, pair: GridPair): void {
  descend(fine, coarse, stagesOf(pair, "real"), (from, to, { shape }) =>
    kernels().injectLines(from, to, ...shape),
  );
}

function descend(
  fine: Pointer,
  coarse: Pointer,
  stages: readonly Stage[],
  coarsen: (from: Pointer, to: Pointer, stage: Stage) => void,
): void {
  withScratch((scratch) => {
    let from = fine;
    for (let k = stages.length - 1; k >= 0; k--) {
      const to = k === 0 ? coarse : scratch.doubles(stages[k].coarseDoubles);
      coarsen(from, to, stages[k]);
      from = to;
    }
  });
}

/** The stages from coarse to fine. The x axis, whose runs are the shortest, has the smallest arrays. */
function stagesOf({ fine, coarse }: GridPair, field: Field): Stage[] {
  const nodes = (intervals: readonly number[]): number => intervals.reduce((count, n) => count * (n - 1), 1);
  const stages = fine.map((intervals, axis): Stage => {
    const width = doublesIn(nodes(fine.slice(0, axis)), field);
    const lines = nodes(coarse.slice(axis + 1));
    return {
      shape: [intervals, coarse[axis], width, lines],
      fineDoubles: (intervals - 1) * width * lines,
      coarseDoubles: (coarse[axis] - 1) * width * lines,
    };
  });
  const changing = stages.filter((stage) => stage.fineDoubles !== stage.coarseDoubles);
  return changing.length > 0 ? changing : stages;
}
