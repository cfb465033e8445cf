// The default method of fractionalDiffusion: against Lei and Sun's method at equal accuracy, and at ten times the unknowns.
import { fractionalDiffusion } from "bromwich/fractional";
import { CALLBACKS, errorOf, FOOTPRINT_COLUMNS, FORMULAS, footprintRows } from "../support/fractional.js";
import { timeOf } from "../support/measure.js";
import { formatSpeedUp, formatTime } from "../support/tables.js";

/** The finest row of the paper's table 2, and its error. */
const PAPER = {
  method: "implicit-euler",
  solver: "cgnr",
  preconditioner: "strang",
  intervals: 1024,
  steps: 512,
  check: false,
};
const PUBLISHED_ERROR = 1.0035e-3;
const OURS = { intervals: 104, tolerance: 1e-4, strict: true };

function speedRows(form, problem) {
  const measure = (settings, runs) => ({
    settings,
    error: errorOf(fractionalDiffusion(problem, 1, settings)),
    seconds: timeOf(() => fractionalDiffusion(problem, 1, settings), { milliseconds: 3000, runs }),
  });
  const [paper, ours] = [measure(PAPER, 3), measure(OURS, 50)];
  if (!(Math.abs(paper.error / PUBLISHED_ERROR - 1) < 1e-3 && ours.error <= PUBLISHED_ERROR))
    throw new Error(`the errors are ${paper.error} and ${ours.error}`);
  const rowOf = (title, { settings, error, seconds }) => [
    form,
    title,
    settings.intervals,
    error.toExponential(3),
    formatTime(seconds),
    formatSpeedUp(paper.seconds, seconds),
  ];
  return [rowOf("implicit Euler, CGNR, Strang", paper), rowOf("default, tolerance 1e-4", ours)];
}

/** A new process starts with the peak memory of this one, so the footprints come first. */
export default function measure() {
  return [
    {
      id: "fractional-scaling",
      title: "Ten times the unknowns",
      columns: FOOTPRINT_COLUMNS,
      rows: [
        ...footprintRows("line", [20_000, 200_000]),
        ...footprintRows("movingLine", [5000, 50_000]),
        ...footprintRows("square", [128, 405]),
        ...footprintRows("movingSquare", [40, 126]),
      ],
    },
    {
      id: "fractional-speed",
      title: "Lei and Sun's example 2 at order 1.8",
      columns: ["functions", "method", "intervals", "error", "time", "speed-up"],
      rows: [...speedRows("formulas", FORMULAS), ...speedRows("callbacks", CALLBACKS)],
    },
  ];
}
