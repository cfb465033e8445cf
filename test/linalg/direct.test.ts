import { tridiagonal } from "bromwich/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  asSparse,
  eachEntry,
  FORMATS,
  fromRows,
  gridEdges,
  type Listed,
  laplacian,
  listed,
  productOf,
  randomListed,
  referenceSolve,
  shuffled,
} from "../support/matrices.js";
import { expectError, maxAbs, maxDifference, randomVector } from "../support/numbers.js";

const seeds = fc.nat(1e9);

function vectorFor(a: Listed, seed = 1) {
  return randomVector(a.complex ? 2 * a.size : a.size, seed);
}

function expectSolves(a: Listed, build = asSparse, tolerance = 1e-10) {
  const x = vectorFor(a);
  expect(maxDifference(build(a).solve(productOf(a, x)), x)).toBeLessThan(tolerance);
}

describe.each(Object.entries(FORMATS))("a %s matrix", (_, build) => {
  function expectLikeReference(a: Listed) {
    const b = vectorFor(a);
    const expected = referenceSolve(a, b);
    const matrix = build(a);
    expect(maxDifference(matrix.multiply(b), productOf(a, b))).toBeLessThan(1e-13);
    // The size of the solution stands in for the condition number.
    const size = 1 + maxAbs(expected);
    fc.pre(size < 1e6);
    expect(maxDifference(matrix.solve(b), expected)).toBeLessThan(1e-12 * size * size);
    expect(matrix.factor().solve(b)).toEqual(matrix.solve(b));
  }

  const expectSingular = (a: Listed) => expectError(() => build(a).factor(), "SINGULAR_MATRIX", /singular/);

  it("agrees with a dense QR solve on random bands", () => {
    const width = fc.oneof(fc.constant(1), fc.nat(6), fc.nat(60));
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 60 }),
        width,
        width,
        fc.boolean(),
        seeds,
        (n, below, above, complex, seed) =>
          expectLikeReference(randomListed(n, complex, seed, (i, j) => i - j <= below && j - i <= above)),
      ),
      { numRuns: 60 },
    );
  });

  it("agrees with a dense QR solve on random patterns with an empty diagonal", () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 90 }), fc.boolean(), seeds, (n, complex, seed) => {
        const partners = shuffled(n, seed + 1);
        expectLikeReference(
          randomListed(n, complex, seed, (i, j, chance) => j === partners[i] || (i !== j && chance < 3 / n)),
        );
      }),
      { numRuns: 30 },
    );
  });

  it("inverts a permutation exactly", () => {
    const order = shuffled(150, 3);
    const a = listed(150, (put) => {
      for (const [i, j] of order.entries()) put(i, j, 1);
    });
    expectSolves(a, build, Number.MIN_VALUE);
  });

  it("solves a tridiagonal system with zeros all along its diagonal", () => {
    const a = listed(100, (put) => {
      for (let i = 1; i < 100; i++) {
        put(i, i - 1, 1);
        put(i - 1, i, -1);
      }
    });
    expectSolves(a, build, 1e-13);
  });

  it("solves Wilkinson's matrix, on which partial pivoting grows as 2ⁿ", () => {
    for (const n of [40, 70, 200]) {
      const entry = (i: number, j: number) => (i === j || j === n - 1 ? 1 : j < i ? -1 : 0);
      expectSolves(
        fromRows(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)))),
        build,
      );
    }
  });

  it("is indifferent to the units of its rows and columns", () => {
    const decades = fc.constantFrom(0, 8, 30, 140);
    const grids = fc.constantFrom([2], [3], [40], [3, 3], [20, 5]);
    fc.assert(
      fc.property(grids, decades, decades, seeds, (grid, rowDecades, columnDecades, seed) => {
        const n = grid[0] * (grid[1] ?? 1);
        const plain = laplacian(n, gridEdges(grid), seed % 2 ? 0.1 : -1.2345);
        const rowUnits = randomVector(n, seed).map((u) => 10 ** (rowDecades * u));
        const columnUnits = randomVector(n, seed + 1).map((u) => 10 ** (columnDecades * u));
        const a = listed(n, (put) =>
          eachEntry(plain, (i, j, re) => put(i, j, rowUnits[i] * re * columnUnits[j])),
        );
        const x = vectorFor(a);
        const found = build(a).solve(productOf(plain, x).map((v, i) => v * rowUnits[i]));
        expect(
          maxDifference(
            found.map((v, j) => v * columnUnits[j]),
            x,
          ),
        ).toBeLessThan(1e-10);
      }),
      { numRuns: 60 },
    );
  });

  it("solves at the ends of the range of doubles", () => {
    for (const unit of [1e-305, 1e-160, 1e160, 1e307]) {
      for (const complex of [false, true]) {
        const fill = (put) =>
          eachEntry(
            fromRows([
              [1, 2],
              [3, -1],
            ]),
            (i, j, re) => put(i, j, re * unit, unit),
          );
        expectSolves(listed(2, fill, complex), build, 1e-14);
      }
    }
  });

  it("solves what is ill-conditioned but not hopeless", () => {
    const hilbert = Array.from({ length: 10 }, (_, i) =>
      Array.from({ length: 10 }, (_, j) => 1 / (i + j + 1)),
    );
    expectSolves(fromRows(hilbert), build, 1e-2);
    expectSolves(
      fromRows([
        [1, 1],
        [1, 1 + 1e-13],
      ]),
      build,
      1e-2,
    );
    expectSolves(laplacian(200, gridEdges([200]), 1e-12), build, 1e-2);
  });

  it("refuses an exactly singular matrix", () => {
    for (const rows of [
      [[0]],
      [
        [1, 2],
        [2, 4],
      ],
      [
        [1, 0],
        [1, 0],
      ],
      [
        [1, 1],
        [0, 0],
      ],
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
    ]) {
      expectSingular(fromRows(rows));
    }
  });

  it("refuses a Neumann Laplacian, whatever its coefficients", () => {
    fc.assert(
      fc.property(
        fc.constantFrom([2], [5], [120], [4, 3], [20, 8], [5, 5, 5]),
        fc.nat(4),
        seeds,
        (grid, decades, seed) => {
          const edges = gridEdges(grid);
          const weights = randomVector(edges.length, seed);
          const n = grid.reduce((product, side) => product * side);
          expectSingular(laplacian(n, edges, 0, (k) => 0.1 * 10 ** (decades * weights[k])));
        },
      ),
      { numRuns: 30 },
    );
  });

  it("refuses a rounded product of thin matrices", () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 30 }), fc.boolean(), seeds, (n, complex, seed) => {
        const left = randomListed(n, complex, seed, (_, j) => j > 0);
        const fill = (put) => {
          for (let j = 0; j < n; j++) {
            const column = productOf(left, vectorFor(left, seed + 7 * j + 1));
            for (let i = 0; i < n; i++) put(i, j, column[complex ? 2 * i : i], column[2 * i + 1]);
          }
        };
        expectSingular(listed(n, fill, complex));
      }),
      { numRuns: 40 },
    );
  });

  it("refuses the generator of a chain with drift, which has no small pivot", () => {
    for (const [up, down] of [
      [0.3, 0.7],
      [0.7, 0.3],
      [0.1, 1.3],
    ]) {
      const a = listed(150, (put) => {
        for (let i = 1; i < 150; i++) {
          put(i - 1, i, up);
          put(i - 1, i - 1, -up);
          put(i, i - 1, down);
          put(i, i, -down);
        }
      });
      expectSingular(a);
      expectSingular({ ...a, rows: a.columns, columns: a.rows });
    }
  });
});

describe("a batch of tridiagonal systems", () => {
  it("is solved as its members are", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 12 }),
        fc.integer({ min: 1, max: 7 }),
        fc.boolean(),
        seeds,
        (n, batch, complex, seed) => {
          const width = complex ? 2 : 1;
          const arrays = [n - 1, n, n - 1, n].map((length, k) =>
            randomVector(width * length * batch, seed + k),
          );
          const all = tridiagonal(arrays[0], arrays[1], arrays[2], { batch, complex }).solve(arrays[3]);
          for (let k = 0; k < batch; k++) {
            const share = (array: Float64Array) =>
              array.subarray((k * array.length) / batch, ((k + 1) * array.length) / batch);
            const [lower, diagonal, upper, b] = arrays.map(share);
            const alone = tridiagonal(lower, diagonal, upper, { complex }).solve(b);
            expect(maxDifference(share(all), alone)).toBeLessThan(1e-12 * (1 + maxAbs(alone)) ** 2);
          }
        },
      ),
      { numRuns: 40 },
    );
  });
});

describe("sparse LU", () => {
  const nine = [[1], [0, 1], [1, 1], [-1, 1]];
  const picks = randomVector(6000, 5).map((u) => (u + 1) / 2);
  const links = (count: number, link: (k: number) => number[]) =>
    Array.from({ length: count }, (_, k) => link(k));
  const relabelled = (edges: number[][], labels: number[]) => edges.map((edge) => edge.map((v) => labels[v]));
  const graphs: [string, number, number[][]][] = [
    ["a five-point grid", 1517, gridEdges([41, 37])],
    ["a nine-point grid", 1200, gridEdges([40, 30], nine)],
    ["a thirteen-point grid", 900, gridEdges([30, 30], [...nine, [2], [0, 2]])],
    ["a grid in three dimensions", 990, gridEdges([11, 10, 9])],
    ["a shuffled grid", 900, relabelled(gridEdges([30, 30], nine), shuffled(900, 2))],
    ["a ring", 1000, links(1000, (k) => [k, (k + 1) % 1000])],
    ["a binary tree", 4000, links(3999, (k) => [k + 1, k >> 1])],
    ["a star", 2000, links(1999, (k) => [0, k + 1])],
    ["a grid with a dense row and column", 901, [...gridEdges([30, 30]), ...links(900, (k) => [k, 900])]],
    [
      "a random graph",
      1500,
      links(3000, (k) => [Math.floor(1500 * picks[2 * k]), Math.floor(1500 * picks[2 * k + 1])]),
    ],
    ["pieces and lone points", 1500, relabelled(gridEdges([10, 10, 9], [[1], [0, 1]]), shuffled(1500, 4))],
  ];

  it.each(graphs)("solves definite and indefinite systems on %s", (_, size, edges) => {
    expectSolves(laplacian(size, edges, 0.01));
    const indefinite = laplacian(size, edges, -3.999);
    expectSolves(indefinite, asSparse, 1e-8);
    const fill = (put) => eachEntry(indefinite, (i, j, re) => put(i, j, re, i === j ? 1e-3 : 0));
    expectSolves(listed(size, fill, true), asSparse, 1e-9);
  });

  it("solves a saddle-point system", () => {
    const a = listed(1200, (put) => {
      eachEntry(laplacian(900, gridEdges([30, 30]), 0.01), put);
      for (let k = 0; k < 300; k++) {
        for (const [j, weight] of [
          [3 * k, 1e-3],
          [3 * k + 1, -1e-3],
        ]) {
          put(900 + k, j, weight);
          put(j, 900 + k, weight);
        }
      }
    });
    expectSolves(a, asSparse, 1e-9);
  });

  it("solves a grid whose equations are shuffled", () => {
    const grid = laplacian(2500, gridEdges([50, 50]), 0.01);
    const order = shuffled(2500, 8);
    expectSolves({ ...grid, rows: grid.rows.map((i) => order[i]) });
  });

  it("solves a large system in which no equation stands beside its unknown", () => {
    const order = shuffled(30000, 6);
    const a = listed(30000, (put) => {
      for (const [i, j] of order.entries()) {
        // The largest entries of two rows share a column, so the matching has to search.
        put(i, j, j % 2 ? 1 : 3);
        put(i, j ^ 1, j % 2 ? -2 : 1);
      }
    });
    expectSolves(a);
    expectError(
      () => asSparse({ ...a, columns: a.columns.map((j) => j || 1) }).factor(),
      "SINGULAR_MATRIX",
      /singular/,
    );
  });

  it("does not fill in an arrow whose every pivot is small", () => {
    const a = listed(30000, (put) => {
      for (let i = 1; i < 30000; i++) {
        put(i, i, 1e-7);
        put(0, i, 1);
        put(i, 0, 1);
      }
    });
    expectSolves(a, asSparse, 1e-7);
  });

  it("finds a singular piece beside a regular one", () => {
    const a = laplacian(1800, gridEdges([30, 30, 2], [[1], [0, 1]]), 0, (k) => 0.1 + (k % 7) / 3);
    const pinned = listed(1800, (put) => {
      eachEntry(a, put);
      put(0, 0, 1);
    });
    expectError(() => asSparse(pinned).factor(), "SINGULAR_MATRIX", /singular/);
  });
});
