/** The coefficients and the source at one time, and the search for a time at which they jump. */
import { maxDistance, maxNorm } from "../../../linalg/vector.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import type { Sides, Task } from "../model.js";

export class Frame {
  time = 0;
  readonly sides: readonly Sides[];
  readonly source: Pointer;
  /** The coefficients, left and right for each direction in turn, and then the source. */
  readonly vectors: readonly Pointer[];

  constructor(
    private readonly task: Task,
    scratch: Scratch,
  ) {
    this.sides = task.sampler.allocateSides(scratch);
    this.source = scratch.doubles(task.size);
    this.vectors = [...this.sides.flatMap(({ left, right }) => [left, right]), this.source];
  }

  sample(time: number): void {
    this.time = time;
    this.task.sampler.writeSides(time, this.sides);
    this.task.sampler.writeSource(time, this.source);
  }
}

/** Below this, underflow makes any function jump. */
const LEAST_SCALE = 1e-280;

/** What a change in each of the frames' vectors is measured against: the largest coefficient, or the largest source. */
export function scalesOf(frames: readonly Frame[], size: number): number[] {
  const largest = frames[0].vectors.map((_, j) =>
    Math.max(LEAST_SCALE, ...frames.map(({ vectors }) => maxNorm(vectors[j], size))),
  );
  const coefficient = Math.max(...largest.slice(0, -1));
  return largest.map((own, j) => (j < largest.length - 1 ? coefficient : own));
}

/** A change that halving the interval has cut to this share is smooth. */
const SMOOTH = 0.3;
/** Of two changes the earlier is followed, unless it is below this share of the later. */
const COMPARABLE = 0.7;

/** The time of a jump among the `frames`, which ascend, to a few units in the last digit. It overwrites them. */
export function findJump(frames: readonly Frame[], task: Task): number | undefined {
  const { size } = task;
  const scales = scalesOf(frames, size);
  const change = (a: Frame, b: Frame): number =>
    Math.max(...scales.map((scale, j) => maxDistance(a.vectors[j], b.vectors[j], size) / scale));
  const changes = frames.slice(1).map((frame, k) => change(frames[k], frame));
  const largest = Math.max(...changes);
  if (largest === 0) return undefined;
  const first = changes.findIndex((each) => each >= COMPARABLE * largest);
  let [low, middle, high] = [frames[first], frames[(first + 2) % frames.length], frames[first + 1]];
  while (high.time - low.time > 2 * Number.EPSILON * high.time) {
    middle.sample((low.time + high.time) / 2);
    const [before, after] = [change(low, middle), change(middle, high)];
    if (Math.max(before, after) < SMOOTH * largest) return undefined;
    if (before >= COMPARABLE * after) [high, middle] = [middle, high];
    else [low, middle] = [middle, low];
  }
  return high.time;
}
