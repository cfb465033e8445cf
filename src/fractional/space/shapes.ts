/** The domains that are cut out of a rectangle. */
import { brief } from "../../core/result.js";
import { COORDINATES, type UniformGrid } from "../../pde/grid.js";
import type { Inside } from "./model.js";

export interface Shape {
  readonly inside: Inside | undefined;
  /** For each axis: the re-entrant edges lie on grid lines if this divides the intervals. */
  readonly divisors: readonly number[];
}

export const SHAPES = {
  rectangle: { inside: undefined, divisors: [1, 1] },
  L: { inside: (across, up) => across < 1 / 2 || up < 1 / 2, divisors: [2, 2] },
  U: { inside: (across, up) => across < 1 / 3 || across > 2 / 3 || up < 1 / 2, divisors: [3, 2] },
} as const satisfies Record<string, Shape>;

/** An edge between two grid lines acts as if it lay on the first line outside the domain. */
export function edgeWarnings({ divisors }: Shape, grid: UniformGrid): string[] {
  return grid.flatMap(({ intervals, step }, axis) =>
    intervals % divisors[axis] === 0
      ? []
      : `With ${intervals} intervals along ${COORDINATES[axis]}, a re-entrant edge falls between grid lines and moves outwards by up to ${brief(step)}, which leaves first order in space. Make that count a multiple of ${divisors[axis]}.`,
  );
}
