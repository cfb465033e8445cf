/**
 * The L1 rule for all its steps at once. If the last steps wrap round to the first with a weight ε, the Toeplitz
 * matrix in time becomes ε-circulant, and a scaled Fourier transform splits the system into ⌊N/2⌋ + 1 complex ones.
 *
 * Undoing the scaling magnifies the multigrid's error by up to 1/ε. So by default ε is modest, and the defect of the
 * true system is solved for again. One array holds the right-hand side, its transform, the solution and the defect in turn.
 *
 * @see Lin, Lu, Ng and Sun, "A fast accurate approximation method with multigrid solver for two-dimensional
 * fractional sub-diffusion equation" (2016), section 2.
 */
import { between, integer } from "../../../core/checks.js";
import { type Progress, stageOf } from "../../../core/progress.js";
import { inverseRealFft, realFft, spectrumLength } from "../../../linalg/fft/real.js";
import { addMultiple } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, readDoubles, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../task.js";
import type { AllAtOnceSettings } from "../types.js";
import { negateProduct, productSeries } from "./defect.js";
import type { Multigrid } from "./multigrid.js";
import { addRightSides, addToStates, type Rule } from "./rule.js";
import { L1_KEYS, type Scheme, type Solver } from "./scheme.js";

/** The unknowns whose series in time are transformed together. */
const BLOCK = 16;

export const allAtOnce: Scheme = { keys: [...L1_KEYS, "corrections", "epsilon"], read };

function read(settings: Omit<AllAtOnceSettings, "method">): Solver {
  const corrections = integer("settings.corrections", settings.corrections ?? 1, 0, 10);
  const epsilon = between(
    "settings.epsilon",
    settings.epsilon ?? (corrections > 0 ? 1e-4 : 0.5e-8),
    1e-16,
    0.5,
  );
  return {
    tolerance: corrections > 0 ? 1e-6 : 1e-8,
    series: (size, band) => (corrections > 1 ? 2 : 1) * size + productSeries(size, band),
    run: (task, rule, multigrid, scratch) =>
      correct(new Circulant(rule, epsilon, task.stencil.size, multigrid), corrections, task, rule, scratch),
  };
}

function correct(circulant: Circulant, corrections: number, task: Task, rule: Rule, scratch: Scratch): void {
  const { stencil } = task;
  const { size } = stencil;
  const doubles = size * rule.steps;
  const levels = scratch.zeros(2 * size * spectrumLength(rule.steps));
  // The first defect comes from sampling the loads again; only a later one needs a copy of the one before.
  const defect = corrections > 1 ? scratch.doubles(doubles) : undefined;
  for (let pass = 0; pass <= corrections; pass++) {
    const progress = stageOf(task.progress, pass / (corrections + 1), (pass + 1) / (corrections + 1));
    if (pass > 0) negateProduct(levels, stencil, rule, stageOf(progress, 0, 0.15));
    if (defect !== undefined && pass > 1) addMultiple(levels, defect, doubles, 1, 0, "real");
    else addRightSides(levels, task, rule, stageOf(progress, 0.15, 0.3));
    if (defect !== undefined && pass > 0) copyDoubles(levels, defect, doubles);
    circulant.solve(levels, stageOf(progress, 0.3, 1));
    addToStates(levels, pass === 0 ? scratch.copyIn(task.initial) : scratch.zeros(size), task, rule.steps);
  }
}

/** The system whose matrix in time is ε-circulant. */
class Circulant {
  private readonly steps: number;
  /** δʲ, where δᴺ = ε. */
  private readonly scales: Float64Array;
  /** The transform γ of δʲ·gⱼ, interleaved. */
  private readonly shifts: Float64Array;

  constructor(
    { steps, weights }: Rule,
    epsilon: number,
    private readonly size: number,
    private readonly multigrid: Multigrid,
  ) {
    this.steps = steps;
    this.scales = weights.map((_, j) => epsilon ** (j / steps));
    this.shifts = withScratch((scratch) => {
      const spectrum = scratch.doubles(2 * spectrumLength(steps));
      realFft(scratch.copyIn(weights.map((weight, j) => weight * this.scales[j])), spectrum, steps);
      return readDoubles(spectrum, 2 * spectrumLength(steps));
    });
  }

  /** Replaces the levels by the solution. Meanwhile levels 2k and 2k + 1 hold the two parts of frequency k. */
  solve(levels: Pointer, progress: Progress): void {
    const { size, shifts, multigrid } = this;
    this.transform(levels, false, stageOf(progress, 0, 0.1));
    for (let k = 0; k < shifts.length; k += 2) {
      const parts = levels + 8 * size * k;
      multigrid.withShift({ re: shifts[k], im: shifts[k + 1] }, (solve) => {
        for (const part of [0, 1])
          kernels().copyStrided(multigrid.b + 8 * part, 2, parts + 8 * size * part, 1, size);
        solve();
        for (const part of [0, 1])
          kernels().copyStrided(parts + 8 * size * part, 1, multigrid.x + 8 * part, 2, size);
      });
      progress(0.1 + (0.8 * k) / shifts.length);
    }
    this.transform(levels, true, stageOf(progress, 0.9, 1));
  }

  private transform(levels: Pointer, back: boolean, progress: Progress): void {
    const { size, steps } = this;
    const span = this.shifts.length;
    withScratch((scratch) => {
      const { transposeRuns, multiplyEntries } = kernels();
      const scales = scratch.copyIn(back ? this.scales.map((scale) => 1 / scale) : this.scales);
      const [series, signal] = [scratch.doubles(Math.min(BLOCK, size) * span), scratch.doubles(steps)];
      for (let first = 0; first < size; first += BLOCK) {
        const count = Math.min(BLOCK, size - first);
        transposeRuns(levels + 8 * first, size, series, span, back ? span : steps, count, false);
        for (let one = series; one < series + 8 * span * count; one += 8 * span) {
          if (back) inverseRealFft(one, signal, steps);
          multiplyEntries(back ? one : signal, scales, back ? signal : one, steps, false);
          if (!back) realFft(signal, one, steps);
        }
        transposeRuns(levels + 8 * first, size, series, span, back ? steps : span, count, true);
        progress(first / size);
      }
    });
  }
}
