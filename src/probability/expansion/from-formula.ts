/**
 * The start of a branch cut, from a formula's series at the origin.
 *
 * Whole powers are real on the axis and drop out, however large they are. What is left is Im M to its last
 * digits, also where the formula is 0/0, as (1 − B(s))/s is, or hides a term |u|³⁰ behind a Bessel function.
 */
import { Complex } from "../../core/complex.js";
import type { Expression } from "../../formula/expression.js";
import { realValue } from "../../formula/fold.js";
import { compile, valueAt } from "../../formula/input.js";
import { nodesOf } from "../../formula/tree.js";
import type { Side } from "../estimate.js";
import type { Subject } from "../inverse/subject.js";
import type { Moments } from "../transform/moments.js";
import { bound, monomial, type Series, SeriesArithmetic, sumAt, type Term, ZERO } from "./arithmetic.js";
import { expand, lastTerms } from "./expand.js";
import type { Onset } from "./onset.js";

/** The argument of s on the ray of the expansion. No whole power of it lies on a cut. */
const ANGLE = 1;
const LENGTH = 32;
const LIMIT_LENGTH = 8;
const HIGHEST_ORDER = 40;
/** The series serves where its last terms are below this share of its imaginary ones. */
const TRUNCATION = 1e-11;

/** Undefined for a callback, for a formula with no series, and under a light tail. */
export function onsetFromFormula(subject: Subject, side: Side): Onset | undefined {
  const { moments, spread, mass } = subject;
  if (typeof moments.body === "function") return undefined;
  const length = lengthFor(moments.body, spread);
  if (length === 0) return undefined;
  const series = expand(moments.body, alongRay(spread), length);
  const first = series?.terms[0];
  if (!series || !first || Math.abs(first.power) > 1e-9 || !(first.value.sub(mass).abs() < 1e-8))
    return undefined;

  const terms = rotated(series, (side > 0 ? Math.PI : 0) - ANGLE, 4 * length).terms.filter(
    ({ value, error }) => Math.abs(value.im) > ZERO * error,
  );
  const last = lastTerms(series);
  const size = ({ value, error }: Term): number => value.abs() + error;
  const truncation = (r: number): number => bound(last, r, size);
  let top = 2 ** 8;
  while (top > 1e-30 && !(truncation(top) <= TRUNCATION * Math.min(mass, bound(terms, top, size)))) top /= 2;
  if (!(top > 1e-30 && terms.length > 0 && agrees(subject, series, top))) return undefined;
  return {
    below: top / spread / 2,
    isComplete: true,
    at: (r) => -side * sumAt(terms, r * spread).im,
    noise: (r) => truncation(r * spread) + bound(terms, r * spread, ({ error }) => error),
    blur: () => 0,
  };
}

/** The first term of a formula's series at the origin, if that is a constant. */
export function limitAtOrigin({ body }: Moments): Term | undefined {
  const first = typeof body === "function" ? undefined : expand(body, alongRay(1), LIMIT_LENGTH)?.terms[0];
  return first && Math.abs(first.power) < 1e-9 && first.logs === 0 ? first : undefined;
}

function alongRay(spread: number): Series {
  return monomial(new Complex(0, ANGLE).exp().div(spread), 1);
}

/** Whether a node can make M complex on the real axis beside 0. A complex constant is what is left of |u|. */
function mayLeaveAxis(node: Expression, spread: number): boolean {
  if (node.kind === "number") return node.im !== 0;
  if (node.kind === "power") return !Number.isInteger(realValue(node.right)) && !isSteady(node.left, spread);
  if (node.kind !== "call" || !/^(sqrt|log|atan|expint|bessel)/.test(node.name)) return false;
  return !isSteady(node.args[node.args.length - 1], spread);
}

/** Whether a part of a formula is neither 0 nor infinite at the origin. */
function isSteady(part: Expression, spread: number): boolean {
  const transform = compile(part);
  return (
    valueAt(transform, 1e-6 / spread)
      .div(valueAt(transform, 0))
      .sub(1)
      .abs() < 0.01
  );
}

/** The terms to keep: more where a Bessel function puts off the first that is not real. 0 if none can be. */
function lengthFor(tree: Expression, spread: number): number {
  const nodes = nodesOf(tree);
  if (!nodes.some((node) => mayLeaveAxis(node, spread))) return 0;
  const orders = nodes.map((node) =>
    node.kind === "call" && node.name === "besselk" ? Math.abs(realValue(node.args[0]) ?? 0) : 0,
  );
  const order = Math.max(...orders);
  return order > HIGHEST_ORDER ? 0 : LENGTH + 6 * Math.ceil(order);
}

/** The series continued to r·exp(i·`angle`). */
function rotated({ terms, order }: Series, angle: number, length: number): Series {
  const arithmetic = new SeriesArithmetic(length);
  const log = arithmetic.add(monomial(1, 0, 1), monomial(new Complex(0, angle)));
  const parts = terms.map(({ power, logs, value, error }) => {
    const phase = new Complex(0, angle * power).exp();
    let part = monomial(value.mul(phase), power, 0, error * (1 + power));
    for (let k = 0; k < logs; k++) part = arithmetic.multiply(part, log);
    return part;
  });
  return arithmetic.add({ terms: [], order }, ...parts);
}

/** Whether the series gives the formula's own value, as it does unless a constant lies on a cut. */
function agrees({ moments, spread }: Subject, { terms }: Series, top: number): boolean {
  const r = Math.min(1, top);
  const { re, im } = moments.sample((-r * Math.cos(ANGLE)) / spread, [(r * Math.sin(ANGLE)) / spread]);
  const sum = sumAt(terms, r);
  return Math.hypot(sum.re - re[0], sum.im + im[0]) < 1e-5;
}
