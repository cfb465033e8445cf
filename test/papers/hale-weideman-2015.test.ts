// Hale and Weideman, "Contour integral solution of elliptic PDEs in cylindrical domains" (2015).
// True values are from eigenfunction series; those of the rectangle and the box are printed in the paper.
import { Complex } from "bromwich";
import { sparse } from "bromwich/linalg";
import { type CylinderProblem, type CylinderSettings, laplaceCylinder } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { gapContour, lineStep } from "../../src/contour/gap.js";
import { equalSteps } from "../../src/contour/rule.js";
import { lambertWLower } from "../../src/core/lambert.js";
import { readEnd, Source } from "../../src/pde/cylinder/ends.js";
import { plan } from "../../src/pde/cylinder/plan.js";
import { nodeAt } from "../../src/pde/cylinder/quadrature.js";
import { DIRICHLET, NEUMANN, oddSines, profile, square } from "../pde/cylinder/series.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const { PI } = Math;
const SQUARE: CylinderProblem = { section: { shape: "rectangle", width: 1 }, right: { data: 1 } };
const GAP = { edge: -(PI ** 2), pole: PI ** 2, wedge: 0 };
const Y = Array.from({ length: 100 }, (_, j) => (j + 1) / 101);

function squareError(x: number, settings: CylinderSettings) {
  const { values, y = [] } = laplaceCylinder(SQUARE, x, { method: "line", ...settings });
  return maxDifference(
    values,
    Array.from(y, (at) => square(x, at)),
  );
}

/** The error of a rule on the square with the resolvent (3.2) in closed form. */
function meshFreeError(x: number, method: "line" | "near-end", nodes: number) {
  const end = readEnd("end");
  // The rule is built for a slice short of the end, where the library would return the data themselves.
  const source = new Source(end, end, 1, "right", [Math.min(x, 1 - 2 ** -53)]);
  const rule = plan(
    [source],
    { ...GAP, radius: 1e12, strays: [] },
    { method, nodes, sampling: "midpoint" },
    0,
  );
  const { weights, direct } = rule.shares[0][0];
  const values = Y.map((y) => {
    let sum = direct;
    for (let k = 0; k < nodes; k++) {
      const z = nodeAt(rule.nodes, k);
      const decayed = (distance: number) => z.sqrt().mul(-distance).exp();
      const layers = decayed(y)
        .add(decayed(1 - y))
        .div(decayed(1).add(1));
      sum += layers.neg().add(1).div(z).mul(nodeAt(weights, k)).re;
    }
    return sum;
  });
  return maxDifference(
    values,
    Y.map((y) => square(x, y)),
  );
}

it("has the step, the first node and its weight for n = 10", () => {
  const step = lineStep(GAP, 10, 0.5);
  const { nodes, weights } = equalSteps(gapContour(GAP, 0), step, 10, "midpoint");
  const end = readEnd("end");
  const response = new Source(end, end, 1, "right", [0.5]).response(nodeAt(nodes, 0))(0);
  // The paper takes the imaginary part of its sum, and a rule here the real part.
  const weight = nodeAt(weights, 0).mul(response).mul(new Complex(0, 1));
  const published = [0.60628565470794, 0, 3.037934518693929, -0.344610946767296, 0.887105663691408];
  expectWithin(maxDifference([step, nodes[0], nodes[1], weight.re, weight.im], published), 0, 1e-13);
});

describe("the square", () => {
  it("is 1/4 at its centre", () => {
    const { values } = laplaceCylinder(SQUARE, 0.5, { method: "line", nodes: 20, points: { y: [0.5] } });
    expectWithin(values[0], 0.25, 1e-11);
  });

  it.each([
    [0.5, 17],
    [0.7, 20],
    [0.95, 28],
  ])("has ten digits at x = %d from %d nodes", (x, nodes) => {
    expect(meshFreeError(x, "line", nodes)).toBeLessThan(1e-10);
    expect(squareError(x, { nodes, resolution: 200, points: { y: Y } })).toBeLessThan(1e-10);
  });

  describe.each(["lu", "hessenberg", "schur"] as const)("by collocation and %s", (solver) => {
    it.each([
      [0.5, 32],
      [0.7, 38],
      [0.95, 83],
    ])("has twelve digits at x = %d on %d points", (x, resolution) => {
      expect(squareError(x, { nodes: 40, resolution, solver })).toBeLessThan(1e-12);
    });
  });

  it("shows only the quadrature error with 40 ultraspherical coefficients", () => {
    expect(squareError(0.5, { nodes: 20, resolution: 38, points: { y: Y } })).toBeLessThan(1.3e-12);
  });

  it.each([0.9999, 1])("is within 3e-10 at x = %d by the near-end rule with 60 nodes", (x) => {
    expect(meshFreeError(x, "near-end", 60)).toBeLessThan(3e-10);
    expect(
      squareError(x, { method: "near-end", nodes: 60, resolution: 4095, points: { y: Y } }),
    ).toBeLessThan(3e-10);
  });

  it("has the break-even tolerance (5.6) of the near-end rule", () => {
    expectRelative(Math.exp(2 * lambertWLower((-1e-6 * Math.sqrt(2 * PI ** 2)) / 8)), 1.0363e-15, 1e-4);
  });

  it.each([
    ["dirichlet", "dirichlet", 0.25],
    ["neumann", "dirichlet", 0.2718866724522467],
    ["dirichlet", "neumann", 0.0800610333614324],
    ["neumann", "neumann", 0.08765724165678383],
  ] as const)("meets Table 1 with %s and %s ends", (left, right, centre) => {
    const problem = { ...SQUARE, left: { type: left }, right: { type: right, data: 1 } };
    const { values } = laplaceCylinder(problem, 0.5, {
      method: "line",
      nodes: 20,
      points: { y: [0.5, ...Y] },
    });
    const [first, second] = [left, right].map((type) => (type === "neumann" ? NEUMANN : DIRICHLET));
    const series = Y.map((y) => oddSines(y, 1, (rate) => profile(rate, 0.5, first, second)));
    expect(maxDifference(values, [centre, ...series])).toBeLessThan(1e-11);
  });
});

describe("the 10 × 1 rectangle", () => {
  const relativeError = (method: "line" | "hyperbola", nodes: number) => {
    const problem: CylinderProblem = { section: { shape: "rectangle", width: 0.1 }, right: { data: 2 } };
    const { values } = laplaceCylinder(problem, 0.5, { method, nodes, points: { y: [0.05] } });
    return Math.abs(values[0] / 3.837587979251226e-7 - 1);
  };

  it("has thirteen digits from 20 nodes", () => expect(relativeError("line", 20)).toBeLessThan(1e-13));

  it("gains a factor of 50 from the hyperbola at 15 nodes", () => {
    expect(relativeError("line", 15) / relativeError("hyperbola", 15)).toBeGreaterThan(50);
  });
});

// The paper's 20 points span half a side, so a whole side has 39.
it.each(["diagonal", "schur"] as const)(
  "has eleven digits at the centre of the box by the %s solver",
  (solver) => {
    const problem: CylinderProblem = {
      section: { shape: "box", width: 0.1 },
      left: { data: 1 },
      right: { data: 1 },
    };
    const points = { y: [0.05], z: [0.05] };
    for (const resolution of [20, 37]) {
      const { values } = laplaceCylinder(problem, 0.5, {
        method: "line",
        nodes: 20,
        resolution,
        solver,
        points,
      });
      expectRelative(values[0], 7.298817657048526e-10, 1e-11);
    }
  },
);

it.each(["ultraspherical", "lu", "hessenberg", "schur"] as const)(
  "has ten digits on the annulus by %s",
  (solver) => {
    const theta = [0, 1, 2.5, 4, 6];
    const { values } = laplaceCylinder(
      {
        section: { shape: "annulus", inner: 1, outer: 3 },
        right: { data: "(r - 1)*(3 - r)*(1 - sin(theta))" },
      },
      0.5,
      { method: "line", nodes: 21, resolution: 21, decay: 0, solver, points: { r: [2], theta } },
    );
    const bessel = theta.map((angle) => 0.38758515488186 - 0.37709912077614 * Math.sin(angle));
    expect(maxDifference(values, bessel)).toBeLessThan(1e-10);
  },
);

it("has eleven digits from 30 nodes for eigenvalues on the edges of a wedge of π/3", () => {
  const radii = [0, ...Array.from({ length: 200 }, (_, k) => 10 ** (-1 + (5 * k) / 199))];
  const spectrum = radii.map((rho) => new Complex(-Math.cos(PI / 3), Math.sin(PI / 3)).mul(rho).sub(PI ** 2));
  // Each 2 × 2 block acts on a pair of entries as its eigenvalue does on a complex number.
  const matrix = sparse(2 * radii.length, {
    rows: spectrum.flatMap((_, k) => [2 * k, 2 * k, 2 * k + 1, 2 * k + 1]),
    columns: spectrum.flatMap((_, k) => [2 * k, 2 * k + 1, 2 * k, 2 * k + 1]),
    values: spectrum.flatMap(({ re, im }) => [re, -im, im, re]),
  });
  const problem = { section: { matrix }, right: { data: spectrum.flatMap(() => [1, 0]) } };
  const exact = spectrum
    .map((z) => z.sqrt().mul(0.5).sin().div(z.sqrt().sin()))
    .flatMap(({ re, im }) => [re, im]);
  const published = laplaceCylinder(problem, 0.5, { method: "line", nodes: 30, decay: PI, wedge: PI / 3 });
  expect(maxDifference(published.values, exact)).toBeLessThan(1e-11);
  const automatic = laplaceCylinder(problem, 0.5, { tolerance: 1e-11, strict: true });
  expect(maxDifference(automatic.values, exact)).toBeLessThan(automatic.error);
});
