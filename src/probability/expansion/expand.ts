/**
 * A formula as a series at 0 or at infinity, along one ray. Its parts may grow or fall exponentially, as in
 * exp(s)·E₁(s), if those factors cancel before they meet a sum.
 *
 * @see Olver and others, "NIST Handbook of Mathematical Functions" (2010), 6.12.1, 7.12.1 and 10.40.2.
 */
import type { Expression } from "../../formula/expression.js";
import { realValue } from "../../formula/fold.js";
import { nodesOf, reduceTree } from "../../formula/tree.js";
import { leadOf, monomial, NoSeries, type Series, type Term } from "./arithmetic.js";
import { byRatio, SeriesFunctions } from "./functions.js";

const MOST_NODES = 400;

/** exp(`growth`)·`series`, where the growth has negative powers alone. */
interface Scaled {
  readonly growth: Series;
  readonly series: Series;
}

/** The first `length` terms of `tree`, with `variable` for s. Undefined if they cannot be had. */
export function expand(tree: Expression, variable: Series, length: number): Series | undefined {
  if (nodesOf(tree).length > MOST_NODES) return undefined;
  const functions = new ScaledFunctions(length);
  try {
    const whole = reduceTree<Scaled>(tree, (node, operands) =>
      node.kind === "variable" ? scaled(variable) : functions.applyScaled(node, operands),
    );
    return plain(whole);
  } catch (thrown) {
    if (thrown instanceof NoSeries) return undefined;
    throw thrown;
  }
}

/** The last quarter of a series, which stands for all that follows it. */
export function lastTerms({ terms }: Series): readonly Term[] {
  return terms.slice(-Math.ceil(terms.length / 4));
}

function scaled(series: Series, growth: Series = monomial(0)): Scaled {
  return { growth, series };
}

function plain({ growth, series }: Scaled): Series {
  if (growth.terms.length > 0) throw new NoSeries();
  return series;
}

class ScaledFunctions extends SeriesFunctions {
  applyScaled(node: Expression, operands: readonly Scaled[]): Scaled {
    const [a, b] = operands;
    if (node.kind === "call" && node.name !== "sqrt") {
      const args = operands.map(plain);
      const z = args[args.length - 1];
      return leadOf(z) < 0 && !/^(log|atan)/.test(node.name)
        ? this.atInfinity(node.name, realValue(node.args[0]) ?? 0, z)
        : scaled(this.apply(node, args));
    }
    const series = this.apply(
      node,
      operands.map((operand) => operand.series),
    );
    if (operands.every(({ growth }) => growth.terms.length === 0)) return scaled(series);
    if (node.kind === "call") return scaled(series, this.times(0.5, a.growth));
    if (node.kind === "power")
      return scaled(series, this.times(realValue(node.right) ?? Number.NaN, a.growth));
    if (node.kind === "negate") return scaled(series, a.growth);
    const growth = this.add(a.growth, this.times(node.kind === "multiply" ? 1 : -1, b.growth));
    if (node.kind === "multiply" || node.kind === "divide") return scaled(series, growth);
    return scaled(plain({ growth, series }), a.growth);
  }

  /** A function of a z that tends to infinity. `order` is that of a Bessel function. */
  private atInfinity(name: string, order: number, z: Series): Scaled {
    if (name === "exp") return this.timesExp(z, monomial(1));
    if (!(z.terms[0]?.value.re > 0)) throw new NoSeries();
    const inverse = this.power(z, -1);
    if (name === "expint") {
      const sum = this.compose(
        byRatio(1, (k) => -k),
        inverse,
      );
      return this.timesExp(this.times(-1, z), this.multiply(inverse, sum));
    }
    if (name === "besselk") {
      const ratio = (k: number): number => (4 * order ** 2 - (2 * k - 1) ** 2) / (8 * k);
      const sum = this.compose(byRatio(Math.sqrt(Math.PI / 2), ratio), inverse);
      return this.timesExp(this.times(-1, z), this.multiply(this.power(z, -0.5), sum));
    }
    if (name !== "erfc" && name !== "erfcx") throw new NoSeries();
    const sum = this.compose(
      byRatio(1 / Math.sqrt(Math.PI), (k) => 0.5 - k),
      this.multiply(inverse, inverse),
    );
    const erfcx = this.multiply(inverse, sum);
    return name === "erfcx" ? scaled(erfcx) : this.timesExp(this.times(-1, this.multiply(z, z)), erfcx);
  }

  private timesExp({ terms, order }: Series, factor: Series): Scaled {
    const rest = this.add({ terms: terms.filter(({ power }) => power >= 0), order });
    const growth = { terms: terms.filter(({ power }) => power < 0), order: Infinity };
    return scaled(this.multiply(this.exp(rest), factor), growth);
  }
}
