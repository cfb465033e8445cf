/** Every kind of transform as one thing: the moment generating function M(θ) = E[exp(θX)] = W(−θ). */
import { invalid } from "../../core/checks.js";
import { Complex, isComplexLike } from "../../core/complex.js";
import type { Expression } from "../../formula/expression.js";
import { binary, call, constant, negate, times, VARIABLE } from "../../formula/fold.js";
import { compile, type TransformCallback, toExpression, toTransform } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { nodesOf, substitute } from "../../formula/tree.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import type { Atom } from "../types.js";
import { fromCharacteristic } from "./rewrite.js";

export type Kind = "laplace" | "characteristic" | "generating";

/** Complex numbers, as two arrays. */
export interface Samples {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** W as a tree in s, or as a function of s. It need only hold for Im s ≥ 0. */
type Body = Expression | ((s: Complex) => Complex);

export class Moments {
  readonly transform: Transform;

  constructor(readonly body: Body) {
    this.transform = typeof body === "function" ? toTransform("the transform", body) : compile(body);
  }

  /** Whether this is a formula made of analytic functions alone. */
  get isAnalytic(): boolean {
    const { body } = this;
    return (
      typeof body !== "function" && !nodesOf(body).some((node) => node.kind === "call" && node.name === "abs")
    );
  }

  /** M·exp(−`logUnit`) at the points θ = re + i·im, which have im ≥ 0. */
  sample(re: ArrayLike<number> | number, im: ArrayLike<number>, logUnit = 0): Samples {
    const { samples, exponent } = this.evaluate(re, im, logUnit !== 0);
    const factor = Math.exp(exponent * Math.LN2 - logUnit);
    for (let k = 0; k < im.length; k++) {
      samples.re[k] *= factor;
      samples.im[k] *= -factor;
    }
    return samples;
  }

  /** ln M(c) for real c, also where M itself is out of range. NaN if M is not positive. */
  logAt(c: number): number {
    const { samples, exponent } = this.evaluate(c, [0], true);
    const log = Math.log(samples.re[0]) + exponent * Math.LN2;
    // A callback's value near underflow has lost digits.
    return typeof this.body === "function" && log < -670 ? Number.NaN : log;
  }

  /** The law of `factor`·(X − `origin`), for a positive or a negative factor. */
  affine(origin: number, factor = 1): Moments {
    const { body } = this;
    if (origin === 0 && factor === 1) return this;
    if (typeof body !== "function") {
      const moved = origin === 0 ? body : binary("multiply", body, call("exp", [times(origin, VARIABLE)]));
      return new Moments(substitute(moved, times(factor, VARIABLE)));
    }
    return new Moments((s) => {
      const at = s.mul(factor);
      return body(at).mul(at.mul(origin).exp());
    });
  }

  /** The law with these atoms taken out. */
  without(atoms: readonly Atom[]): Moments {
    const { body } = this;
    if (atoms.length === 0) return this;
    if (typeof body === "function") {
      return new Moments((s) =>
        atoms.reduce((w, { at, mass }) => w.sub(s.mul(-at).exp().mul(mass)), body(s)),
      );
    }
    const term = ({ at, mass }: Atom): Expression =>
      at === 0 ? constant(mass) : times(mass, call("exp", [times(-at, VARIABLE)]));
    return new Moments(atoms.reduce((w, atom) => binary("subtract", w, term(atom)), body));
  }

  /** W(s)/s, the Laplace transform of the cdf. */
  integrated(): Transform {
    const { body } = this;
    if (typeof body !== "function") return compile(binary("divide", body, VARIABLE));
    return toTransform("the transform", (s: Complex) => body(s).div(s));
  }

  private evaluate(
    re: ArrayLike<number> | number,
    im: ArrayLike<number>,
    isScaled: boolean,
  ): { samples: Samples; exponent: number } {
    const count = im.length;
    const negated = new Float64Array(count);
    for (let k = 0; k < count; k++) negated[k] = 0 - (typeof re === "number" ? re : re[k]);
    return withScratch((scratch) => {
      const at = { re: scratch.copyIn(negated), im: scratch.copyIn(im) };
      const out = scratch.split(count);
      let exponent = 0;
      if (isScaled) exponent = this.transform.evaluateScaled(at, count, out);
      else this.transform.evaluate(at, count, out);
      return {
        samples: { re: readDoubles(out.re, count, negated), im: readDoubles(out.im, count) },
        exponent,
      };
    });
  }
}

const VARIABLES: Readonly<Record<Kind, string>> = { laplace: "s", characteristic: "u", generating: "z" };

/**
 * Checks a user's transform. Outside its natural domain a callback is called only if `mayContinue`, and
 * whatever it throws there counts as NaN.
 */
export function readMoments(kind: Kind, input: unknown, params: unknown, mayContinue: boolean): Moments {
  const name = `problem.${kind}`;
  const tree = toExpression(name, input, [VARIABLES[kind]], params);
  if (tree && kind === "laplace") return new Moments(tree);
  if (tree && kind === "characteristic") return new Moments(fromCharacteristic(tree));
  if (tree) return new Moments(substitute(tree, call("exp", [negate(VARIABLE)])));

  const checked = (at: Complex): Complex => {
    const value: unknown = (input as TransformCallback)(at);
    if (typeof value === "number" || isComplexLike(value)) return Complex.from(value);
    throw invalid(`the value of ${name} at ${at}`, "a number or { re, im }", value);
  };
  const w = (s: Complex): Complex => {
    if (s.im < 0) return w(s.conj()).conj();
    if (kind === "characteristic") return checked(new Complex(s.im, s.re)).conj();
    return checked(kind === "laplace" ? s : s.neg().exp());
  };
  return new Moments((s) => {
    if (kind === "characteristic" ? s.re === 0 && s.im !== 0 : s.re > 0) return w(s);
    try {
      return mayContinue || s.re === 0 ? w(s) : new Complex(Number.NaN);
    } catch {
      return new Complex(Number.NaN);
    }
  });
}

/** The transform at these distances from the origin, along the axis on which it is sure to exist. */
export function alongNaturalAxis(moments: Moments, kind: Kind, distances: Float64Array): Samples {
  if (kind === "characteristic") return moments.sample(0, distances);
  return moments.sample(
    distances.map((r) => -r),
    new Float64Array(distances.length),
  );
}
