/** The L1 rule by forward substitution: (B + g₀·I)·uⁿ = rⁿ − Σ g[n − i]·uⁱ over the earlier levels i. */
import { stageOf } from "../../../core/progress.js";
import { convert } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { type Pointer, type Scratch, writeDoubles } from "../../../wasm/scratch.js";
import type { Task } from "../task.js";
import type { Multigrid } from "./multigrid.js";
import { addRightSides, addToStates, type Rule } from "./rule.js";
import { L1_KEYS, type Scheme } from "./scheme.js";

/** The levels that take their sums over the distant past together, in one matrix product. */
const BLOCK = 32;

export const forwardSubstitution: Scheme = {
  keys: L1_KEYS,
  read: () => ({ tolerance: 1e-8, series: (size) => size + BLOCK, run }),
};

function run(task: Task, rule: Rule, multigrid: Multigrid, scratch: Scratch): void {
  const { steps, weights } = rule;
  const { size } = task.stencil;
  const levels = scratch.zeros(size * steps);
  addRightSides(levels, task, rule, stageOf(task.progress, 0, 0.1));
  const progress = stageOf(task.progress, 0.1, 1);
  const reversed = weights.slice().reverse();
  const block = scratch.doubles(BLOCK * steps);
  const levelAt = (n: number): Pointer => levels + 8 * size * n;
  /** Takes the terms of the levels from `oldest` up to `first` out of `count` levels from `first` on. */
  const subtractPast = (oldest: number, first: number, count: number): void => {
    const depth = first - oldest;
    for (let k = 0; k < count; k++)
      writeDoubles(block + 8 * depth * k, reversed.subarray(steps - 1 - k - depth, steps - 1 - k));
    kernels().addProduct(
      levelAt(first),
      size,
      levelAt(oldest),
      size,
      block,
      depth,
      size,
      count,
      depth,
      -1,
      false,
    );
  };
  multigrid.withShift({ re: weights[0], im: 0 }, (solve) => {
    for (let n = 0; n < steps; n++) {
      if (n % BLOCK === 0) subtractPast(0, n, Math.min(BLOCK, steps - n));
      else subtractPast(n - (n % BLOCK), n, 1);
      convert(multigrid.b, "complex", levelAt(n), "real", size);
      solve();
      convert(levelAt(n), "real", multigrid.x, "complex", size);
      progress((n + 1) / steps);
    }
  });
  addToStates(levels, scratch.copyIn(task.initial), task, steps);
}
