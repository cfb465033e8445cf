// Forward decimation-in-time passes, in place. Between `at` and `end` lie blocks of `radix` finished transforms,
// each `gap` bytes long; a pass merges every block into one transform. `roots` holds radix − 1 twiddles
// for each point of a short transform. Being exported keeps the passes from being inlined into one
// function, which would stay in the engine's baseline tier for the whole of a long first call.
import { butterfly2, butterfly4, butterfly8, CONSTANTS, rotate } from "./butterfly";

/** Room for the points of one butterfly of `fftPassOdd`, whose radix is therefore at most 64. */
const POINTS = memory.data(64 * 16, 16);

/** The point at `at` times exp(−iθ), where twiddle number `index` from `roots` is (cos θ, sin θ, −sin θ). */
function twiddled(at: usize, roots: usize, index: usize): v128 {
  const z = v128.load(at);
  const root = roots + index * 24;
  return f64x2.add(
    f64x2.mul(z, v128.load64_splat(root)),
    f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), v128.load(root, 8)),
  );
}

export function fftPass3(at: usize, end: usize, gap: usize, roots: usize): void {
  const turn = v128.load(CONSTANTS);
  const half = f64x2.splat(0.5);
  const sine = f64x2.splat(0.8660254037844386);
  for (; at < end; at += gap * 2) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 48) {
      const x0 = v128.load(at);
      const x1 = inline.always(twiddled(at + gap, root, 0));
      const x2 = inline.always(twiddled(at + gap * 2, root, 1));
      const sum = f64x2.add(x1, x2);
      const odd = f64x2.mul(rotate(f64x2.sub(x1, x2), turn), sine);
      v128.store(at, f64x2.add(x0, sum));
      butterfly2(f64x2.sub(x0, f64x2.mul(sum, half)), odd, at + gap, at + gap * 2);
    }
  }
}

export function fftPass4(at: usize, end: usize, gap: usize, roots: usize): void {
  const turn = v128.load(CONSTANTS);
  for (; at < end; at += gap * 3) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 72) {
      const x1 = inline.always(twiddled(at + gap, root, 0));
      const x2 = inline.always(twiddled(at + gap * 2, root, 1));
      const x3 = inline.always(twiddled(at + gap * 3, root, 2));
      inline.always(butterfly4(v128.load(at), x1, x2, x3, at, gap, turn));
    }
  }
}

function blend(a: v128, p: v128, b: v128, q: v128): v128 {
  return f64x2.add(f64x2.mul(a, p), f64x2.mul(b, q));
}

export function fftPass5(at: usize, end: usize, gap: usize, roots: usize): void {
  const turn = v128.load(CONSTANTS);
  const cos1 = f64x2.splat(0.30901699437494745);
  const cos2 = f64x2.splat(-0.8090169943749475);
  const sin1 = f64x2.splat(0.9510565162951535);
  const sin2 = f64x2.splat(0.5877852522924731);
  for (; at < end; at += gap * 4) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 96) {
      const x0 = v128.load(at);
      const x1 = inline.always(twiddled(at + gap, root, 0));
      const x2 = inline.always(twiddled(at + gap * 2, root, 1));
      const x3 = inline.always(twiddled(at + gap * 3, root, 2));
      const x4 = inline.always(twiddled(at + gap * 4, root, 3));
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

export function fftPass8(at: usize, end: usize, gap: usize, roots: usize): void {
  const turn = v128.load(CONSTANTS);
  const diagonal = v128.load64_splat(CONSTANTS, 16);
  for (; at < end; at += gap * 7) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += 168) {
      // The three stores are overwritten. They make V8 finish with each pair before it loads the next,
      // where it would otherwise load all 22 operands first and spill them: a fifth of the time.
      const x1 = inline.always(twiddled(at + gap, root, 0));
      const x5 = inline.always(twiddled(at + gap * 5, root, 4));
      v128.store(at + gap, f64x2.add(x1, x5));
      const x3 = inline.always(twiddled(at + gap * 3, root, 2));
      const x7 = inline.always(twiddled(at + gap * 7, root, 6));
      v128.store(at + gap * 3, f64x2.add(x3, x7));
      const x2 = inline.always(twiddled(at + gap * 2, root, 1));
      const x6 = inline.always(twiddled(at + gap * 6, root, 5));
      v128.store(at + gap * 2, f64x2.add(x2, x6));
      const x4 = inline.always(twiddled(at + gap * 4, root, 3));
      inline.always(butterfly8(v128.load(at), x1, x2, x3, x4, x5, x6, x7, at, gap, turn, diagonal));
    }
  }
}

/** A pass of any odd radix, at O(radix) a point. The radix-th roots of unity follow the twiddles. */
export function fftPassOdd(at: usize, end: usize, gap: usize, roots: usize, radix: usize): void {
  const turn = v128.load(CONSTANTS);
  const circle = roots + (radix - 1) * (gap >> 4) * 24;
  const period = radix << 4;
  for (; at < end; at += (radix - 1) * gap) {
    for (let root = roots, stop = at + gap; at < stop; at += 16, root += (radix - 1) * 24) {
      const x0 = v128.load(at);
      let total = x0;
      for (let j: usize = 1; j * 2 < radix; j++) {
        const mirror = radix - j;
        const a = inline.always(twiddled(at + j * gap, root, j - 1));
        const b = inline.always(twiddled(at + mirror * gap, root, mirror - 1));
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
