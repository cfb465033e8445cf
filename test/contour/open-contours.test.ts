import { expect, it } from "vitest";
import {
  bestStrip,
  ellipseMidpoints,
  ellipseRule,
  enclosingEllipse,
  widened,
} from "../../src/contour/ellipse.js";
import { gradedHyperbolaRule, hyperbolaRule, tuneHyperbola } from "../../src/contour/hyperbola.js";
import { parabolaRule, tuneParabola } from "../../src/contour/parabola.js";
import type { ContourRule } from "../../src/contour/rule.js";
import { Complex } from "../../src/core/complex.js";
import { expectWithin } from "../support/numbers.js";

/** The rule's value of e^(−2t)·cos t, whose transform has poles at −2 ± i. */
function inverse({ nodes, weights }: ContourRule, t: number) {
  let sum = 0;
  for (let k = 0; k < nodes.length; k += 2) {
    const z = new Complex(nodes[k], nodes[k + 1]);
    const transform = z.add(2).div(z.add(2).pow(2).add(1));
    sum += transform.mul(z.mul(t).exp()).mul(new Complex(weights[k], weights[k + 1])).re;
  }
  return sum;
}
const exact = (t: number) => Math.exp(-2 * t) * Math.cos(t);

it.each(["midpoint", "trapezoid"] as const)("meets the predicted error with %s nodes", (sampling) => {
  const parabola = tuneParabola({ vertex: 0, curvature: 2 }, 1.5, 12);
  expectWithin(inverse(parabolaRule(parabola, sampling), 1.5), exact(1.5), 10 * Math.exp(parabola.exponent));
  const hyperbola = tuneHyperbola(0.5, 10);
  for (const t of [0.3, 1, 3]) {
    const value = inverse(hyperbolaRule(hyperbola, 3, 30, 0, sampling), t);
    expectWithin(value, exact(t), 10 * Math.exp(-30 * hyperbola.rate));
  }
});

it("converges on the graded hyperbola", () => {
  const rule = gradedHyperbolaRule({ gamma: 1, nu: 0.5, sigma: 1, tau: 0.25 }, 80);
  expectWithin(inverse(rule, 2), exact(2), 1e-11);
});

it("converges on the ellipse, whose nodes nest", () => {
  const inner = enclosingEllipse(-40, 0.1, [new Complex(-2, 1.1), new Complex(-50, 90)]);
  expect(inner.height).toBeLessThan(4);
  const ellipse = widened(inner, bestStrip(inner, 1, 1e-9));
  const sum = (intervals: number) => inverse(ellipseRule(ellipse, 0.4, intervals), 1);
  for (const intervals of [40, 41]) expectWithin(sum(intervals), exact(1), 1e-9);
  expectWithin((sum(20) + inverse(ellipseMidpoints(ellipse, 0.4, 20), 1)) / 2, sum(40), 1e-13);
});
