import { fft, fft2, ifft, ifft2, irfft, irfft2, rfft, rfft2 } from "bromwich/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complexFft, fastLength } from "../../src/linalg/fft/complex.js";
import { sineTransform, sineTransformGrid } from "../../src/linalg/fft/sine.js";
import { heapDoubles } from "../../src/wasm/heap.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import { expectError, maxDifference, randomVector } from "../support/numbers.js";

const range = (count: number) => Array.from({ length: count }, (_, k) => k);

/** The defining sum, for the given terms. */
function directDft(x: Float64Array, terms = range(x.length / 2)) {
  const n = x.length / 2;
  const cos = new Float64Array(n).map((_, k) => Math.cos((2 * Math.PI * k) / n));
  const sin = new Float64Array(n).map((_, k) => Math.sin((2 * Math.PI * k) / n));
  const result = new Float64Array(2 * terms.length);
  for (const [place, k] of terms.entries()) {
    for (let j = 0, angle = 0; j < n; j++, angle = (angle + k) % n) {
      result[2 * place] += x[2 * j] * cos[angle] + x[2 * j + 1] * sin[angle];
      result[2 * place + 1] += x[2 * j + 1] * cos[angle] - x[2 * j] * sin[angle];
    }
  }
  return result;
}

const widen = (x: Float64Array) => new Float64Array(2 * x.length).map((_, k) => (k % 2 ? 0 : x[k / 2]));
const pick = (x: Float64Array, places: number[]) =>
  Float64Array.from(places.flatMap((k) => [x[2 * k], x[2 * k + 1]]));
const rowsOf = (x: Float64Array, count: number) =>
  range(count).map((row) => x.subarray((row * x.length) / count, ((row + 1) * x.length) / count));
const join = (rows: Float64Array[]) => Float64Array.from(rows.flatMap((row) => [...row]));
const transpose = (x: Float64Array, width: number, height: number) =>
  pick(
    x,
    range(width * height).map((k) => (k % height) * width + Math.floor(k / height)),
  );

describe("one dimension", () => {
  it("matches the defining sum, and inverts, at every length up to 320", () => {
    for (let n = 1; n <= 320; n++) {
      const x = randomVector(2 * n, n);
      const exact = directDft(x);
      expect(maxDifference(fft(x), exact), `fft of ${n}`).toBeLessThan(5e-15 * Math.sqrt(n));
      expect(maxDifference(ifft(exact), x), `ifft of ${n}`).toBeLessThan(5e-15);
    }
  });

  it("does the same for real signals", () => {
    for (let n = 1; n <= 270; n++) {
      const x = randomVector(n, n);
      const exact = directDft(widen(x), range((n >> 1) + 1));
      expect(maxDifference(rfft(x), exact), `rfft of ${n}`).toBeLessThan(5e-15 * Math.sqrt(n));
      expect(maxDifference(irfft(exact, n), x), `irfft of ${n}`).toBeLessThan(5e-15);
    }
  });

  it.each([1024, 2048, 3599, 4096, 6561, 10007, 15625, 30030, 65536, 65537, 2 * 10007, 100003])(
    "matches the defining sum at length %i",
    (n) => {
      const x = randomVector(2 * n, n);
      const terms = [0, 1, 77, n >> 2, n >> 1, n - 333, n - 1];
      const spectrum = fft(x);
      expect(maxDifference(pick(spectrum, terms), directDft(x, terms))).toBeLessThan(2e-16 * n);
      expect(maxDifference(ifft(spectrum), x)).toBeLessThan(4e-15);
    },
  );

  it("has twiddles that are good to rounding", () => {
    const n = 3 * 2 ** 14;
    const impulse = new Float64Array(2 * n);
    impulse[2] = 1;
    const angle = (k: number) => (-2 * Math.PI * (2 * k > n ? k - n : k)) / n;
    const exact = impulse.map((_, k) => (k % 2 ? Math.sin(angle(k >> 1)) : Math.cos(angle(k >> 1))));
    expect(maxDifference(fft(impulse), exact)).toBeLessThan(8e-16);
  });

  it("transforms a batch as it does each signal", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 5 }), (n, batch) => {
        const x = randomVector(2 * n * batch, n);
        const real = x.subarray(0, n * batch);
        expect(fft(x, { batch })).toEqual(join(rowsOf(x, batch).map((row) => fft(row))));
        expect(ifft(x, { batch })).toEqual(join(rowsOf(x, batch).map((row) => ifft(row))));
        expect(rfft(real, { batch })).toEqual(join(rowsOf(real, batch).map((row) => rfft(row))));
        expect(maxDifference(irfft(rfft(real, { batch }), n, { batch }), real)).toBeLessThan(3e-15);
      }),
      { numRuns: 30 },
    );
  });

  it("writes to out, which may be the input", () => {
    const x = randomVector(134, 1);
    const expected = fft(Array.from(x));
    expect(fft(x, { out: new Float64Array(134), batch: undefined })).toEqual(expected);
    expect(fft(x, x)).toBe(x);
    expect(x).toEqual(expected);
  });

  it("ignores the imaginary parts that a real signal cannot have", () => {
    expect([...irfft([4, 9, 0, 0, 0, 7], 4)]).toEqual([1, 1, 1, 1]);
    expect([...irfft([3, 1e30, 0, 0], 3)]).toEqual([1, 1, 1]);
  });

  it("holds a bounded amount of memory however many lengths it meets", () => {
    // The cache may fill room that earlier calls left, so what counts is how far the heap grows.
    const before = heapDoubles().byteLength;
    for (let k = 0; k < 40; k++) rfft(new Float64Array(40000 + 2 * k));
    expect(heapDoubles().byteLength - before).toBeLessThan(32 * 2 ** 20);
  });
});

describe("two dimensions", () => {
  it("matches the defining sum along each axis, and inverts", () => {
    const size = fc.oneof(fc.integer({ min: 1, max: 18 }), fc.constant(67));
    fc.assert(
      fc.property(size, size, (width, height) => {
        const shape = [width, height];
        const along = (x: Float64Array, w: number, h: number) =>
          transpose(join(rowsOf(x, h).map((row) => directDft(row))), w, h);
        const x = randomVector(2 * width * height, width);
        const exact = along(along(x, width, height), height, width);
        expect(maxDifference(fft2(x, shape), exact)).toBeLessThan(1e-12);
        expect(maxDifference(ifft2(exact, shape), x)).toBeLessThan(1e-14);

        const real = x.subarray(0, width * height);
        const half = join(
          rowsOf(fft2(widen(real), shape), height).map((row) => row.subarray(0, 2 * (width >> 1) + 2)),
        );
        expect(maxDifference(rfft2(real, shape), half)).toBeLessThan(1e-12);
        expect(maxDifference(irfft2(half, shape), real)).toBeLessThan(1e-14);
      }),
      { numRuns: 25 },
    );
  });
});

describe("bad input", () => {
  it("names an entry that is not a finite number, and leaves out alone", () => {
    for (const n of [1, 8, 15, 67]) {
      for (const bad of [Number.NaN, Number.POSITIVE_INFINITY]) {
        const x = randomVector(2 * n, n).fill(bad, -1);
        const out = new Float64Array(2 * n);
        expectError(() => fft(x, out), "NOT_FINITE", new RegExp(`interleaved\\[${2 * n - 1}\\]`));
        expectError(() => rfft(x), "NOT_FINITE", /signal\[/);
        expectError(() => irfft(x, 2 * n - 1), "NOT_FINITE", /spectrum\[/);
        expect(out).toEqual(new Float64Array(2 * n));
      }
    }
    expectError(() => fft([1, null] as never), "INVALID_ARGUMENT", /interleaved\[1\].*null/);
    expectError(() => fft(new BigInt64Array(2) as never), "INVALID_ARGUMENT", /interleaved\[0\]/);
  });

  it("reports overflow, but not a large result", () => {
    expectError(() => fft([1e308, 0, -1e308, 0]), "NOT_FINITE", /overflows/);
    expect([...fft([1e308, 0, 0, 0])]).toEqual([1e308, 0, 1e308, 0]);
  });

  it("refuses wrong sizes and settings", () => {
    expectError(() => fft([]), "SIZE_MISMATCH", /one or more pairs/);
    expectError(() => fft([1, 2, 3]), "SIZE_MISMATCH", /length 3/);
    expectError(() => fft([1, 2], new Float64Array(4)), "SIZE_MISMATCH", /out/);
    expectError(() => fft([1, 2], [0, 0] as never), "INVALID_ARGUMENT", /Float64Array/);
    expectError(() => rfft([1, 2, 3], { batch: 2 }), "SIZE_MISMATCH", /2 equally long/);
    expectError(() => fft([1, 2], { bacth: 1 } as never), "UNKNOWN_SETTING", /"batch"/);
    expectError(() => irfft([1, 0, 1, 0], 4), "SIZE_MISMATCH", /length 6/);
    expectError(() => fft2([1, 0], [1, 0]), "INVALID_ARGUMENT", /shape\[1\]/);
    expectError(() => fft({ length: 2 ** 26 }), "LIMIT_EXCEEDED", /16777216/);
  });
});

describe("in wasm memory", () => {
  const inPlace = (x: Float64Array, job: (data: number) => void) =>
    withScratch((scratch) => {
      const data = scratch.copyIn(x);
      job(data);
      return readDoubles(data, x.length);
    });

  it("transforms a batch in place", () => {
    const x = randomVector(72, 3);
    expect(inPlace(x, (data) => complexFft(data, data, 12, "inverse", 3))).toEqual(ifft(x, { batch: 3 }));
  });

  it("pads by little", () => {
    expect([1, 3, 17, 1024, 1025].map(fastLength)).toEqual([1, 4, 24, 1024, 1152]);
  });

  it.each([
    [1, 1, 1],
    [7, 1, 3],
    [10, 3, 3],
    [66, 2, 1],
  ])("gives the sine transform of %i points, %i apart, in %i blocks", (n, inner, outer) => {
    const x = randomVector(n * inner * outer, n);
    const exact = x.map((_, at) => {
      const k = Math.floor(at / inner) % n;
      const term = (j: number) => x[at + (j - k) * inner] * Math.sin((Math.PI * (j + 1) * (k + 1)) / (n + 1));
      return range(n).reduce((sum, j) => sum + term(j), 0);
    });
    expect(
      maxDifference(
        inPlace(x, (data) => sineTransform(data, n, inner, outer)),
        exact,
      ),
    ).toBeLessThan(1e-12);
  });

  it("undoes the sine transform of a box by repeating it", () => {
    const x = randomVector(3 * 4 * 5, 1);
    const twice = inPlace(x, (data) => {
      sineTransformGrid(data, [3, 4, 5]);
      sineTransformGrid(data, [3, 4, 5], 8 / (4 * 5 * 6));
    });
    expect(maxDifference(twice, x)).toBeLessThan(2e-15);
  });
});
