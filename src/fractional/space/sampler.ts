/** The coefficients and the source at the unknowns, at any time. */
import { ArgumentError } from "../../core/errors.js";
import type { Coefficient } from "../../formula/coefficient.js";
import { maxNorm } from "../../linalg/vector.js";
import { COORDINATES } from "../../pde/grid.js";
import { copyDoubles, type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";
import type { Model, Sides } from "./model.js";
import { SIDE_NAMES } from "./problem.js";
import type { Unknowns } from "./unknowns.js";

/** A coefficient that falls below zero by this share of the largest one has only been rounded. */
const ROUNDING = 1e-14;

/** No function is evaluated on the boundary or outside the domain. */
export class Sampler {
  private largest = 0;

  constructor(
    private readonly model: Model,
    readonly unknowns: Unknowns,
  ) {}

  /** Room for the coefficients: one pair of vectors for each direction. */
  allocateSides(scratch: Scratch): Sides[] {
    const { size } = this.unknowns;
    return this.model.directions.map(() => ({ left: scratch.doubles(size), right: scratch.doubles(size) }));
  }

  /** Writes the coefficients at time t, and throws if one is negative. */
  writeSides(t: number, sides: readonly Sides[]): void {
    const written = new Map<Coefficient, Pointer>();
    for (const [axis, direction] of this.model.directions.entries()) {
      for (const [k, side] of (["left", "right"] as const).entries()) {
        const [f, out] = [direction[side], sides[axis][side]];
        const twin = written.get(f);
        if (twin === undefined) this.writeCoefficient(SIDE_NAMES[axis][k], f, t, out);
        else copyDoubles(twin, out, this.unknowns.size);
        written.set(f, out);
      }
    }
  }

  writeSource(t: number, out: Pointer): void {
    this.unknowns.write(this.model.source, out, t);
  }

  private writeCoefficient(name: string, f: Coefficient, t: number, out: Pointer): void {
    const { unknowns } = this;
    unknowns.write(f, out, t);
    this.largest = Math.max(this.largest, maxNorm(out, unknowns.size));
    const values = viewDoubles(out, unknowns.size);
    for (let entry = 0; entry < values.length; entry++) {
      if (values[entry] >= 0) continue;
      if (values[entry] < -ROUNDING * this.largest) throw this.negative(name, values[entry], entry, t);
      values[entry] = 0;
    }
  }

  private negative(name: string, value: number, entry: number, t: number): ArgumentError {
    const place = this.unknowns
      .placeOf(entry)
      .map((coordinate, axis) => `${COORDINATES[axis]} = ${coordinate}`);
    return new ArgumentError(
      "INVALID_ARGUMENT",
      `problem.${name} must be 0 or greater; got ${value} at ${place.join(", ")}, t = ${t}`,
    );
  }
}
