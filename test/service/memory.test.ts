import { invert, inverter } from "bromwich";
import { expect, it } from "vitest";
import { BoundedCache, CACHE_BYTES, keepRecent } from "../../src/core/cache.js";
import { heapSize, heapUsed } from "../../src/wasm/heap.js";
import { kernels } from "../../src/wasm/kernels.js";
import { idleBytes } from "../../src/wasm/resident.js";
import { MEDIUM_HEAP } from "../../src/wasm/retention.js";
import { withScratch } from "../../src/wasm/scratch.js";
import { expectWithin } from "../support/numbers.js";
import { serve } from "../support/traffic.js";

const startAfresh = () => withScratch((scratch) => scratch.bytes(2 * MEDIUM_HEAP));

it("holds nothing but its cache after each of many mixed calls, in one small heap", () => {
  startAfresh();
  const instance = kernels();
  const endings = new Set();
  for (let k = 0; k < 600; k++) {
    endings.add(serve(k));
    expect(heapUsed(), `call ${k}`).toBe(idleBytes());
  }
  expect(endings).toEqual(new Set(["answered", "refused", "interrupted"]));
  expect(kernels()).toBe(instance);
  expect(heapSize()).toBeLessThan(24 * 2 ** 20);
});

it("loses nothing when a callback calls back until the stack overflows", () => {
  const endless = (s) => invert(endless, 1, { method: "talbot", check: false }) && s;
  const padded = (frames: number) => (frames > 0 ? [padded(frames - 1)] : endless(1));
  // Each amount of padding makes the stack run out at another place.
  for (let frames = 0; frames < 24; frames++) {
    expect(() => padded(frames)).toThrow(RangeError);
    expect(heapUsed()).toBe(idleBytes());
  }
  expectWithin(invert("1/s^2", 2).value, 2, 1e-8);
});

it("forgets the oldest entries of a cache that outgrows its bytes, and keeps the newest", () => {
  const cache = new BoundedCache<string, number>((share) => share * CACHE_BYTES);
  const isKept = (key: string) => cache.get(key, () => 0) > 0;
  for (const key of "abc") cache.get(key, () => 0.4);
  expect([..."abc"].map(isKept)).toEqual([false, true, true]);
  cache.get("d", () => 2);
  expect([..."dc"].map(isKept)).toEqual([true, false]);
});

it("keeps fewer rules if they are large", () => {
  const rule = keepRecent((_: number, share: number) => ({ bytes: share * CACHE_BYTES }));
  const [small, large] = [rule(0, 0.01), rule(1, 0.6)];
  expect(rule(0, 0.01)).toBe(small);
  rule(2, 0.6);
  expect(rule(1, 0.6)).not.toBe(large);
});

it("lets an inverter forget its analysis once that is large, and gives the same values afterwards", () => {
  const f = inverter("1/sqrt(s + 1/(1 + s))");
  const first = f(1);
  let spent = first.evaluations;
  expect(f(1).evaluations).toBe(0);
  for (let t = 2 ** -990; t < 1e100 && spent < CACHE_BYTES / 15; t *= 2) spent += f(t).evaluations;
  expect(f(1)).toEqual(first);
});
