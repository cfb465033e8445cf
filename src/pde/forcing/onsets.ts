/** What sampling cannot find in a forcing that is given by its transform: the starts of brief pulses, and impulses. */
import type { Complex } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { firstAbove } from "../../core/search.js";
import type { Expression } from "../../formula/expression.js";
import { plus, times } from "../../formula/fold.js";
import { compile, toTransform, valueAt } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { isShallow } from "../../formula/tree.js";
import { Automatic } from "../../inversion/automatic/automatic.js";
import { Expander } from "../../inversion/automatic/expansion.js";

const TOLERANCE = 1e-8;
/** Within a little less than this share of an onset, the inversion cannot tell on which side a time lies. */
const BLUR = 12 * Number.EPSILON;

/** The ascending times before `end` at which a part of the function starts. Throws if it has an impulse there. */
export function readOnsets(name: string, transform: Transform, end: number): number[] {
  const { expression } = transform;
  if (!expression) {
    refuseInitialImpulse(name, (s) => valueAt(transform, s));
    return [0];
  }
  const parts = [...partsByDelay(expression, end)].filter(([delay]) => delay <= end);
  for (const [delay, part] of parts) {
    for (const integral of [overS(part), overS(overS(part))]) refuseImpulse(name, compile(integral), delay);
  }
  return parts.map(([delay]) => delay);
}

/** `t`, moved far enough from the nearest of the `onsets` to be clearly on its own side. */
export function clearOf(onsets: readonly number[], t: number): number {
  const next = firstAbove(onsets, t);
  const [before, after] = [onsets[next - 1] ?? 0, onsets[next] ?? Infinity];
  return Math.min(Math.max(t, before * (1 + BLUR)), after * (1 - BLUR));
}

/** A callback does not show its delays, so only t = 0 can be examined. */
export function refuseInitialImpulse(name: string, transform: (s: Complex) => Complex): void {
  for (const order of [1, 2]) {
    const integral = toTransform(name, (s: Complex) => transform(s).div(s.pow(order)));
    refuseImpulse(name, integral, 0);
  }
}

function overS(left: Expression): Expression {
  return { kind: "divide", left, right: { kind: "variable", index: 0 } };
}

/** The formula as Σ e^{−delay·s}·part(s), or whole if it cannot be so written. */
function partsByDelay(expression: Expression, end: number): Map<number, Expression> {
  const expander = isShallow(expression) ? new Expander(expression) : undefined;
  const terms =
    expander?.hasDelay() &&
    (expander.terms({ kind: "echoes", until: end }) ?? expander.terms({ kind: "delays" }));
  if (!expander || !terms) return new Map([[0, expression]]);
  const parts = new Map<number, Expression>();
  for (const { delay, factor, powers } of terms) {
    const [earlier, term] = [parts.get(delay), times(factor, expander.body(powers))];
    parts.set(delay, earlier ? plus(earlier, term) : term);
  }
  return parts;
}

/** A part starts with an impulse if its `integral` does not start from zero. The second integral shows a doublet. */
function refuseImpulse(name: string, integral: Transform, delay: number): void {
  const [{ value, error, trouble }] = new Automatic(integral, TOLERANCE).at([0], Infinity);
  if (trouble !== "unbounded" && !(Math.abs(value) > 100 * error)) return;
  throw new ArgumentError(
    "UNSUPPORTED",
    `${name} must be the transform of a function, and has an impulse at t = ${delay}. An impulse makes u jump, ` +
      "so take it out of the transform, and add the jump to problem.initial in a call that starts at that time",
  );
}
