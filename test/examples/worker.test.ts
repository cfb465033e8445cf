// The example Worker in workerd, over HTTP, as `npm run worker` serves it. It runs the built package.
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { LIMITS } from "../../examples/worker/limits.js";
import { expectWithin, maxDifference } from "../support/numbers.js";
import { startServer } from "./command.js";

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer(["examples/worker/serve.js"], { PORT: "0" });
}, 60_000);
afterAll(() => server?.stop());

async function send(path: string, init?: RequestInit) {
  // workerd drops a connection whose body was refused unread, so none is used twice.
  const response = await fetch(server.url + path, { ...init, headers: { connection: "close" } });
  expect(response.headers.get("content-type")).toBe("application/json");
  return { status: response.status, allow: response.headers.get("allow"), ...(await response.json()) };
}
const post = (path: string, body: unknown) => send(path, { method: "POST", body: JSON.stringify(body) });

// Whatever a test sent, the Worker must still serve.
afterEach(async () =>
  expectWithin((await post("invert", { transform: "1/(s+1)", t: 1 })).value, 1 / Math.E, 1e-12),
);

const ones = (count: number) => new Array(count).fill(1);
const option = { type: "call", strike: 100, expiry: 1 };
const barrier = { type: "down-out", level: 80 };
const heston = { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 };
const merton = { name: "merton", volatility: 0.2, jumpRate: 1, jumpMean: -0.1, jumpVolatility: 0.2 };
const call = { option, model: heston, market: { spot: 100, rate: 0.025 } };

describe("/invert", () => {
  it("gives many times as plain arrays", async () => {
    const t = [0, 0.5, 3];
    const result = await post("invert", { transform: "ω/(s²+ω²)", params: { ω: 2 }, t, tolerance: 1e-10 });
    expect(result).toMatchObject({ status: 200, converged: true, warnings: [], errors: expect.any(Array) });
    expect(
      maxDifference(
        result.values,
        t.map((time) => Math.sin(2 * time)),
      ),
    ).toBeLessThan(1e-10);
  });

  it("spells out what JSON has no number for", async () => {
    const result = await post("invert", { transform: "1/(s-s)", t: [1] });
    expect(result).toMatchObject({ status: 200, values: ["NaN"], error: "Infinity", converged: false });
  });

  it("stops at its budget of evaluations", async () => {
    const t = Array.from({ length: LIMITS.invert.times }, (_, k) => 3 ** k);
    const result = await post("invert", { transform: "1/(s^2+1)", t });
    expect(result).toMatchObject({ status: 200, converged: false });
    expect(result.evaluations).toBeLessThanOrEqual(LIMITS.invert.evaluations);
    expectWithin(result.values[1], Math.sin(3), 1e-8);
  });

  it("gives a costly formula fewer evaluations", async () => {
    const result = await post("invert", { transform: "besselk(n^2, sqrt(s))/s", params: { n: 100 }, t: 1 });
    expect(result.evaluations).toBeLessThanOrEqual(LIMITS.invert.operations / 1e4);
    expect(result.warnings[0]).toContain("budget");
  });

  it("says where a formula is wrong", async () => {
    const result = await post("invert", { transform: "1/(s+k)", t: 1 });
    expect(result).toMatchObject({ status: 400, code: "FORMULA_UNKNOWN_NAME", position: 5 });
  });

  it.each([
    [{ t: -1 }, "INVALID_ARGUMENT", "t must"],
    [{ t: undefined }, "INVALID_ARGUMENT", "t must"],
    [{ t: { length: 1e6 } }, "INVALID_ARGUMENT", "t must"],
    [{ t: ones(LIMITS.invert.times + 1) }, "LIMIT_EXCEEDED", "number of times"],
    [{ transform: ["1/s", "1/s"] }, "INVALID_ARGUMENT", "transform must"],
    [{ transform: "1/s".padEnd(LIMITS.invert.formulaLength + 1) }, "LIMIT_EXCEEDED", "length of transform"],
    [{ params: { k: "2" } }, "INVALID_ARGUMENT", "params.k"],
    [{ tolerance: 1e-15 }, "INVALID_ARGUMENT", "tolerance"],
    [{ method: "stehfest" }, "UNKNOWN_SETTING", "method"],
    [{ maxEvaluations: 1e9 }, "UNKNOWN_SETTING", "maxEvaluations"],
  ])("refuses bad request %# with 400", async (change, code, words) => {
    const result = await post("invert", { transform: "1/s", t: 1, ...change });
    expect(result).toMatchObject({ status: 400, code, message: expect.stringContaining(words) });
  });
});

describe("/price", () => {
  it("values a smile", async () => {
    const result = await post("price", { ...call, option: { ...option, strike: [90, 100] } });
    expect(result).toMatchObject({ status: 200, converged: true, deltas: expect.any(Array) });
    // in 't Hout and Weideman's Heston call.
    expectWithin(result.prices[1], 8.894869360054, 1e-8);
  });

  it("values a barrier on a grid", async () => {
    // Without rates a call struck at its barrier is worth the spot less the strike, if the spot cannot jump.
    const result = await post("price", {
      ...call,
      option: { ...option, strike: 80, barrier },
      market: { spot: 100, rate: 0 },
    });
    expect(result).toMatchObject({ status: 200, converged: true, method: "pde" });
    expectWithin(result.price, 20, result.error);
  });

  it("stops refining at its largest grid", async () => {
    const result = await post("price", { ...call, option: { ...option, barrier }, tolerance: 1e-7 });
    expect(result).toMatchObject({
      status: 200,
      converged: false,
      warnings: [expect.stringContaining("grid")],
    });
  });

  it("ends a solve that takes too many steps", async () => {
    const result = await post("price", {
      option: { type: "put", strike: 105, expiry: 0.4, barrier: { type: "up-out", level: 100.08 } },
      model: { ...merton, volatility: 1e-4, jumpRate: 1.5, jumpMean: -0.4, jumpVolatility: 0.04 },
      market: { spot: 100, rate: -0.25 },
      tolerance: 1e-8,
    });
    expect(result).toMatchObject({
      status: 400,
      code: "LIMIT_EXCEEDED",
      message: expect.stringContaining("steps"),
    });
  });

  it.each([
    [{ model: { ...heston, rho: 2 } }, "INVALID_ARGUMENT", "model.rho"],
    [{ model: null }, "INVALID_ARGUMENT", "model"],
    [{ model: { ...merton, jumpRate: { valueOf: 1, toString: 1 } } }, "INVALID_ARGUMENT", "model.jumpRate"],
    [{ model: { ...merton, jumpRate: 1e7 } }, "LIMIT_EXCEEDED", "jumps"],
    [{ model: { ...merton, jumpMean: 15 } }, "LIMIT_EXCEEDED", "jumps"],
    [{ tolerance: 1e-11 }, "INVALID_ARGUMENT", "tolerance"],
    [{ market: undefined }, "INVALID_ARGUMENT", "market"],
    [{ option: { ...option, strike: ones(20), expiry: ones(20) } }, "LIMIT_EXCEEDED", "strikes"],
    [{ option: { ...option, strike: [90, 100], barrier } }, "LIMIT_EXCEEDED", "barrier options"],
    [{ option: { payoff: "S^2", expiry: 1 } }, "UNKNOWN_SETTING", "payoff"],
    [{ method: "pde" }, "UNKNOWN_SETTING", "method"],
    [{ surface: true }, "UNKNOWN_SETTING", "surface"],
  ])("refuses bad request %# with 400", async (change, code, words) => {
    const result = await post("price", { ...call, ...change });
    expect(result).toMatchObject({ status: 400, code, message: expect.stringContaining(words) });
  });
});

describe("HTTP", () => {
  it("lists its limits", async () => {
    expect(await send("")).toMatchObject({ status: 200, limits: LIMITS });
  });

  it("refuses other paths and methods", async () => {
    expect(await send("constructor")).toMatchObject({ status: 404, code: "NOT_FOUND" });
    expect(await send("price")).toMatchObject({ status: 405, allow: "POST" });
    expect(await send("", { method: "DELETE" })).toMatchObject({ status: 405, allow: "GET, HEAD" });
  });

  it.each([
    ["nothing", "", "INVALID_JSON"],
    ["broken JSON", '{ "t": ', "INVALID_JSON"],
    ["null", "null", "INVALID_ARGUMENT"],
    ["an overflowing number", '{ "transform": "1/s", "t": 1e999 }', "NOT_FINITE"],
    [
      "deep nesting",
      `{ "transform": "k", "t": 1, "params": { "k": ${"[".repeat(8000)}${"]".repeat(8000)} } }`,
      "INVALID_ARGUMENT",
    ],
  ])("answers a body of %s with 400", async (_, body, code) => {
    expect(await send("invert", { method: "POST", body })).toMatchObject({ status: 400, code });
  });

  it("takes a body up to its limit, with or without a Content-Length", async () => {
    for (const [excess, status] of [
      [0, 200],
      [1, 413],
    ]) {
      const text = '{ "transform": "1/s", "t": 1 }'.padEnd(LIMITS.bodyBytes + excess);
      for (const body of [text, new Blob([text]).stream()]) {
        expect(await send("invert", { method: "POST", body, duplex: "half" })).toMatchObject({ status });
      }
    }
  });
});
