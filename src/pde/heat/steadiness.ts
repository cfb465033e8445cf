/**
 * Callbacks that take t and make no use of it. Forcing that may change costs some fifty vectors, so it pays to
 * look first, at as many times as the integrator would.
 */
import { GOLDEN, unevenTimes } from "../../core/spread.js";
import type { Coefficient, Coordinate } from "../../formula/coefficient.js";
import { nodesOn } from "../grid.js";
import { placeOn } from "./loads.js";
import type { Mesh } from "./mesh.js";
import type { Side } from "./model.js";

/** The first and the last sample lie this share of the interval inside it. */
const INSET = 1e-15;

/** Whether `f`, on a side or in the interior, has the same values at every time of a survey of (0, `end`). */
export function looksSteady(f: Coefficient, mesh: Mesh, side: Side | undefined, end: number): boolean {
  const count = Math.max(256, Math.min(4096, Math.floor(2 ** 19 / mesh.size)));
  const survey = Array.from(unevenTimes(count, end));
  const [points, lines] = linesOf(mesh, side);
  const [first, other] = [new Float64Array(points), new Float64Array(points)];
  const agreesAt = (times: readonly number[]): boolean =>
    lines.every((line) => {
      f.sampleInto(first, ...line, end / 2);
      return times.every((t) => areEqual(first, f.sampleInto(other, ...line, t)));
    });
  return agreesAt([INSET * end, GOLDEN * end, (1 - INSET) * end]) && agreesAt(survey);
}

/** The number of points on a line, and the lines on which the loads sample a function. */
function linesOf(mesh: Mesh, side: Side | undefined): [number, Coordinate[][]] {
  const { along, across, grid } = mesh;
  if (side === undefined) {
    const lines = Array.from(across.points, (y) => (grid.length === 1 ? [along.points] : [along.points, y]));
    return [along.points.length, lines];
  }
  const positions = side.dirichlet ? nodesOn(grid[1 - side.axis]) : (side.axis === 0 ? across : along).points;
  return [positions.length, [placeOn(mesh, side, positions)]];
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
