// The pool's logic, on mock workers and in line. test/runtimes/parallel.test.ts has the real ones.
import { getEventListeners } from "node:events";
import * as main from "bromwich";
import * as finance from "bromwich/finance";
import * as fractional from "bromwich/fractional";
import * as linalg from "bromwich/linalg";
import { createPool } from "bromwich/parallel";
import * as pde from "bromwich/pde";
import * as probability from "bromwich/probability";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { callNames } from "../../src/parallel/calls.js";
import { poolOn } from "../../src/parallel/pool.js";
import { mockPlatform } from "./platform.js";
import { barrier, fingerprint, heston, mixedJobs, serially } from "./problems.js";

const library = { main, finance, fractional, linalg, pde, probability };
const book = (count: number) =>
  Array.from({ length: count }, (_, k) => ({ call: "price" as const, args: [barrier(90 + k)] as const }));
const codeOf = (promise: Promise<unknown>) => promise.catch((error) => error.code);

function mockPool(workers = 2, habits = {}) {
  const { platform, log } = mockPlatform(habits);
  return { pool: poolOn(platform, { workers }), log };
}

describe.each([
  ["on workers", () => mockPool().pool],
  ["in line", () => createPool({ workers: 0 })],
])("a pool %s", (_, make) => {
  it("gives the results and the errors of every serial call", async () => {
    const jobs = mixedJobs(library);
    const expected = serially(library, jobs);
    const answered = jobs.filter((_, k) => expected[k].status === "fulfilled").map(({ call }) => call);
    expect(new Set(answered)).toEqual(new Set(callNames()));
    expect(expected.flatMap(({ reason }) => reason?.name ?? [])).toEqual([
      "FormulaError",
      "ConvergenceError",
      "ArgumentError",
      "ArgumentError",
      "LimitError",
      "SingularMatrixError",
    ]);
    const pool = make();
    expect((await pool.batch(jobs)).map(fingerprint)).toEqual(expected.map(fingerprint));
    const singly = await Promise.allSettled(jobs.map(({ call, args }) => pool[call](...args)));
    expect(singly.map(fingerprint)).toEqual(expected.map(fingerprint));
  });

  it("reads its arguments at once, and neither changes nor detaches them", async () => {
    const pool = make();
    const initial = Float64Array.of(1);
    const problems = [
      { matrix: [[-1]], initial },
      { matrix: [[-1]], initial, forcing: () => [1] },
    ];
    const expected = problems.map((problem) => pde.evolve(problem, 1));
    const results = problems.map((problem) => pool.evolve(problem, 1));
    initial[0] = 5;
    for (const { matrix } of problems) matrix[0][0] = -7;
    expect(await Promise.all(results)).toEqual(expected);
    expect(initial).toEqual(Float64Array.of(5));
  });

  it("runs in line what cannot be posted, and lets through what a callback throws", async () => {
    class Market {
      rate = 0.025;
      get spot() {
        return 100;
      }
    }
    const cyclic = { ...heston, market: {} };
    cyclic.market = { spot: cyclic };
    const operator = { size: 1, multiply: (x) => [-x[0]] };
    const mine = new RangeError("mine");
    const fail = () => {
      throw mine;
    };
    const jobs = [
      { call: "invert", args: [fail, 1] },
      { call: "price", args: [{ ...heston, market: new Market() }] },
      { call: "price", args: [cyclic] },
      { call: "evolve", args: [{ matrix: operator, initial: [1] }, 1] },
      { call: "invert", args: ["1/s", Symbol("t")] },
      { call: "invert", args: ["1/s", 1, new Map([["complex", [1, 2]]])] },
    ];
    const outcomes = await make().batch(jobs);
    expect(outcomes.map(fingerprint)).toEqual(serially(library, jobs).map(fingerprint));
    expect(outcomes[0].reason).toBe(mine);
  });

  it("fails a malformed job alone, and refuses a malformed batch", async () => {
    const pool = make();
    const outcomes = await pool.batch([null, { call: "toString", args: [] }, ...book(1), { call: "price" }]);
    expect(outcomes.map(({ status, reason }) => reason?.code ?? status)).toEqual([
      "INVALID_ARGUMENT",
      "INVALID_ARGUMENT",
      "fulfilled",
      "INVALID_ARGUMENT",
    ]);
    expect(await pool.batch([])).toEqual([]);
    expect(await codeOf(pool.batch("price"))).toBe("INVALID_ARGUMENT");
    expect(await codeOf(pool.batch(new Array(1e9)))).toBe("LIMIT_EXCEEDED");
    expect(await codeOf(pool.batch([], { onprogress() {} }))).toBe("UNKNOWN_SETTING");
    expect(await codeOf(pool.invert("1/s", 1, { signal: 1 }))).toBe("INVALID_ARGUMENT");
  });

  it("reports progress that never falls and ends at 1", async () => {
    const seen: number[] = [];
    await make().batch(book(40), { onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen[0]).toBeLessThan(0.5);
    expect(seen.at(-1)).toBe(1);
  });

  it("aborts, or stops if onProgress throws, and works afterwards", async () => {
    const pool = make();
    const controller = new AbortController();
    const { signal } = controller;
    let reports = 0;
    const onProgress = () => controller.abort(`enough after ${++reports}`);
    const error = await pool.batch(book(40), { signal, onProgress }).catch((reason) => reason);
    expect(error).toBeInstanceOf(main.AbortError);
    expect(error.cause).toBe("enough after 1");
    expect(await codeOf(pool.invert("1/s", 1, { signal }))).toBe("ABORTED");
    const mine = new Error("mine");
    const fail = () => {
      throw mine;
    };
    await expect(pool.batch(book(40), { onProgress: fail })).rejects.toBe(mine);
    expect(await pool.price(heston)).toEqual(finance.price(heston));
    expect(reports).toBe(1);
  });

  it("aborts many calls by one listener, and no others", async () => {
    const pool = make();
    const controller = new AbortController();
    const { signal } = controller;
    const doomed = Array.from({ length: 20 }, () => codeOf(pool.price(heston, { signal })));
    const spared = pool.price(heston);
    await null;
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
    controller.abort();
    expect(new Set(await Promise.all(doomed))).toEqual(new Set(["ABORTED"]));
    expect(await spared).toEqual(finance.price(heston));
  });

  it("finishes its work before it closes, and takes none afterwards", async () => {
    const pool = make();
    const pending = pool.batch(book(10));
    await Promise.all([pool.close(), pool.close()]);
    expect(await pending).toEqual(serially(library, book(10)));
    expect(await codeOf(pool.price(heston))).toBe("POOL_CLOSED");
  });
});

describe("the workers of a pool", () => {
  it("lose no job, whatever their number, their pace and their deaths", async () => {
    const jobs = book(30);
    const expected = serially(library, jobs);
    const events = fc.array(fc.nat(5), { minLength: 1, maxLength: 20 });
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 5 }),
      events,
      events,
      async (workers, delays, fatal) => {
        let [runs, given, deaths] = [0, 0, 0];
        const delay = () => delays[runs++ % delays.length];
        const dies = () => fatal[given++] === 0 && deaths++ < 2;
        const { pool, log } = mockPool(workers, { delay, dies });
        expect(await pool.batch(jobs)).toEqual(expected);
        expect(log.alive.size).toBeLessThanOrEqual(workers);
        await pool.close();
        expect(log.alive.size).toBe(0);
      },
    );
    await fc.assert(property, { numRuns: 40 });
  });

  it("give up on a job that kills each of them, and on no other", async () => {
    const dies = (requests) => requests.some(({ args }) => args[0].option.strike === 110);
    const { pool, log } = mockPool(2, { dies });
    const outcomes = await pool.batch(book(40));
    const [{ reason }] = outcomes.splice(20, 1);
    expect([reason.code, reason.cause.message]).toEqual(["WORKER_DIED", "killed"]);
    expect(outcomes).toEqual(serially(library, book(40).toSpliced(20, 1)));
    expect(log.started).toBeLessThanOrEqual(6);
  });

  it("are replaced if they all die at once, with no blame on the job in hand", async () => {
    const { pool, log } = mockPool(5, { delay: () => 3 });
    await pool.batch(book(20));
    const pending = pool.price(heston);
    await new Promise((resolve) => setImmediate(resolve));
    for (const kill of [...log.alive]) await kill();
    expect(await pending).toEqual(finance.price(heston));
  });

  it.each([
    [2, 2],
    [Infinity, 0],
  ])("after %d failed starts, number %d", async (failures, left) => {
    let starts = 0;
    const { pool } = mockPool(2, { failsToStart: () => starts++ < failures });
    expect(await pool.batch(book(10))).toEqual(serially(library, book(10)));
    expect(pool.workers).toBe(left);
  });

  it("take small jobs in chunks, and a single call in the midst of a batch", async () => {
    const { pool, log } = mockPool();
    const long = pool.batch(book(400));
    expect(await Promise.race([long, pool.price(heston)])).toEqual(finance.price(heston));
    await long;
    expect(Math.max(...log.chunks)).toBeGreaterThan(1);
  });

  it("get a Matrix and a Formula", async () => {
    const { pool, log } = mockPool();
    await pool.expm(linalg.dense([[1]]));
    await pool.invert(main.formula("1/s"), 1);
    expect(log.replies.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled"]);
  });

  it("are a whole number, within a limit", () => {
    for (const settings of [null, { workers: -1 }, { workers: 1.5 }, { workers: 257 }, { threads: 2 }])
      expect(() => createPool(settings)).toThrow(main.BromwichError);
  });
});
