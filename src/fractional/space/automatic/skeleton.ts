/**
 * A function of space and time as Σ vⱼ(x)·f(xⱼ, t), where vⱼ is 1 at the node xⱼ and 0 at the other chosen
 * nodes. Most sources need a few such terms, and then cost a few calls at each time, not one for each node.
 *
 * Whenever the sum misses f at some time, what it leaves out then becomes a new vⱼ, with its largest entry
 * as the node. This is Gaussian elimination with partial pivoting on the table of f.
 */
import type { Coefficient } from "../../../formula/coefficient.js";
import { addMultiple, maxNorm, setQuotient } from "../../../linalg/vector.js";
import type { Term } from "../../../pde/forcing/forcing.js";
import { type Pointer, type Scratch, viewDoubles } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import type { Survey } from "./survey.js";

interface Bone {
  readonly entry: number;
  readonly vector: Pointer;
  readonly place: readonly number[];
  /** f at its node, at the times of the survey, once that is needed. */
  history?: Float64Array;
}

const MOST_TERMS = 12;
/** The sum may miss f by this share of the tolerance, and by rounding in the largest value seen. */
const TOLERANCE_SHARE = 1e-5;
const ROUNDING = 2e-14;

/** The terms of `f`, in memory from `scratch`; undefined if it needs too many. */
export function skeletonOf(f: Coefficient, survey: Survey, task: Task, scratch: Scratch): Term[] | undefined {
  const skeleton = new Skeleton(f, survey, task, scratch);
  if (!survey.sweeps.every((t) => skeleton.include(t))) return undefined;
  const values = survey.sample(f);
  for (let k = skeleton.nextMiss(values, 0); k < survey.times.length; k = skeleton.nextMiss(values, k + 1)) {
    if (!skeleton.include(survey.times[k])) return undefined;
  }
  return skeleton.terms();
}

class Skeleton {
  private readonly bones: Bone[] = [];
  private largest = 0;

  constructor(
    private readonly f: Coefficient,
    private readonly survey: Survey,
    private readonly task: Task,
    private readonly scratch: Scratch,
  ) {}

  /** Makes the sum exact at time t. Returns false if that takes too many terms. */
  include(t: number): boolean {
    const { size, sampler } = this.task;
    const vector = this.scratch.doubles(size);
    sampler.unknowns.write(this.f, vector, t);
    const whole = maxNorm(vector, size);
    this.largest = Math.max(this.largest, whole);
    for (const bone of this.bones) this.eliminate(vector, bone);
    const rest = maxNorm(vector, size);
    if (rest <= this.allowed(whole)) {
      this.scratch.release(vector);
      return true;
    }
    const values = viewDoubles(vector, size);
    const entry = Math.max(values.indexOf(rest), values.indexOf(-rest));
    setQuotient(vector, vector, size, values[entry]);
    const added = { entry, vector, place: sampler.unknowns.placeOf(entry) };
    for (const bone of this.bones) this.eliminate(bone.vector, added);
    return this.bones.push(added) <= MOST_TERMS;
  }

  /** The first time of the survey, from the index `from` on, at which the sum misses the `values` of f. */
  nextMiss(values: Float64Array, from: number): number {
    const { times, entries, perTime } = this.survey;
    const histories = this.bones.map((bone) => this.historyOf(bone));
    const vectors = this.bones.map(({ vector }) => viewDoubles(vector, this.task.size));
    for (let k = from; k < times.length; k++) {
      for (let point = k * perTime; point < (k + 1) * perTime; point++) {
        let rest = values[point];
        let whole = 0;
        for (let j = 0; j < vectors.length; j++) {
          rest -= vectors[j][entries[point]] * histories[j][k];
          whole = Math.max(whole, Math.abs(histories[j][k]));
        }
        if (Math.abs(rest) > this.allowed(whole)) return k;
      }
    }
    return times.length;
  }

  terms(): Term[] {
    return this.bones.map((bone) => ({
      vector: bone.vector,
      sample: (times) => ({
        values: times === this.survey.times ? this.historyOf(bone) : this.f.sample(...bone.place, times),
      }),
    }));
  }

  private historyOf(bone: Bone): Float64Array {
    bone.history ??= this.f.sample(...bone.place, this.survey.times);
    return bone.history;
  }

  private eliminate(vector: Pointer, bone: Bone): void {
    const { size } = this.task;
    addMultiple(vector, bone.vector, size, -viewDoubles(vector, size)[bone.entry], 0, "real");
  }

  private allowed(whole: number): number {
    return TOLERANCE_SHARE * this.task.goal.relative * whole + ROUNDING * Math.max(whole, this.largest);
  }
}
