/** The five-point Laplacian on `side` × `side` inner points of the unit square. */
export function laplacian(side) {
  const triplets = { rows: [], columns: [], values: [] };
  for (let p = 0; p < side * side; p++) {
    const neighbours = [p - side, p % side > 0 ? p - 1 : -1, p, (p + 1) % side > 0 ? p + 1 : -1, p + side];
    for (const q of neighbours.filter((q) => q >= 0 && q < side * side)) {
      triplets.rows.push(p);
      triplets.columns.push(q);
      triplets.values.push((q === p ? -4 : 1) * (side + 1) ** 2);
    }
  }
  return triplets;
}
