/** The weak form −∫D·∇u·∇φ − ∫(v·∇u)·φ + ∫r·u·φ, and what its samples show of the spectrum and the grid. */
import { invalid } from "../../core/checks.js";
import type { Coefficient } from "../../formula/coefficient.js";
import type { Enclosure } from "../krylov/enclosure.js";
import type { Hat, Integrands } from "./integrals.js";
import type { Mesh } from "./mesh.js";
import type { Model } from "./model.js";

interface Part {
  readonly coefficient: Coefficient;
  factor(test: Hat, trial: Hat): number;
}

const SLOPES = [0, 0.125, 0.5, 2, 16, 1024];

export class WeakForm implements Integrands {
  readonly count: number;
  readonly uniform: boolean;
  /** The greatest cell Péclet number |v|·h/2D on each axis, among the samples so far. */
  readonly peclet: number[];
  leastDiffusivity = Infinity;
  /** The greatest |v|²/4D, and the greatest r. */
  private drift = 0;
  private growth: number;
  private readonly parts: Part[];
  /** The axes with a velocity. Their parts follow the diffusivity's. */
  private readonly moving: number[];

  constructor(
    private readonly model: Model,
    private readonly mesh: Mesh,
  ) {
    const { diffusivity, velocity, reaction } = model;
    this.moving = [...velocity.keys()].filter((axis) => velocity[axis].constant !== 0);
    this.parts = [
      { coefficient: diffusivity, factor: (test, trial) => -(test[1] * trial[1] + test[2] * trial[2]) },
      ...this.moving.map(
        (axis): Part => ({
          coefficient: velocity[axis],
          factor: (test, trial) => -test[0] * trial[1 + axis],
        }),
      ),
    ];
    if (reaction.constant !== 0)
      this.parts.push({ coefficient: reaction, factor: (test, trial) => test[0] * trial[0] });
    this.count = this.parts.length;
    this.uniform = this.parts.every(({ coefficient }) => !coefficient.dependsOn("y"));
    this.peclet = velocity.map(() => 0);
    this.growth = reaction.constant ?? -Infinity;
  }

  readonly factor = (k: number, test: Hat, trial: Hat): number => this.parts[k].factor(test, trial);

  sample(out: readonly Float64Array[], y: number): void {
    const { points } = this.mesh.along;
    const place = this.mesh.grid.length === 1 ? [points] : [points, y];
    for (const [k, { coefficient }] of this.parts.entries()) coefficient.sampleInto(out[k], ...place);
    const [diffusivity] = out;
    let least = this.leastDiffusivity;
    for (let i = 0; i < points.length; i++) {
      if (diffusivity[i] < least) least = diffusivity[i];
      if (diffusivity[i] > 0) continue;
      const where = `x = ${points[i]}${place.length === 1 ? "" : `, y = ${y}`}`;
      throw invalid(`problem.diffusivity at ${where}`, "greater than 0", diffusivity[i]);
    }
    this.leastDiffusivity = least;
    if (this.moving.length > 0) this.noteVelocity(out);
    if (this.model.reaction.constant !== undefined) return;
    const reaction = out[this.count - 1];
    for (let i = 0; i < points.length; i++) this.growth = Math.max(this.growth, reaction[i]);
  }

  private noteVelocity(samples: readonly Float64Array[]): void {
    const [diffusivity] = samples;
    let drift = 0;
    for (const [k, axis] of this.moving.entries()) {
      const velocity = samples[k + 1];
      let [steepest, fastest] = [0, 0];
      for (let i = 0; i < velocity.length; i++) {
        const ratio = velocity[i] / diffusivity[i];
        steepest = Math.max(steepest, Math.abs(ratio));
        fastest = Math.max(fastest, ratio * velocity[i]);
      }
      this.peclet[axis] = Math.max(this.peclet[axis], (steepest * this.mesh.grid[axis].step) / 2);
      drift += fastest / 4;
    }
    this.drift = Math.max(this.drift, drift);
  }

  /** Whether the flow adds next to nothing to the growth that `enclosure` allows up to time `end`. */
  hasMildFlow(end: number): boolean {
    return this.drift * end <= 0.5;
  }

  /**
   * A region that holds the numerical range, once all is sampled. At each point, Re + s·|Im| of the integrand is
   * at most −D·|∇u|² + √(1 + s²)·|v|·|∇u|·|u| + r·|u|², and so at most ((1 + s²)·|v|²/4D + r)·|u|².
   */
  get enclosure(): Enclosure {
    return SLOPES.map((slope) => ({ slope, bound: this.growth + (1 + slope * slope) * this.drift }));
  }
}
