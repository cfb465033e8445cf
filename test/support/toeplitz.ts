/** The first column and row of G, whose entries are the shifted Grünwald weights gᵢ₋ⱼ₊₁ of this order. */
function grunwald(order: number, size: number): [column: Float64Array, row: Float64Array] {
  const column = new Float64Array(size);
  for (let k = 1, weight = 1; k <= size; k++) {
    weight *= 1 - (order + 1) / k;
    column[k - 1] = weight;
  }
  return [column, column.map((weight, k) => (k === 0 ? weight : Number(k === 1)))];
}

/** The first column and row of shift·I − left·G − right·Gᵀ. */
export function fractionalStep(
  order: number,
  size: number,
  shift: number,
  left: number,
  right: number,
): [column: Float64Array, row: Float64Array] {
  const [column, row] = grunwald(order, size);
  const mix = (a: Float64Array, b: Float64Array) =>
    a.map((_, k) => (k === 0 ? shift : 0) - left * a[k] - right * b[k]);
  return [mix(column, row), mix(row, column)];
}

/** The rows of a Toeplitz matrix, whose entries take `width` numbers each. */
export function toeplitzRows(column: ArrayLike<number>, row: ArrayLike<number>, width = 1): Float64Array[] {
  return Array.from({ length: column.length / width }, (_, i) =>
    new Float64Array(column.length).map((_, at) => {
      const k = i - Math.floor(at / width);
      return (k >= 0 ? column : row)[width * Math.abs(k) + (at % width)];
    }),
  );
}
