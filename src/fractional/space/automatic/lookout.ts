/** Holds each step against the survey, so that no step passes over a pulse that the survey has seen. */
import { largestOf } from "../../../core/arrays.js";
import { firstAbove } from "../../../core/search.js";
import { viewDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { Frame, scalesOf } from "./frames.js";
import { precisionOf } from "./precision.js";
import { interpolationWeights, type RadauRule } from "./radau-rule.js";
import { lastTermsOf } from "./roughness.js";
import type { Survey } from "./survey.js";

/** A function may miss its interpolant by this share of the tolerance, and by this many times its last Chebyshev term. */
const TOLERANCE_SHARE = 0.01;
const SLACK = 2;
const ROUNDING = 1e-13;

export class Lookout {
  /** The largest |source| that the survey has met. */
  readonly strongest: number;
  /** The gap between the times of the survey. */
  readonly spacing: number;
  /** The values at the survey's points, in the order of a frame's vectors, for the functions that may change. */
  private readonly samples: (Float64Array | undefined)[];
  private readonly share: number;

  /** It throws if a coefficient is negative at one of the points. */
  constructor(
    private readonly survey: Survey,
    private readonly task: Task,
  ) {
    const { directions, source } = task.model;
    const functions = [...directions.flatMap(({ left, right }) => [left, right]), source];
    this.samples = functions.map((f, j) =>
      f.dependsOn("t") && functions.indexOf(f) === j ? survey.sample(f) : undefined,
    );
    this.strongest = largestOf(this.samples[functions.length - 1] ?? new Float64Array());
    this.spacing = task.times[task.times.length - 1] / survey.parts;
    this.share = TOLERANCE_SHARE * precisionOf(task) + ROUNDING;
    for (const values of this.samples.slice(0, -1)) if (values) this.refuseNegative(values);
  }

  /** The first time between the `frames` at which a function is not what they make of it. */
  surprise(frames: readonly Frame[], rule: RadauRule, start: number, step: number): number | undefined {
    const { times } = this.survey;
    const { size } = this.task;
    const last = frames[rule.stages].time;
    const floors = scalesOf(frames.slice(0, 1), size).map((scale) => this.share * scale);
    const slacks = lastTermsOf(frames, rule, size).map((term) => SLACK * term);
    const views = this.samples.map((_, j) => frames.map(({ vectors }) => viewDoubles(vectors[j], size)));
    for (let k = firstAbove(times, frames[0].time); times[k] < last; k++) {
      const weights = interpolationWeights(rule, (times[k] - start) / step);
      for (const [j, values] of this.samples.entries())
        if (values && this.misses(values, k, views[j], weights, slacks[j], floors[j])) return times[k];
    }
    return undefined;
  }

  /** A node gets no more of the `slack` than it changes in the step, so one that is quiet is held to the `floor`. */
  private misses(
    values: Float64Array,
    k: number,
    vectors: readonly Float64Array[],
    weights: readonly number[],
    slack: number,
    floor: number,
  ): boolean {
    const { entries, perTime } = this.survey;
    for (let point = k * perTime; point < (k + 1) * perTime; point++) {
      const entry = entries[point];
      let misfit = values[point];
      let change = 0;
      for (let i = 0; i < vectors.length; i++) {
        misfit -= weights[i] * vectors[i][entry];
        change += Math.abs(vectors[i][entry] - vectors[0][entry]);
      }
      if (Math.abs(misfit) > Math.min(slack, change) + floor + this.share * Math.abs(values[point]))
        return true;
    }
    return false;
  }

  /** Sampling the whole grid at that time raises the error. */
  private refuseNegative(values: Float64Array): void {
    let lowest = 0;
    for (let k = 1; k < values.length; k++) if (values[k] < values[lowest]) lowest = k;
    if (values[lowest] >= 0) return;
    const { times, perTime } = this.survey;
    withScratch((scratch) => new Frame(this.task, scratch).sample(times[Math.floor(lowest / perTime)]));
  }
}
