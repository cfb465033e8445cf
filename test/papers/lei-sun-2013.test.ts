// Lei and Sun, "A circulant preconditioner for fractional diffusion equations", 2013, Tables 1 and 2:
// implicit Euler on (0, 2) up to t = 1, each step solved by CGNR from zero.
import { chan, strang } from "bromwich/linalg";
import { it } from "vitest";
import { constantCoefficients, march, variableCoefficients } from "../support/implicit-steps.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

it.each([
  [1.2, 64, 32, 37.6, 6.0, 5.8],
  [1.5, 256, 724, 35.8, 5.4, 5.0],
  [1.8, 128, 891, 41.0, 6.0, 5.5],
])("Table 1: order %d, %i intervals", (order, intervals, steps, plain, withChan, withStrang) => {
  const problem = constantCoefficients(order, intervals, steps);
  expectRelative(march(problem, steps).iterations, plain, 0.02);
  expectWithin(march(problem, steps, chan(problem.mean)).iterations, withChan, 0.5);
  expectWithin(march(problem, steps, strang(problem.mean)).iterations, withStrang, 0.5);
});

it.each([
  [1.2, 64, 3.1501e-2, 8.0, 8.0],
  [1.5, 128, 1.1164e-2, 10.4, 9.0],
  [1.8, 512, 2.0186e-3, 21.0, 14.0],
])("Table 2: order %d, %i intervals", (order, intervals, error, withChan, withStrang) => {
  const steps = intervals / 2;
  const problem = variableCoefficients(order, intervals, steps);
  const { u, iterations } = march(problem, steps, strang(problem.mean));
  expectRelative(
    maxDifference(
      u,
      problem.initial.map((value) => value / Math.E),
    ),
    error,
    5e-4,
  );
  expectWithin(iterations, withStrang, 0.5);
  expectWithin(march(problem, steps, chan(problem.mean)).iterations, withChan, 0.5);
});

// The last row takes 436,000 iterations, so it is in bench/suites/large-rows.js.
it.each([
  [1.2, 64, 33.8],
  [1.5, 128, 111.6],
])("Table 2 with no preconditioner: order %d, %i intervals", (order, intervals, published) => {
  const steps = intervals / 2;
  expectRelative(march(variableCoefficients(order, intervals, steps), steps).iterations, published, 0.02);
});
