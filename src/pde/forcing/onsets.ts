/** What sampling cannot find in a forcing that is given by its transform: the starts of brief pulses, and impulses. */
import type { Complex } from "../../core/complex.js";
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

export interface Onsets {
  /** The ascending times at which a part of the function starts. */
  readonly onsets: readonly number[];
  /** The time of the first impulse, if there is one. Samples do not show it. */
  readonly impulse: number | undefined;
}

/** What happens up to the time `end`. */
export function readOnsets(name: string, transform: Transform, end: number): Onsets {
  const { expression } = transform;
  if (!expression) return onsetsOfCallback(name, (s) => valueAt(transform, s));
  const parts = [...partsByDelay(expression, end)].filter(([delay]) => delay <= end);
  const struck = parts.find(([, part]) =>
    [overS(part), overS(overS(part))].some((integral) => startsAtOnce(compile(integral))),
  );
  return { onsets: parts.map(([delay]) => delay), impulse: struck?.[0] };
}

/** `t`, moved far enough from the nearest of the `onsets` to be clearly on its own side. */
export function clearOf(onsets: readonly number[], t: number): number {
  const next = firstAbove(onsets, t);
  const [before, after] = [onsets[next - 1] ?? 0, onsets[next] ?? Infinity];
  return Math.min(Math.max(t, before * (1 + BLUR)), after * (1 - BLUR));
}

/** A callback does not show its delays, so only t = 0 can be examined. */
export function onsetsOfCallback(name: string, transform: (s: Complex) => Complex): Onsets {
  const integralOf = (order: number): Transform =>
    toTransform(name, (s: Complex) => transform(s).div(s.pow(order)));
  return { onsets: [0], impulse: [1, 2].some((order) => startsAtOnce(integralOf(order))) ? 0 : undefined };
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
function startsAtOnce(integral: Transform): boolean {
  const [{ value, error, trouble }] = new Automatic(integral, TOLERANCE).at([0], Infinity);
  return trouble === "unbounded" || Math.abs(value) > 100 * error;
}

/** Why a forcing with an impulse at `time` cannot be sampled, and the cure. */
export function impulseAdvice(time: number): string {
  return (
    `has an impulse at t = ${time}. An impulse makes u jump, so take it out of the transform, ` +
    "and add the jump to problem.initial in a call that starts at that time"
  );
}
