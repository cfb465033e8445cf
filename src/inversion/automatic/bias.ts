/**
 * A formula such as s − λ + λ·B(s) rounds Re s alike all the way up a line. The error is then smooth and causal,
 * and no test along the line can see it. It does show across the line, where it makes G fail to be analytic.
 */
import { heapDoubles } from "../../wasm/heap.js";
import { withScratch } from "../../wasm/scratch.js";
import type { Sampler } from "./sampler.js";

const POINTS = 12;
const RADIUS = 0.01;
const COSINES = /* @__PURE__ */ Float64Array.from({ length: POINTS }, (_, k) =>
  Math.cos((2 * Math.PI * k) / POINTS),
);
const cosine = (k: number): number => COSINES[k % POINTS];
const sine = (k: number): number => COSINES[(k + 0.75 * POINTS) % POINTS];

/** The relative noise in G near c + i/2, beyond plain rounding: its negative powers on a small circle. */
export function biasAt(sampler: Sampler, c: number): number {
  return withScratch((scratch) => {
    const block = scratch.doubles(4 * POINTS);
    const array = (k: number): number => block + 8 * POINTS * k;
    let heap = heapDoubles();
    for (let k = 0; k < POINTS; k++) {
      heap[array(0) / 8 + k] = (c + RADIUS * cosine(k)) * sampler.toS;
      heap[array(1) / 8 + k] = (0.5 + RADIUS * sine(k)) * sampler.toS;
    }
    sampler.sample({ re: array(0), im: array(1) }, POINTS, { re: array(2), im: array(3) });

    heap = heapDoubles();
    let noise = 0;
    for (let power = 1; power <= 3; power++) {
      let [x, y] = [0, 0];
      for (let k = 0; k < POINTS; k++) {
        const re = heap[array(2) / 8 + k];
        const im = heap[array(3) / 8 + k];
        x += re * cosine(power * k) - im * sine(power * k);
        y += re * sine(power * k) + im * cosine(power * k);
      }
      // The samples are scaled to a size near 1.
      noise = Math.max(noise, Math.sqrt((x * x + y * y) / POINTS));
    }
    return Math.max(0, noise - Number.EPSILON * (8 + Math.abs(c))) || 0;
  });
}
