// Grid lines as complex signals. A signal is one complex line, or two real ones: a real matrix acts on its
// parts separately. A panel is a few neighbouring signals, moved together so that each cache line of the
// grid is fetched once. Steps and offsets count doubles.

/**
 * Copies a panel of lines from `grid` to `signals`, or if `adding`, adds it from `signals` to `grid`.
 *
 * @param weights A factor for each node, or 0 for none.
 * @param shift 1 if the grid is complex, and otherwise 0.
 * @param first The offset of the first point in the grid.
 * @param partStep From the real part of a point to its imaginary part. At 0, both are one real line.
 * @param pitch The bytes from one signal to the next.
 */
export function movePanel(
  grid: usize,
  weights: usize,
  shift: usize,
  first: usize,
  partStep: usize,
  pointStep: usize,
  points: usize,
  signalStep: usize,
  count: usize,
  signals: usize,
  pitch: usize,
  adding: bool,
): void {
  const part = partStep << 3;
  const weightPart = (partStep >> shift) << 3;
  for (; points > 0; points--, first += pointStep, signals += 16) {
    for (let k = first, at = signals, end = at + count * pitch; at < end; k += signalStep, at += pitch) {
      const node = grid + (k << 3);
      let moved = adding ? v128.load(at) : pairAt(node, part);
      if (weights) moved = f64x2.mul(moved, pairAt(weights + ((k >> shift) << 3), weightPart));
      if (adding) addPair(node, part, moved);
      else v128.store(at, moved);
    }
  }
}

/** The double at `first`, and the one `gap` bytes further. */
export function pairAt(first: usize, gap: usize): v128 {
  return v128.load64_lane(first + gap, v128.load64_zero(first), 1);
}

/** With a gap of 0 it adds the first lane only. */
export function addPair(first: usize, gap: usize, pair: v128): void {
  const sum = f64x2.add(pairAt(first, gap), pair);
  v128.store64_lane(first + gap, sum, 1);
  v128.store64_lane(first, sum, 0);
}
