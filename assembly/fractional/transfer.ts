// Transfers along one axis, between the interior nodes of two uniform grids on the same interval. An array is
// `lines` runs of points, and a point is `width` doubles: the faster axes, times 2 if complex.

/**
 * Adds P·coarse to `fine`, where P interpolates linearly, with zeros at both ends. If `restricting`, it adds
 * Pᵀ·fine, times the ratio of the steps, to `coarse` instead.
 */
export function transferLines(
  fine: usize,
  coarse: usize,
  fineIntervals: usize,
  coarseIntervals: usize,
  width: usize,
  lines: usize,
  restricting: bool,
): void {
  const bytes = width << 3;
  const unit = (restricting ? <f64>coarseIntervals / fineIntervals : 1) / fineIntervals;
  for (; lines > 0; lines--, coarse += (coarseIntervals - 1) * bytes) {
    // A fine node lies `past`/`fineIntervals` of the way from coarse node `cell` to the next.
    for (let i: usize = 1, cell: usize = 0, past: usize = 0; i < fineIntervals; i++, fine += bytes) {
      past += coarseIntervals;
      if (past >= fineIntervals) {
        past -= fineIntervals;
        cell++;
      }
      const next = coarse + cell * bytes;
      if (cell > 0)
        inline.always(link(fine, next - bytes, bytes, unit * (fineIntervals - past), restricting));
      if (past > 0 && cell + 1 < coarseIntervals)
        inline.always(link(fine, next, bytes, unit * past, restricting));
    }
  }
}

function link(fine: usize, coarse: usize, bytes: usize, weight: f64, restricting: bool): void {
  let to = select<usize>(coarse, fine, restricting);
  let from = select<usize>(fine, coarse, restricting);
  for (; bytes > 8; bytes -= 16, to += 16, from += 16) {
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(f64x2.splat(weight), v128.load(from))));
  }
  if (bytes > 0) store<f64>(to, load<f64>(to) + weight * load<f64>(from));
}

/** Gives each coarse point the value of the nearest fine one. */
export function injectLines(
  fine: usize,
  coarse: usize,
  fineIntervals: usize,
  coarseIntervals: usize,
  width: usize,
  lines: usize,
): void {
  const bytes = width << 3;
  for (; lines > 0; lines--, fine += (fineIntervals - 1) * bytes) {
    for (let j: usize = 1; j < coarseIntervals; j++) {
      let from = fine + (<usize>nearest((<f64>j * fineIntervals) / coarseIntervals) - 1) * bytes;
      for (const end = coarse + bytes; coarse < end; coarse += 8, from += 8)
        store<f64>(coarse, load<f64>(from));
    }
  }
}
