// Lin, "Numerical inversion of Laplace transforms by the trapezoidal-type methods" (2003). Errors are relative.
import { formula, type InversionSettings, invert } from "bromwich";
import { describe, expect, it } from "vitest";
import { balancedDamping } from "../../src/inversion/methods/direct-sum.js";
import { binomialWeights } from "../../src/inversion/methods/euler.js";
import { classicalContour } from "../../src/inversion/methods/talbot-parameters.js";
import { kernels } from "../../src/wasm/kernels.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import { expectRelative, expectWithin } from "../support/numbers.js";
import data from "./lin-2003.json";

const ROOT = "(sqrt(s-1)*sqrt(s+1))";
const TRANSFORMS = {
  T1: formula("1/s^2"),
  T2: formula("log(s)/s"),
  T3: formula("exp(-4*sqrt(s))"),
  T4: formula("atan(1/s)"),
  T5: formula("log((s^2+1)/(s^2+4))"),
  T6: formula("s^2/(s^3+8)"),
  P1: formula("(100*s-1)*sinh(sqrt(s)/2)/(s*(s*sinh(sqrt(s))+sqrt(s)*cosh(sqrt(s))))"),
  P2: formula("(1/(2*s)-1/(exp(2*s)-1))/(s*(s+1))"),
  P3: formula("exp(-sqrt(s*(1+s)/(1+0.4*s))/2)/s"),
  P4: formula("exp(-2*acosh(sqrt(1+s^2+(s/2)^4)))/s"),
  P5: formula(`(s-${ROOT})/(sqrt(s)*${ROOT}*sqrt(s-${ROOT}/2))`),
  E43: formula("exp(-1/s)/sqrt(s)"),
  J0: formula("1/(sqrt(s+i)*sqrt(s-i))"),
};

const singularitiesOf = (id: string) =>
  data.problems[id].singularities.map(([re, im, order]) => ({ re, im, order }));

function run(id: string, t: number, settings: InversionSettings) {
  const { abscissa, true: exact } = data.problems[id];
  const result = invert(TRANSFORMS[id], t, { ...settings, abscissa, check: false });
  return { ...result, miss: Math.abs(result.value / exact[t] - 1) };
}

describe("the direct sum", () => {
  it("Tables 2.1 and 2.3: the best α", () => {
    for (let m = 0; m <= 12; m++) {
      const { root, closedForm } = balancedDamping(m, 36);
      expect([root, closedForm].map((x) => Number(x.toPrecision(3)))).toEqual([
        data.table2_1[m],
        data.table2_3[m],
      ]);
    }
    expect(run("T1", 1, { method: "direct-sum", degree: 1, terms: 36 }).miss).toBeLessThan(1e-12);
  });

  // From t = 100 on, rounding decides whether the whole table settles on a false limit for T4: an independent
  // program has the printed error at α = 3.1316, and is wrong by half at 3.13161.
  it.each(
    data.direct.filter(
      ([id, t, tolerance, , , , matches]) => tolerance === 1e-6 && matches && !(id === "T4" && t === 100),
    ),
  )("the whole table has the printed error on %s at t = %d", (id, t, _, damping, terms, error) => {
    expectRelative(
      run(id, t, { method: "direct-sum", acceleration: "epsilon-whole", damping, terms }).miss,
      error,
      0.02,
    );
  });

  it.each(data.direct.filter(([id]) => id !== "P2"))(
    "the tail window is right on %s at t = %d for %d",
    (id, t, tolerance, damping, terms) => {
      const { miss, evaluations } = run(id, t, { method: "direct-sum", damping, terms });
      expect(miss).toBeLessThan(tolerance === 1e-6 ? 1e-5 : 3e-11);
      expect(evaluations).toBe(2 * terms + 1);
    },
  );

  it.each(data.direct.filter(([id, t]) => id !== "P2" || t % 2))(
    "Algorithm 1 is right on %s at t = %d for %d",
    (id, t, tolerance) => {
      const { miss } = run(id, t, {
        method: "direct-sum",
        tolerance,
        frequency: data.problems[id].frequency,
      });
      // At t = 0.1, T5 is the logarithm of nearly 1, and its own rounding moves the sum by 2e-11 from one N to the next.
      const isNoisy = t === 1000 || (id === "T5" && t === 0.1);
      expect(miss).toBeLessThan(Math.max(10 * tolerance, isNoisy ? 3e-11 : 0));
    },
  );

  it("Algorithm 1 meets 1e-11 on T5 at t = 0.1 once the logarithm does not cancel", () => {
    const { value } = invert("log1p(-3/(s^2+4))", 0.1, {
      method: "direct-sum",
      tolerance: 1e-12,
      check: false,
    });
    expectRelative(value, data.problems.T5.true[0.1], 1e-11);
  });

  it("Algorithm 1 as published has the printed error", () => {
    const settings = {
      method: "direct-sum",
      search: "published",
      acceleration: "epsilon-whole",
      tolerance: 1e-6,
    } as const;
    expectRelative(run("T4", 10, { ...settings, frequency: 1 }).miss, 6.71e-7, 0.02);
  });

  it.each([2, 4])("reports the corner of P2 at t = %d", (t) => {
    const { converged, value, error } = invert(TRANSFORMS.P2, t, { method: "direct-sum", tolerance: 1e-6 });
    expect(converged).toBe(false);
    expectWithin(value, data.problems.P2.true[t], error);
  });

  it("needs no search with Euler's weights", () => {
    const settings = { method: "direct-sum", acceleration: "euler", damping: 7.5, terms: 35 } as const;
    for (const id of ["T1", "T2", "T3", "T4", "T5", "T6"])
      expect(run(id, 1, settings).miss).toBeLessThan(2e-11);
  });
});

describe("Talbot's contour", () => {
  const classical = (id: string, tolerance: number) =>
    ({ method: "talbot", singularities: singularitiesOf(id), tolerance, refinement: 1 }) as const;

  it.each(data.classical)(
    "Tables 3.1 to 3.6: %s at t = %d",
    (id, t, [scale, shift, stretch, count], error) => {
      const { contour } = classicalContour(singularitiesOf(id), t, 6, 16);
      expectRelative(contour.scale, scale, 0.01);
      expectRelative(contour.shift, shift, 0.01);
      expectRelative(contour.stretch, stretch, 0.01);
      expect(run(id, t, classical(id, 1e-6)).evaluations).toBeLessThanOrEqual(count);
      expect(classicalContour(singularitiesOf(id), t, 6, 16).count).toBe(count);
      const { miss } = run(id, t, { ...classical(id, 1e-6), rule: "trapezoid" });
      // The printed error of the tallest contour is the rounding of its phases, which here are exact.
      if (count > 1000) expect(miss).toBeLessThan(error / 100);
      else expectRelative(miss, error, 0.05);
      expect(run(id, t, { ...classical(id, 1e-6), contour: "tuned" }).miss).toBeLessThan(1e-6);
    },
  );

  it.each(data.practical)("Tables 3.7 to 3.10: %s at t = %d for %d", (id, t, tolerance, count) => {
    expect(classicalContour(singularitiesOf(id), t, tolerance === 1e-6 ? 6 : 12, 16).count).toBe(count);
    expect(run(id, t, { ...classical(id, tolerance), contour: "tuned" }).miss).toBeLessThan(
      Math.max(tolerance, 2e-11),
    );
  });

  it.each(data.smallest)(
    "Tables 3.11 and 3.12: the fewest nodes for %s and %d",
    (id, tolerance, times, plain, tuned) => {
      const fewest = (t: number, contour: "classical" | "tuned", from: number) => {
        let nodes = from;
        while (
          nodes < 200 &&
          !(run(id, t, { ...classical(id, tolerance), contour, nodes }).miss <= tolerance)
        )
          nodes++;
        return nodes;
      };
      for (const [k, t] of times.entries()) {
        expectWithin(fewest(t, "classical", 4), plain[k], 1);
        if (t <= 100) expectWithin(fewest(t, "tuned", tuned[k] - 4), tuned[k], 1);
      }
    },
  );

  it("estimates its error within 6%", () => {
    for (const [id, t] of data.classical.filter((row) => row[1] <= 100)) {
      const { miss, error, value } = run(id, t, { ...classical(id, 1e-6), estimate: true });
      expectRelative(error / Math.abs(value), miss, 0.06);
    }
    const optimal = run("T2", 1, { method: "talbot", nodes: 6, estimate: true });
    expectRelative(optimal.error / Math.abs(optimal.value), optimal.miss, 0.5);
  });

  it("Example 3.2: a cut across the contour spoils it, and the check says so", () => {
    const settings = { method: "talbot", singularities: singularitiesOf("J0") } as const;
    expect(run("J0", 5, settings).miss).toBeLessThan(1e-11);
    expect(invert("1/sqrt(s^2+1)", 5, settings).converged).toBe(false);
  });

  it("misses a pole outside the contour, which only the check sees", () => {
    const settings = { method: "talbot", contour: { scale: 0.68, shift: 1, stretch: 1 }, nodes: 40 } as const;
    expect(run("T6", 10, { ...settings, estimate: true }).error).toBeLessThan(1e-6);
    expect(invert(TRANSFORMS.T6, 10, settings).error).toBeGreaterThan(600);
  });
});

describe("the double-exponential rule", () => {
  const SETTINGS = [
    { nodes: 64, step: 0.14, damping: 5 },
    { nodes: 128, step: 0.075, damping: 4 },
    { nodes: 256, step: 0.0375, damping: 4 },
  ];

  it.each(data.doubleExponential)("matches an independent program on %s at t = %d", (id, t, errors) => {
    for (const [k, settings] of SETTINGS.entries()) {
      expect(run(id, t, { method: "double-exponential", ...settings }).miss).toBeLessThan(
        10 * errors[k] + 1e-14,
      );
    }
  });

  // With α = 0 and t = 1 the rule integrates (2/π)·cos x/(1 + x²) for 1/(s + 1), and (2/π)·sin x/x for 1/s.
  it.each([
    ["cosine", 100, 1, 0.0675, 1.6e-14],
    ["cosine", 64, 1, 0.0725, 7.6e-11],
    ["cosine", 64, 2, 0.17, 5.8e-13],
    ["sine", 50, 1, 0.0925, 7.5e-13],
    ["sine", 50, 2, 0.205, 4.1e-15],
  ] as const)(
    "Examples 4.1 and 4.2: %s with %d nodes, substitution %d",
    (series, nodes, substitution, step, error) => {
      const settings = {
        method: "double-exponential",
        damping: 0,
        series,
        nodes,
        substitution,
        step,
        check: false,
      } as const;
      const [F, exact] = series === "sine" ? ["1/s", 1] : ["1/(s+1)", Math.exp(-1)];
      expectRelative(invert(F, 1, settings).value, exact, 10 * error + 1e-14);
    },
  );

  it("estimates its error from a second rule", () => {
    const { miss, error, value } = run("T5", 10, { method: "double-exponential", estimate: true });
    expectRelative(error / Math.abs(value), miss, 0.5);
  });
});

describe("the acceleration of series", () => {
  const partialSums = (count: number, term: (n: number) => number) => {
    let sum = 0;
    return Array.from({ length: count + 1 }, (_, n) => {
      if (n > 0) sum += term(n);
      return sum;
    });
  };
  const euler = (sums: number[]) =>
    binomialWeights(sums.length - 1).reduce((sum, weight, j) => sum + weight * sums[j], 0);

  it("Example 1.1: Euler's weights sum the alternating harmonic series", () => {
    expectRelative(euler(partialSums(48, (n) => (-1) ** (n - 1) / n)), Math.LN2, 1.22e-14);
  });

  it("Example 1.2: both methods sum sin(n)/n", () => {
    const sums = partialSums(198, (n) => Math.sin(n) / n);
    expectRelative(euler(sums), (Math.PI - 1) / 2, 1.78e-14);
    const limit = withScratch((scratch) => {
      const table = scratch.copyIn(sums.slice(1, 66).flatMap((sum) => [sum, sum, 0, 0, 0, 0, 0, 0]));
      const out = scratch.doubles(4);
      kernels().epsilonLimits(table, 65, out, out + 16);
      return readDoubles(out, 1)[0];
    });
    expectRelative(limit, (Math.PI - 1) / 2, 2.7e-14);
  });
});
