/** Weeks' method for `evolve`: the choice of steps and parameters, and further tries with more steps. */
import { invalid } from "../../core/checks.js";
import { stageOf } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import { decayBase } from "../../inversion/weeks/rules.js";
import type { WeeksParameters } from "../../inversion/weeks/series.js";
import { rightmost } from "../../linalg/small/eigenvalues.js";
import { windowsOf } from "../methods/contour-sum.js";
import { digitsOf, type Method, type Task, type Tries } from "../methods/task.js";
import { type March, march } from "./march.js";
import { applyRule, estimatePoints, resolventOf } from "./rules.js";
import { type MatrixWeeksSettings, MOST_TERMS, readSettings } from "./settings.js";

/** In one step: how far the line is right of the spectrum, and the most radians that u may turn. */
const GAP = 3;
const TURN = 24;
/** Times within this ratio share their steps. */
const WIDEST_WINDOW = 2;

type Choice = WeeksParameters & Pick<March, "terms" | "steps">;

/** The choice for the times up to some end, with `factor` times the steps that seem to be needed. */
type Chooser = (factor: number) => Choice;

export const weeks: Method<MatrixWeeksSettings> = {
  keys: ["route", "rule", "sigma", "b", "terms", "steps"],
  needsTransform: true,
  *tries(task, given, states): Tries {
    const settings = readSettings(given);
    const { times, system, shape, forcing, goal } = task;
    const { route, sigma, b } = settings;
    // What a transform becomes when it starts later cannot be told from its values.
    const isOneStep = forcing.terms.length > 0;
    if (isOneStep && (settings.steps ?? 1) > 1) {
      throw invalid("settings.steps", "1 when the forcing is given by its transform", settings.steps);
    }
    const steps = settings.steps ?? (isOneStep || sigma !== undefined || b !== undefined ? 1 : undefined);
    const windows = windowsOf(times, steps === undefined ? WIDEST_WINDOW : Infinity);
    const choosers = windows.map(([, end]) => chooserFor(task, { ...settings, steps }, times[end - 1]));

    for (let factor = 1, before = Infinity; ; factor *= 3) {
      const choices = choosers.map((choose) => choose(factor));
      windows.forEach(([first, end], j) => {
        const plan = { ...choices[j], route, operator: system.operator, shape, forcing };
        const progress = stageOf(task.progress, first / times.length, end / times.length);
        march(plan, system.initial, times.slice(first, end), states.slice(first, end), progress);
      });
      const last = choices[choices.length - 1];
      const excess = yield adviceOn(last);
      // A large error may stay level until the steps resolve an oscillation; a small one that does is rounding.
      const isLarge = excess * Math.max(goal.relative, 1e-14) > 1e-6;
      const isHopeful = excess < before / 2 || (isLarge && (!settings.rule || factor < 81));
      if (steps !== undefined || !isHopeful || 3 * last.steps > task.maxSteps) return;
      before = excess;
    }
  },
};

function chooserFor(task: Task, settings: MatrixWeeksSettings, end: number): Chooser {
  const { rule, sigma, b, terms, steps, route } = settings;
  const allTerms = route === "recurrence" ? MOST_TERMS : 64;
  if (sigma !== undefined && b !== undefined)
    return () => ({ sigma, b, terms: terms ?? allTerms, steps: steps ?? 1 });
  const choose = rule ? byRule(task, settings, rule, end) : bySpectrum(task, settings, end);
  return (factor) => {
    const choice = choose(factor);
    return { ...choice, sigma: sigma ?? choice.sigma, b: b ?? choice.b };
  };
}

function byRule(
  task: Task,
  { terms = 32, steps = 1 }: MatrixWeeksSettings,
  rule: NonNullable<MatrixWeeksSettings["rule"]>,
  end: number,
): Chooser {
  const resolvent = resolventOf(task, end, task.scratch);
  return (factor) => ({
    ...applyRule(rule, resolvent, end / (steps * factor), terms),
    terms,
    steps: steps * factor,
  });
}

/**
 * Steps short enough for the oscillations that last, and enough of them for the stiff modes. No series of
 * moderate length resolves those, but each step divides them by about e^3.5.
 */
function bySpectrum(task: Task, settings: MatrixWeeksSettings, end: number): Chooser {
  const points = estimatePoints(task, end, 40);
  const top = rightmost(points);
  const frequency = Math.max(
    ...points.filter(({ re }) => (top - re) * end < 80).map(({ im }) => Math.abs(im)),
  );
  const depth = Math.max(...points.map(({ re }) => top - re));
  const digits = digitsOf(task) + GAP + 2;
  const choiceOf = (wanted: number): Choice => {
    const steps = settings.steps ?? Math.min(wanted, task.maxSteps);
    const step = end / steps;
    const turn = Math.hypot(GAP, frequency * step);
    // With the steps given, a stiff mode must be resolved: by more terms, and by as large a b as they can carry.
    const carried = (4 * GAP * (settings.terms ?? MOST_TERMS)) / (digits + 10);
    const wide = settings.steps ? Math.min(2 * Math.sqrt(GAP * depth * step), carried) : 0;
    const [sigma, b] = [top + GAP / step, Math.max(16, 2 * turn, wide) / step];
    const needed = settings.steps ? (digits + 5) / Math.log(decayBase(points, sigma, b)) : 0;
    const terms = Math.min(
      MOST_TERMS,
      Math.ceil(Math.max(needed, 64, 12 * turn, 256 * task.forcing.terms.length)),
    );
    return { sigma, b, steps, terms: settings.terms ?? terms };
  };
  const first = choiceOf(Math.max(1, Math.ceil((frequency * end) / TURN)));
  const isStiff = first.terms * Math.log(decayBase(points, first.sigma, first.b)) < digits;
  const least = isStiff ? Math.max(first.steps, Math.ceil(digits / 3.5)) : first.steps;
  return (factor) => choiceOf(least * factor);
}

function adviceOn({ sigma, b, terms, steps }: Choice): string {
  return (
    `Weeks' method took ${steps} step${steps === 1 ? "" : "s"} of up to ${terms} terms, with sigma = ${brief(sigma)} ` +
    `and b = ${brief(b)}. A stiff or oscillatory matrix needs more steps or terms; sigma must be right of the ` +
    "spectrum, but not far. Change these, or use the default method."
  );
}
