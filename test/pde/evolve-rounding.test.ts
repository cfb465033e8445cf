// Problems on which rounding decides the outcome. Every expected value is a closed form.
import { sparse } from "bromwich/linalg";
import { type Evolution, evolve } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { constantBands, heatMatrix, vectorOf } from "../support/evolution.js";
import { maxAbs, maxDifference } from "../support/numbers.js";

const { cos, exp, PI, sin } = Math;
const mode = (size: number, k: number) => vectorOf(size, (i) => sin((k * PI * (i + 1)) / (size + 1)));
const frequency = (size: number, k: number) => 2 * (size + 1) * sin((k * PI) / (2 * size + 2));

function expectHonest({ converged, values, error }: Evolution, exact: ArrayLike<number>, most: number) {
  expect(converged).toBe(true);
  expect(maxDifference(values, exact)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThanOrEqual(most);
}

describe("a solution that has decayed", () => {
  it.each([
    [99, 2, 1],
    [99, 5, 5],
    [2000, 3, 0.2],
  ])(
    "converges on %i points from mode %i at t = %d, with the errors in slower modes counted",
    (size, k, t) => {
      const initial = mode(size, k);
      const exact = initial.map((value) => value * exp(-t * frequency(size, k) ** 2));
      expectHonest(evolve({ matrix: heatMatrix(size), initial }, t), exact, 1e-12);
    },
  );

  it("keeps its relative accuracy where it can", () => {
    const initial = mode(99, 1);
    const exact = initial.map((value) => value * exp(-5 * frequency(99, 1) ** 2));
    expectHonest(evolve({ matrix: heatMatrix(99), initial }, 5), exact, 1e-8 * maxAbs(exact));
  });

  it("converges after a pulse has left the domain", () => {
    // The entries are Poisson probabilities.
    const exact = [exp(-200)];
    for (let i = 1; i < 40; i++) exact.push((exact[i - 1] * 200) / i);
    const initial = vectorOf(40, (i) => Number(i === 0));
    expectHonest(evolve({ matrix: constantBands(40, 1, -1, 0), initial }, 200), exact, 1e-12);
  });

  it("converges after a forcing has died out", () => {
    const result = evolve({ matrix: [[-1]], initial: [0], forcing: "exp(-2*t)" }, 60);
    expectHonest(result, [exp(-60) - exp(-120)], 1e-12);
  });

  it("has no floor under an absolute tolerance alone", () => {
    const settings = { tolerance: 0, absoluteTolerance: 1e-30 };
    expect(evolve({ matrix: heatMatrix(99), initial: mode(99, 2) }, 1, settings).converged).toBe(false);
  });
});

describe("unknowns in unlike units", () => {
  it.each([1e5, 1e12])("solves a decay with the coupling %d", (coupling) => {
    const matrix = constantBands(2, 0, -1, coupling);
    expectHonest(evolve({ matrix, initial: [0, 1] }, 1), [coupling / Math.E, 1 / Math.E], 1e-12 * coupling);
  });

  it.each([
    [[0, "sin(3e5*t)"]],
    [(t: number) => [0, sin(3e5 * t)]],
    [{ vector: [0, 1], transform: "3e5/(s^2+9e10)" }],
  ])("drives a light, stiff spring by %o", (forcing) => {
    const matrix = constantBands(2, -1e6, 0, 1);
    const mass = sparse(2, { rows: [0, 1], columns: [0, 1], values: [1, 1e-6] });
    const exact = [(sin(3) - 0.3 * sin(10)) / 9.1e5, (3e5 * (cos(3) - cos(10))) / 9.1e5];
    expectHonest(evolve({ matrix, mass, initial: [0, 0], forcing }, 1e-5), exact, 1e-9);
  });

  it("follows sound in a steel rod", () => {
    const [size, speed, t] = [50, 5000, 3e-4];
    const stiffness = (speed * (size + 1)) ** 2;
    const matrix = {
      size: 2 * size,
      multiply: (x: Float64Array) => [
        ...x.subarray(size),
        ...constantBands(size, stiffness, -2 * stiffness, stiffness).multiply(x.subarray(0, size)),
      ],
    };
    const at = (time: number) =>
      vectorOf(2 * size, (j) =>
        [1, 2, 7].reduce((sum, k) => {
          const omega = speed * frequency(size, k);
          return sum + mode(size, k)[j % size] * (j < size ? cos(omega * time) : -omega * sin(omega * time));
        }, 0),
      );
    expectHonest(evolve({ matrix, initial: at(0) }, t), at(t), 1e-8 * maxAbs(at(t)));
  });
});

it("counts the rounding that builds up over many equally spaced times", () => {
  const times = vectorOf(8000, (k) => k / 100);
  const { snapshots, errors } = evolve({ matrix: constantBands(2, -1, -0.01, 1), initial: [1, 0] }, times);
  const missed = times.filter(
    (t, k) => maxDifference(snapshots[k], [exp(-t / 100) * cos(t), -exp(-t / 100) * sin(t)]) > errors[k],
  );
  expect(missed).toHaveLength(0);
});

describe.each(["parabola", "hyperbola", "sheen-sloan-thomee", "ellipse", "weeks"] as const)(
  "%s",
  (method) => {
    const shape = mode(19, 1);
    const rate = frequency(19, 1) ** 2;
    const response = (w: number) => (w * exp(-rate) - w * cos(w) + rate * sin(w)) / (w * w + rate * rate);

    it.each([
      ["t", (rate - 1 + exp(-rate)) / rate ** 2],
      ["sin(t)", response(1)],
      ["sin(20*t)", response(20)],
    ])("meets the default tolerance with the forcing %s and no parameters", (time, amplitude) => {
      const problem = {
        matrix: heatMatrix(19),
        initial: new Float64Array(19),
        forcing: { vector: shape, time },
      };
      const exact = shape.map((value) => value * amplitude);
      expectHonest(evolve(problem, 1, { method }), exact, 1e-8 * maxAbs(exact));
    });
  },
);
