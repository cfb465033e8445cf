/** A real, complex or vector f as real ones, for the calls that return whole arrays. */
import { flag, integer } from "../core/checks.js";
import { toTransform } from "../formula/input.js";
import type { Transform } from "../formula/transform.js";
import { kernels } from "../wasm/kernels.js";
import { readDoubles, withScratch, writeDoubles } from "../wasm/scratch.js";
import { joinParts } from "./complex-parts.js";
import { MOST_COMPONENTS, Parts } from "./parts.js";

export const PARTS_KEYS: readonly string[] = ["params", "complex", "components"];

export class RealParts {
  /** One for each component of a real f, and two for each of a complex one. */
  readonly transforms: readonly Transform[];
  readonly isComplex: boolean;
  readonly isVector: boolean;
  private readonly parts: Parts | undefined;
  private spent = 0;

  /** `read`, if given, prepares the transform of a real scalar f. */
  constructor(
    input: unknown,
    settings: { params?: unknown; complex?: unknown; components?: unknown },
    read?: () => Transform,
  ) {
    const { params, components } = settings;
    const isList = Array.isArray(input);
    const width =
      components === undefined ? undefined : integer("settings.components", components, 1, MOST_COMPONENTS);
    this.isComplex = flag("settings.complex", settings.complex, false);
    this.isVector = isList || width !== undefined;
    if (this.isComplex || this.isVector) this.parts = new Parts(input, params, this.isComplex, width);
    this.transforms = this.parts?.transforms ?? [read?.() ?? toTransform("the transform", input, { params })];
  }

  /** The values of F taken so far. */
  get evaluations(): number {
    return this.spent + (this.parts?.evaluations ?? 0);
  }

  /** Counts values taken of one of the `transforms`. A callback that serves several counts its own calls. */
  spend(transform: Transform, count: number): void {
    if (transform.expression || !this.parts) this.spent += count;
  }

  /** From arrays of equal length that match `transforms`, those of the real and imaginary parts of f. */
  cartesian(columns: readonly Float64Array[]): readonly Float64Array[] {
    if (!this.isComplex) return columns;
    return columns.map((column, j) =>
      column.map((_, k) => joinParts(columns[j & ~1][k], columns[j | 1][k])[j & 1 ? "im" : "re"]),
    );
  }
}

/** One array with the first entry of every column, then the second of every column, and so on. */
export function interleave(columns: readonly Float64Array[], out?: Float64Array): Float64Array {
  if (columns.length === 1 && out === undefined) return columns[0];
  const [width, count] = [columns.length, columns[0].length];
  return withScratch((scratch) => {
    const [one, all] = [scratch.doubles(count), scratch.doubles(width * count)];
    columns.forEach((column, j) => {
      writeDoubles(one, column);
      kernels().copyStrided(all + 8 * j, width, one, 1, count);
    });
    return readDoubles(all, width * count, out);
  });
}
