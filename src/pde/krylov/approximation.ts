/** What one Krylov space makes of a step: its values at any time, and what may be wrong with them. */
import { type Arnoldi, hessenbergOf } from "../../linalg/arnoldi.js";
import { doublesIn } from "../../linalg/operator.js";
import { product, type SmallMatrix } from "../../linalg/small/matrix.js";
import { addMultiple, maxNorm, norm } from "../../linalg/vector.js";
import { fillDoubles, type Pointer, type Scratch, viewDoubles, withScratch } from "../../wasm/scratch.js";
import { edgeAt } from "./enclosure.js";
import type { Generator } from "./generator.js";
import { Probes, type Territory } from "./probes.js";
import { distance, Projection } from "./projection.js";

/** What the approximations of one step share. */
export interface Space {
  readonly arnoldi: Arnoldi;
  readonly generator: Generator;
  readonly territory: Territory;
  /** The length of the starting vector. */
  readonly length: number;
  /** The time that the step aims for. */
  readonly span: number;
}

/** A space whose next vector is this short beside H is invariant but for rounding. */
export const INVARIANT = 1e-13;

/** Times are counted from the start of the step. Errors are Euclidean norms. */
export class Approximation {
  readonly projection: Projection;
  /** Whether the space is invariant, so that only rounding is left. */
  readonly exact: boolean;
  private readonly settled: boolean;
  private probes: Probes | undefined;
  private twin: Projection | undefined;

  /** @param earlier The projection on a smaller space. */
  constructor(
    private readonly space: Space,
    private readonly earlier: Projection | undefined,
    private readonly scratch: Scratch,
  ) {
    const { arnoldi, generator, territory } = space;
    const h = hessenbergOf(arnoldi, scratch);
    const damped = edgeAt(territory.enclosure, 1e13 * generator.shift) < -1e11 * generator.shift;
    this.projection = new Projection(h, generator.inverted, damped, scratch);
    const below = viewDoubles(arnoldi.column(h.rows - 1) + 8 * h.width * h.rows, 1)[0];
    this.exact = below === 0;
    this.settled = below <= INVARIANT * h.norm();
  }

  /** About the modulus of the fastest eigenvalue that the space has met. */
  get stiffness(): number {
    return this.projection.generator.norm() * this.space.generator.shift;
  }

  /** Prepares for many ascending times. */
  prepare(times: readonly number[]): void {
    const scaled = times.map((time) => this.scaled(time));
    this.twin ??= this.projection.disturbed();
    for (const projection of [this.projection, this.earlier, this.twin]) projection?.prepare(scaled);
  }

  /** The length of the vector, with its extra entries; not finite if the projected system blows up. */
  length(time: number): number {
    const y = this.coordinates(time);
    return this.space.length * norm(y.pointer, y.doubles);
  }

  /** How fast the solution changes, relative to its length. */
  activity(time: number): number {
    const y = this.coordinates(time);
    const slope = product(this.projection.generator, y, this.scratch);
    return (this.space.generator.shift * norm(slope.pointer, y.doubles)) / norm(y.pointer, y.doubles);
  }

  /** The most that the projected system magnifies a vector. */
  growth(time: number): number {
    return this.projection.at(this.scaled(time)).growth;
  }

  /** The distance from the earlier approximation. */
  change(time: number): number {
    // Over so long a time, rounding in H could let a constant mode die out, in every iterate alike.
    if (Number.EPSILON * this.projection.h.norm() * this.scaled(time) > 0.01) return Infinity;
    if (this.settled) return 0;
    if (this.earlier === undefined) return Infinity;
    return this.space.length * distance(this.coordinates(time), this.earlier.at(this.scaled(time)).y);
  }

  /** The most that an eigenvalue which the space has not resolved could add. */
  hidden(time: number): number {
    if (this.exact) return 0;
    return this.space.length * this.probed().errorAt(this.scaled(time), this.coordinates(time));
  }

  /** The same for growing modes. */
  hiddenGrowth(time: number): number {
    if (this.exact) return 0;
    return this.space.length * this.probed().growthErrorAt(this.scaled(time), this.coordinates(time));
  }

  /** Adds probes beside the damped Ritz values, where a narrow cluster of eigenvalues would slip between the others. */
  probeClusters(time: number): void {
    const { enclosure } = this.space.territory;
    const { stiffness } = this;
    if (this.exact || !(stiffness * time > 100 && stiffness < Infinity)) return;
    if (edgeAt(enclosure, 30 / time) * time < -40) return;
    const scaled = this.scaled(time);
    for (const { re, im } of this.projection.ritzValues()) {
      if (re * scaled < -3 && Math.abs(im) * scaled > 10 && Number.isFinite(im))
        this.probed().addFrequency(im);
    }
  }

  /** The effect of rounding in the basis and in the small problem. */
  noise(time: number): number {
    this.twin ??= this.projection.disturbed();
    const length = this.length(time);
    // The twin may happen to round as the original does, but the exponent is never exact.
    const { hops } = this.projection.at(this.scaled(time));
    const least =
      length && Number.EPSILON * length * (2 + hops / 2 + Math.abs(Math.log(length / this.space.length)));
    return (
      2 * (least + this.space.length * distance(this.coordinates(time), this.twin.at(this.scaled(time)).y))
    );
  }

  /** The level below which `change` and `hidden` show rounding only. A small space is cheap to grow, and held to less. */
  resolution(time: number): number {
    const reach = Math.max(this.length(time), this.space.length * Math.min(1, this.growth(time)));
    return (
      (this.projection.h.rows < 28 && !this.settled ? 0.1 : 2) *
      Number.EPSILON *
      (10 + Math.min(300, this.scaled(time))) *
      reach
    );
  }

  /** The effect of errors in the solves, from the residual of the Arnoldi relation along the solution. */
  solveError(time: number): number {
    if (!this.space.generator.inverted) return 0;
    const { measured, typical, ratio } = this.defectAlong(this.coordinates(time));
    // An error δ in the map moves an eigenvalue λ by δ·(σ − λ)²/σ.
    return 3 * this.space.length * (measured * ratio + typical) * ratio * this.scaled(time) || 0;
  }

  /** The errors that the solves make at the start. They fall on every mode, so they may outlive the solution. */
  earlySolveError(): number {
    if (!this.space.generator.inverted) return 0;
    return 10 * this.space.length * this.defectAlong(this.coordinates(0)).measured || 0;
  }

  /** Whether errors in the solves could make a constant mode die out by `time`, and leave no trace of themselves. */
  mayDrift(time: number): boolean {
    if (!this.space.generator.inverted || this.scaled(time) < 1e3) return false;
    const { measured, typical } = this.defectAlong(this.coordinates(0));
    return (measured + typical) * this.projection.h.norm() * this.scaled(time) > 0.1;
  }

  /** Writes u to `out`, and returns ‖u‖∞. */
  write(time: number, out: Pointer): number {
    this.combine(this.coordinates(time), this.space.length, out);
    return maxNorm(out, this.space.generator.doubles);
  }

  /** Writes u′ to `out`. Unlike A·u + b, it does not magnify the error by the stiffness. */
  writeSlope(time: number, out: Pointer): void {
    const slope = product(this.projection.generator, this.coordinates(time), this.scratch);
    this.combine(slope, this.space.length * this.space.generator.shift, out);
  }

  /** The map's defect on the vector with coordinates `y`, and the factor by which it shortens that vector. */
  private defectAlong(y: SmallMatrix): { measured: number; typical: number; ratio: number } {
    const { arnoldi, generator } = this.space;
    return withScratch((scratch) => {
      const image = scratch.zeros(y.doubles + y.width);
      for (let j = 0; j < y.rows; j++)
        addMultiple(image, arnoldi.column(j), j + 2, y.re(j, 0), y.im(j, 0), y.field);
      const doubles = doublesIn(arnoldi.size, arnoldi.field);
      const [from, to] = [scratch.zeros(doubles), scratch.zeros(doubles)];
      arnoldi.addCombination(from, y.pointer, y.rows);
      arnoldi.addCombination(to, image, this.exact ? y.rows : y.rows + 1);
      const ratio = norm(y.pointer, y.doubles) / norm(image, y.doubles + y.width);
      return { ...generator.defect(from, to), ratio: ratio < Infinity ? ratio : 0 };
    });
  }

  private combine(weights: SmallMatrix, factor: number, out: Pointer): void {
    const { arnoldi, generator } = this.space;
    fillDoubles(out, generator.doubles, 0);
    arnoldi.addCombination(
      out,
      weights.pointer,
      weights.rows,
      factor,
      generator.size - generator.drive.width,
    );
  }

  private scaled(time: number): number {
    return time * this.space.generator.shift;
  }

  private coordinates(time: number): SmallMatrix {
    return this.projection.at(this.scaled(time)).y;
  }

  private probed(): Probes {
    const { arnoldi, generator, territory, span } = this.space;
    const { inverted, shift } = generator;
    const fastest = Math.min(1e12, this.stiffness / shift || 0);
    const least = Math.max(0.5 / this.scaled(span), 1e-3 * (inverted ? 1 : fastest));
    const most = inverted ? Math.max(1e4, 10 * fastest) : 4 * fastest;
    this.probes ??= new Probes(arnoldi, inverted, shift, territory, least, most);
    return this.probes;
  }
}
