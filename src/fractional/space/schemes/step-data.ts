import { addMultiple, maxDistance } from "../../../linalg/vector.js";
import { type Forcing, valuesOf } from "../../../pde/forcing/forcing.js";
import { type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { forcingOf } from "../automatic/forcing.js";
import type { Sides, Task } from "../model.js";
import type { SpaceOperator } from "../operator.js";

/** The coefficients and the source at the end of each step, with no more sampling than their formulas call for. */
export class StepData {
  private readonly moving: boolean;
  private readonly separated: Forcing | undefined;
  private loaded: readonly Sides[] | undefined;
  private spare: readonly Sides[] | undefined;

  constructor(
    private readonly task: Task,
    private readonly operator: SpaceOperator,
    private readonly scratch: Scratch,
  ) {
    const { directions, products } = task.model;
    this.moving = directions.some(({ left, right }) => left.dependsOn("t") || right.dependsOn("t"));
    this.separated = products && forcingOf(task, scratch);
  }

  /** Gives the operator the coefficients at time t. Returns whether they differ from those that it had. */
  load(t: number): boolean {
    const { loaded } = this;
    const { sampler, size } = this.task;
    if (loaded && !this.moving) return false;
    const fresh = this.spare ?? sampler.allocateSides(this.scratch);
    sampler.writeSides(t, fresh);
    const same = loaded?.every(
      ({ left, right }, axis) =>
        maxDistance(left, fresh[axis].left, size) === 0 && maxDistance(right, fresh[axis].right, size) === 0,
    );
    this.spare = same ? fresh : loaded;
    if (same) return false;
    this.loaded = fresh;
    this.operator.load(fresh);
    return true;
  }

  /** out += f(t). */
  addSource(t: number, out: Pointer): void {
    const { separated } = this;
    const { sampler, size } = this.task;
    withScratch((scratch) => {
      const [source] = separated
        ? valuesOf(separated, Float64Array.of(t), { size, field: "real" }, scratch)
        : [scratch.doubles(size)];
      if (!separated) sampler.writeSource(t, source);
      addMultiple(out, source, size, 1, 0, "real");
    });
  }
}
