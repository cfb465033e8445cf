import { cosine, sincos } from "../simd/circular";
import { exp } from "../simd/exponential";

/** The sums that have a complex weight at each node. */
const WEIGHTED: usize = 5;
const NODE_BYTES: usize = (2 + WEIGHTED) * 16;
const SUM_BYTES: usize = (WEIGHTED + 1) * 8;

/** Adds the two lanes to the sums of two successive strikes. */
function addLanes(sum: usize, lanes: v128): void {
  store<f64>(sum, load<f64>(sum) + f64x2.extract_lane(lanes, 0));
  store<f64>(sum, load<f64>(sum, SUM_BYTES) + f64x2.extract_lane(lanes, 1), SUM_BYTES);
}

function weighted(weight: usize, re: v128, im: v128): v128 {
  return f64x2.sub(f64x2.mul(v128.load64_splat(weight), re), f64x2.mul(v128.load64_splat(weight, 8), im));
}

/**
 * For each of the `count` values at `xs`, adds Re Σ weight·exp((s − 1)·x + exponent) to five sums, and to a
 * sixth the size of the first one's rounding error in units of ε. A node is seven complex numbers: s, the
 * exponent and five weights. `sums` has room for an even number of strikes.
 */
export function addStrikeSums(nodes: usize, nodeCount: usize, xs: usize, count: usize, sums: usize): void {
  const one = f64x2.splat(1);
  const end = nodes + nodeCount * NODE_BYTES;
  for (let k: usize = 0; k < count; k += 2) {
    const x = k + 1 < count ? v128.load(xs + (k << 3)) : v128.load64_splat(xs + (k << 3));
    const sum = sums + k * SUM_BYTES;
    let noise = f64x2.splat(0);
    for (let node = nodes; node < end; node += NODE_BYTES) {
      const growth = f64x2.mul(f64x2.sub(v128.load64_splat(node), one), x);
      const turn = f64x2.mul(v128.load64_splat(node, 8), x);
      const size = exp(f64x2.add(growth, v128.load64_splat(node, 16)));
      const im = f64x2.mul(size, sincos(f64x2.add(turn, v128.load64_splat(node, 24))));
      const re = f64x2.mul(size, cosine);
      for (let j: usize = 0; j < WEIGHTED; j++)
        addLanes(sum + (j << 3), weighted(node + 32 + (j << 4), re, im));
      const weight = f64x2.splat(abs(load<f64>(node, 32)) + abs(load<f64>(node, 40)));
      const exponents = f64x2.add(one, f64x2.add(f64x2.abs(growth), f64x2.abs(turn)));
      noise = f64x2.add(noise, f64x2.mul(f64x2.mul(size, weight), exponents));
    }
    addLanes(sum + (WEIGHTED << 3), noise);
  }
}
