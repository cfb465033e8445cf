/**
 * Copies `count` runs of `length` doubles, which start `step` doubles apart at `runs`, into `length` series that
 * start `span` doubles apart at `series`: entry j of run k is entry k of series j. If `back`, it copies the other way.
 */
export function transposeRuns(
  runs: usize,
  step: usize,
  series: usize,
  span: usize,
  count: usize,
  length: usize,
  back: bool,
): void {
  for (; count > 0; count--, runs += step << 3, series += 8) {
    for (let at = runs, entry = series; at < runs + (length << 3); at += 8, entry += span << 3) {
      if (back) store<f64>(at, load<f64>(entry));
      else store<f64>(entry, load<f64>(at));
    }
  }
}
