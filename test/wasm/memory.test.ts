import fc from "fast-check";
import { expect, it } from "vitest";
import { heapUsed } from "../../src/wasm/heap.js";
import { idleBytes, Resident } from "../../src/wasm/resident.js";
import { fillDoubles, viewDoubles, withScratch } from "../../src/wasm/scratch.js";
import { expectError } from "../support/numbers.js";

it("never lets two blocks overlap, in whatever order they are released", () => {
  const steps = fc.array(fc.oneof(fc.integer({ min: 1, max: 40_000 }), fc.integer({ min: -20, max: -1 })));
  fc.assert(
    fc.property(steps, (sizes) =>
      withScratch((scratch) => {
        const live = [];
        for (const [tag, size] of sizes.entries()) {
          if (size < 0) {
            for (const { pointer } of live.splice(-size % live.length, 1)) scratch.release(pointer);
            continue;
          }
          live.push({ pointer: scratch.doubles(size), size, tag });
          fillDoubles(live.at(-1).pointer, size, tag);
        }
        return live.every(({ pointer, size, tag }) => viewDoubles(pointer, size).every((x) => x === tag));
      }),
    ),
    { numRuns: 50 },
  );
});

it("gives memory back when a job throws", () => {
  const before = heapUsed() - idleBytes();
  const job = (scratch) => {
    scratch.doubles(1000);
    throw new Error("from the job");
  };
  expect(() => withScratch(job)).toThrow("from the job");
  expect(heapUsed() - idleBytes()).toBe(before);
});

it("refuses more than wasm can address, and works afterwards", () => {
  expectError(() => withScratch((scratch) => scratch.doubles(2 ** 30)), "OUT_OF_MEMORY", /8193 MB/);
  expect(withScratch((scratch) => viewDoubles(scratch.copyIn([1, 2]), 2)[1])).toBe(2);
});

it("bounds the cache, never drops a pinned copy, and rebuilds a dropped one", () => {
  let fills = 0;
  const resident = (tag: number) =>
    new Resident(800, (pointer) => {
      fills++;
      fillDoubles(pointer, 100, tag);
    });
  const read = (data: Resident) => withScratch((scratch) => viewDoubles(scratch.pin(data), 100)[99]);
  const [idle, pinned] = [resident(1), resident(2)];
  expect([read(idle), read(idle), fills]).toEqual([1, 1, 1]);
  withScratch((scratch) => {
    const pointer = scratch.pin(pinned);
    for (let k = 0; k < 1000; k++) read(resident(3));
    expect(viewDoubles(pointer, 100)[99]).toBe(2);
  });
  expect(idleBytes()).toBeLessThan(300 * 1024);
  expect([read(idle), fills]).toEqual([1, 1003]);
});
