// Decimation-in-time passes, in place. Between `at` and `end` lie blocks of `radix` finished transforms,
// each `gap` bytes long; a pass merges every block into one transform. `roots` holds radix − 1 twiddles
// for each point of a short transform. Being exported keeps the passes from being inlined into one
// function, which would stay in the engine's baseline tier for the whole of a long first call.
import { butterfly2, butterfly4, butterfly8, rotate, turnMask, twiddle } from "./butterfly";

/** Room for the points of one butterfly of `fftPassOdd`, whose radix is therefore at most 64. */
const POINTS = memory.data(64 * 16, 16);

export function fftPass3(at: usize, end: usize, gap: usize, roots: usize, inverse: bool): void {
  const turn = turnMask(inverse);
  const half = f64x2.splat(0.5);
  const sine = f64x2.splat(0.8660254037844386);
  for (; at < end; at += gap * 2) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 32) {
      const x0 = v128.load(at);
      const x1 = inline.always(twiddle(v128.load(at + gap), root, turn));
      const x2 = inline.always(twiddle(v128.load(at + gap * 2), root + 16, turn));
      const sum = f64x2.add(x1, x2);
      const odd = f64x2.mul(rotate(f64x2.sub(x1, x2), turn), sine);
      v128.store(at, f64x2.add(x0, sum));
      butterfly2(f64x2.sub(x0, f64x2.mul(sum, half)), odd, at + gap, at + gap * 2);
    }
  }
}

export function fftPass4(at: usize, end: usize, gap: usize, roots: usize, inverse: bool): void {
  const turn = turnMask(inverse);
  for (; at < end; at += gap * 3) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 48) {
      const x1 = inline.always(twiddle(v128.load(at + gap), root, turn));
      const x2 = inline.always(twiddle(v128.load(at + gap * 2), root + 16, turn));
      const x3 = inline.always(twiddle(v128.load(at + gap * 3), root + 32, turn));
      inline.always(butterfly4(v128.load(at), x1, x2, x3, at, gap, turn));
    }
  }
}

function blend(a: v128, p: v128, b: v128, q: v128): v128 {
  return f64x2.add(f64x2.mul(a, p), f64x2.mul(b, q));
}

export function fftPass5(at: usize, end: usize, gap: usize, roots: usize, inverse: bool): void {
  const turn = turnMask(inverse);
  const cos1 = f64x2.splat(0.30901699437494745);
  const cos2 = f64x2.splat(-0.8090169943749475);
  const sin1 = f64x2.splat(0.9510565162951535);
  const sin2 = f64x2.splat(0.5877852522924731);
  for (; at < end; at += gap * 4) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 64) {
      const x0 = v128.load(at);
      const x1 = inline.always(twiddle(v128.load(at + gap), root, turn));
      const x2 = inline.always(twiddle(v128.load(at + gap * 2), root + 16, turn));
      const x3 = inline.always(twiddle(v128.load(at + gap * 3), root + 32, turn));
      const x4 = inline.always(twiddle(v128.load(at + gap * 4), root + 48, turn));
      const s1 = f64x2.add(x1, x4);
      const s2 = f64x2.add(x2, x3);
      const d1 = rotate(f64x2.sub(x1, x4), turn);
      const d2 = rotate(f64x2.sub(x2, x3), turn);
      v128.store(at, f64x2.add(x0, f64x2.add(s1, s2)));
      butterfly2(f64x2.add(x0, blend(s1, cos1, s2, cos2)), blend(d1, sin1, d2, sin2), at + gap, at + gap * 4);
      const odd = f64x2.sub(f64x2.mul(d1, sin2), f64x2.mul(d2, sin1));
      butterfly2(f64x2.add(x0, blend(s1, cos2, s2, cos1)), odd, at + gap * 2, at + gap * 3);
    }
  }
}

export function fftPass8(at: usize, end: usize, gap: usize, roots: usize, inverse: bool): void {
  const turn = turnMask(inverse);
  const diagonal = f64x2.splat(Math.SQRT1_2);
  for (; at < end; at += gap * 7) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 112) {
      const x1 = inline.always(twiddle(v128.load(at + gap), root, turn));
      const x2 = inline.always(twiddle(v128.load(at + gap * 2), root + 16, turn));
      const x3 = inline.always(twiddle(v128.load(at + gap * 3), root + 32, turn));
      const x4 = inline.always(twiddle(v128.load(at + gap * 4), root + 48, turn));
      const x5 = inline.always(twiddle(v128.load(at + gap * 5), root + 64, turn));
      const x6 = inline.always(twiddle(v128.load(at + gap * 6), root + 80, turn));
      const x7 = inline.always(twiddle(v128.load(at + gap * 7), root + 96, turn));
      inline.always(butterfly8(v128.load(at), x1, x2, x3, x4, x5, x6, x7, at, gap, turn, diagonal));
    }
  }
}

/** A pass of any odd radix, at O(radix) a point. The radix-th roots of unity follow the twiddles. */
export function fftPassOdd(
  at: usize,
  end: usize,
  gap: usize,
  roots: usize,
  radix: usize,
  inverse: bool,
): void {
  const turn = turnMask(inverse);
  const circle = roots + (radix - 1) * gap;
  const period = radix << 4;
  for (; at < end; at += (radix - 1) * gap) {
    for (let root = roots - 16, stop = at + gap; at < stop; at += 16, root += period - 16) {
      const x0 = v128.load(at);
      let total = x0;
      for (let j: usize = 1; j * 2 < radix; j++) {
        const mirror = radix - j;
        const a = inline.always(twiddle(v128.load(at + j * gap), root + (j << 4), turn));
        const b = inline.always(twiddle(v128.load(at + mirror * gap), root + (mirror << 4), turn));
        butterfly2(a, b, POINTS + (j << 5) - 32, POINTS + (j << 5) - 16);
        total = f64x2.add(total, f64x2.add(a, b));
      }
      v128.store(at, total);
      for (let k: usize = 1; k * 2 < radix; k++) {
        let even = x0;
        let odd = f64x2.splat(0);
        for (let pair = POINTS, angle: usize = 0; pair < POINTS + period - 16; pair += 32) {
          angle += k << 4;
          angle = select<usize>(angle - period, angle, angle >= period);
          even = f64x2.add(even, f64x2.mul(v128.load(pair), v128.load64_splat(circle + angle)));
          odd = f64x2.add(odd, f64x2.mul(v128.load(pair, 16), v128.load64_splat(circle + angle, 8)));
        }
        butterfly2(even, rotate(odd, turn), at + k * gap, at + (radix - k) * gap);
      }
    }
  }
}
