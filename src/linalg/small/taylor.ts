/**
 * The Taylor polynomial of the exponential, from the first four powers of a matrix and few more products.
 *
 * @see Paterson and Stockmeyer, "On the number of nonscalar multiplications necessary to evaluate
 * polynomials" (1973).
 */
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Scratch, writeDoubles } from "../../wasm/scratch.js";
import { setMultiple } from "../vector.js";
import { addProduct, type SmallMatrix } from "./matrix.js";

/** The powers X to X⁴ are given, and Horner's rule runs in X⁴. */
export const POWERS = 4;

/**
 * A polynomial of degree 16 as (Y + left)·(Y + right) + share·Y + rest with Y = X⁴·top, which takes two products
 * where Horner's rule takes three. Each list holds the coefficients of X to X⁴. They are found by matching the
 * sixteen terms, and are a solution with no negative one, so nothing cancels that would not in the series.
 */
interface Factored {
  readonly top: readonly number[];
  readonly left: readonly number[];
  readonly right: readonly number[];
  readonly share: number;
  readonly rest: readonly number[];
}

/** The four Horner stages from the first on, Σ Xᵏ/k!, and from the second on, Σ Xᵏ/(k + 4)!, for k = 1..16. */
const LAST_FOUR_STAGES: readonly Factored[] = [
  {
    top: [0.00021337327385069214, 1.9238573871783716e-5, 1.748961261071247e-6, 2.1862015763390587e-7],
    left: [1.982734419071074, 0.27980880203890124, 0.0354104841586512, 0.00268398441194986],
    right: [0, 0.049527599265858833, 0.006088868644047346, 0.0017583771911711076],
    share: 6.511701392266553,
    rest: [1, 0.5, 0.0684665909082891, 0.01573579901446865],
  },
  {
    top: [1.2950575288442964e-6, 8.975646239514926e-8, 6.4111758853678046e-9, 6.411175885367804e-10],
    left: [0.05658247389390209, 0.004682819897620598, 0.0003578988264213541, 1.3305144466526251e-5],
    right: [0, 0.0008479733151684991, 0.00011145053779465214, 2.277695341632375e-5],
    share: 0.49539428614311126,
    rest: [0.008333333333333333, 0.001388888888888889, 0.0001504322704444512, 1.4524533843437699e-5],
  },
];

/**
 * Σ Xᵏ/k! for k = 1..4·stages, where X = scale·A, `powers` holds A to A⁴, and there are at most five stages.
 * It works in three matrices, and returns the one with the sum and another.
 */
export function taylorLessOne(
  powers: SmallMatrix[],
  scale: number,
  stages: number,
  [sum, next, spare]: SmallMatrix[],
  scratch: Scratch,
): SmallMatrix[] {
  const weights = scratch.doubles(POWERS);
  const [a, b, c, d] = powers.map(({ pointer }) => pointer);
  /** target = Σ coefficients[k]·Xᵏ⁺¹ + share·y. */
  const combine = (
    target: SmallMatrix,
    coefficients: readonly number[],
    y?: SmallMatrix,
    share = 1,
  ): void => {
    if (y) setMultiple(target.pointer, y.pointer, y.doubles, share, 0, "real");
    else fillDoubles(target.pointer, target.doubles, 0);
    writeDoubles(
      weights,
      coefficients.map((coefficient, k) => coefficient * scale ** (k + 1)),
    );
    kernels().addFourMultiples(target.pointer, a, b, c, d, target.doubles, weights, 1);
  };
  const addTimesFourth = (target: SmallMatrix, factor: SmallMatrix): void =>
    addProduct(target, powers[POWERS - 1], factor, scale ** POWERS);

  let stage = stages < 4 ? stages - 1 : stages - 4;
  if (stages < 4) combine(sum, inverseFactorials(stage));
  else {
    const { top, left, right, share, rest } = LAST_FOUR_STAGES[stage];
    combine(next, top);
    fillDoubles(sum.pointer, sum.doubles, 0);
    addTimesFourth(sum, next);
    combine(next, left, sum);
    combine(spare, right, sum);
    combine(sum, rest, sum, share);
    addProduct(sum, next, spare);
  }
  while (--stage >= 0) {
    combine(next, inverseFactorials(stage));
    addTimesFourth(next, sum);
    [sum, next] = [next, sum];
  }
  return [sum, next];
}

/** The four coefficients of a Horner stage: 1/k! from k = 4·stage + 1 on. */
function inverseFactorials(stage: number): number[] {
  const all = [1];
  for (let k = 1; k <= POWERS * (stage + 1); k++) all.push(all[k - 1] / k);
  return all.slice(-POWERS);
}
