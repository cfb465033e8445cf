/**
 * The four parts of a square grid that are even or odd about the middle of each side. A part is held on its
 * first `rows` × `columns` points, and its signs are 1 where it is even and −1 where it is odd.
 */

/** Sets the part to the signed sum of each point of `grid` and its three mirror images. Returns whether any is not 0. */
export function foldGrid(
  part: usize,
  grid: usize,
  points: usize,
  rows: usize,
  columns: usize,
  rowSign: f64,
  columnSign: f64,
): bool {
  const last = (points - 1) << 3;
  let isPresent = false;
  for (let j: usize = 0; j < columns; j++) {
    const near = grid + ((j * points) << 3);
    const far = grid + (last - (j << 3)) * points;
    for (let i: usize = 0; i < rows << 3; i += 8, part += 8) {
      const first = load<f64>(near + i) + rowSign * load<f64>(near + last - i);
      const sum = first + columnSign * (load<f64>(far + i) + rowSign * load<f64>(far + last - i));
      store<f64>(part, sum);
      if (sum !== 0) isPresent = true;
    }
  }
  return isPresent;
}

/** The transpose of `foldGrid`: adds each entry of the part to its point and, with signs, to the mirror images. */
export function unfoldGrid(
  part: usize,
  grid: usize,
  points: usize,
  rows: usize,
  columns: usize,
  rowSign: f64,
  columnSign: f64,
): void {
  const last = (points - 1) << 3;
  for (let j: usize = 0; j < columns; j++) {
    const near = grid + ((j * points) << 3);
    const far = grid + (last - (j << 3)) * points;
    for (let i: usize = 0; i < rows << 3; i += 8, part += 8) {
      const entry = load<f64>(part);
      addTo(near + i, entry);
      addTo(near + last - i, rowSign * entry);
      addTo(far + i, columnSign * entry);
      addTo(far + last - i, rowSign * columnSign * entry);
    }
  }
}

function addTo(address: usize, term: f64): void {
  store<f64>(address, load<f64>(address) + term);
}
