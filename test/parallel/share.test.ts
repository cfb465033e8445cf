import { price } from "bromwich/finance";
import { dense, tridiagonal } from "bromwich/linalg";
import { evolve, heat } from "bromwich/pde";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { poolOn } from "../../src/parallel/pool.js";
import { type Journal, PAUSE, Pass } from "../../src/parallel/share.js";
import { mockPlatform } from "./platform.js";
import { barrier, fingerprint, heston } from "./problems.js";

afterEach(() => vi.restoreAllMocks());

/** A clock that runs slow and fast by turns, so that workers find some loops worth sharing, and disagree. */
function useErraticClock(seed: number) {
  let [time, state] = [0, seed];
  vi.spyOn(performance, "now").mockImplementation(() => {
    state = (state * 48271) % 2147483647;
    time += 10 ** (4 * (state / 2147483647));
    return time;
  });
}

const filled = (length: number, value: number) => new Array(length).fill(value);
const drift = { matrix: tridiagonal(filled(19, 12), filled(20, -20), filled(19, 8)), initial: filled(20, 1) };
const forced = { ...drift, forcing: [{ vector: filled(20, 1), rate: -1 }] };
const spiral = { matrix: dense([[-1, 2]], { complex: true }), initial: [1, 0] };
const plate = {
  domain: [
    [0, 1],
    [0, 1],
  ],
  initial: "sin(pi*x)*sin(pi*y)",
};

it.each([
  ["a parabola for each time", evolve, [drift, [0.1, 1], { method: "parabola" }]],
  ["a hyperbola with a forcing", evolve, [forced, [0.1, 0.5, 50], { method: "hyperbola" }]],
  ["a complex system", evolve, [spiral, 1, { method: "hyperbola" }]],
  ["a rule that is tried again", evolve, [drift, 0.5, { method: "sheen-sloan-thomee" }]],
  ["an ellipse", evolve, [drift, 1, { method: "ellipse" }]],
  ["heat", heat, [plate, 0.1, { method: "hyperbola", intervals: 8 }]],
  ["Heston", price, [heston, { method: "parabola", intervals: 12, extrapolate: true }]],
  ["a barrier with its vega", price, [barrier(100), { method: "parabola", intervals: 40 }]],
])("shares %s among any number of workers, with the serial bits and counts", async (_, call, args) => {
  const expected = fingerprint(call(...args));
  let pauses = 0;
  const property = fc.asyncProperty(fc.integer({ min: 2, max: 5 }), fc.nat(1e9), async (workers, seed) => {
    useErraticClock(seed + 1e6);
    let runs = 0;
    const { platform, log } = mockPlatform({ delay: () => (seed >> runs++) % 4 });
    expect(fingerprint(await poolOn(platform, { workers })[call.name](...args))).toBe(expected);
    pauses += log.replies.filter(({ status }) => status === "paused").length;
  });
  await fc.assert(property, { numRuns: 5 });
  expect(pauses).toBeGreaterThan(0);
});

/** Takes three workers through a loop of seven rounds, each of which costs `time`, until one gets to its end. */
function shareLoop(time: number, bytes: number, fatal?: number) {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const journal: Journal = new Map();
  const computed: number[] = [];
  for (let passes = 1; ; passes++) {
    const found: Journal[] = [];
    for (let index = 0; index < 3; index++) {
      const [pass, tally, used] = [new Pass({ index, count: 3, journal }), { solves: 0 }, [] as number[]];
      const compute = (round: number) => {
        now += time;
        tally.solves++;
        computed.push(round);
        if (round === fatal) throw new Error("singular");
        return 10 * round;
      };
      try {
        pass.relay({ rounds: 7, bytes, tally, compute, use: (_, value) => used.push(value) });
      } catch (error) {
        found.push(pass.found);
        if (error === PAUSE) continue;
      }
      return { passes, computed, used, ...tally };
    }
    for (const [key, finding] of found.flatMap((part) => [...part])) journal.set(key, finding);
  }
}

it("does each costly round once, and uses them all in order", () => {
  expect(shareLoop(100, 8)).toEqual({
    passes: 2,
    computed: [0, 3, 6, 1, 4, 2, 5],
    used: [0, 10, 20, 30, 40, 50, 60],
    solves: 7,
  });
});

it.each([
  ["are quick", 0.01, 8],
  ["cost less than posting them", 10, 1e7],
  ["would not fit in memory", 1e6, 1e8],
])("does not pause for rounds that %s", (_, time, bytes) => {
  expect(shareLoop(time, bytes)).toMatchObject({ passes: 1, computed: [0, 1, 2, 3, 4, 5, 6], solves: 7 });
});

it.each([0, 1, 2, 3, 4, 5, 6])("lets round %d throw in its turn", (fatal) => {
  const used = Array.from({ length: fatal }, (_, round) => 10 * round);
  expect(shareLoop(100, 8, fatal)).toMatchObject({ used, solves: fatal + 1 });
});
