import { type CylinderEnd, type CylinderProblem, type CylinderSlice, laplaceCylinder } from "bromwich/pde";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../../support/numbers.js";
import { type Condition, DIRICHLET, NEUMANN, oddSines, profile, square } from "./series.js";

const { PI, sin } = Math;
const SQUARE: CylinderProblem = { section: { shape: "rectangle", width: 1 }, right: { data: 1 } };
const CUBE: CylinderProblem = { section: { shape: "box", width: 1 }, right: { data: 1 } };

function expectHonest(
  { values, error, converged, scale }: CylinderSlice,
  exact: ArrayLike<number>,
  tolerance = 1e-8,
) {
  expect(converged).toBe(true);
  expect(error).toBeLessThanOrEqual(tolerance * scale);
  expect(maxDifference(values, exact)).toBeLessThanOrEqual(error + 1e-15 * scale);
}

function endOf(condition: Condition, data: CylinderEnd["data"]): CylinderEnd {
  if (condition === DIRICHLET) return { data };
  return condition === NEUMANN
    ? { type: "neumann", data }
    : { type: "robin", alpha: condition[0], beta: condition[1], data };
}

describe("a rectangle", () => {
  it("meets any two end conditions, with data at both, at any size", () => {
    const magnitude = (reach: number) =>
      fc.integer({ min: -10 * reach, max: 10 * reach }).map((k) => 10 ** (k / 10));
    const condition = fc.oneof(fc.constantFrom(DIRICHLET, NEUMANN), fc.tuple(magnitude(3), magnitude(3)));
    const share = fc.constantFrom(0, 1e-12, 1e-3, 0.3, 0.5, 0.99, 1);
    fc.assert(
      fc.property(
        condition,
        condition,
        magnitude(6),
        magnitude(2),
        share,
        (left, right, length, aspect, part) => {
          const [width, x] = [aspect * length, part * length];
          const k = PI / width;
          const result = laplaceCylinder(
            {
              section: { shape: "rectangle", width },
              length,
              left: endOf(left, "3*sin(k*y)"),
              right: endOf(right, (y) => -sin(2 * k * y)),
            },
            x,
            { params: { k } },
          );
          const [first, second] = [
            profile(k, length - x, right, left, length),
            profile(2 * k, x, left, right, length),
          ];
          expectHonest(result, result.y?.map((y) => 3 * sin(k * y) * first - sin(2 * k * y) * second) ?? []);
        },
      ),
      { numRuns: 40 },
    );
  });

  it.each([1e-3, 1e-13])("meets a tolerance of %d", (tolerance) => {
    const result = laplaceCylinder(SQUARE, 0.7, { tolerance });
    expectHonest(result, result.y?.map((y) => square(0.7, y)) ?? [], tolerance);
  });

  it("gives many slices in the order asked, up to both ends", () => {
    const [places, y] = [
      [0.5, 1, 0, 0.9999, 0.1, 0.5],
      [0.001, 0.3],
    ];
    const { slices, errors, error } = laplaceCylinder(SQUARE, places, { points: { y }, strict: true });
    for (const [k, x] of places.entries()) {
      expectWithin(
        maxDifference(
          slices[k],
          y.map((at) => square(x, at)),
        ),
        0,
        errors[k] + 1e-15,
      );
    }
    expect([error, [...slices[1]], [...slices[2]]]).toEqual([Math.max(...errors), [1, 1], [0, 0]]);
  });

  it("keeps relative accuracy on every slice of a thin domain", () => {
    const places = [0.05, 0.5, 0.99];
    const problem: CylinderProblem = { section: { shape: "rectangle", width: 0.005 }, right: { data: 1 } };
    const { slices } = laplaceCylinder(problem, places, {
      tolerance: 1e-11,
      points: { y: [0.002] },
      strict: true,
    });
    for (const [k, x] of places.entries()) {
      expectRelative(
        slices[k][0],
        oddSines(0.002, 0.005, (rate) => profile(rate, x)),
        1e-11,
      );
    }
  });

  it("finds a bump that lies between the points of its first grids", () => {
    const result = laplaceCylinder({ ...SQUARE, right: { data: "exp(-((y - 0.37)/0.002)^2)" } }, 0.5, {
      points: { y: [0.5] },
    });
    const term = (k: number) =>
      0.004 * Math.sqrt(PI) * Math.exp(-((0.001 * k) ** 2)) * sin(0.37 * k) * sin(k / 2) * profile(k, 0.5);
    expectHonest(result, [Array.from({ length: 30 }, (_, j) => term((j + 1) * PI)).reduce((a, b) => a + b)]);
  });

  it("flags data with a jump when the grid cannot reach the tolerance", () => {
    const problem = { ...SQUARE, right: { data: (y: number) => Number(y < 0.3) } };
    const result = laplaceCylinder(problem, 0.5, { solver: "hessenberg", points: { y: [0.5] }, nodes: 12 });
    const term = (k: number) => (2 * (1 - Math.cos(0.3 * k)) * sin(k / 2) * profile(k, 0.5)) / k;
    expectWithin(
      result.values[0],
      Array.from({ length: 30 }, (_, j) => term((j + 1) * PI)).reduce((a, b) => a + b),
      result.error,
    );
    expect(result).toMatchObject({ converged: false, warnings: [expect.stringMatching(/not smooth/)] });
  });

  it.each([1.5, 2.2])("does not pass ℓ² overestimated %d times", (multiple) => {
    const settings = {
      nodes: 20,
      method: "line",
      decay: 10 * PI * Math.sqrt(multiple),
      points: { y: [0.05] },
    } as const;
    const result = laplaceCylinder(
      { section: { shape: "rectangle", width: 0.1 }, right: { data: 2 } },
      0.5,
      settings,
    );
    expectWithin(result.values[0], 3.837587979251226e-7, result.error);
    expect(result).toMatchObject({ converged: false, warnings: [expect.stringMatching(/settings.decay/)] });
  });

  it.each(["line", "hyperbola", "near-end"] as const)(
    "finds enough nodes for the %s rule, from z = 0 on",
    (method) => {
      const result = laplaceCylinder(SQUARE, 0.6, { method, sampling: "trapezoid", tolerance: 1e-6 });
      expect(result.method).toBe(method);
      expectHonest(result, result.y?.map((y) => square(0.6, y)) ?? [], 1e-6);
    },
  );
});

describe("a box", () => {
  it.each(["diagonal", "schur"] as const)("has y fastest, with the %s solver", (solver) => {
    const data = (y: number, z: number) => sin(2 * PI * y) * sin((PI * z) / 3);
    const result = laplaceCylinder(
      { section: { shape: "box", width: 1, height: 3 }, length: 2, left: { type: "neumann", data } },
      0.1,
      { solver },
    );
    const factor = profile(PI * Math.hypot(2, 1 / 3), 1.9, DIRICHLET, NEUMANN, 2);
    const { y = [], z = [] } = result;
    expectHonest(
      result,
      [...z].flatMap((b) => [...y].map((a) => factor * data(a, b))),
    );
  });

  it.each([undefined, 33, 34])(
    "keeps the even and odd parts of both ends apart, at resolution %s",
    (resolution) => {
      const mode = (j: number, k: number, y: number, z: number) => sin(j * PI * y) * sin((k * PI * z) / 2);
      const both = (y: number, z: number, weight: (j: number, k: number, end: number) => number) =>
        weight(1, 1, 0) * mode(1, 1, y, z) +
        weight(2, 3, 0) * mode(2, 3, y, z) +
        weight(1, 2, 1) * mode(1, 2, y, z) +
        weight(4, 2, 1) * mode(4, 2, y, z);
      const [left, right] = [0, 1].map((own) => ({
        data: (y: number, z: number) => both(y, z, (_j, _k, end) => Number(end === own)),
      }));
      const result = laplaceCylinder({ section: { shape: "box", width: 1, height: 2 }, left, right }, 0.4, {
        resolution,
      });
      const decay = (j: number, k: number, end: number) =>
        profile(PI * Math.hypot(j, k / 2), end === 0 ? 0.6 : 0.4);
      const { y = [], z = [] } = result;
      expectHonest(
        result,
        [...z].flatMap((b) => [...y].map((a) => both(a, b, decay))),
      );
    },
  );

  it("is 1/6 at the centre of a cube", () => {
    expectHonest(
      laplaceCylinder(CUBE, 0.5, { tolerance: 1e-12, points: { y: [0.5], z: [0.5] } }),
      [1 / 6],
      1e-12,
    );
  });

  it("reaches the middle of a face next to the data", () => {
    // The six faces add up to 1, so the deficit is the sum of what the other five give.
    const x = 1 - 1e-6;
    const at = (depth: number, y: number) =>
      oddSines(y, 1, (a) => oddSines(0.5, 1, (b) => profile(Math.hypot(a, b), depth), 20), 20);
    expectHonest(laplaceCylinder(CUBE, x, { points: { y: [0.5], z: [0.5] } }), [
      1 - at(1 - x, 0.5) - 4 * at(0.5, x),
    ]);
  });
});

describe("an annulus", () => {
  // From test/generators/annulus.py.
  it.each([
    [0.5, 2, 0.2185736772626605, 0.03030735344996456],
    [0.002, 1, 0.2009905077584703, 0.015847868717960824],
  ])("agrees with the Bessel series for radii %d and %d", (inner, outer, mean, fifth) => {
    const theta = [-7, 0, 1, 2 * PI];
    const problem: CylinderProblem = {
      section: { shape: "annulus", inner, outer },
      right: { data: "1 + sin(5*theta + 1)" },
    };
    const result = laplaceCylinder(problem, 0.5, { points: { r: [0.7], theta } });
    expectHonest(
      result,
      theta.map((angle) => mean + fifth * sin(5 * angle + 1)),
    );
  });

  it("does not mistake a fast wave for a constant", () => {
    const problem: CylinderProblem = {
      section: { shape: "annulus", inner: 1, outer: 2 },
      right: { data: "cos(64*theta)" },
    };
    expectWithin(
      laplaceCylinder(problem, 0.5, { points: { r: [1.5], theta: [0] }, strict: true }).values[0],
      0,
      1e-8,
    );
  });
});

it("is zero without data", () => {
  const { values, converged, nodes } = laplaceCylinder({ section: CUBE.section }, 0.5);
  expect([new Set(values), converged, nodes]).toEqual([new Set([0]), true, 0]);
});

it("reports progress, and stops when aborted", () => {
  const fractions: number[] = [];
  laplaceCylinder(SQUARE, 0.9, { onProgress: (fraction) => fractions.push(fraction) });
  expect([fractions, fractions.at(-1)]).toEqual([[...fractions].sort((a, b) => a - b), 1]);
  const controller = new AbortController();
  const settings = { signal: controller.signal, onProgress: () => controller.abort() };
  expectError(() => laplaceCylinder(SQUARE, 0.9, settings), "ABORTED", /aborted/);
});

it.each([
  [{ section: undefined }, 0.5, {}, "INVALID_ARGUMENT", /problem.section must be an object/],
  [{ section: { shape: "disc" } }, 0.5, {}, "INVALID_ARGUMENT", /"annulus"/],
  [{ section: { shape: "rectangle", width: 1, height: 1 } }, 0.5, {}, "UNKNOWN_SETTING", /height/],
  [{ section: { shape: "annulus", inner: 2, outer: 1 } }, 0.5, {}, "INVALID_ARGUMENT", /outer/],
  [{ length: 0 }, 0, {}, "INVALID_ARGUMENT", /length/],
  [{ left: null }, 0.5, {}, "INVALID_ARGUMENT", /problem.left must be an object/],
  [{ left: { alpha: 1 } }, 0.5, {}, "INVALID_ARGUMENT", /robin/],
  [{ left: { type: "robin", alpha: 0, beta: 0 } }, 0.5, {}, "INVALID_ARGUMENT", /both/],
  [{ left: { data: () => NaN } }, 0.5, {}, "NOT_FINITE", /left.data/],
  [{ left: { data: [1, 2] } }, 0.5, {}, "INVALID_ARGUMENT", /left.data/],
  [{}, 1.5, {}, "INVALID_ARGUMENT", /x must be between 0 and 1/],
  [{}, [], {}, "INVALID_ARGUMENT", /slices/],
  [{}, 0.5, { node: 3 }, "UNKNOWN_SETTING", /nodes/],
  [{}, 0.5, { points: { y: [2] } }, "INVALID_ARGUMENT", /points.y\[0\]/],
  [{}, 0.5, { solver: "diagonal" }, "INVALID_ARGUMENT", /ultraspherical/],
  [{}, 0.5, { resolution: 1e9 }, "LIMIT_EXCEEDED", /resolution/],
  [{}, 0.5, { nodes: 4, strict: true }, "NOT_CONVERGED", /nodes = 4/],
  [{ left: { type: "neumann" }, right: { type: "neumann" } }, 0.5, { decay: 0 }, "INVALID_ARGUMENT", /decay/],
])("refuses %j at %j with %j", (change, x, settings, code, message) => {
  expectError(
    () => laplaceCylinder({ ...SQUARE, ...change } as never, x as never, settings as never),
    code,
    message,
  );
});
