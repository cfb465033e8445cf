/** Formulas in t that are sums of c·tˡ·e^{ρt}. Their transforms are known, so a contour method need not fit them. */
import { Complex } from "../../core/complex.js";
import type { Expression } from "../../formula/expression.js";
import { isReal } from "../../formula/fold.js";
import { reduceTree } from "../../formula/tree.js";
import type { Exponential } from "../forcing/fitters.js";

type Sum = Exponential[];

const MOST_TERMS = 32;
const HIGHEST_POWER = 12;

/** Undefined unless the formula, whose one variable is t, is plainly such a sum. */
export function exponentialsOf(tree: Expression): Sum | undefined {
  return reduceTree<Sum | undefined>(tree, (node, operands) => {
    const sum = operands.includes(undefined) ? undefined : sumAt(node, operands as Sum[]);
    return sum && sum.length <= MOST_TERMS && sum.every(isModest) ? sum : undefined;
  });
}

function isModest({ coefficient, power, rate }: Exponential): boolean {
  return (
    power <= HIGHEST_POWER && coefficient.abs() < 1e100 && coefficient.abs() > 1e-100 && rate.abs() < 1e100
  );
}

function sumAt(node: Expression, [left, right]: Sum[]): Sum | undefined {
  switch (node.kind) {
    case "number":
      return [term(new Complex(node.re, node.im))];
    case "variable":
      return [term(new Complex(1), 1)];
    case "negate":
      return scaled(left, new Complex(-1));
    case "add":
      return [...left, ...right];
    case "subtract":
      return [...left, ...scaled(right, new Complex(-1))];
    case "multiply":
      return product(left, right);
    case "divide":
      if (right.length > 1 || right[0].power > 0) return undefined;
      return product(left, [term(right[0].coefficient.inv(), 0, right[0].rate.neg())]);
    case "power":
      return isReal(node.right) ? wholePower(left, node.right.re) : undefined;
    default:
      return elementary(node.name, left);
  }
}

function term(coefficient: Complex, power: number = 0, rate: Complex = new Complex(0)): Exponential {
  return { coefficient, power, rate };
}

function scaled(sum: Sum, factor: Complex): Sum {
  return product(sum, [term(factor)]);
}

function product(left: Sum, right: Sum): Sum {
  return left.flatMap((a) =>
    right.map((b) => term(a.coefficient.mul(b.coefficient), a.power + b.power, a.rate.add(b.rate))),
  );
}

function wholePower(base: Sum, exponent: number): Sum | undefined {
  if (!Number.isInteger(exponent) || exponent < 1 || exponent > HIGHEST_POWER) return undefined;
  if (base.length ** exponent > MOST_TERMS) return undefined;
  return new Array<Sum>(exponent).fill(base).reduce(product);
}

/** exp, cos or sin of a linear function. */
function elementary(name: string, argument: Sum): Sum | undefined {
  if (argument.some(({ power, rate }) => power > 1 || rate.abs() > 0)) return undefined;
  const [offset, slope] = [0, 1].map((wanted) =>
    argument.reduce(
      (sum, { coefficient, power }) => (power === wanted ? sum.add(coefficient) : sum),
      new Complex(0),
    ),
  );
  const exponential = (factor: Complex, weight: Complex): Exponential =>
    term(offset.mul(factor).exp().mul(weight), 0, slope.mul(factor));
  if (name === "exp") return [exponential(new Complex(1), new Complex(1))];
  if (name !== "cos" && name !== "sin") return undefined;
  return [1, -1].map((sign) =>
    exponential(new Complex(0, sign), name === "cos" ? new Complex(0.5) : new Complex(0, -sign / 2)),
  );
}
