/**
 * Richardson's iteration x ← x + α·P⁻¹(g − (zM − A)·x) with a complex α, for symmetric definite −A and M.
 *
 * @see Sheen, Sloan and Thomée, "A parallel method for time discretization of parabolic equations based
 * on Laplace transformation and quadrature" (2003), section 7.
 */
import { between, finiteArray, integer, knownKeys, positive } from "../../core/checks.js";
import { Complex, type ComplexLike } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { formatOf } from "../../linalg/bridge.js";
import { addMultiple, norm } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, withScratch } from "../../wasm/scratch.js";
import type { RichardsonSettings } from "../evolve-types.js";
import type { ShiftedSolve } from "./contour-sum.js";
import { digitsOf, type Task } from "./task.js";

const NAME = "settings.richardson";

/** The α that makes the greatest |1 − α(z + λ)| least, for λ from `least` to `greatest`. */
export function plainFactor({ re, im }: ComplexLike, [least, greatest]: readonly number[]): Complex {
  const middle = re + (least + greatest) / 2;
  const linear = im * im - (re + least) * (re + greatest);
  const root = Math.hypot(linear, 2 * im * middle);
  const imaginary =
    im === 0 ? 0 : linear > 0 ? (linear + root) / (2 * im) : (2 * im * middle * middle) / (root - linear);
  return new Complex(middle, imaginary).inv();
}

/** An α that converges at a rate free of the grid, for m·P ≤ −A ≤ M·P and Λ = `inverseNorm`. */
function preconditionedFactor(z: Complex, [lower, upper]: readonly number[], inverseNorm: number): Complex {
  const turn = Math.sign(z.im) * Math.max(Math.abs(z.arg()) - Math.PI / 2, 0);
  return new Complex(0, -turn).exp().mul((lower * Math.cos(turn)) / (upper + inverseNorm * z.abs()) ** 2);
}

export function richardsonSolve(task: Task, settings: RichardsonSettings): ShiftedSolve {
  const plain = settings?.preconditioner === undefined;
  knownKeys(NAME, settings, [
    "preconditioner",
    "maxIterations",
    ...(plain ? ["spectrum"] : ["bounds", "norm"]),
  ]);
  const { operator } = task.system;
  const { size, mass } = operator;
  const limit = integer(`${NAME}.maxIterations`, settings.maxIterations ?? 200_000, 1);
  const bounds = plain
    ? interval(`${NAME}.spectrum`, settings.spectrum)
    : interval(`${NAME}.bounds`, settings.bounds ?? [1, 1]);
  const inverseNorm = plain ? 0 : positive(`${NAME}.norm`, settings.norm);
  const preconditioner = plain ? undefined : formatOf(`${NAME}.preconditioner`, settings.preconditioner);
  if (preconditioner && preconditioner.size !== size) {
    throw new ArgumentError(
      "SIZE_MISMATCH",
      `${NAME}.preconditioner must have the size of problem.matrix, ${size}; got ${preconditioner.size}`,
    );
  }
  const solver = preconditioner ? preconditioner.solver(task.scratch) : task.massSolver(task.scratch);
  const reduction = Math.max(1e-13, Math.exp(-digitsOf(task)) / 100);
  return (z, x) =>
    withScratch((scratch) => {
      const alpha = plain ? plainFactor(z, bounds) : preconditionedFactor(z, bounds, inverseNorm);
      const [given, residual, product] = [0, 1, 2].map(() => scratch.doubles(2 * size));
      copyDoubles(x, given, 2 * size);
      fillDoubles(x, 2 * size, 0);
      for (let count = 0, first = 0; count < limit; count++) {
        operator.multiply(x, residual, "complex");
        mass?.multiply(x, product, "complex");
        addMultiple(residual, mass ? product : x, size, -z.re, -z.im, "complex");
        addMultiple(residual, given, size, 1, 0, "complex");
        solver?.solve(residual, "complex");
        const length = norm(residual, 2 * size);
        first ||= length;
        if (!(length > reduction * first && length < 1e8 * first)) return;
        addMultiple(x, residual, size, alpha.re, alpha.im, "complex");
        if (count % 1024 === 0) task.progress(0);
      }
    });
}

function interval(name: string, value: unknown): number[] {
  const [low, high] = Array.from(finiteArray(name, value, 2));
  return [between(`${name}[0]`, low, 0, positive(`${name}[1]`, high)), high];
}
