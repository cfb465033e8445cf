/**
 * A contour sum from one real factorisation. Particular solutions take the forcing out, and all the
 * shifted systems are projected on one Krylov space of (σM − A)⁻¹M.
 *
 * @see in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations"
 * (2011), the appendix.
 */
import type { ContourRule } from "../../contour/rule.js";
import { Complex } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { Arnoldi, hessenbergOf } from "../../linalg/arnoldi.js";
import { hessenbergSolver } from "../../linalg/small/hessenberg.js";
import { inField, type SmallMatrix, zeroMatrix } from "../../linalg/small/matrix.js";
import { addMultiple, norm } from "../../linalg/vector.js";
import { type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { particularSolution, writeValue } from "../forcing/chains.js";
import { withGenerator } from "../krylov/generator.js";
import { distance } from "../krylov/projection.js";
import { nodesOf } from "./contour-sum.js";
import { digitsOf, type Task } from "./task.js";

export const MOST_KRYLOV_STEPS = 500;
const MOST_CHOSEN_STEPS = 120;

/** Writes the rule's sum for the time with this `index` to `out`. Without `steps`, the space grows until it settles. */
export function krylovContourSum(
  task: Task,
  rule: ContourRule,
  shift: number,
  index: number,
  steps: number | undefined,
  out: Pointer,
): void {
  const { shape, forcing } = task;
  const { operator, field, initial } = task.system;
  if (forcing.terms.length > 0) {
    throw new ArgumentError(
      "UNSUPPORTED",
      'settings.implementation "krylov" needs the forcing as exponentials, not as a transform; use "solves"',
    );
  }
  const t = task.times[index];
  withGenerator({ operator, field, initial }, (generator, scratch) => {
    const particular = forcing.chains.map((chain) =>
      withScratch((factors) =>
        particularSolution(chain, operator, operator.factor(chain.rate, factors), field, scratch),
      ),
    );
    const [x, y] = [scratch.doubles(generator.doubles), scratch.doubles(generator.doubles)];
    writeValue(x, particular, 0, shape);
    addMultiple(x, initial, shape.size, -1, 0, field);
    writeValue(out, particular, t, shape);
    generator.setShift(shift || 1 / t);
    generator.apply(x, y);
    const arnoldi = new Arnoldi(shape.size, field, scratch);
    const length = arnoldi.start(y);
    const precision = Math.exp(-digitsOf(task)) / 10;
    for (let earlier: SmallMatrix | undefined; !arnoldi.exhausted; ) {
      arnoldi.step(generator.apply);
      task.progress(index / task.times.length);
      const last = arnoldi.exhausted || arnoldi.steps === (steps ?? MOST_CHOSEN_STEPS);
      if (!last && (steps !== undefined || arnoldi.steps % 5 !== 0)) continue;
      const weights = projectedSum(arnoldi, rule, generator.shift, t, scratch);
      if (
        last ||
        (earlier && distance(weights, earlier) <= precision * norm(weights.pointer, weights.doubles))
      ) {
        arnoldi.addCombination(out, weights.pointer, arnoldi.steps, -length);
        return;
      }
      earlier = weights;
    }
  });
}

/** Σ weight·e^{zt}·(σ + (z − σ)H)⁻¹e₁. */
function projectedSum(
  arnoldi: Arnoldi,
  rule: ContourRule,
  shift: number,
  t: number,
  scratch: Scratch,
): SmallMatrix {
  const { steps, field } = arnoldi;
  const sum = zeroMatrix(steps, 1, "complex", scratch);
  for (const { z, weight } of nodesOf(rule, field)) {
    withScratch((work) => {
      const y = zeroMatrix(steps, 1, "complex", work);
      const gap = new Complex(shift).sub(z);
      y.set(0, 0, gap.abs() === 0 ? 1 / shift : gap.inv());
      if (gap.abs() > 0)
        hessenbergSolver(hessenbergOf(arnoldi, work), gap.inv().mul(shift), work).solve(y.pointer, "complex");
      const factor = z.mul(t).exp().mul(weight);
      addMultiple(sum.pointer, y.pointer, steps, factor.re, factor.im, "complex");
    });
  }
  return inField(sum, field, scratch);
}
