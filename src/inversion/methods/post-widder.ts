/**
 * The Post-Widder approximant fₙ(t) = (−1)ⁿ/n!·cⁿ⁺¹·F⁽ⁿ⁾(c), c = (n + 1)/t, with the derivative from a circle
 * around c (Jagerman's method), extrapolated over n = j, 2j, … mj with Stehfest's weights.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992).
 */
import { keepRecent } from "../../core/cache.js";
import { between, integer } from "../../core/checks.js";
import { type Method, type Solver, type Subject, timeByTime } from "./method.js";
import { abscissaOf, type ClassicalSettings } from "./settings.js";
import { type Node, UnitRule } from "./unit-rule.js";

/** The settings of the Post-Widder method. */
export interface PostWidderSettings extends ClassicalSettings {
  method: "post-widder";
  /** m: the approximants that are extrapolated. Default 8; 6 with `oversampling: 1`. With 1 this is Jagerman's method alone. */
  order?: number | undefined;
  /** j: the approximants have the indices j, 2j, … mj. Default 10. */
  step?: number | undefined;
  /** γ: aliasing is about 10^−γ. Default 12; 8 with `oversampling: 1`. */
  digits?: number | undefined;
  /** The nodes on each circle, as a multiple of the paper's. It tames rounding errors. Default 2. */
  oversampling?: number | undefined;
}

/** (−1)^{m−k}·k^m/(k!·(m − k)!), and 0 for k > m. */
function extrapolationWeight(k: number, m: number): number {
  let weight = k > m ? 0 : k ** m;
  for (let i = 1; i <= m; i++) weight /= i <= k ? i : k - i;
  return weight;
}

const postWidderRule = /* @__PURE__ */ keepRecent((m: number, j: number, digits: number, q: number) => {
  const nodes: Node[] = [];
  for (let level = 1; level <= m; level++) {
    const n = j * level;
    const half = q * n;
    const radius = 10 ** (-digits / (2 * half));
    const weight = extrapolationWeight(level, m);
    const change = weight - extrapolationWeight(level, m - 1);
    for (let k = 0; k <= half; k++) {
      const size = ((n + 1) / (half * radius ** n)) * (k % half ? 1 : 0.5) * (-1) ** Math.floor(k / q);
      nodes.push({
        re: (n + 1) * (1 - radius * Math.cos((Math.PI * k) / half)),
        im: (n + 1) * radius * Math.sin((Math.PI * k) / half),
        size: size * weight,
        angle: (Math.PI * (k % q)) / q,
        change: size * change,
      });
    }
  }
  return new UnitRule(nodes, m > 1 ? 10 ** -digits : Infinity);
});

export const postWidder: Method<PostWidderSettings> = {
  keys: ["abscissa", "order", "step", "digits", "oversampling"],
  cure: "try step: 20, or a method that follows peaks and oscillation",
  solver(subject: Subject, settings: PostWidderSettings): Solver {
    const q = integer("settings.oversampling", settings.oversampling ?? 2, 1, 4);
    const rule = postWidderRule(
      integer("settings.order", settings.order ?? (q > 1 ? 8 : 6), 1, 20),
      integer("settings.step", settings.step ?? 10, 1, 1000),
      between("settings.digits", settings.digits ?? (q > 1 ? 12 : 8), 1, 30),
      q,
    );
    const shift = abscissaOf(settings);
    return timeByTime((t) => rule.at(subject, t, shift));
  },
};
