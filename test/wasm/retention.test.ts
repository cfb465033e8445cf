import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Complex, formula, invert, inverter, weeksExpansion } from "bromwich";
import { circulant, dense, fft, gmres, sparse, toeplitz, tridiagonal } from "bromwich/linalg";
import { evolve, heat } from "bromwich/pde";
import { distribution } from "bromwich/probability";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { heapSize } from "../../src/wasm/heap.js";
import { kernels } from "../../src/wasm/kernels.js";
import { Resident } from "../../src/wasm/resident.js";
import { KEPT_MILLISECONDS, MEDIUM_HEAP, SMALL_HEAP } from "../../src/wasm/retention.js";
import { fillDoubles, viewDoubles, withScratch } from "../../src/wasm/scratch.js";
import { expectError, expectWithin, randomVector } from "../support/numbers.js";

const [SMALL, MEDIUM, HUGE] = [SMALL_HEAP / 2, MEDIUM_HEAP / 2, 2 * MEDIUM_HEAP];

/** Stands for a solve of this size. Its pages are never touched, so it costs nothing. */
const occupy = (bytes: number, isRepeat = false) => withScratch((scratch) => scratch.bytes(bytes), isRepeat);
const wait = (milliseconds: number) => vi.setSystemTime(Date.now() + milliseconds);

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["Date"] });
  occupy(HUGE);
});

afterEach(() => {
  occupy(2 * HUGE);
  vi.useRealTimers();
});

it("keeps a small heap for good", () => {
  occupy(SMALL);
  const instance = kernels();
  wait(100 * KEPT_MILLISECONDS);
  occupy(1);
  expect(kernels()).toBe(instance);
});

it("discards a huge heap every time, however its call ends", () => {
  for (let round = 0; round < 3; round++) {
    occupy(HUGE);
    expect(heapSize()).toBe(0);
  }
  const exhaust = () => withScratch((scratch) => [scratch.bytes(HUGE), scratch.bytes(2 ** 32)]);
  expectError(exhaust, "OUT_OF_MEMORY", /4096 MB/);
  expect(heapSize()).toBe(0);

  const controller = new AbortController();
  const onProgress = () => {
    occupy(HUGE);
    controller.abort();
  };
  const settings = { onProgress, signal: controller.signal };
  expectError(() => heat({ domain: [0, 1], initial: "x" }, 1, settings), "ABORTED", /signal/);
  expect(heapSize()).toBe(0);
});

it("discards a lone medium heap, keeps it through a run of calls, and lets it go afterwards", () => {
  occupy(MEDIUM);
  expect(heapSize()).toBe(0);
  occupy(MEDIUM);
  const instance = kernels();
  for (const bytes of [1, MEDIUM, SMALL, MEDIUM, 1]) occupy(bytes);
  expect(kernels()).toBe(instance);
  wait(KEPT_MILLISECONDS);
  occupy(1);
  expect(heapSize()).toBe(0);
});

it("keeps a huge heap for a while if an object is used again, but not for a small one's sake", () => {
  occupy(HUGE, true);
  const instance = kernels();
  occupy(HUGE, true);
  occupy(1);
  expect(kernels()).toBe(instance);
  wait(KEPT_MILLISECONDS);
  occupy(1, true);
  expect(heapSize()).toBe(0);
});

it("leaves nothing that refers to a discarded memory", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const memory = new WeakRef(kernels().memory);
  const kept = keptObjects();
  occupy(HUGE);
  // A WeakRef holds its target until the job that made it ends.
  await new Promise((resolve) => setTimeout(resolve));
  collect();
  expect(memory.deref()).toBeUndefined();
  expect(kept.map((use) => use())).toHaveLength(kept.length);
});

/** Uses of all that keeps something from one call to the next. Each has been run once. */
function keptObjects() {
  const b = randomVector(200, 1);
  const column = b.map((_, k) => (k === 0 ? 4 : 1 / (1 + k) ** 2));
  const rows = Array.from(b, (_, k) => k);
  const matrices = [
    tridiagonal(
      b.subarray(1),
      b.map(() => 4),
      b.subarray(1),
    ),
    dense(rows.map((k) => randomVector(200, k + 2))),
    sparse(200, { rows, columns: rows.toReversed(), values: column }),
    toeplitz(column, column),
    circulant(column),
  ];
  const factors = matrices.map((matrix) => matrix.factor());
  const F = formula("exp(-s)/sqrt(s^2 + 1)");
  const inverses = ["auto", "talbot", "de-hoog", "weeks", "den-iseger"].map((method) =>
    inverter("1/sqrt(s^2 + 1)", { method }),
  );
  const expansion = weeksExpansion("1/(s + 1)", 4);
  const laws = [
    distribution({ characteristic: "exp(-u^2/2)" }),
    distribution({ generating: "exp(3*(z - 1))" }),
  ];
  const uses = [
    ...matrices.map((matrix) => () => matrix.multiply(b)),
    ...factors.map((factor) => () => factor.solve(b)),
    ...inverses.map((f) => () => f([1.5, 2]).values),
    ...laws.map((law) => () => law.cdf([1, 2]).values),
    () => F(2),
    () => expansion.evaluate([1, 3]).values,
    () => fft(b.subarray(0, 2 * 97)),
  ];
  for (const use of uses) use();
  return uses;
}

it("gives the same bits from objects that were made before the heap was discarded", () => {
  for (const use of keptObjects()) {
    const before = use();
    occupy(HUGE);
    expect(use()).toEqual(before);
  }
});

it("survives a huge solve inside a callback", () => {
  /** `callback`, with a huge solve in its second call. */
  const hungry = (callback) => {
    let calls = 0;
    return (argument) => {
      if (++calls === 2) occupy(HUGE);
      return callback(argument);
    };
  };
  const F = (s: Complex) => s.add(1).inv();
  for (const method of ["auto", "talbot", "euler", "weeks", "den-iseger"]) {
    expectWithin(invert(hungry(F), 1, { method }).value, Math.exp(-1), 1e-8);
  }
  expectWithin(distribution({ laplace: hungry(F) }).cdf(1).value, 1 - Math.exp(-1), 1e-8);
  const scaling = { size: 2, multiply: hungry(([x, y]) => [x, 2 * y]) };
  expectWithin(gmres(scaling, [2, 4]).values[1], 2, 1e-12);
  const forced = { matrix: [[-1]], initial: [0], forcing: hungry(() => [1]) };
  expectWithin(evolve(forced, 1).values[0], 1 - Math.exp(-1), 1e-8);
  expect(heapSize()).toBeLessThanOrEqual(SMALL_HEAP);
});

it("keeps the heap while a resident is being filled outside any scratch", () => {
  const resident = new Resident(80, (pointer) => {
    fillDoubles(pointer, 10, 7);
    occupy(HUGE);
  });
  expect(viewDoubles(resident.pin(), 10)[9]).toBe(7);
  resident.unpin();
  occupy(1);
  expect(heapSize()).toBe(0);
});
