import fc from "fast-check";
import { expect, test } from "vitest";
import { addProlonged, type GridPair, inject, restrict } from "../../src/fractional/transfer.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";

const axis = fc.tuple(fc.integer({ min: 2, max: 6 }), fc.nat(7));
const pairs = fc
  .array(axis, { minLength: 1, maxLength: 2 })
  .map((axes): GridPair => ({ fine: axes.map(([n, more]) => n + more), coarse: axes.map(([n]) => n) }));

/** The interior nodes as shares of the sides, x fastest. */
function nodes([across, ...rest]: readonly number[]): number[][] {
  const line = Array.from({ length: across - 1 }, (_, i) => (i + 1) / across);
  return (rest.length > 0 ? nodes(rest) : [[]]).flatMap((others) => line.map((x) => [x, ...others]));
}

const wave = (length: number): number[] => Array.from({ length }, (_, k) => Math.sin(k * k + 1));

test("prolongation sums the coarse hat functions, and restriction is its scaled transpose", () => {
  fc.assert(
    fc.property(pairs, fc.constantFrom("real", "complex"), (pair, field) => {
      const width = field === "real" ? 1 : 2;
      const [fineNodes, coarseNodes] = [nodes(pair.fine), nodes(pair.coarse)];
      const [fine, coarse] = [wave(width * fineNodes.length), wave(width * coarseNodes.length)];
      const ratio = pair.fine.reduce((product, n, k) => (product * pair.coarse[k]) / n, 1);
      const expected = [...fine, ...coarse.map(() => 0)];
      for (const [i, point] of fineNodes.entries()) {
        for (const [j, peak] of coarseNodes.entries()) {
          const hat = point.reduce(
            (p, x, k) => p * Math.max(0, 1 - Math.abs(x - peak[k]) * pair.coarse[k]),
            1,
          );
          for (let part = 0; part < width; part++) {
            expected[width * i + part] += hat * coarse[width * j + part];
            expected[fine.length + width * j + part] += ratio * hat * fine[width * i + part];
          }
        }
      }
      const found = withScratch((scratch) => {
        const [up, down] = [scratch.copyIn(fine), scratch.copyIn(coarse)];
        addProlonged(down, up, pair, field);
        restrict(scratch.copyIn(fine), down, pair, field);
        return [...readDoubles(up, fine.length), ...readDoubles(down, coarse.length)];
      });
      expect(Math.max(...found.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(1e-14);
    }),
  );
});

test("injection takes the nearest fine node", () => {
  fc.assert(
    fc.property(pairs, (pair) => {
      const targets = nodes(pair.coarse);
      for (const [k, intervals] of pair.fine.entries()) {
        const found = withScratch((scratch) => {
          const coarse = scratch.doubles(targets.length);
          inject(scratch.copyIn(nodes(pair.fine).map((point) => point[k])), coarse, pair);
          return readDoubles(coarse, targets.length);
        });
        const farthest = Math.max(...targets.map((point, j) => Math.abs(point[k] - found[j])));
        expect(farthest * intervals).toBeLessThan(0.5 + 1e-12);
      }
    }),
  );
});
