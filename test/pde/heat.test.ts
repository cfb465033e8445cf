import { formula } from "bromwich";
import { heat } from "bromwich/pde";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  expectError,
  expectRelative,
  expectWithin,
  maxAbs,
  maxDifference,
  randomVector,
} from "../support/numbers.js";
import { atNodes } from "./elements.js";

const { PI, cos, exp, sin } = Math;
const UNIT = [0, 1];
const SQUARE = [UNIT, UNIT];
const INSULATED = { type: "neumann" } as const;

/** The solution on [0, 1] with cold ends that starts as 1 between `low` and `high`, by its sine series. */
function slab(low: number, high: number, t: number): (x: number) => number {
  return (x) => {
    let sum = 0;
    for (let w = PI; w * w * t < 40; w += PI)
      sum += (2 * (cos(w * low) - cos(w * high)) * exp(-w * w * t) * sin(w * x)) / w;
    return sum;
  };
}

function expectWithinError(result, exact: (x: number, y: number) => number): void {
  expect(result.warnings).toEqual([]);
  expect(result.converged).toBe(true);
  expect(maxDifference(result.values, atNodes(result, exact))).toBeLessThanOrEqual(result.error + 1e-13);
}

describe("heat on a fixed grid", () => {
  it("reproduces a bilinear solution with any coefficients, sides, grid and units", () => {
    const counts = fc.array(fc.integer({ min: 2, max: 9 }), { minLength: 2, maxLength: 2 });
    const kinds = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
    const power = fc.integer({ min: -8, max: 8 }).map((k) => 10 ** k);
    fc.assert(
      fc.property(counts, kinds, power, power, fc.nat(), (intervals, neumann, length, duration, seed) => {
        const [a, b, c, p, q, r] = randomVector(6, seed);
        const scaled = (unit: number, f) => (x: number, y: number, t: number) =>
          unit * f(x / length, y / length, t / duration);
        const steady = (unit: number, f) => (x: number, y: number) => unit * f(x / length, y / length);
        const shape = (x, y) => 3 + a * x + b * y + c * x * y;
        const [alongX, alongY] = [(_, y) => a + c * y, (x, _) => b + c * x];
        const u = (x, y, t) => shape(x, y) * (2 + sin(3 * t));
        const source = (x, y, t) =>
          3 * cos(3 * t) * shape(x, y) +
          (2 + sin(3 * t)) * ((p * y - y) * alongX(x, y) + (q - x) * alongY(x, y) - r * x * shape(x, y));
        const side = (k: number) => {
          const slope = (x, y, t) => (k % 2 ? 1 : -1) * (k < 2 ? alongX : alongY)(x, y) * (2 + sin(3 * t));
          return neumann[k] ? { ...INSULATED, data: scaled(1 / length, slope) } : scaled(1, u);
        };
        const problem = {
          domain: [
            [0, length],
            [length, 1.5 * length],
          ],
          diffusivity: steady(length ** 2 / duration, (x, y) => 1 + x * y),
          velocity: [steady(length / duration, (_, y) => p * y), (q * length) / duration],
          reaction: steady(1 / duration, (x) => r * x),
          source: scaled(1 / duration, source),
          boundary: { left: side(0), right: side(1), bottom: side(2), top: side(3) },
          initial: steady(2, shape),
        };
        expectWithinError(heat(problem, duration, { intervals }), (x, y) => u(x / length, y / length, 1));
      }),
      { numRuns: 5 },
    );
  });

  it("damps a mode at the rate of the finite elements", () => {
    const angle = (2 * PI) / 10;
    const rate = (600 * (1 - cos(angle))) / (2 + cos(angle));
    const initial = Float64Array.from({ length: 11 }, (_, k) => cos(k * angle));
    const result = heat({ domain: UNIT, initial, boundary: INSULATED }, 0.05);
    expectWithinError(result, (x) => exp(-0.05 * rate) * cos(2 * PI * x));
  });

  it("is of second order when the boundary jumps, against the initial state and again later", () => {
    const problem = { domain: UNIT, boundary: (_: number, t: number) => (t < 0.03 ? 1 : 3) };
    const exact = (x: number) => 3 - slab(0, 1, 0.05)(x) - 2 * slab(0, 1, 0.02)(x);
    const [coarse, fine] = [40, 80].map((intervals) => {
      const result = heat(problem, 0.05, { intervals });
      expect(result.converged).toBe(true);
      return maxDifference(result.values, atNodes(result, exact));
    });
    expectRelative(coarse / fine, 4, 0.02);
  });

  it("keeps the mean of an insulated plate for ever, and owns up to drift under a source", () => {
    const problem = { domain: SQUARE, diffusivity: "1 + x*y", initial: "x + y^2", boundary: INSULATED };
    expectWithinError(heat(problem, 1e12, { intervals: [13, 8] }), () => 5 / 6);
    const driven = heat({ ...problem, source: "cos(pi*x)" }, 1e9, { intervals: 5 });
    expect(driven.converged).toBe(false);
    expect(driven.warnings.join()).toMatch(/drift/);
  });

  it("counts the rounding of a very thin domain in its error", () => {
    const problem = {
      domain: [
        [0, 100],
        [0, 0.01],
      ],
      initial: "sin(pi*x/100)",
    };
    const thin = heat({ ...problem, boundary: { bottom: INSULATED, top: INSULATED } }, 100, {
      intervals: 16,
      tolerance: 1e-5,
    });
    const line = heat({ ...problem, domain: [0, 100] }, 100, { intervals: 16, tolerance: 1e-12 });
    expect(maxDifference(thin.values.subarray(0, 17), line.values)).toBeLessThan(1.2 * thin.error);
  });

  it("takes in all the heat of a short pulse, and of a shorter one that breakpoints mark", () => {
    const meanAfter = (length: number, breakpoints?: number[]) => {
      const source = (_: number, t: number) => (t > 0.3 && t < 0.3 + length ? 1 / length : 0);
      return heat({ domain: UNIT, source, boundary: INSULATED }, 1, { intervals: 4, breakpoints }).values[2];
    };
    expectWithin(meanAfter(1e-3), 1, 1e-8);
    expectWithin(meanAfter(1e-6, [0.3, 0.3 + 1e-6]), 1, 1e-8);
  });

  it("gives snapshots in the order asked, and goes on from one of them", () => {
    const problem = {
      domain: SQUARE,
      velocity: [1, "x"],
      boundary: { left: "y", top: INSULATED },
      initial: "x*y",
    };
    const { snapshots, errors, ...grid } = heat(problem, [0.2, 0, 0.1], { intervals: [7, 5] });
    expect(snapshots[1]).toEqual(atNodes(grid, (x, y) => x * y));
    expect(errors[1]).toBe(0);
    const later = heat({ ...problem, initial: snapshots[2] }, 0.1, { intervals: [7, 5] });
    expect(maxDifference(later.values, snapshots[0])).toBeLessThan(1e-8);
  });

  it.each([
    ["k*x*t - (1 + y)/(2 + t) + -(x*cos(t))", (x, y, t) => 2 * x * t - (1 + y) / (2 + t) - x * cos(t)],
    ["(x + t)*(y - t)", (x, y, t) => (x + t) * (y - t)],
    ["x/(y + 1 + t)", (x, y, t = 0) => x / (y + 1 + t)],
    [formula("x*exp(-t)", { variables: ["x", "y", "t"] }), (...point) => point[0] * exp(-point[2])],
    ["x*y", (x, y) => x * y],
    [2, (_x, _y, t) => (t > 0 ? 2 : 0)],
  ])("takes the data of case %# as a formula and as a callback alike", (text, callback) => {
    const [a, b] = [text, callback].map((f) =>
      heat({ domain: SQUARE, source: f, boundary: f }, 0.7, { intervals: 4, params: { k: 2 } }),
    );
    expect(maxDifference(a.values, b.values)).toBeLessThan(1e-8 * maxAbs(a.values));
  });

  it.each(["parabola", "hyperbola", "sheen-sloan-thomee", "ellipse", "weeks", "exponential-quadrature"])(
    "is integrated by the method %s too",
    (method) => {
      // u = (1 + x)·g(t), with g = t²·e^(−t) + sin(t + 1)/eᵗ.
      const g = "(t^2*exp(-t) + sin(t + 1)/exp(t))";
      const source = `(1 + x)*(2*t - t^2 + cos(t + 1) - sin(t + 1))*exp(-t) + ${g}`;
      const boundary = { left: g, right: { ...INSULATED, data: g } };
      const problem = { domain: UNIT, velocity: 1, source, boundary, initial: "(1 + x)*sin(1)" };
      const result = heat(problem, 1, { intervals: 8, tolerance: 1e-6, method } as never);
      expect(result.method).toBe(method);
      expectWithinError(result, (x) => ((1 + x) * (1 + sin(2))) / Math.E);
    },
  );
});

describe("wiggles", () => {
  const layer = { domain: UNIT, diffusivity: 0.005, velocity: 1, boundary: { right: 1 } };

  it.each([3, 20, 90])("cost a layer its convergence on %i intervals, and the cure is named", (intervals) => {
    const { converged, warnings } = heat(layer, 5, { intervals });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/Péclet.*intervals to 100 /);
  });

  it("are gone with that cure", () => {
    const { values, warnings } = heat(layer, 5, { intervals: 100 });
    expect(warnings).toEqual([]);
    expect(Math.min(...values)).toBeGreaterThan(-1e-8);
  });

  it("are found along y", () => {
    const problem = { domain: SQUARE, velocity: [0, "-60*x"], source: 1 };
    expectError(
      () => heat(problem, 1, { intervals: 10, strict: true }),
      "NOT_CONVERGED",
      /along y.*\[10, 30\]/,
    );
  });

  it("are only warned of where the solution is smooth", () => {
    const result = heat({ ...layer, initial: "x", boundary: "x - t" }, 1, { intervals: 20 });
    expect(result.converged).toBe(true);
    expect(result.warnings.join()).toMatch(/Péclet/);
  });

  it("are pointed out when the time is too early for the grid", () => {
    expect(heat({ domain: UNIT, initial: 1 }, 1e-7, { intervals: 20 }).warnings.join()).toMatch(
      /does not resolve/,
    );
  });
});

describe("heat on a grid of its own", () => {
  it("meets a tight tolerance on a thermal wave", () => {
    const wave = (x: number, t: number) => exp(-3 * x) * cos(18 * t - 3 * x);
    const result = heat({ domain: UNIT, initial: (x) => wave(x, 0), boundary: wave }, 0.5, {
      tolerance: 1e-7,
    });
    expectWithinError(result, (x) => wave(x, 0.5));
    expect(result.error).toBeLessThan(1e-7);
  });

  it("resolves a boundary layer", () => {
    const result = heat({ domain: UNIT, diffusivity: 0.002, velocity: 1, boundary: { right: 1 } }, 5);
    expectWithinError(result, (x) => exp(500 * (x - 1)));
  });

  it("is within its error for any hot slab", () => {
    const place = fc.integer({ min: 1, max: 4999 }).map((k) => k / 1e4);
    fc.assert(
      fc.property(place, place, (low, above) => {
        const result = heat({ domain: UNIT, initial: (x) => Number(x > low && x < 0.5 + above) }, 0.003);
        expectWithinError(result, slab(low, 0.5 + above, 0.003));
      }),
      { numRuns: 6 },
    );
  });

  it("sees a jump in the diffusivity that hides beside a node", () => {
    const joint = 0.5003;
    const result = heat(
      { domain: UNIT, diffusivity: (x) => (x < joint ? 1 : 10), boundary: { right: 1 } },
      20,
    );
    const resistance = (x: number) => Math.min(x, joint) + Math.max(0, x - joint) / 10;
    expectWithinError(result, (x) => resistance(x) / resistance(1));
  });

  it("cools the centre of a hot disc", () => {
    const initial = (x: number, y: number) => Number(Math.hypot(x - 0.5, y - 0.5) < 0.1);
    const { values, error, converged } = heat({ domain: SQUARE, initial }, 0.002, { tolerance: 2e-3 });
    expect(converged).toBe(true);
    expectWithin(values[(values.length - 1) / 2], 1 - exp(-1.25), error);
  });

  it("converges on a plate with one hot side, whose centre tends to a quarter", () => {
    const result = heat({ domain: SQUARE, boundary: { top: 1 } }, 5, { tolerance: 5e-4, maxIntervals: 256 });
    expect(result.converged).toBe(true);
    expectWithin(result.values[(result.values.length - 1) / 2], 0.25, result.error);
  });

  it("says so when maxIntervals is too few", () => {
    const result = heat({ domain: UNIT, initial: "sin(9*pi*x)" }, 0.002, { maxIntervals: 64 });
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toMatch(/maxIntervals/);
    const exact = atNodes(result, (x) => exp(-0.162 * PI * PI) * sin(9 * PI * x));
    expect(maxDifference(result.values, exact)).toBeLessThan(result.error);
  });

  it("reports progress up to 1, and can be aborted", () => {
    const fractions: number[] = [];
    heat({ domain: UNIT, initial: 1 }, 0.1, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    const controller = new AbortController();
    const settings = { signal: controller.signal, onProgress: () => controller.abort() };
    expectError(() => heat({ domain: UNIT, initial: 1 }, 0.1, settings), "ABORTED", /aborted/);
  });
});

it.each([
  [{ domain: [UNIT, UNIT, UNIT] }, {}, "INVALID_ARGUMENT", /problem.domain/],
  [{ difusivity: 1 }, {}, "UNKNOWN_SETTING", /Did you mean "diffusivity"/],
  [{ diffusivity: "x - 0.5" }, {}, "INVALID_ARGUMENT", /diffusivity at x = .* greater than 0/],
  [{ diffusivity: (x, t) => x + t }, {}, "UNSUPPORTED", /cannot change with time/],
  [{ diffusivity: 1e308 }, {}, "NOT_FINITE", /overflow/],
  [{ domain: SQUARE, velocity: 1 }, {}, "SIZE_MISMATCH", /pair of functions/],
  [{ source: (x, t) => x / Math.sqrt(0.5 - t) }, {}, "NOT_FINITE", /problem.source/],
  [{ boundary: { top: 1 } }, {}, "UNKNOWN_SETTING", /"top"/],
  [{ boundary: { left: (t) => t } }, {}, "INVALID_ARGUMENT", /must take \(x, t\)/],
  [{ boundary: { left: { type: "robin" } } }, {}, "INVALID_ARGUMENT", /left.type/],
  [{ boundary: { ...INSULATED, left: 1 } }, {}, "UNKNOWN_SETTING", /"left"/],
  [{ initial: [0, 1, 0] }, { intervals: 4 }, "SIZE_MISMATCH", /5 values/],
  [{}, { interval: 4 }, "UNKNOWN_SETTING", /Did you mean "intervals"/],
  [{}, { intervals: 1 }, "INVALID_ARGUMENT", /2 or greater/],
  [{}, { intervals: 8, maxIntervals: 64 }, "INVALID_ARGUMENT", /maxIntervals/],
  [{ domain: SQUARE }, { intervals: 1e5 }, "LIMIT_EXCEEDED", /nodes/],
])("refuses %o with %o", (change, settings, code, message) => {
  expectError(() => heat({ domain: UNIT, ...change } as never, 1, settings as never), code, message);
});

describe("a feature far narrower than the first grid's cells", () => {
  it.each([37, 50])("is found in the initial state at x = %d", (centre) => {
    const initial = `1 + 100*exp(-(100*(x - ${centre}))^2)`;
    const { x, values, error, converged } = heat({ domain: [0, 100], initial, boundary: 1 }, 10);
    const exact = x.map((at) => 1 + Math.exp(-((at - centre) ** 2) / 40.0001) / Math.sqrt(40.0001));
    expect(converged).toBe(true);
    expect(maxDifference(values, exact)).toBeLessThan(error);
  });

  it("is found in the source", () => {
    const source = (x: number) => (Math.abs(x - 0.37) < 1e-4 ? 5000 : 0);
    const { x, values, converged } = heat({ domain: [0, 1], source }, 10);
    expect(converged).toBe(true);
    expectRelative(values[x.indexOf(0.5)], 0.37 * 0.5, 1e-4);
  });

  it("is flagged in the diffusivity, where no grid resolves it", () => {
    const diffusivity = (x: number) => (Math.abs(x - 0.37) < 1e-4 ? 2e-4 : 1);
    const wall = { domain: [0, 1], diffusivity, boundary: { left: 1 } };
    expect(heat(wall, 100, { maxIntervals: 16384 }).converged).toBe(false);
  });
});
