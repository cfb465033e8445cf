/** The two hyperbolic contours. Either serves a window of times with one set of solves. */
import {
  gradedHyperbolaRule,
  hyperbolaRule,
  restrainedHyperbola,
  tuneHyperbola,
} from "../../contour/hyperbola.js";
import { between, finite, integer, oneOf, positive } from "../../core/checks.js";
import type { ComplexLike } from "../../core/complex.js";
import { brief } from "../../core/result.js";
import { rightmost } from "../../linalg/small/eigenvalues.js";
import type { HyperbolaSettings, SheenSloanThomeeSettings } from "../evolve-types.js";
import { contourSum, windowsOf } from "./contour-sum.js";
import { findEach } from "./independent.js";
import { richardsonSolve } from "./richardson.js";
import { livePoints } from "./spectrum.js";
import { BULGE, digitsOf, type Method, MOST_NODES, polesOf, type Task, type Tries } from "./task.js";

/** The points within `angle` of the half-line that runs left from `vertex`. */
interface Sector {
  readonly vertex: number;
  readonly angle: number;
}

export const WIDEST_SECTOR = 1.55;
const WIDEST_WINDOW = 100;
const MOST_CHOSEN_NODES = 600;

export const hyperbola: Method<HyperbolaSettings> = {
  keys: ["nodes", "sector", "vertex", "sampling"],
  needsTransform: true,
  *tries(task, { nodes, sector, vertex, sampling = "midpoint" }, states): Tries {
    oneOf("settings.sampling", sampling, ["midpoint", "trapezoid"]);
    if (nodes !== undefined) integer("settings.nodes", nodes, 1, MOST_NODES);
    if (sector !== undefined) between("settings.sector", sector, 0, WIDEST_SECTOR);
    if (vertex !== undefined) finite("settings.vertex", vertex);
    const { times } = task;
    const windows = windowsOf(times, nodes ? 1e12 : WIDEST_WINDOW).map((range) => {
      const [earliest, latest] = [times[range[0]], times[range[1] - 1]];
      const found =
        sector === undefined
          ? estimateSector(task, earliest, latest, vertex)
          : { vertex: vertex ?? 0, angle: sector };
      return { range, earliest, latest, ...found };
    });
    for (let round = 0, digits = digitsOf(task) + 2; round < (nodes ? 1 : 4); round++) {
      let used = "";
      for (const window of windows) {
        // Eigenvalues alone make too narrow a sector for a matrix that is far from normal.
        const angle = sector ?? WIDEST_SECTOR - (WIDEST_SECTOR - window.angle) * 0.75 ** round;
        const ratio = window.latest / window.earliest;
        const tuned =
          round === 0 ? tuneHyperbola(angle, ratio) : restrainedHyperbola(angle, ratio, digits, BULGE);
        const count = nodes ?? Math.min(MOST_CHOSEN_NODES, Math.ceil(digits / tuned.rate));
        contourSum(
          task,
          hyperbolaRule(tuned, window.latest, count, window.vertex, sampling),
          states,
          window.range,
        );
        used = `${count} nodes, sector ${brief(angle)} and vertex ${brief(window.vertex)}`;
      }
      const excess =
        yield `The hyperbola had ${used}. If it misses part of the spectrum or a pole of the forcing, raise sector or vertex; otherwise change nodes, or use the default method.`;
      digits += Math.min(6, 1 + Math.log(excess));
    }
  },
};

export const gradedHyperbola: Method<SheenSloanThomeeSettings> = {
  keys: ["nodes", "gamma", "nu", "sigma", "tau", "richardson"],
  needsTransform: true,
  *tries(task, settings, states): Tries {
    const solve = settings.richardson === undefined ? undefined : richardsonSolve(task, settings.richardson);
    const sum = (count: number, gamma: number, nu: number, sigma: number, tau: number): string => {
      const contour = {
        gamma: finite("settings.gamma", settings.gamma ?? gamma),
        nu: positive("settings.nu", settings.nu ?? nu),
        sigma: positive("settings.sigma", settings.sigma ?? sigma),
        tau: positive("settings.tau", settings.tau ?? tau),
      };
      contourSum(task, gradedHyperbolaRule(contour, count), states, undefined, solve);
      return `The rule had ${count} nodes and tau ${brief(contour.tau)}, and its order at time t is about t/tau. Lower tau and raise nodes; if it misses part of the spectrum or a pole of the forcing, raise gamma or sigma.${solve ? " Check the bounds given to richardson too." : ""}`;
    };
    yield sum(integer("settings.nodes", settings.nodes ?? 20, 1, MOST_NODES), 1, 0.5, 1, 0.5);
    if (settings.nodes !== undefined) return;
    const [earliest, latest] = [task.times[0], task.times[task.times.length - 1]];
    const { vertex, angle } = solve
      ? { vertex: 0, angle: 0 }
      : estimateSector(task, earliest, latest, undefined);
    const slope = Math.tan(Math.PI / 4 + angle / 2);
    for (let count = 40, before = 0; count <= 2560; count *= 2) {
      const excess = yield sum(count, vertex + 4 / latest, 2 / latest, slope, earliest / 6);
      if (Math.abs(excess - before) < 1e-3 * excess) return;
      before = excess;
    }
  },
};

/** The sector round the eigenvalues and poles. */
function estimateSector(task: Task, earliest: number, latest: number, vertex: number | undefined): Sector {
  const find = (t: number): ComplexLike[] => livePoints(task.system.operator, t, polesOf(task));
  const [points] = findEach([earliest], find, task.tally);
  return sectorRound(points, task, earliest, latest, vertex);
}

/** The sector round the `points` that needs the fewest nodes. */
export function sectorRound(
  points: readonly ComplexLike[],
  task: Task,
  earliest: number,
  latest: number,
  vertex: number | undefined,
): Sector {
  const top = rightmost(points);
  const cost = ({ vertex, angle }: Sector): number =>
    (digitsOf(task) + (vertex - top) * latest) / tuneHyperbola(angle, latest / earliest).rate;
  const sectors = (
    vertex === undefined ? [0.1, 1, 2, 3].map((margin) => top + margin / latest) : [vertex]
  ).map((tip) => ({
    vertex: tip,
    angle: Math.min(
      WIDEST_SECTOR,
      Math.max(...points.map(({ re, im }) => Math.atan2(Math.abs(im), tip - re))),
    ),
  }));
  return sectors.reduce((best, sector) => (cost(sector) < cost(best) ? sector : best));
}
